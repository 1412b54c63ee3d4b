/* Drags a model's last map, and prints what each step costs the host: the median and the greatest
 * milliseconds to rebuild the model, and the median for the outlines of its pieces and for the
 * frame. Last comes how much of a jump the very next frame shows, in percent.
 *
 *   bench_edit MODEL */
#include "app/editor/pieces.h"
#include "edit/buffer.h"
#include "edit/factors.h"
#include "gpu/render.h"
#include "platform/clock.h"
#include "timing.h"

#include <stdio.h>

enum { WIDTH = 1280, HEIGHT = 720, STEPS = 60, SETTLING_FRAMES = 8 };

static const double FRAME_SECONDS = 1.0 / 15, STEP = 0.002, JUMP = 0.1; /* of the view's width */

typedef struct {
    Document *document;
    TextOutline original;
    EditBuffer buffer;
} DragBench;

static void drag_to(DragBench *bench, double shift) {
    Edit edit = {&bench->original, &bench->document->input.model, 4};
    Affine change = affine_translation(vec(shift, 0, 0));
    Error error;
    edit_transform_map(&edit, outline_find(edit.outline, "map", NULL), &change);
    Text text = splices_apply(&edit.splices, edit.outline->source.text);
    Document *next = document_with_text(bench->document, text.bytes, true, &error);
    if (!next) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
    edit_buffer_set_text(&bench->buffer, text.bytes);
    document_take_over(next, bench->document);
    document_free(bench->document);
    bench->document = next;
    text_free(&text);
}

static LiveFrame frame_make(const DragBench *bench, bool changed) {
    return live_frame(bench->document->live,
                      &(LiveRequest){bench->document->rig.camera, affine_identity(), WIDTH, HEIGHT,
                                     FRAME_SECONDS, changed, .edited = changed});
}

/* The picture at a few places, since frames differ in size. */
static void frame_probe(const DragBench *bench, int frames, double cells[32][32]) {
    LiveFrame frame = frame_make(bench, true);
    while (--frames > 0)
        frame = frame_make(bench, true);
    TestImage image = test_image_read(frame.picture);
    for (int i = 0; i < image.width * image.height; i++)
        cells[i / image.width * 32 / image.height][i % image.width * 32 / image.width] +=
            image.pixels[4 * i + 1] / (double)(image.width * image.height);
    test_image_free(&image);
}

/* The jump's direction comes from frames of its own, so that noise cancels in the products. */
static double jump_shown(DragBench *bench, double shift) {
    double before[2][32][32] = {0}, first[32][32] = {0}, after[2][32][32] = {0}, along = 0,
           whole = 0;
    for (int k = 0; k < 2; k++)
        frame_probe(bench, SETTLING_FRAMES, before[k]);
    drag_to(bench, shift);
    frame_probe(bench, 1, first);
    for (int k = 0; k < 2; k++)
        frame_probe(bench, SETTLING_FRAMES, after[k]);
    for (int i = 0; i < 32 * 32; i++) {
        int y = i / 32, x = i % 32;
        double direction = after[1][y][x] - before[0][y][x];
        along += direction * (first[y][x] - before[1][y][x]);
        whole += direction * (after[0][y][x] - before[1][y][x]);
    }
    return along / whole;
}

int main(int count, char **arguments) {
    Error error;
    DragBench bench = {0};
    bench.document = count == 2 ? document_open(arguments[1], &(Overrides){0}, true,
                                                (double)WIDTH / HEIGHT, &error)
                                : NULL;
    if (!bench.document)
        return fputs(count == 2 ? error.message : "usage: bench_edit MODEL\n", stderr), 1;
    const char *text = bench.document->input.model.statements.text;
    double width = scene_home_width(&bench.document->scene);
    outline_parse(&bench.original, text);
    edit_buffer_open(&bench.buffer, text, NULL);
    document_attach(bench.document, test_gpu(), NULL);
    frame_make(&bench, false);
    Readings rebuilds = {0}, outlines = {0}, frames = {0};
    MapPieces pieces = {0};
    for (int step = 1; step <= STEPS; step++) {
        double started = clock_seconds();
        drag_to(&bench, step * STEP * width);
        double rebuilt = clock_seconds();
        pieces_update(&pieces, &(Viewer){.window = {.width = WIDTH, .height = HEIGHT},
                                         .document = bench.document,
                                         .replacements = step});
        ARRAY_PUSH(outlines, clock_seconds() - rebuilt);
        ARRAY_PUSH(rebuilds, rebuilt - started);
        ARRAY_PUSH(frames, frame_make(&bench, true).host_seconds);
    }
    printf("%.2f %.2f %.2f %.2f %.0f\n", 1e3 * readings_quantile(&rebuilds, 0.5),
           1e3 * readings_quantile(&rebuilds, 1), 1e3 * readings_quantile(&outlines, 0.5),
           1e3 * readings_quantile(&frames, 0.5),
           100 * jump_shown(&bench, (STEPS * STEP - JUMP) * width));
    ARRAY_FREE(rebuilds);
    ARRAY_FREE(outlines);
    ARRAY_FREE(frames);
    return 0;
}
