/* The statements `map` and `final`. */
#include "model/reading/definition.h"
#include "model/reading/factors.h"
#include "model/reading/numbers.h"

#include <string.h>

static const double DEFAULT_COLOR_SPEED = 0.5;

/* The attributes that take a number. */
typedef enum {
    ATTRIBUTE_WEIGHT,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_SPEED,
    ATTRIBUTE_OPACITY,
    ATTRIBUTE_CHANCE,
    ATTRIBUTE_COUNT
} MapAttribute;

static const struct {
    const char *name;
    bool of_map, of_final;
    double low, high;
} attribute_table[] = {[ATTRIBUTE_WEIGHT] = {"weight", true, false, -INFINITY, INFINITY},
                       [ATTRIBUTE_COLOR] = {"color", true, true, -1000, 1000},
                       [ATTRIBUTE_SPEED] = {"speed", true, true, -1000, 1000},
                       [ATTRIBUTE_OPACITY] = {"opacity", true, false, 0, 10},
                       [ATTRIBUTE_CHANCE] = {"chance", false, true, 0, 1}};

typedef struct {
    bool of_final;
    bool given[ATTRIBUTE_COUNT];
    double values[ATTRIBUTE_COUNT];
    bool has_rgb; /* in place of a colour coordinate */
    Vec3 rgb;
} MapAttributes;

bool weight_check(Parser *parser, size_t offset, double weight) {
    if (weight < 0)
        return parser_error(parser, offset, "a weight cannot be negative");
    if (weight > 1e100 || (weight > 0 && weight < 1e-100))
        return parser_error(parser, offset, "this weight is past the limits of 1e-100 and 1e100");
    return true;
}

static bool attribute_read(Parser *parser, MapAttributes *attributes) {
    Token name = parser_advance(parser);
    MapAttribute id = 0;
    while (id + 1 < ATTRIBUTE_COUNT && !token_is(&name, attribute_table[id].name))
        id++;
    if (!(attributes->of_final ? attribute_table[id].of_final : attribute_table[id].of_map))
        return parser_error(parser, name.offset, "%s has no %s",
                            attributes->of_final ? "a final map" : "a map that is not final",
                            name.text);
    if (attributes->given[id])
        return parser_error(parser, name.offset, "this map already has a %s", name.text);
    attributes->given[id] = true;
    if (id == ATTRIBUTE_COLOR && !attributes->of_final && !formula_begins(parser))
        return attributes->has_rgb = parser_color(parser, &attributes->rgb);
    size_t offset = parser->token.offset;
    double *value = &attributes->values[id];
    if (!number_parse_alone(parser, &name, value))
        return false;
    if (*value < attribute_table[id].low || *value > attribute_table[id].high)
        return parser_error(parser, offset, "%s takes a number from %g to %g, not %g", name.text,
                            attribute_table[id].low, attribute_table[id].high, *value);
    return id != ATTRIBUTE_WEIGHT || weight_check(parser, offset, *value);
}

static bool attributes_read(Reading *reading, MapAttributes *attributes) {
    while (map_attribute_begins(reading))
        if (!attribute_read(&reading->parser, attributes))
            return false;
    return true;
}

static bool attributes_blend(const MapAttributes *attributes, ColorBlend *blend) {
    bool placed = attributes->given[ATTRIBUTE_COLOR] && !attributes->has_rgb;
    *blend = (ColorBlend){attributes->values[ATTRIBUTE_COLOR],
                          attributes->given[ATTRIBUTE_SPEED] ? attributes->values[ATTRIBUTE_SPEED]
                          : placed                           ? DEFAULT_COLOR_SPEED
                                                             : 0};
    return placed || attributes->given[ATTRIBUTE_SPEED];
}

static bool chain_admit(Reading *reading, const Chain *chain, size_t offset) {
    Draft *draft = reading->draft;
    if (chain_space(chain) == 3)
        draft->space = 3;
    draft->uses_degrees = reading->parser.used_degrees;
    return (draft->chain_length += chain_length(chain)) <= CHAINS_MAX_LENGTH ||
           parser_error(&reading->parser, offset,
                        "with all that they call, the maps are past the limit of %d operations",
                        CHAINS_MAX_LENGTH);
}

static bool map_add(Reading *reading, const Token *name, const Chain *chain,
                    const MapAttributes *attributes) {
    DraftMap map = {
        {name->text, affine_identity(), .has_color = attributes->has_rgb, .color = attributes->rgb},
        attributes->given[ATTRIBUTE_WEIGHT],
        attributes->values[ATTRIBUTE_WEIGHT]};
    map.map.has_blend = attributes_blend(attributes, &map.map.blend);
    if (attributes->given[ATTRIBUTE_OPACITY])
        map.map.transparency = 1 - attributes->values[ATTRIBUTE_OPACITY];
    if (chain->count == 1 && chain->links->kind == LINK_AFFINE)
        map.map.transform = chain->links->transform;
    else
        map.chain = arena_copy(&reading->model->arena, chain, 1, sizeof *chain);
    return (!map.chain || chain_admit(reading, chain, name->offset)) &&
           draft_add_map(reading->draft, &map, name->offset, reading->parser.error);
}

static bool formula_admit(Reading *reading, const Function *formula, size_t offset) {
    Draft *draft = reading->draft;
    draft->formula_length += formula->body.count;
    for (int i = 0; i < formula->local_count; i++)
        draft->formula_length += formula->locals[i].formula.count;
    if (++draft->formula_count > FORMULA_MAX_MAPS)
        return parser_error(&reading->parser, offset,
                            "the model is past the limit of %d formula maps", FORMULA_MAX_MAPS);
    return draft->formula_length <= FORMULA_MAX_LENGTH ||
           parser_error(&reading->parser, offset,
                        "the model's formulas are past the limit of %d numbers and operations",
                        FORMULA_MAX_LENGTH);
}

/* From the parenthesis on, with the attributes. The chain is in the model's arena. */
static bool formula_read(Reading *reading, const Token *name, Chain *chain,
                         MapAttributes *attributes) {
    Parser *parser = &reading->parser;
    Arena *scratch = parser->lexer.arena, *kept = parser->lexer.arena = &reading->model->arena;
    Definition definition = {ARENA_NEW(kept, Function, 1)};
    definition.function->name = arena_string(kept, name->text);
    bool read = definition_begin_map(parser, &definition) && attributes_read(reading, attributes);
    while (read && definition_accept_with(parser))
        read = definition_read_locals(parser, &definition) && attributes_read(reading, attributes);
    read = definition_finish(parser, &definition, read);
    parser->lexer.arena = scratch;
    ChainLink link = {LINK_FORMULA, .formula = definition.function};
    *chain = (Chain){arena_copy(kept, &link, 1, sizeof link), 1};
    return read && formula_admit(reading, definition.function, name->offset);
}

/* What follows a map's name. */
static bool body_read(Reading *reading, const Token *name, Chain *chain,
                      MapAttributes *attributes) {
    if (token_is(&reading->parser.token, "("))
        return formula_read(reading, name, chain, attributes);
    return parser_expect(&reading->parser, "=") && factors_read(reading, chain) &&
           attributes_read(reading, attributes);
}

bool map_read(Reading *reading) {
    Token name;
    Chain chain;
    MapAttributes attributes = {0};
    return definition_name(reading, &name) && body_read(reading, &name, &chain, &attributes) &&
           map_add(reading, &name, &chain, &attributes);
}

bool final_read(Reading *reading) {
    const Token *keyword = &reading->keyword;
    MapAttributes attributes = {.of_final = true};
    FinalMap final = {0};
    if (reading->draft->finals.count == SYSTEM_MAX_FINALS)
        return parser_error(&reading->parser, keyword->offset,
                            "the model is past the limit of %d final maps", SYSTEM_MAX_FINALS);
    if (!body_read(reading, keyword, &final.chain, &attributes) ||
        !chain_admit(reading, &final.chain, keyword->offset))
        return false;
    attributes_blend(&attributes, &final.color);
    final.has_chance = attributes.given[ATTRIBUTE_CHANCE];
    final.chance = attributes.values[ATTRIBUTE_CHANCE];
    ARRAY_PUSH(reading->draft->finals, final);
    return true;
}
