/* Warnings and other messages that do not end the work. Nothing is printed here: the program or the
 * library's caller supplies a Logger, and without one messages are dropped. */
#pragma once

#include "base/error.h"

typedef enum { LOG_ERROR, LOG_WARNING, LOG_INFO } LogLevel;

typedef struct {
    LogLevel level;
    const char *text; /* may span lines; has no final newline */
    bool placed;      /* it begins with file:line:column, and names its own level */
} LogMessage;

typedef struct {
    void (*write)(void *context, const LogMessage *message);
    void *context;
} Logger;

/* For every thread that has no logger of its own. Call it before any thread starts. */
void log_set_default(Logger logger);
/* Gives this thread a logger, which is borrowed, or with NULL takes it away. Returns the one that
 * it had. */
const Logger *log_redirect(const Logger *logger);
/* Writes to standard error, as the program does. */
Logger log_to_standard_error(void);

void log_write(const LogMessage *message);
void log_error(const Error *error);
void log_warning(const char *format, ...) PRINTF_LIKE(1);
void log_info(const char *format, ...) PRINTF_LIKE(1);
