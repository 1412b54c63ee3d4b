/* Models, options and reports use a decimal point and ASCII letter case, whatever the user's locale
 * is. */
#pragma once

/* Gives the calling thread the "C" locale, and returns what locale_restore needs to undo that. */
void *locale_use_plain(void);
void locale_restore(void *before);
