#include "app/editor/export_job.h"

#include "app/viewer/export.h"
#include "platform/clock.h"

#include <errno.h>
#include <string.h>

static const char PROGRESS[] = "progress ";

void export_job_close(ExportJob *job) {
    if (job->log)
        fclose(job->log);
    text_free(&job->path);
    text_free(&job->failure);
    *job = (ExportJob){0};
}

void export_job_start(ExportJob *job, Viewer *viewer, const char *command, const char *ending,
                      char *const *options) {
    Text text = {0}, seed = {0};
    export_text(viewer->document, &text);
    export_name(viewer->document, ending, &job->path);
    settings_format(&viewer->document->scene.settings, SETTING_SEED, &seed);
    ARRAY(char *) arguments = {0};
    char *const fixed[] = {"frond",  (char *)command, "-",  "--progress",   "--quiet",
                           "--seed", seed.bytes,      "-o", job->path.bytes};
    for (int i = 0; i < COUNT_OF(fixed); i++)
        ARRAY_PUSH(arguments, fixed[i]);
    do
        ARRAY_PUSH(arguments, *options);
    while (*options++);
    FILE *input = file_temporary();
    job->log = file_temporary();
    job->started = clock_seconds();
    bool ready = input && job->log && fputs(text_string(&text), input) >= 0 &&
                 fseek(input, 0, SEEK_SET) == 0;
    int failure =
        ready ? process_start_self(&job->process, arguments.items, input, job->log) : errno;
    if (!ready || failure) {
        Error error;
        error_format(&error, "cannot start the export: %s", strerror(failure));
        viewer_report_saving(viewer, false, NULL, &error);
        export_job_close(job);
    }
    if (input)
        fclose(input);
    ARRAY_FREE(arguments);
    text_free(&text);
    text_free(&seed);
}

/* Takes the whole lines that have come. */
static void log_read(ExportJob *job) {
    char block[4096];
    for (size_t length; (length = stream_read_at(job->log, job->read, block, sizeof block - 1));) {
        block[length] = '\0';
        char *line = block;
        for (char *end; (end = strchr(line, '\n')); line = end + 1) {
            *end = '\0';
            if (strncmp(line, PROGRESS, strlen(PROGRESS)) == 0)
                text_numbers(strrchr(line, ' ') + 1, &job->progress, 1);
            else if (!job->failure.length)
                text_set(&job->failure, line + (strncmp(line, "frond: ", strlen("frond: ")) == 0
                                                    ? strlen("frond: ")
                                                    : 0));
        }
        if (line == block)
            break;
        job->read += line - block;
    }
}

void export_job_poll(ExportJob *job, Viewer *viewer) {
    if (!export_job_is_running(job))
        return;
    bool ended = process_has_ended(&job->process);
    double before = job->progress;
    log_read(job);
    viewer->stale |= job->progress != before;
    job->reported = job->progress != before ? clock_seconds() : job->reported;
    if (!ended)
        return;
    Error error;
    bool saved = process_finish(&job->process, &error);
    if (job->failure.length)
        error_format(&error, "%s", job->failure.bytes);
    viewer_report_saving(viewer, saved, job->path.bytes, &error);
    export_job_close(job);
}

void export_job_cancel(ExportJob *job) {
    process_kill(&job->process);
    export_job_close(job);
}
