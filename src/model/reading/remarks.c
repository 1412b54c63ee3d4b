#include "model/reading/remarks.h"

#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

enum { MAX_JUDGED_BYTES = 200, SHORTEST_WORD = 3 };

/* A line has a head if it has an arrow, or if an equals sign follows its first symbol. */
static size_t head_length(const char *line) {
    size_t end = strcspn(line, "#\n");
    for (size_t at = 1; at < end && strncmp(line + at - 1, "//", 2) != 0; at++)
        if (arrow_length(line + at))
            return at;
    return end > 1 && line[1 + strspn(line + 1, " \t")] == '=';
}

RuledSymbols ruled_symbols_find(const char *text) {
    static const char keyword[] = "interpret";
    RuledSymbols ruled = {.bytes['f'] = true};
    for (; *(text += strspn(text, " \t\n")); text += strcspn(text, "\n")) {
        text += strncmp(text, keyword, strlen(keyword)) == 0 ? strlen(keyword) : 0;
        int depth = 0;
        for (size_t i = 0, length = head_length(text); i < length; i++) {
            depth += (text[i] == '(') - (text[i] == ')');
            ruled.bytes[(unsigned char)text[i]] |= depth <= 0;
        }
    }
    return ruled;
}

Wording wording_judge(const char *text, const RuledSymbols *ruled) {
    Wording wording = WORDING_COMMANDS;
    int depth = 0, letters = 0, idle = 0;
    for (int i = 0; i < MAX_JUDGED_BYTES && text[i] && !strchr("#:\n", text[i]); i++) {
        unsigned char c = (unsigned char)text[i];
        depth += (c == '(') - (c == ')');
        bool letter = depth <= 0 && (isalpha(c) || c >= 0x80);
        bool meaningless =
            depth <= 0 && !ruled->bytes[c] && (islower(c) || isdigit(c) || c >= 0x80);
        letters = letter ? letters + 1 : 0;
        idle = letter ? idle + meaningless : 0;
        if (letters >= SHORTEST_WORD && idle >= 2)
            return WORDING_PROSE;
        wording = meaningless ? WORDING_DOUBTFUL : wording;
    }
    return wording;
}
