#include "model/table/columns.h"

#include <ctype.h>
#include <string.h>

#define SHIFT_X "e|tx|dx|b1|t1|a13|x0|x|h"
#define SHIFT_Y "f|ty|dy|b2|t2|a23|y0|y|k"

static const ColumnScheme SCHEMES[] = {
    {3, false, {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j|tx", "k|ty", "l|tz"}},
    {3,
     false,
     {"a11", "a12", "a13", "a21", "a22", "a23", "a31", "a32", "a33", "b1|t1|tx|a14", "b2|t2|ty|a24",
      "b3|t3|tz|a34"}},
    {2, false, {"a|a11|xx|m11", "b|a12|xy|m12", "c|a21|yx|m21", "d|a22|yy|m22", SHIFT_X, SHIFT_Y}},
    {2, true, {"r", "s", "theta|θ|ϑ|q", "phi|φ|ϕ|psi|ψ|j", SHIFT_X, SHIFT_Y}},
};

static const char PROBABILITY_NAMES[] = "p|pr|prob|probability|probabilities|weight|weights|chance";

/* Letter case, underscores, dollar signs and a unit or a sign after the name do not count. */
static bool cell_is_named(const Source *source, const GridCell *cell, const char *names) {
    char name[16];
    size_t length = 0;
    for (const char *at = source->text + cell->offset;
         at < source->text + cell->offset + cell->length && !strchr("(:=. ", *at); at++) {
        if (length == sizeof name)
            return false;
        name[length] = (char)tolower((unsigned char)*at);
        length += !strchr("_$*{", *at);
    }
    for (size_t own; *names; names += own + (names[own] == '|')) {
        own = strcspn(names, "|");
        if (own == length && memcmp(names, name, length) == 0)
            return true;
    }
    return false;
}

int column_find(const ColumnScheme *scheme, const Source *source, const GridCell *cell) {
    for (int i = 0; i < COUNT_OF(scheme->names) && scheme->names[i]; i++)
        if (cell_is_named(source, cell, scheme->names[i]))
            return i;
    return cell_is_named(source, cell, PROBABILITY_NAMES) ? COLUMN_PROBABILITY : COLUMN_UNKNOWN;
}

const ColumnScheme *column_scheme_find(const Source *source, const GridCell *cells, int count) {
    for (const ColumnScheme *scheme = SCHEMES; scheme < SCHEMES + COUNT_OF(SCHEMES); scheme++) {
        unsigned found = 0, wanted = (1u << scheme->space * (scheme->space + 1)) - 1;
        for (int i = 0; i < count; i++) {
            int column = column_find(scheme, source, &cells[i]);
            found |= column == COLUMN_UNKNOWN ? 0 : 1u << column;
        }
        if ((found & wanted) == wanted)
            return scheme;
    }
    return NULL;
}
