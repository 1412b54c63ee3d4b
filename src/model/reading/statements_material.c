/* `material`, then what it is for, then its colour and traits in any order. */
#include "model/reading/numbers.h"
#include "model/reading/statements.h"

#include <string.h>

enum { MAX_USES = 512, COLOR_INDICES = 256 };

_Static_assert(SETTING_TRANSLUCENCY - SETTING_ROUGHNESS == TRAIT_TRANSLUCENCY,
               "the settings of the traits are in their order");

/* TRAIT_COUNT if the token names none. */
static MaterialTrait trait_find(const Token *token) {
    MaterialTrait trait = 0;
    while (trait < TRAIT_COUNT && !token_is(token, setting_name(SETTING_ROUGHNESS + trait)))
        trait++;
    return trait;
}

static bool at_property(const Parser *parser) {
    return token_is(&parser->token, "color") || trait_find(&parser->token) < TRAIT_COUNT;
}

static bool use_read(Reading *reading, bool *ground) {
    Parser *parser = &reading->parser;
    Materials *materials = &reading->model->materials;
    if (parser->token.kind != TOKEN_NAME && parser->token.kind != TOKEN_NUMBER)
        return parser_expected(parser, "a name, a colour's number, or a trait such as 'roughness'");
    Token token = parser_advance(parser);
    parser_accept(parser, ",");
    if (token_is(&token, "ground")) {
        *ground = true;
        return true;
    }
    MaterialUse use = {.material = materials->count + 1, .offset = token.offset};
    if (token.kind == TOKEN_NAME)
        use.name = arena_string(&reading->model->arena, token.text);
    else if (token.number < COLOR_INDICES && token.number == floor(token.number))
        use.color_index = (int)token.number;
    else
        return parser_error(parser, token.offset, "a colour's number is whole, from 0 to %d",
                            COLOR_INDICES - 1);
    if (use.name ? material_of_name(materials, use.name)
                 : material_of_color_index(materials, use.color_index))
        return parser_error(parser, token.offset, "'%s' already has a material", token.text);
    if (materials->count == MAX_MATERIALS || materials->use_count == MAX_USES)
        return parser_error(parser, token.offset,
                            "the model is past the limit of %d materials for %d names",
                            MAX_MATERIALS, MAX_USES);
    if (!materials->uses)
        materials->uses = ARENA_NEW(&reading->model->arena, MaterialUse, MAX_USES);
    materials->uses[materials->use_count++] = use;
    return true;
}

static bool property_read(Parser *parser, Material *material) {
    if (!at_property(parser))
        return parser_expected(parser,
                               "'color', 'roughness', 'metal', 'emission' or 'translucency'");
    Token name = parser_advance(parser);
    MaterialTrait trait = trait_find(&name);
    if (trait == TRAIT_COUNT)
        return material->has_color = parser_color(parser, &material->color);
    const Setting *setting = &setting_table[SETTING_ROUGHNESS + trait];
    size_t offset = parser->token.offset;
    double *value = &material->traits[trait];
    material->given |= 1U << trait;
    return number_parse_alone(parser, &name, value) &&
           ((*value >= setting->low && *value <= setting->high) ||
            parser_error(parser, offset, "%s takes %s, not %g", name.text, setting->expects,
                         *value));
}

bool material_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Materials *materials = &reading->model->materials;
    if (at_property(parser))
        return parser_error(parser, parser->token.offset,
                            "a material first names what it is for: maps, sets, states, colours' "
                            "numbers or 'ground'");
    int earlier_uses = materials->use_count;
    bool ground = false;
    Material material = {0};
    while (!at_property(parser))
        if (!use_read(reading, &ground))
            return false;
    while (!parser_at_line_end(parser))
        if (!property_read(parser, &material))
            return false;
    if (ground)
        materials->ground = material;
    if (materials->use_count > earlier_uses)
        materials->items[++materials->count] = material;
    return true;
}

bool materials_finish(Reading *reading) {
    const Draft *draft = reading->draft;
    const Materials *materials = &reading->model->materials;
    const Names *const lists[] = {&draft->map_names, &draft->set_names, &draft->matrix_names,
                                  &draft->automaton.states};
    for (int i = 0; i < materials->use_count; i++) {
        const MaterialUse *use = &materials->uses[i];
        if (!use->name && reading->model->words)
            return parser_error(&reading->parser, use->offset,
                                "only an L-system's colours have numbers; name a map or a set");
        Suggestion suggestion = {use->name};
        bool known = !use->name;
        for (int list = 0; list < COUNT_OF(lists) && !known; list++) {
            known = names_find(lists[list], use->name) >= 0;
            names_offer(lists[list], &suggestion);
        }
        if (!known)
            return parser_error(&reading->parser, use->offset,
                                "there is no map, set, matrix or state named '%s'%s", use->name,
                                suggestion_hint(&suggestion));
    }
    return true;
}
