/* A picture or a film that another process of Frond draws, while the window goes on. */
#pragma once

#include "app/viewer/viewer.h"
#include "platform/process.h"

/* Zero is none. */
typedef struct {
    Process process;
    FILE *log;
    int64_t read; /* how much of it */
    Text path, failure;
    double progress;          /* from 0 to 1 */
    double started, reported; /* by the clock; the second is when the progress last changed */
} ExportJob;

static inline bool export_job_is_running(const ExportJob *job) {
    return job->log;
}

/* Draws what is on show with this command and these options, which NULL ends, into a new file of
 * this ending. Failures are told to the user. */
void export_job_start(ExportJob *job, Viewer *viewer, const char *command, const char *ending,
                      char *const *options);
/* Follows its progress, and reports its end. */
void export_job_poll(ExportJob *job, Viewer *viewer);
/* It leaves no file. */
void export_job_cancel(ExportJob *job);
/* A job that is running goes on by itself. */
void export_job_close(ExportJob *job);
