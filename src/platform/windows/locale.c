/* Microsoft's older C library has one locale for the whole process. It is touched only if the
 * caller has changed it, which few programs that share that library do. */
#include "platform/locale.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

void *locale_use_plain(void) {
    const char *now = setlocale(LC_ALL, NULL);
    char *before = now && strcmp(now, "C") != 0 ? _strdup(now) : NULL;
    if (before)
        setlocale(LC_ALL, "C");
    return before;
}

void locale_restore(void *before) {
    if (before)
        setlocale(LC_ALL, before);
    free(before);
}
