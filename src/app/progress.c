#include "app/progress.h"

#include "base/vector.h"
#include "platform/clock.h"
#include "platform/file.h"

#include <stdio.h>

enum { BAR_CELLS = 30 };

Progress progress_start(const char *label, const Options *options) {
    double now = clock_seconds();
    return (Progress){label, now, now + 0.2,
                      options->progress || (!options->quiet && stream_is_terminal(stderr)),
                      .in_lines = options->progress};
}

NumberText progress_time_left(double elapsed, double fraction) {
    NumberText formatted;
    int left = (int)lround(clamp(elapsed * (1 - fraction) / fraction, 0, 1e8));
    snprintf(formatted.text, sizeof formatted.text, "%d:%02d:%02d left", left / 3600,
             left / 60 % 60, left % 60);
    return formatted;
}

void progress_show(Progress *progress, double fraction) {
    double now = clock_seconds();
    if (!progress->enabled || now < progress->drawn + 0.1 || !(fraction > 0))
        return;
    fraction = double_min(fraction, 1);
    progress->drawn = now;
    if (progress->in_lines) {
        fprintf(stderr, "progress %s %.3f\n", progress->label, fraction);
        fflush(stderr);
        return;
    }
    char bar[BAR_CELLS + 1] = "";
    for (int i = 0; i < BAR_CELLS; i++)
        bar[i] = i < fraction * BAR_CELLS ? '=' : ' ';
    fprintf(stderr, "\r%s [%s] %3.0f%%  %s\033[K", progress->label, bar, 100 * fraction,
            progress_time_left(now - progress->started, fraction).text);
    fflush(stderr);
    progress->visible = true;
}

void progress_end(Progress *progress) {
    if (progress->visible)
        fputs("\r\033[K", stderr);
    fflush(stderr);
    progress->visible = false;
}
