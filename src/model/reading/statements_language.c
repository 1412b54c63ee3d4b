/* The statements that say which words a model allows, and what they are applied to. */
#include "model/reading/statements.h"

#include "model/reading/numbers.h"
#include "model/reading/pattern.h"

bool form_choose(Reading *reading, Form form) {
    static const char *const keywords[] = {"", "language", "automaton", "set"};
    Draft *draft = reading->draft;
    if (draft->form != FORM_PLAIN && draft->form != form)
        return parser_error(
            &reading->parser, reading->keyword.offset, "a model cannot have both '%s' and '%s'",
            draft->matrices.count ? "matrix" : keywords[draft->form], reading->keyword.text);
    if (draft->form == FORM_PLAIN)
        draft->form_offset = reading->keyword.offset;
    draft->form = form;
    return true;
}

bool language_read(Reading *reading) {
    if (!form_choose(reading, FORM_LANGUAGE))
        return false;
    reading->draft->language = pattern_parse(&reading->parser, reading->draft);
    return reading->draft->language != NULL;
}

bool set_read(Reading *reading) {
    Draft *draft = reading->draft;
    Token name;
    if (!form_choose(reading, FORM_SETS) || !definition_begin(reading, &name))
        return false;
    if (draft->sets.count == GRAPH_MAX_STATES)
        return parser_error(&reading->parser, name.offset, "the model is past the limit of %d sets",
                            GRAPH_MAX_STATES);
    Pattern *pattern = pattern_parse(&reading->parser, draft);
    if (!pattern)
        return false;
    names_add(&draft->set_names, name.text);
    ARRAY_PUSH(draft->sets, (DraftSet){name.offset, pattern});
    return true;
}

bool show_read(Reading *reading) {
    reading->draft->show = pattern_parse(&reading->parser, reading->draft);
    return reading->draft->show != NULL;
}

bool start_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Draft *draft = reading->draft;
    Numbers numbers = {0};
    if (!numbers_parse(parser, &numbers) ||
        !numbers_check(parser, &numbers, &reading->keyword,
                       COUNT_BIT(1) | COUNT_BIT(2) | COUNT_BIT(3), "1, 2 or 3 numbers"))
        return false;
    draft->start_is_short = numbers.count == 1;
    int stride = int_max(numbers.count, 2);
    PrimitiveShape point = {SHAPE_POINT, numbers.at, stride, .stride = stride};
    draft->has_start = true;
    draft->start = shape_add(parser, draft, point, reading->keyword.offset);
    return draft->start >= 0;
}

bool start_check(const Draft *draft, int space, Error *error) {
    return !draft->start_is_short || space == 1 ||
           source_error(draft->source, draft->shapes.items[draft->start].offset, error,
                        "start takes 2 or 3 numbers, not 1: this model is %dD", space);
}

bool language_finish(Reading *reading) {
    Draft *draft = reading->draft;
    Parser *parser = &reading->parser;
    Error *error = parser->error;
    if (draft->show && (draft->form == FORM_LANGUAGE || draft->form == FORM_AUTOMATON))
        return parser_error(parser, draft->show->offset,
                            "'show' chooses among sets, and this model has none");
    if (!draft->show && draft->matrices.count && !draft->sets.count) {
        draft->show = ARENA_NEW(parser->lexer.arena, Pattern, 1);
        *draft->show = (Pattern){PATTERN_NAME, .offset = draft->last_matrix_offset,
                                 .name = draft->matrix_names.list.items[draft->matrices.count - 1]};
    }
    if (draft->show && draft->form == FORM_PLAIN)
        draft->form = FORM_SETS;
    if (draft->has_start && draft->form == FORM_SETS)
        return parser_error(parser, draft->shapes.items[draft->start].offset,
                            "sets have no 'start'; begin a term with point(...) instead");
    if (draft->form == FORM_PLAIN && !draft->maps.count)
        return error_set(error, "%s has no maps: there is nothing to draw", draft->source->name);
    bool known =
        !draft->language || pattern_resolve(draft->language, PATTERN_TYPE_WORDS, draft, error);
    for (int i = 0; known && i < draft->automaton.transitions.count; i++)
        known = pattern_resolve(&draft->automaton.transitions.items[i].letter, PATTERN_TYPE_WORDS,
                                draft, error);
    for (int i = 0; known && i < draft->sets.count; i++)
        known = pattern_resolve(draft->sets.items[i].pattern, PATTERN_TYPE_SET, draft, error);
    return known && (!draft->show || pattern_resolve(draft->show, PATTERN_TYPE_SET, draft, error));
}
