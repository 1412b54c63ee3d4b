/* Errors are returned, never printed where they arise: a function that can fail takes an Error
 * last and returns false or NULL after filling it. */
#pragma once

#include <stdbool.h>

/* MinGW has a printf of its own, which follows C99 as that of Windows does not. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_DIALECT gnu_printf
#else
#define PRINTF_DIALECT printf
#endif
#define PRINTF_LIKE(format_index)                                                                  \
    __attribute__((format(PRINTF_DIALECT, format_index, (format_index) + 1)))

typedef struct {
    char message[2048]; /* may span lines; has no final newline */
    bool placed;        /* the message begins with file:line:column */
    bool usage;         /* the command line is at fault: exit status 2, not 1 */
} Error;

void error_format(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Fills the error and yields false, so that `return error_set(...)` reads naturally. These are
 * macros so that static analysis sees the result. */
#define error_set(error, ...) (error_format(error, __VA_ARGS__), error_failed())
#define error_usage(error, ...) (error_format(error, __VA_ARGS__), (error)->usage = true, false)

static inline bool error_failed(void) {
    return false;
}

/* Puts "prefix: " before a message that has no place of its own. */
void error_prefix(Error *error, const char *prefix);
