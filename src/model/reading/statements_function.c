/* The statements `angles`, `function` and `variation`. */
#include "model/reading/definition.h"
#include "model/reading/library.h"
#include "model/reading/statements.h"

enum { MAX_DEFINITIONS = 1024 };

bool angles_read(Reading *reading) {
    Parser *parser = &reading->parser;
    parser->radians = parser_accept(parser, "radians");
    return parser->radians || parser_accept(parser, "degrees") ||
           parser_expected(parser, "'degrees' or 'radians'");
}

static bool named_definition_read(Reading *reading, bool variation) {
    Parser *parser = &reading->parser;
    Functions *functions = variation ? &reading->variations : &parser->functions;
    const char *what = reading->keyword.text;
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "a name", &name))
        return false;
    if (functions_find(functions, name.text) ||
        (variation ? affine_factor_exists : function_is_built_in)(name.text))
        return parser_error(parser, name.offset, "there is already a %s named '%s'",
                            variation ? "variation or factor" : what, name.text);
    if (functions->names.list.count == MAX_DEFINITIONS)
        return parser_error(parser, name.offset, "the model is past the limit of %d %ss",
                            MAX_DEFINITIONS, what);
    Arena *scratch = parser->lexer.arena, *kept = parser->lexer.arena = &reading->model->arena;
    Function *function = ARENA_NEW(kept, Function, 1);
    function->name = arena_string(kept, name.text);
    bool read = definition_read(parser, variation, function);
    parser->lexer.arena = scratch;
    if (read)
        functions_add(functions, function);
    return read;
}

bool function_read(Reading *reading) {
    return named_definition_read(reading, false);
}

bool variation_read(Reading *reading) {
    return named_definition_read(reading, true);
}
