/* The `automaton` block. */
#include "model/reading/statements.h"

#include "model/reading/numbers.h"

/* A state named after `initial` or `final`, which must also appear in a transition. */
typedef struct {
    Token name;
    bool initial;
} StateReference;

typedef ARRAY(StateReference) StateReferences;

static bool state_begins(const Token *token) {
    return token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER;
}

static bool at_row_end(const Parser *parser) {
    return parser_at_line_end(parser) || token_is(&parser->token, ";") ||
           token_is(&parser->token, "}");
}

static bool state_read(Parser *parser, Automaton *automaton, int *state) {
    if (!state_begins(&parser->token))
        return parser_expected(parser, "a state");
    Token name = parser_advance(parser);
    *state = names_find(&automaton->states, name.text);
    if (*state < 0)
        *state = names_add(&automaton->states, name.text);
    if (*state == GRAPH_MAX_STATES)
        return parser_error(parser, name.offset, "the automaton is past the limit of %d states",
                            GRAPH_MAX_STATES);
    return true;
}

static bool references_read(Parser *parser, StateReferences *references) {
    bool initial = token_is(&parser->token, "initial");
    parser_advance(parser);
    do {
        if (!state_begins(&parser->token))
            return parser_expected(parser, "a state");
        ARRAY_PUSH(*references, (StateReference){parser_advance(parser), initial});
    } while (parser_accept(parser, ",") || !at_row_end(parser));
    return true;
}

/* A name that is both a map and a `let` is the map. */
static bool probability_begins(const Parser *parser, const Draft *draft) {
    return formula_begins(parser) && (parser->token.kind != TOKEN_NAME ||
                                      names_find(&draft->map_names, parser->token.text) < 0);
}

static bool transitions_read(Parser *parser, Draft *draft) {
    Automaton *automaton = &draft->automaton;
    Token first = parser->token, letter;
    int from, to;
    if (!state_read(parser, automaton, &from))
        return false;
    Suggestion suggestion = {.word = first.text};
    if (!token_is(&parser->token, "->")) {
        suggestion_offer(&suggestion, "initial");
        suggestion_offer(&suggestion, "final");
    }
    if (suggestion.best)
        return parser_error(parser, first.offset, "unknown word '%s'%s", first.text,
                            suggestion_hint(&suggestion));
    if (!parser_expect(parser, "->") || !state_read(parser, automaton, &to) ||
        !parser_expect(parser, ":"))
        return false;
    do {
        if (!parser_take(parser, TOKEN_NAME, "a map", &letter))
            return false;
        if (automaton->transitions.count == GRAPH_MAX_EDGES)
            return parser_error(parser, letter.offset,
                                "the automaton is past the limit of %d transitions",
                                GRAPH_MAX_EDGES);
        Transition transition = {from, to, {.offset = letter.offset, .name = letter.text}};
        size_t offset = parser->token.offset;
        transition.has_probability = probability_begins(parser, draft);
        if (transition.has_probability && !(number_parse(parser, &transition.probability) &&
                                            weight_check(parser, offset, transition.probability)))
            return false;
        if (transition.has_probability && token_is(&parser->token, ",") &&
            parser_peek(parser).kind == TOKEN_NUMBER)
            return parser_error(parser, parser->token.offset,
                                "a map takes 1 number" DECIMAL_COMMA_HINT);
        automaton->markov |= transition.has_probability;
        ARRAY_PUSH(automaton->transitions, transition);
    } while (parser_accept(parser, ",") || parser_accept(parser, "|") || !at_row_end(parser));
    return true;
}

static bool rows_read(Reading *reading, StateReferences *references) {
    Parser *parser = &reading->parser;
    Draft *draft = reading->draft;
    while (parser->token.kind == TOKEN_NEWLINE)
        parser_advance(parser);
    Token opener = parser->token;
    if (!parser_expect(parser, "{"))
        return false;
    while (!token_is(&parser->token, "}") && parser->token.kind != TOKEN_END) {
        if (at_row_end(parser)) {
            parser_advance(parser);
            continue;
        }
        const Token *first = &parser->token;
        Token second = parser_peek(parser);
        bool arrow = token_is(&second, "->");
        bool lists = !arrow && (token_is(first, "initial") || token_is(first, "final"));
        if (!arrow && !lists && first->kind == TOKEN_NAME &&
            statement_exists(reading->kinds, first->text, first->length))
            break;
        if (!(lists ? references_read(parser, references) : transitions_read(parser, draft)))
            return false;
    }
    return parser_close(parser, &opener, "}");
}

static bool references_resolve(Parser *parser, Automaton *automaton,
                               const StateReferences *references) {
    for (int i = 0; i < references->count; i++) {
        const Token *name = &references->items[i].name;
        int state = names_find(&automaton->states, name->text);
        if (state < 0) {
            Suggestion suggestion = {.word = name->text};
            names_offer(&automaton->states, &suggestion);
            return parser_error(parser, name->offset, "no transition has the state '%s'%s",
                                name->text, suggestion_hint(&suggestion));
        }
        if (references->items[i].initial)
            ARRAY_PUSH(automaton->initials, state);
        else
            ARRAY_PUSH(automaton->finals, state);
    }
    if (!automaton->initials.count)
        ARRAY_PUSH(automaton->initials, 0);
    if (!automaton->finals.count)
        for (int state = 0; state < automaton->states.list.count; state++)
            ARRAY_PUSH(automaton->finals, state);
    return true;
}

bool automaton_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Automaton *automaton = &reading->draft->automaton;
    StateReferences references = {0};
    bool read = form_choose(reading, FORM_AUTOMATON) && rows_read(reading, &references);
    if (read && !automaton->transitions.count)
        read = parser_error(parser, reading->keyword.offset,
                            "the language is empty: the automaton has no transitions");
    read = read && references_resolve(parser, automaton, &references);
    ARRAY_FREE(references);
    return read;
}
