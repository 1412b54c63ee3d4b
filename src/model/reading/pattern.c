#include "model/reading/pattern.h"

#include "model/reading/numbers.h"

#include <string.h>

static const struct {
    const char *name, *takes;
    int vertices;
} shape_forms[] = {
    [SHAPE_POINT] = {"point", "2 or 3 numbers", 1},
    [SHAPE_SEGMENT] = {"segment", "4 or 6 numbers", 2},
    [SHAPE_POLYGON] = {"polygon", "3 or more vertices of 2 or 3 numbers", 0},
    [SHAPE_BOX] = {"box", "4 or 6 numbers", 2},
};

int shape_add(Parser *parser, Draft *draft, PrimitiveShape shape, size_t offset) {
    if (draft->shapes.count == GRAPH_MAX_MAPS) {
        source_format_error(draft->source, offset, parser->error,
                            "the model is past the limit of %d primitives", GRAPH_MAX_MAPS);
        return -1;
    }
    shape.coordinates =
        arena_copy(parser->lexer.arena, shape.coordinates, (size_t)shape.count, sizeof(double));
    draft->space = int_max(draft->space, shape.stride);
    ARRAY_PUSH(draft->shapes, (DraftShape){offset, shape});
    return draft->shapes.count - 1;
}

/* Reads a shape's numbers. Semicolons between the vertices, if any, give the stride. */
static bool vertices_parse(Parser *parser, Numbers *numbers, int *stride) {
    Token opener = parser_advance(parser);
    do {
        size_t offset = parser->token.offset;
        int before = numbers->count;
        if (!numbers_parse(parser, numbers))
            return false;
        int count = numbers->count - before;
        if (!*stride && token_is(&parser->token, ";"))
            *stride = count;
        if (*stride && (count != *stride || count < 2 || count > 3))
            return parser_error(parser, offset,
                                "between semicolons, every vertex takes 2 numbers or every vertex "
                                "3; this one has %d",
                                count);
    } while (parser_accept(parser, ";"));
    return parser_close(parser, &opener, ")");
}

static bool shape_parse(Parser *parser, Draft *draft, const Token *name, ShapeKind kind,
                        Pattern *pattern) {
    Numbers numbers = {0};
    PrimitiveShape shape = {.kind = kind, .coordinates = numbers.at};
    if (!vertices_parse(parser, &numbers, &shape.stride))
        return false;
    shape.count = numbers.count;
    bool fits[4] = {false};
    unsigned counts = 0;
    for (int stride = 2; stride <= 3; stride++) {
        int vertices = shape_forms[kind].vertices;
        if (shape.stride && shape.stride != stride)
            continue;
        fits[stride] = vertices ? shape.count == vertices * stride
                                : shape.count % stride == 0 && shape.count >= 3 * stride;
        counts |= vertices ? COUNT_BIT(vertices * stride) : 0;
    }
    if (!fits[2] && !fits[3] && shape.stride)
        return parser_error(parser, name->offset, "%s cannot have %d vertices", name->text,
                            shape.count / shape.stride);
    if (!fits[2] && !fits[3])
        return numbers_check(parser, &numbers, name, counts, shape_forms[kind].takes);
    shape.stride = fits[2] && fits[3] ? 0 : 2 + fits[3];
    shape.has_color = parser_accept(parser, "color");
    if (shape.has_color && !parser_color(parser, &shape.color))
        return false;
    pattern->kind = PATTERN_SHAPE;
    pattern->index = shape_add(parser, draft, shape, name->offset);
    return pattern->index >= 0;
}

static Pattern *pattern_new(Parser *parser, PatternKind kind, size_t offset) {
    Pattern *pattern = ARENA_NEW(parser->lexer.arena, Pattern, 1);
    *pattern = (Pattern){.kind = kind, .offset = offset};
    return pattern;
}

/* Puts `part`, which is NULL after a failure, in the slot. */
static bool part_attach(Parser *parser, Pattern *parent, Pattern **slot, Pattern *part) {
    if (!part)
        return false;
    *slot = part;
    parent->height = int_max(parent->height, part->height + 1);
    if (parent->height > PARSER_MAX_NESTING)
        return parser_error(parser, parser->previous_end, "nesting is past the limit of %d levels",
                            PARSER_MAX_NESTING);
    return true;
}

static bool shuffle_parse(Parser *parser, Draft *draft, Pattern *pattern) {
    Token opener = parser_advance(parser);
    pattern->kind = PATTERN_SHUFFLE;
    return part_attach(parser, pattern, &pattern->parts, pattern_parse(parser, draft)) &&
           parser_expect(parser, ",") &&
           part_attach(parser, pattern, &pattern->parts->next, pattern_parse(parser, draft)) &&
           parser_close(parser, &opener, ")");
}

/* `shuffle` and the shapes are ordinary names once a map or a set has taken them. */
static bool name_parse(Parser *parser, Draft *draft, Pattern *pattern) {
    Token name = parser_advance(parser);
    pattern->name = name.text;
    if (!token_is(&parser->token, "(") || names_find(&draft->map_names, name.text) >= 0 ||
        names_find(&draft->set_names, name.text) >= 0 ||
        names_find(&draft->matrix_names, name.text) >= 0)
        return components_parse(parser, draft, pattern);
    if (token_is(&name, "sheet"))
        return sheet_parse(parser, draft, pattern);
    if (token_is(&name, "shuffle"))
        return shuffle_parse(parser, draft, pattern);
    for (int kind = 0; kind < COUNT_OF(shape_forms); kind++)
        if (token_is(&name, shape_forms[kind].name))
            return shape_parse(parser, draft, &name, (ShapeKind)kind, pattern);
    if (parser_peek(parser).kind != TOKEN_NUMBER)
        return true;
    Suggestion suggestion = {.word = name.text};
    for (int kind = 0; kind < COUNT_OF(shape_forms); kind++)
        suggestion_offer(&suggestion, shape_forms[kind].name);
    return parser_error(parser, name.offset, "unknown primitive '%s'%s", name.text,
                        suggestion_hint(&suggestion));
}

static bool atom_begins(const Token *token) {
    return token->kind == TOKEN_NAME || token_is(token, ".") || token_is(token, "(");
}

static Pattern *atom_parse(Parser *parser, Draft *draft) {
    Token first = parser->token;
    if (first.kind == TOKEN_NAME) {
        Pattern *pattern = pattern_new(parser, PATTERN_NAME, first.offset);
        return name_parse(parser, draft, pattern) ? pattern : NULL;
    }
    if (parser_accept(parser, "."))
        return pattern_new(parser, PATTERN_ANY, first.offset);
    if (!parser_accept(parser, "(")) {
        parser_format_expected(parser, "a name, '.' or '('");
        return NULL;
    }
    Pattern *inner = token_is(&parser->token, ")")
                         ? pattern_new(parser, PATTERN_SEQUENCE, first.offset)
                         : pattern_parse(parser, draft);
    if (inner && token_is(&parser->token, ",")) {
        parser_format_expected(parser, "')', as only shuffle(A, B) takes a comma");
        return NULL;
    }
    return inner && parser_close(parser, &first, ")") ? inner : NULL;
}

static bool count_parse(Parser *parser, int *count) {
    size_t offset = parser->token.offset;
    double number;
    if (!number_parse(parser, &number))
        return false;
    if (number < 0 || fabs(number - round(number)) > 1e-9)
        return parser_error(parser, offset, "a repeat count is a whole number, 0 or more, not %g",
                            number);
    if (number > REPEAT_MAX)
        return parser_error(parser, offset, "this count is past the limit of %d repeats",
                            REPEAT_MAX);
    *count = (int)round(number);
    return true;
}

/* {n}, {m,n}, {m,} or {,n} */
static bool counts_parse(Parser *parser, Pattern *repeat) {
    parser->lexer.brackets++;
    Token opener = parser_advance(parser);
    if (!token_is(&parser->token, ",") && !count_parse(parser, &repeat->least))
        return false;
    if (!parser_accept(parser, ","))
        repeat->most = repeat->least;
    else if (!token_is(&parser->token, "}") && !count_parse(parser, &repeat->most))
        return false;
    if (repeat->most != REPEAT_UNBOUNDED && repeat->most < repeat->least)
        return parser_error(parser, opener.offset, "the first count, %d, is above the second, %d",
                            repeat->least, repeat->most);
    parser->lexer.brackets--;
    return parser_close(parser, &opener, "}");
}

static Pattern *repeat_parse(Parser *parser, Draft *draft) {
    const Token *token = &parser->token;
    Pattern *pattern = atom_parse(parser, draft);
    while (pattern && token->kind == TOKEN_SYMBOL && strchr("*+?{", *token->text)) {
        Pattern *repeat = pattern_new(parser, PATTERN_REPEAT, token->offset);
        repeat->least = token_is(token, "+");
        repeat->most = token_is(token, "?") ? 1 : REPEAT_UNBOUNDED;
        if (!token_is(token, "{"))
            parser_advance(parser);
        else if (!counts_parse(parser, repeat))
            return NULL;
        pattern = part_attach(parser, repeat, &repeat->parts, pattern) ? repeat : NULL;
    }
    return pattern;
}

static bool list_continues(Parser *parser, PatternKind kind) {
    return kind == PATTERN_UNION ? parser_accept(parser, "|") : atom_begins(&parser->token);
}

/* A union or a sequence; of one part, just that part. */
static Pattern *list_parse(Parser *parser, Draft *draft, PatternKind kind,
                           Pattern *(*part_parse)(Parser *, Draft *)) {
    size_t offset = parser->token.offset;
    Pattern *last = part_parse(parser, draft);
    if (!last || !list_continues(parser, kind))
        return last;
    Pattern *list = pattern_new(parser, kind, offset);
    if (!part_attach(parser, list, &list->parts, last))
        return NULL;
    do {
        if (!part_attach(parser, list, &last->next, part_parse(parser, draft)))
            return NULL;
        last = last->next;
    } while (list_continues(parser, kind));
    return list;
}

static Pattern *filter_parse(Parser *parser, Draft *draft) {
    Pattern *left = list_parse(parser, draft, PATTERN_SEQUENCE, repeat_parse);
    while (left && (token_is(&parser->token, "&") || token_is(&parser->token, "-"))) {
        Token sign = parser_advance(parser);
        Pattern *both = pattern_new(
            parser, token_is(&sign, "&") ? PATTERN_INTERSECTION : PATTERN_DIFFERENCE, sign.offset);
        if (!part_attach(parser, both, &both->parts, left) ||
            !part_attach(parser, both, &left->next,
                         list_parse(parser, draft, PATTERN_SEQUENCE, repeat_parse)))
            return NULL;
        left = both;
    }
    return left;
}

Pattern *pattern_parse(Parser *parser, Draft *draft) {
    if (!parser_descend(parser))
        return NULL;
    Pattern *pattern = list_parse(parser, draft, PATTERN_UNION, filter_parse);
    parser_ascend(parser);
    return pattern;
}

static bool name_is_run_of_maps(const char *name, const Draft *draft) {
    for (; *name; name++)
        if (names_find(&draft->map_names, (char[]){*name, '\0'}) < 0)
            return false;
    return true;
}

static bool name_resolve(Pattern *pattern, PatternType type, const Draft *draft, Error *error) {
    int map = names_find(&draft->map_names, pattern->name);
    int set = names_find(&draft->set_names, pattern->name);
    if (map >= 0 || set >= 0) {
        pattern->kind = map >= 0 ? PATTERN_MAP : PATTERN_SET;
        pattern->index = int_max(map, set);
        return true;
    }
    pattern->index = names_find(&draft->matrix_names, pattern->name);
    if (pattern->index >= 0) {
        pattern->kind = PATTERN_COMPONENTS;
        pattern->row = pattern->column = COMPONENT_ANY;
        return true;
    }
    Suggestion suggestion = {.word = pattern->name};
    if (type == PATTERN_TYPE_SET)
        names_offer(&draft->matrix_names, &suggestion);
    names_offer(type == PATTERN_TYPE_SET ? &draft->set_names : &draft->map_names, &suggestion);
    if (type == PATTERN_TYPE_SET && strcmp(pattern->name, "sheet") != 0)
        suggestion_offer(&suggestion, "sheet");
    bool run = type == PATTERN_TYPE_WORDS && name_is_run_of_maps(pattern->name, draft);
    return source_error(draft->source, pattern->offset, error, "unknown %s '%s'%s",
                        type == PATTERN_TYPE_SET ? "set" : "map", pattern->name,
                        run ? "; put spaces between the maps of a word"
                            : suggestion_hint(&suggestion));
}

bool pattern_resolve(Pattern *pattern, PatternType type, const Draft *draft, Error *error) {
    if (pattern->kind == PATTERN_NAME && !name_resolve(pattern, type, draft, error))
        return false;
    bool is_set = pattern->kind == PATTERN_SET || pattern->kind == PATTERN_SHAPE ||
                  pattern->kind == PATTERN_COMPONENTS;
    bool passes_on =
        pattern->kind == PATTERN_UNION || (pattern->kind == PATTERN_SEQUENCE && pattern->parts);
    if (type == PATTERN_TYPE_WORDS && is_set)
        return source_error(draft->source, pattern->offset, error,
                            "'%s' is a %s, which can only begin a term of a set", pattern->name,
                            pattern->kind == PATTERN_SET     ? "set"
                            : pattern->kind == PATTERN_SHAPE ? "primitive"
                                                             : "matrix");
    if (type == PATTERN_TYPE_SET && !is_set && !passes_on)
        return source_error(draft->source, pattern->offset, error, "%s",
                            pattern->parts ? "this operator applies to words of maps, and a term "
                                             "must begin with a set or a primitive"
                                           : "a term must begin with a set or a primitive; the "
                                             "maps that move it come after");
    for (Pattern *part = pattern->parts; part; part = part->next) {
        bool leads = pattern->kind == PATTERN_UNION || part == pattern->parts;
        if (!pattern_resolve(part, leads ? type : PATTERN_TYPE_WORDS, draft, error))
            return false;
    }
    return true;
}
