#include "platform/locale.h"

#include <locale.h>

void *locale_use_plain(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : NULL;
}

void locale_restore(void *before) {
    if (before)
        freelocale(uselocale(before));
}
