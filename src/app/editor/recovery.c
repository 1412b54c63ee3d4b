#include "app/editor/recovery.h"

#include "base/log.h"
#include "platform/file.h"
#include "platform/folder.h"
#include "platform/output.h"

#include <string.h>
#include <time.h>

static const char FOLDER[] = "unsaved/", ENDING[] = ".txt";

enum { MAX_ORPHANS = 20, MAX_NAMES_TRIED = 100 };

static Text lock_path(const char *path) {
    Text name = {0};
    text_printf(&name, "%s.lock", path);
    return name;
}

static FILE *lock_take(const char *path) {
    Text name = lock_path(path);
    FILE *lock = file_lock(name.bytes);
    text_free(&name);
    return lock;
}

/* The names sort by time. */
static void recovery_begin(Recovery *recovery) {
    for (int i = 0; i < MAX_NAMES_TRIED && !recovery->lock && state_path(FOLDER, &recovery->path);
         i++) {
        text_printf(&recovery->path, "%012lld-%02d%s", (long long)time(NULL), i, ENDING);
        if (!file_name_is_taken(recovery->path.bytes))
            recovery->lock = lock_take(recovery->path.bytes);
    }
}

void recovery_write(Recovery *recovery, const UnsavedEdits *edits) {
    Text bytes = {0};
    Error error;
    unsaved_format(edits, &bytes);
    recovery_begin(recovery);
    bool written = recovery->lock ? output_write_whole(recovery->path.bytes, &bytes, &error)
                                  : error_set(&error, "there is no folder of state to write in");
    if (!written && !recovery->warned)
        log_warning("unsaved edits would not survive a crash: %s", error.message);
    recovery->warned |= !written;
    text_free(&bytes);
}

void recovery_close(Recovery *recovery) {
    if (recovery->lock)
        fclose(recovery->lock);
    recovery->lock = NULL;
    text_free(&recovery->path);
}

void recovery_discard(Recovery *recovery) {
    if (!recovery->lock)
        return;
    Text lock = lock_path(recovery->path.bytes);
    file_remove(recovery->path.bytes);
    recovery_close(recovery);
    file_remove(lock.bytes);
    text_free(&lock);
}

bool recovery_adopt(Recovery *recovery, const char *path) {
    FILE *lock = file_exists(path) ? lock_take(path) : NULL;
    if (!lock)
        return false;
    recovery_discard(recovery);
    recovery->lock = lock;
    text_set(&recovery->path, path);
    return true;
}

static void orphan_read(Orphans *orphans, const char *path) {
    FILE *lock = lock_take(path);
    if (!lock)
        return;
    fclose(lock);
    Text bytes = {0};
    Error error;
    OrphanedEdits orphan = {arena_string(&orphans->arena, path)};
    if (file_read(path, UNSAVED_MAX_BYTES, &bytes, &error) &&
        unsaved_parse(&orphan.edits, text_string(&bytes), bytes.length, &orphans->arena, &error))
        ARRAY_PUSH(orphans->all, orphan);
    else
        log_warning("%s: %s", path, error.message);
    text_free(&bytes);
}

void orphans_find(Orphans *orphans, const Recovery *own) {
    orphans_free(orphans);
    Text path = {0};
    FolderNames names = {0};
    if (state_path(FOLDER, &path))
        folder_list(path.bytes, &orphans->arena, &names);
    size_t folder = path.length;
    for (int i = names.count; i-- > 0 && orphans->all.count < MAX_ORPHANS;) {
        path.length = folder;
        text_printf(&path, "%s", names.items[i]);
        if (text_ends_with(path.bytes, ENDING) && strcmp(path.bytes, text_string(&own->path)) != 0)
            orphan_read(orphans, path.bytes);
    }
    ARRAY_FREE(names);
    text_free(&path);
}

void orphans_free(Orphans *orphans) {
    ARRAY_FREE(orphans->all);
    arena_free(&orphans->arena);
}
