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
} Rows;

static void *rows_compute(void *argument) {
    const Rows *rows = argument;
    const View *view = rows->view;
    Affine back;
    affine_invert(&view->camera.frame, 3, &back);
    for (int y = rows->first_row; y < view->height; y += rows->row_step) {
        for (int x = 0; x < view->width; x++) {
            Vec3 point =
                vec((x + 0.5 - view->width / 2.0) / view->scale,
                    (y + 0.5 - view->height / 2.0) / view->scale, view->camera.perspective);
            rows->values[y * view->width + x] =
                (float)escape_time(rows->reference, affine_apply(&back, point));
        }
    }
    return NULL;
}

float *escapes_compute(const Easel *easel, int threads) {
    const Scene *scene = &easel->scene;
    const View *view = &easel->view;
    EscapeBounds ladder = escape_bounds_make(scene, false);
    Vec3 *centers = NEW(Vec3, affine_scene(scene)->graph.state_count);
    for (int k = 0; k < affine_scene(scene)->graph.state_count; k++)
        centers[k] = affine_scene(scene)->attractor.bounds[k].center;
    double pixel = 1 / (view->scale * vec_length(view->camera.frame.row[0]));
    EscapeReference reference = {&affine_scene(scene)->graph, centers, ladder.radii,
                                 ESCAPE_THICKNESS * pixel, ESCAPE_END * pixel};
    escape_prepare(&reference);
    float *values = NEW(float, view_pixels(view));
    pthread_t *workers = NEW(pthread_t, threads);
    Rows *rows = NEW(Rows, threads);
    for (int i = 0; i < threads; i++) {
        rows[i] = (Rows){&reference, view, values, i, threads};
        assert_int_equal(pthread_create(&workers[i], NULL, rows_compute, &rows[i]), 0);
    }
    for (int i = 0; i < threads; i++)
        pthread_join(workers[i], NULL);
    free(workers);
    free(rows);
    escape_release(&reference);
    free(centers);
    escape_bounds_free(&ladder);
    return values;
}
