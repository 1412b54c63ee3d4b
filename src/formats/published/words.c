/* Copying words, with their macros expanded. */
#include "formats/published/translation.h"

#include <ctype.h>
#include <string.h>

enum { MAX_MACRO_DEPTH = 8 };

static void bytes_add(Translation *translation, size_t origin, const char *bytes, size_t length,
                      bool copied) {
    if (translation->text.length > TRANSLATION_MAX_BYTES)
        return;
    text_add(&translation->text, bytes, length);
    for (size_t i = 0; i < length; i++)
        ARRAY_PUSH(translation->origins, (int)(origin + (copied ? i : 0)));
}

void translation_add(Translation *translation, size_t origin, const char *text) {
    bytes_add(translation, origin, text, strlen(text), false);
}

void translation_copy(Translation *translation, TextSpan span) {
    bytes_add(translation, span.start, translation->listing->text + span.start, span_length(span),
              true);
}

/* The longest whose name begins the span, or NULL. */
static const Macro *macro_find(const Translation *translation, TextSpan span) {
    const char *text = translation->listing->text;
    const Macro *best = NULL;
    for (int i = 0; i < translation->macros.count; i++) {
        const Macro *macro = &translation->macros.items[i];
        size_t length = span_length(macro->name);
        if (length <= span_length(span) && (!best || length > span_length(best->name)) &&
            memcmp(text + span.start, text + macro->name.start, length) == 0)
            best = macro;
    }
    return best;
}

/* A name of several letters, such as `Fl` or `leaf`, with no context. */
static TextSpan long_predecessor(const char *text, TextSpan head) {
    TextSpan name = {head.start, head.start + published_name_length(text + head.start)};
    size_t next = name.end + strspn(text + name.end, " \t");
    bool whole = next >= head.end || strchr("(:", text[next]);
    return whole && name.end <= head.end && span_length(name) > 1 &&
                   isalpha((unsigned char)text[name.start])
               ? name
               : (TextSpan){0};
}

/* A capital that no word has, if possible the name's last or first letter; else a Cyrillic one. */
static void symbol_choose(Macro *macro, const char *text, bool *taken, int number) {
    char choices[] = "?ABCDEIJKLMNOPQRSUVWZ";
    macro->draws = text[macro->name.start] == 'F' && span_length(macro->name) <= strlen("Fₗ");
    choices[0] =
        (char)toupper((unsigned char)text[macro->draws ? macro->name.end - 1 : macro->name.start]);
    for (const char *choice = choices; *choice && !*macro->symbol; choice++)
        if (strchr(choices + 1, *choice) && !taken[(int)*choice])
            taken[(int)(*macro->symbol = *choice)] = true;
    if (!*macro->symbol)
        memcpy(macro->symbol, (char[]){(char)0xd1, (char)(0x80 + number)}, 2);
}

bool macros_find(Translation *translation, Error *error) {
    const Listing *listing = translation->listing;
    const Clause *clauses = listing->clauses.items;
    const char *text = listing->text;
    bool taken[256] = {false};
    for (int i = 0; i < listing->clauses.count; i++)
        for (size_t at = clauses[i].head.start;
             clauses[i].kind != CLAUSE_PROSE && at < clauses[i].value.end; at++)
            taken[(unsigned char)text[at]] = true;
    for (int i = 0; i < listing->clauses.count; i++) {
        Macro macro = {clauses[i].head, clauses[i].value};
        if (clauses[i].kind != CLAUSE_MACRO)
            macro.name = clauses[i].kind == CLAUSE_RULE ? long_predecessor(text, clauses[i].head)
                                                        : (TextSpan){0};
        const Macro *known = macro_find(translation, macro.name);
        if (!macro.name.end || (known && span_length(known->name) == span_length(macro.name)))
            continue;
        if (translation->macros.count == MAX_MACROS)
            return source_error(listing->source, macro.name.start, error,
                                "the text is past the limit of %d names for words and symbols",
                                MAX_MACROS);
        if (clauses[i].kind == CLAUSE_RULE)
            symbol_choose(&macro, text, taken, translation->macros.count);
        ARRAY_PUSH(translation->macros, macro);
    }
    return true;
}

/* Within quotes, typography has been left as it was. `#(w)` is the width in the program of the
 * book's authors. */
static void word_copy(Translation *translation, TextSpan word, int level) {
    static const char *const respellings[][2] = {{"#(", "!("}, {"−", "-"}, {"–", "-"}};
    const char *text = translation->listing->text;
    for (int depth = 0;
         word.start < word.end && translation->text.length <= TRANSLATION_MAX_BYTES;) {
        const Macro *macro =
            depth <= 0 && level < MAX_MACRO_DEPTH ? macro_find(translation, word) : NULL;
        size_t length = macro ? span_length(macro->name) : 0;
        if (macro && *macro->symbol)
            translation_add(translation, word.start, macro->symbol);
        else if (macro)
            word_copy(translation, macro->word, level + 1);
        for (int i = 0; i < COUNT_OF(respellings) && !length; i++) {
            if (strncmp(text + word.start, respellings[i][0], strlen(respellings[i][0])) == 0) {
                translation_add(translation, word.start, respellings[i][1]);
                length = strlen(respellings[i][0]);
            }
        }
        if (!length)
            translation_copy(translation, (TextSpan){word.start, word.start + 1});
        word.start += length                    ? length
                      : text[word.start] == ' ' ? strspn(text + word.start, " ")
                                                : 1;
        depth += (text[word.start - 1] == '(') - (text[word.start - 1] == ')');
    }
}

void translation_copy_word(Translation *translation, TextSpan word) {
    word_copy(translation, word, 0);
}

void translation_copy_head(Translation *translation, TextSpan head) {
    const char *text = translation->listing->text;
    size_t at = head.start + 1;
    while (at < head.end && text[at] != ':')
        at++;
    translation_copy_word(translation, (TextSpan){head.start, at});
    for (; at < head.end; at++) {
        if (text[at] != '&' && text[at] != '|')
            translation_copy(translation, (TextSpan){at, at + 1});
        else if (text[at + 1] != text[at])
            translation_add(translation, at, text[at] == '&' ? " and " : " or ");
    }
}
