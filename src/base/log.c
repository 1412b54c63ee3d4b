#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

static Logger default_logger;
static _Thread_local const Logger *thread_logger;

void log_set_default(Logger logger) {
    default_logger = logger;
}

const Logger *log_redirect(const Logger *logger) {
    const Logger *before = thread_logger;
    thread_logger = logger;
    return before;
}

void log_write(const LogMessage *message) {
    const Logger *logger = thread_logger ? thread_logger : &default_logger;
    if (logger->write)
        logger->write(logger->context, message);
}

void log_error(const Error *error) {
    log_write(&(LogMessage){LOG_ERROR, error->message, error->placed});
}

static void log_formatted(LogLevel level, const char *format, va_list arguments) {
    char text[2 * sizeof(Error)];
    vsnprintf(text, sizeof text, format, arguments);
    log_write(&(LogMessage){level, text});
}

void log_warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    log_formatted(LOG_WARNING, format, arguments);
    va_end(arguments);
}

void log_info(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    log_formatted(LOG_INFO, format, arguments);
    va_end(arguments);
}
