#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_format(Error *error, const char *format, ...) {
    Error fresh = {0}; /* the arguments may point into the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void error_prefix(Error *error, const char *prefix) {
    if (error->placed)
        return;
    bool usage = error->usage;
    error_format(error, "%s: %s", prefix, error->message);
    error->usage = usage;
}
