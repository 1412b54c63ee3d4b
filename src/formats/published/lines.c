/* Comments, and clauses that take several lines. */
#include "formats/published/clauses.h"
#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

static void blank_out(char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        text[i] = text[i] == '\n' ? '\n' : ' ';
}

static bool is_directive(const char *text) {
    return strncmp(text, "#define", 7) == 0 || strncmp(text, "#ignore", 7) == 0 ||
           strncmp(text, "#consider", 9) == 0;
}

/* All these marks are turtle commands too, so within a line only prose may follow them. A `#`
 * within a word is left for the block, which warns of it. */
static bool comment_begins(const char *text, bool leads_line, const RuledSymbols *ruled) {
    bool slashes = text[0] == '/' && text[1] == '/';
    if (!slashes && !strchr("#;%", *text))
        return false;
    if (leads_line)
        return !is_directive(text) && !arrow_length(text + 1 + strspn(text + 1, " \t")) &&
               !(slashes && strchr("[]&^", text[strspn(text, "/ \t")]) && text[2] != '\0');
    if (*text == '#')
        return isblank((unsigned char)text[-1]) && text[1] != '(';
    Clause keyword;
    return strchr(" \t;", text[-1]) && wording_judge(text + 1, ruled) == WORDING_PROSE &&
           (slashes || !keyword_match(text, 1 + strspn(text + 1, " \t"), &keyword));
}

static void comments_blank(char *text, const RuledSymbols *ruled) {
    bool leads_line = true, may_close = true, quoted = false;
    for (; *text; text++) {
        const char *close = NULL;
        if (may_close && !quoted && text[0] == '/' && text[1] == '*')
            may_close = (close = strstr(text + 2, "*/")) != NULL;
        if (close)
            blank_out(text, (size_t)(close - text) + 2);
        else if (!quoted && comment_begins(text, leads_line, ruled))
            blank_out(text, strcspn(text, "\n"));
        /* A quote that is not closed is the turtle's. */
        if (*text == '"')
            quoted = !quoted && text[1 + strcspn(text + 1, "\"\n")] == '"';
        leads_line = *text == '\n' || (leads_line && isblank((unsigned char)*text));
    }
}

static bool line_has_arrow(const char *line) {
    for (; *line && *line != '\n'; line++)
        if (arrow_length(line))
            return true;
    return false;
}

/* Books break a long rule before its arrow, or anywhere in its successor. */
static bool line_continues(const char *line, bool after_arrow, const RuledSymbols *ruled) {
    bool indented = isblank((unsigned char)*line);
    line += strspn(line, " \t");
    if (!after_arrow)
        return arrow_length(line) && !arrow_length(line + 1 + strspn(line + 1, " \t"));
    TextSpan whole = {0, strcspn(line, "\n")};
    Clause keyword;
    return (span_has(line, whole, "[]+-&^/\\!") || (indented && isupper((unsigned char)*line))) &&
           !line_has_arrow(line) && !span_has(line, whole, "=:") &&
           !keyword_match(line, 0, &keyword) && wording_judge(line, ruled) != WORDING_PROSE &&
           line[strspn(line, "]},; \t")] != '\n' && strncmp(line, "---", 3) != 0;
}

void published_lines_prepare(char *text, const RuledSymbols *ruled) {
    comments_blank(text, ruled);
    bool after_arrow = false;
    for (char *end; *(end = text + strcspn(text, "\n")); text = end + 1) {
        after_arrow |= line_has_arrow(text);
        if (line_continues(end + 1, after_arrow, ruled))
            *end = ' ';
        else
            after_arrow = false;
    }
}
