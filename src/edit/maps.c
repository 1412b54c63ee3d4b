#include "edit/maps.h"

#include "edit/factors.h"
#include "edit/transitions.h"

#include <stdio.h>
#include <string.h>

/* The letters of the factors are left out, lest a map be taken for one. */
FreshName outline_fresh_name(const TextOutline *outline, const char *prefix) {
    FreshName name = {0};
    for (const char *letter = *prefix ? "" : "abcdefghijklnopquvw"; *letter; letter++) {
        *name.text = *letter;
        if (!outline_has_name(outline, name.text))
            return name;
    }
    int number = 0;
    do
        snprintf(name.text, sizeof name.text, "%s%d", *prefix ? prefix : "f", ++number);
    while (outline_has_name(outline, name.text));
    return name;
}

static bool statement_has_words(const OutlineStatement *statement) {
    return statement_is(statement, "language") || statement_is(statement, "set") ||
           statement_is(statement, "show");
}

static bool token_bounds_alternative(const OutlineStatement *statement, const Token *token) {
    return token == statement->tokens.end || token_is(token, "|") || token_is(token, "(") ||
           token_is(token, ")");
}

/* Whether the token is a whole alternative of a union. */
static bool token_is_alternative(const OutlineStatement *statement, const Token *token) {
    return (token_is(token - 1, "|") || token_is(token - 1, "(")) &&
           token_bounds_alternative(statement, token + 1) &&
           !(token + 1 < statement->tokens.end && token_is(token + 1, "("));
}

static void uses_extend(Edit *edit, const char *old, const char *added) {
    FOR_EACH_STATEMENT (statement, edit->outline) {
        bool words = statement_has_words(statement);
        for (const Token *token = statement->tokens.first + 1;
             (words || statement_is(statement, "matrix")) && token < statement->tokens.end; token++)
            if (token_is(token, old))
                splices_replace(&edit->splices, tokens_span((Tokens){token, token + 1}),
                                !words                                   ? "%s %s"
                                : token_is_alternative(statement, token) ? "%s|%s"
                                                                         : "(%s|%s)",
                                old, added);
    }
    WrittenAutomaton automaton;
    automaton_from_text(&automaton, edit);
    for (int i = 0; i < automaton.transitions.count; i++) {
        Tokens letter = automaton.transitions.items[i].letter;
        if (!token_is(letter.first, old))
            continue;
        TextSpan probability = {token_end(letter.first), token_end(letter.end - 1)};
        splices_insert(&edit->splices, probability.end, " %s%.*s", added,
                       (int)span_length(probability),
                       edit->outline->source.text + probability.start);
    }
    automaton_free(&automaton);
}

FreshName edit_add_map(Edit *edit, const OutlineStatement *like, const char *factors) {
    FreshName name = outline_fresh_name(edit->outline, "");
    Text line = {0};
    text_printf(&line, "map %s", name.text);
    if (factors) {
        text_printf(&line, " = %s", factors);
        Tokens weight = like ? statement_attribute(like, "weight") : (Tokens){0};
        if (tokens_count(weight))
            text_printf(
                &line, " weight %s",
                edit_format(edit, double_max(edit_evaluate(edit, like, weight), 0.01)).text);
    } else if (like && tokens_count(like->tokens) > 2) {
        TextSpan rest = {token_end(like->tokens.first + 1), token_end(like->tokens.end - 1)};
        text_add(&line, edit->outline->source.text + rest.start, span_length(rest));
    }
    outline_add_line(edit->outline, outline_find(edit->outline, "map", NULL), line.bytes,
                     &edit->splices);
    if (like)
        uses_extend(edit, statement_name(like), name.text);
    text_free(&line);
    return name;
}

/* Returns false if some use cannot be taken out. */
static bool uses_remove(Edit *edit, const OutlineStatement *map) {
    const char *name = statement_name(map);
    FOR_EACH_STATEMENT (statement, edit->outline) {
        bool words = statement_has_words(statement), listed = statement_is(statement, "matrix");
        if (statement == map ||
            !(words || listed || statement_is(statement, "map") ||
              statement_is(statement, "material") || statement_is(statement, "final")))
            continue;
        for (const Token *token = statement->tokens.first + 1; token < statement->tokens.end;
             token++) {
            bool more = token + 1 < statement->tokens.end;
            if (!token_is(token, name) || (!words && more && token_is(token + 1, "(")))
                continue;
            bool alternative = words && token_is_alternative(statement, token);
            if (listed)
                splices_remove(&edit->splices, (TextSpan){token->offset, more ? token[1].offset
                                                                              : token_end(token)});
            else if (alternative && token_is(token - 1, "|"))
                splices_remove(&edit->splices, (TextSpan){token_end(token - 2), token_end(token)});
            else if (alternative && more && token_is(token + 1, "|") &&
                     token + 2 < statement->tokens.end)
                splices_remove(&edit->splices, (TextSpan){token->offset, token[2].offset});
            else
                return false;
        }
    }
    return true;
}

bool edit_delete_map(Edit *edit, const OutlineStatement *map) {
    if (!uses_remove(edit, map)) {
        splices_free(&edit->splices);
        edit_attribute(edit, map, "weight", 0);
        return false;
    }
    splices_remove(&edit->splices, map->lines);
    WrittenAutomaton automaton;
    automaton_from_text(&automaton, edit);
    for (int i = 0; i < automaton.transitions.count; i++)
        if (token_is(automaton.transitions.items[i].letter.first, statement_name(map)))
            transition_remove(edit, &automaton.transitions.items[i]);
    automaton_free(&automaton);
    return true;
}

void edit_add_material(Edit *edit, const char *map) {
    Text line = {0};
    text_printf(&line, "material %s metal 1 roughness 0.3", map);
    outline_add_line(edit->outline, outline_find(edit->outline, "material", NULL), line.bytes,
                     &edit->splices);
    text_free(&line);
}
