/* Small pictures of models. Each model is read on a thread of its own, and drawn a little at a time
 * between the window's frames. */
#pragma once

#include "base/embedded.h"
#include "engine/document.h"

typedef enum { THUMBNAIL_BLANK, THUMBNAIL_BUSY, THUMBNAIL_READY, THUMBNAIL_FAILED } ThumbnailState;

/* Zero is blank. It must not move while it is busy. */
typedef struct {
    ThumbnailState state;
    Resource picture;
    uint64_t likeness; /* of a screened one; equal for pictures that look the same */
} Thumbnail;

typedef struct {
    const char *operand;
    const char *text; /* NULL, or it stands in for the file */
    const Overrides *asked;
    int width, height;      /* in pixels */
    bool screened;          /* it fails if it diverges, or if next to nothing is to be seen */
    const Embedded *stored; /* NULL, or a JPEG to show instead of drawing the model */
} ThumbnailRequest;

enum { THUMBNAIL_JOBS = 3 };

/* Zero is idle. */
typedef struct {
    struct ThumbnailJob *jobs[THUMBNAIL_JOBS]; /* the oldest first */
    int count;
} Thumbnailer;

static inline bool thumbnailer_has_room(const Thumbnailer *thumbnailer) {
    return thumbnailer->count < THUMBNAIL_JOBS;
}

/* There must be room. The request is copied. */
void thumbnail_start(Thumbnailer *thumbnailer, Thumbnail *thumbnail,
                     const ThumbnailRequest *request);
/* Makes it blank again, whatever its state. */
void thumbnail_free(Thumbnailer *thumbnailer, Thumbnail *thumbnail);

/* Makes blank those that are busy. */
void thumbnailer_drop_jobs(Thumbnailer *thumbnailer);

/* Works for about so long. Returns whether a job has ended. */
bool thumbnailer_run(Thumbnailer *thumbnailer, Gpu *gpu, double seconds);
void thumbnailer_close(Thumbnailer *thumbnailer);
