#include "model/sky/sky_cache.h"

#include "platform/file.h"
#include "platform/thread.h"

#include <string.h>

typedef struct CachedSky {
    struct CachedSky *next;
    Arena arena;
    const char *path;
    FileVersion version;
    Sky sky;
    int users;
    bool finds_sun;
} CachedSky;

static Lock lock = LOCK_INITIALIZER;
static CachedSky *cached;
static uint64_t last_serial;

static bool cached_take(Sky *sky, const char *path, FileVersion version, bool finds_sun) {
    lock_acquire(&lock);
    CachedSky *entry = cached;
    while (entry && !(strcmp(entry->path, path) == 0 && entry->finds_sun == finds_sun &&
                      file_versions_equal(entry->version, version)))
        entry = entry->next;
    if (entry) {
        entry->users++;
        *sky = entry->sky;
    }
    lock_release(&lock);
    return entry;
}

/* The lock is not held while a file is read, or while memory may run out. */
bool sky_acquire(Sky *sky, const char *text, bool finds_sun, Error *error) {
    FileVersion version = panorama_is_path(text) ? file_version(text) : (FileVersion){0};
    if (cached_take(sky, text, version, finds_sun))
        return true;
    Arena arena = {0};
    bool loaded = sky_load(sky, text, finds_sun, &arena, error);
    if (!loaded || !sky->panorama.pixels) {
        arena_free(&arena);
        return loaded;
    }
    const char *path = arena_string(&arena, text);
    CachedSky *entry = NEW(CachedSky, 1);
    lock_acquire(&lock);
    sky->serial = ++last_serial;
    *entry = (CachedSky){cached, arena, path, version, *sky, 1, finds_sun};
    cached = entry;
    lock_release(&lock);
    return true;
}

static void users_add(const Sky *sky, int change) {
    lock_acquire(&lock);
    CachedSky **link = &cached;
    while (*link && (*link)->sky.serial != sky->serial)
        link = &(*link)->next;
    CachedSky *entry = *link;
    if (entry && (entry->users += change) == 0) {
        *link = entry->next;
        arena_free(&entry->arena);
        free(entry);
    }
    lock_release(&lock);
}

Sky sky_retain(const Sky *sky) {
    users_add(sky, 1);
    return *sky;
}

void sky_release(Sky *sky) {
    users_add(sky, -1);
    *sky = (Sky){0};
}
