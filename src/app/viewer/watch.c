#include "app/viewer/watch.h"

#include "platform/clock.h"

static const double QUIET_SECONDS = 0.08;

Watch watch_start(const char *path) {
    FileVersion version = file_version(path);
    return (Watch){version, version, clock_seconds()};
}

bool watch_poll(Watch *watch, const char *path) {
    double now = clock_seconds();
    if (now - watch->seen_at < QUIET_SECONDS)
        return false;
    FileVersion version = file_version(path);
    bool saved = file_versions_equal(version, watch->seen) &&
                 !file_versions_equal(version, watch->read) &&
                 !file_versions_equal(version, (FileVersion){0});
    watch->seen = version;
    watch->seen_at = now;
    if (saved)
        watch->read = version;
    return saved;
}
