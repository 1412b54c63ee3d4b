/* This stands apart from log.c so that the library, which never prints, does not link it. */
#include "base/log.h"

#include <stdio.h>

static void standard_error_write(void *context, const LogMessage *message) {
    static const char *const prefixes[] = {
        [LOG_ERROR] = "frond: ", [LOG_WARNING] = "frond: warning: ", [LOG_INFO] = ""};
    (void)context;
    fprintf(stderr, "%s%s\n", message->placed ? "" : prefixes[message->level], message->text);
    fflush(stderr);
}

Logger log_to_standard_error(void) {
    return (Logger){standard_error_write};
}
