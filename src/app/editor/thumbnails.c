#include "app/editor/thumbnails.h"

#include "app/editor/jpeg.h"
#include "base/log.h"
#include "edit/mutation.h"
#include "platform/clock.h"
#include "platform/thread.h"

#include <stdatomic.h>
#include <string.h>

/* A picture that has not converged after so many frames is taken as it is. */
enum { MAX_FRAMES = 12, MAX_FRAMES_A_RUN = 6, LIKENESS_CELLS = 8, MARKED_LEVELS = 24 };

static const double FRAME_SECONDS = 0.02, LEAST_MARKED = 0.01;

typedef struct ThumbnailJob {
    Thumbnail *thumbnail; /* NULL once it is no longer wanted */
    ThumbnailRequest request;
    Overrides asked; /* its arena has the request's strings */
    Thread thread;
    bool threaded;
    atomic_bool opened;
    Document *document; /* the thread's until it has opened; NULL if that failed */
    JpegPicture stored; /* likewise */
    int frames;
} ThumbnailJob;

static void message_drop(void *context, const LogMessage *message) {
    (void)context;
    (void)message;
}

static void model_open(ThumbnailJob *job) {
    const ThumbnailRequest *request = &job->request;
    const Logger *logger = log_redirect(&(Logger){message_drop});
    double aspect = (double)request->width / request->height;
    Error unused;
    job->document = request->text
                        ? document_open_text(request->operand, true, request->text, &job->asked,
                                             aspect, &unused)
                        : document_open(request->operand, &job->asked, true, aspect, &unused);
    if (job->document && request->screened && !scene_is_worth_offering(&job->document->scene)) {
        document_free(job->document);
        job->document = NULL;
    }
    log_redirect(logger);
}

static void job_open(void *context) {
    ThumbnailJob *job = context;
    if (job->request.stored)
        job->stored = jpeg_decode(job->request.stored);
    else
        model_open(job);
    job->opened = true;
}

void thumbnail_start(Thumbnailer *thumbnailer, Thumbnail *thumbnail,
                     const ThumbnailRequest *request) {
    ThumbnailJob *job = thumbnailer->jobs[thumbnailer->count++] = NEW(ThumbnailJob, 1);
    thumbnail->state = THUMBNAIL_BUSY;
    job->thumbnail = thumbnail;
    job->request = *request;
    job->asked = overrides_copy(request->asked);
    job->request.operand = arena_string(&job->asked.arena, request->operand);
    job->request.text = arena_string(&job->asked.arena, request->text);
    job->threaded = thread_start(&job->thread, job_open, job);
    if (!job->threaded)
        job_open(job);
}

void thumbnail_free(Thumbnailer *thumbnailer, Thumbnail *thumbnail) {
    for (int i = 0; i < thumbnailer->count; i++)
        if (thumbnailer->jobs[i]->thumbnail == thumbnail)
            thumbnailer->jobs[i]->thumbnail = NULL;
    resource_free(&thumbnail->picture);
    *thumbnail = (Thumbnail){0};
}

void thumbnailer_drop_jobs(Thumbnailer *thumbnailer) {
    for (int i = 0; i < thumbnailer->count; i++)
        if (thumbnailer->jobs[i]->thumbnail)
            thumbnail_free(thumbnailer, thumbnailer->jobs[i]->thumbnail);
}

static void job_end(Thumbnailer *thumbnailer, int index) {
    ThumbnailJob *job = thumbnailer->jobs[index];
    if (job->threaded)
        thread_join(&job->thread);
    document_free(job->document);
    free(job->stored.pixels);
    overrides_free(&job->asked);
    free(job);
    for (thumbnailer->count--; index < thumbnailer->count; index++)
        thumbnailer->jobs[index] = thumbnailer->jobs[index + 1];
}

/* A pixel is marked if it stands out from the first. The likeness hashes the coarse colours of a
 * grid. */
static bool picture_screen(Gpu *gpu, Thumbnail *thumbnail) {
    int width = thumbnail->picture.width, height = thumbnail->picture.height, marked = 0;
    unsigned char(*pixels)[4] = memory_new((size_t)width * (size_t)height, sizeof *pixels);
    int sums[LIKENESS_CELLS * LIKENESS_CELLS][3] = {0};
    image_read(gpu, &thumbnail->picture, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (int i = 0; i < width * height; i++) {
        int difference = abs(pixels[i][3] - pixels[0][3]);
        for (int c = 0; c < 3; c++) {
            difference += abs(pixels[i][c] - pixels[0][c]);
            sums[i / width * LIKENESS_CELLS / height * LIKENESS_CELLS +
                 i % width * LIKENESS_CELLS / width][c] += pixels[i][c];
        }
        marked += difference > MARKED_LEVELS;
    }
    for (int i = 0; i < 3 * COUNT_OF(sums); i++)
        thumbnail->likeness = hash_combine(thumbnail->likeness,
                                           (uint64_t)(sums[i / 3][i % 3] * 8 / (width * height)));
    free(pixels);
    return marked > LEAST_MARKED * width * height;
}

/* Returns whether the job is done. */
static bool job_draw(ThumbnailJob *job, Gpu *gpu) {
    Thumbnail *thumbnail = job->thumbnail;
    Document *document = job->document;
    if (thumbnail && job->stored.pixels) {
        image_reserve(gpu, &thumbnail->picture, GL_RGBA8, job->stored.width, job->stored.height);
        image_upload(gpu, &thumbnail->picture, GL_RGBA, GL_UNSIGNED_BYTE, job->stored.pixels);
        thumbnail->state = THUMBNAIL_READY;
        return true;
    }
    if (!thumbnail || !document) {
        if (thumbnail)
            thumbnail->state = THUMBNAIL_FAILED;
        return true;
    }
    if (!document->live)
        document_attach(document, gpu, NULL);
    LiveFrame frame = live_frame(
        document->live, &(LiveRequest){document->rig.camera, affine_identity(), job->request.width,
                                       job->request.height, FRAME_SECONDS});
    if (gpu->failed || (!frame.converged && ++job->frames < MAX_FRAMES))
        return gpu->failed;
    image_reserve(gpu, &thumbnail->picture, frame.picture->format, frame.picture->width,
                  frame.picture->height);
    image_copy(gpu, frame.picture, &thumbnail->picture);
    thumbnail->state = !job->request.screened || picture_screen(gpu, thumbnail) ? THUMBNAIL_READY
                                                                                : THUMBNAIL_FAILED;
    return true;
}

bool thumbnailer_run(Thumbnailer *thumbnailer, Gpu *gpu, double seconds) {
    double deadline = clock_seconds() + seconds;
    bool ended = false;
    for (int i = 0, frames = 0; i < thumbnailer->count && clock_seconds() < deadline;) {
        if (!thumbnailer->jobs[i]->opened) {
            i++;
        } else if (job_draw(thumbnailer->jobs[i], gpu)) {
            job_end(thumbnailer, i);
            ended = true;
        } else if (++frames == MAX_FRAMES_A_RUN && !gpu->software) {
            break; /* a GPU's frames are only queued, so the clock does not show them */
        }
    }
    return ended;
}

void thumbnailer_close(Thumbnailer *thumbnailer) {
    for (int i = thumbnailer->count; i-- > 0;)
        job_end(thumbnailer, i);
}
