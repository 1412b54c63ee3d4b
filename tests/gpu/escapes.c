#include "gpu/escapes.h"

#include "kinds/affine/escape/bounds.h"
#include "kinds/affine/scene.h"
#include "support/escape.h"

#include <pthread.h>

typedef struct {
    const EscapeReference *reference;
    const View *view;
    float *values;
    int first_row, row_step;
} RowTask;

static void *rows_compute(void *argument) {
    const RowTask *task = argument;
    const View *view = task->view;
    Affine back;
    affine_invert(&view->camera.frame, 3, &back);
    for (int y = task->first_row; y < view->height; y += task->row_step) {
        for (int x = 0; x < view->width; x++) {
            Vec3 point =
                vec((x + 0.5 - view->width / 2.0) / view->scale,
                    (y + 0.5 - view->height / 2.0) / view->scale, view->camera.perspective);
            task->values[y * view->width + x] =
                (float)escape_time(task->reference, affine_apply(&back, point));
        }
    }
    return NULL;
}

float *escapes_compute(const TestScene *setup, int threads) {
    const Scene *scene = &setup->scene;
    const AffineScene *affine = affine_scene(scene);
    const View *view = &setup->view;
    EscapeBounds bounds = escape_bounds_make(scene, false);
    Vec3 *centers = NEW(Vec3, affine->graph.state_count);
    for (int k = 0; k < affine->graph.state_count; k++)
        centers[k] = affine->attractor.bounds[k].center;
    double pixel = 1 / (view->scale * vec_length(view->camera.frame.row[0]));
    EscapeReference reference = {&affine->graph, centers, bounds.radii, ESCAPE_THICKNESS * pixel,
                                 ESCAPE_END * pixel};
    escape_prepare(&reference);
    float *values = NEW(float, view_pixels(view));
    pthread_t *workers = NEW(pthread_t, threads);
    RowTask *tasks = NEW(RowTask, threads);
    for (int i = 0; i < threads; i++) {
        tasks[i] = (RowTask){&reference, view, values, i, threads};
        assert_int_equal(pthread_create(&workers[i], NULL, rows_compute, &tasks[i]), 0);
    }
    for (int i = 0; i < threads; i++)
        pthread_join(workers[i], NULL);
    free(workers);
    free(tasks);
    escape_release(&reference);
    free(centers);
    escape_bounds_free(&bounds);
    return values;
}
