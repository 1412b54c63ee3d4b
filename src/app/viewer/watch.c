#include "app/viewer/watch.h"

#include "base/clock.h"

#include <string.h>
#include <sys/stat.h>

static const double QUIET_SECONDS = 0.08;

static Stamp stamp_take(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return (Stamp){0};
    return (Stamp){(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                   status.st_ctim.tv_nsec};
}

static bool stamps_equal(const Stamp *a, const Stamp *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

Watch watch_start(const char *path) {
    Stamp stamp = stamp_take(path);
    return (Watch){stamp, stamp, clock_seconds()};
}

bool watch_poll(Watch *watch, const char *path) {
    double now = clock_seconds();
    if (now - watch->seen_at < QUIET_SECONDS)
        return false;
    Stamp stamp = stamp_take(path);
    bool saved = stamps_equal(&stamp, &watch->seen) && !stamps_equal(&stamp, &watch->read) &&
                 !stamps_equal(&stamp, &(Stamp){0});
    watch->seen = stamp;
    watch->seen_at = now;
    if (saved)
        watch->read = stamp;
    return saved;
}
