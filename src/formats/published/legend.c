#include "formats/published/legend.h"

#include <ctype.h>
#include <string.h>

enum { MAX_PHRASE_BYTES = 80 };

typedef enum { VERB_NONE, VERB_DRAW, VERB_MOVE, VERB_OTHER } Verb;

static const struct {
    const char *word;
    Verb verb;
} VERBS[] = {{"draw", VERB_DRAW},   {"draws", VERB_DRAW},    {"move", VERB_MOVE},
             {"moves", VERB_MOVE},  {"go", VERB_MOVE},       {"turn", VERB_OTHER},
             {"turns", VERB_OTHER}, {"not", VERB_OTHER},     {"nothing", VERB_OTHER},
             {"no", VERB_OTHER},    {"push", VERB_OTHER},    {"pop", VERB_OTHER},
             {"save", VERB_OTHER},  {"restore", VERB_OTHER}, {"without", VERB_OTHER}};

/* To move "drawing a line" is to draw. */
static Verb verb_find(const char *text, size_t length, size_t left) {
    char phrase[MAX_PHRASE_BYTES + 1] = {0};
    for (size_t i = 0; i < left && i < MAX_PHRASE_BYTES && !strchr("\";", text[i]); i++)
        phrase[i] = (char)tolower((unsigned char)text[i]);
    for (int i = 0; i < COUNT_OF(VERBS); i++) {
        if (strlen(VERBS[i].word) != length || strncmp(phrase, VERBS[i].word, length) != 0)
            continue;
        bool draws = strstr(phrase, "draw") && !strstr(phrase, "without") && !strstr(phrase, "not");
        return VERBS[i].verb == VERB_MOVE && draws ? VERB_DRAW : VERBS[i].verb;
    }
    return VERB_NONE;
}

/* A verb speaks of the lone letters and digits since the last one. */
bool legend_add(Legend *legend, const char *text, TextSpan prose) {
    bool named[128] = {false}, said = false;
    for (size_t at = prose.start, length; at < prose.end; at += length ? length : 1) {
        for (length = 0; at + length < prose.end && isalnum((unsigned char)text[at + length]);)
            length++;
        if (length == 1 && text[at] != 'a' && (at == prose.start || text[at - 1] != '\''))
            named[(int)text[at]] = true;
        Verb verb = length > 1 ? verb_find(text + at, length, prose.end - at) : VERB_NONE;
        for (int c = 0; c < COUNT_OF(named) && (verb != VERB_NONE || text[at] == '.'); c++) {
            legend->draws[c] |= named[c] && verb == VERB_DRAW;
            legend->moves[c] |= named[c] && verb == VERB_MOVE && c != 'F';
            said |= named[c] && verb != VERB_NONE;
            named[c] = false;
        }
    }
    return said;
}
