/* The history of moving frames that are drawn at half of the size that is shown. */
#include "gpu/render.h"
#include "gpu/ssim.h"
#include "render/live/history.h"
#include "render/live/rig.h"
#include "render/renderer.h"

enum { WIDTH = 192, HEIGHT = 144, FRAMES = 20 };

typedef struct {
    const char *model, *options;
    double spp;
} FilmCase;

static const FilmCase CASES[] = {
    {"l-bush", "", 1},
    {"escape-fern", "", 1},
    {"julia-spirals", "", 1},
    {"iterates-disc", "", 1},
    {"menger", "--eye 0.48,0.47,1.4 --target 0.5,0.5,0.5 --light lamp", 16},
    {"menger", "--method escape", 1},
    {"iterates-balls", "", 1}};

typedef struct {
    const FilmCase *test;
    TestScene setup;
    Rig rig;
    Renderer renderer;
    History history, single; /* `single` holds the last frame alone */
    Luma shown, alone;
    uint64_t frames;
    bool changed;
} Film;

static void film_open(Film *film, const FilmCase *test) {
    *film = (Film){test};
    test_scene_open(&film->setup, test->model, test->options);
    assert_true(rig_open(&film->rig, &film->setup.scene, (double)WIDTH / HEIGHT, &(Error){0}));
    renderer_open(&film->renderer, test_gpu(), &film->setup.scene);
}

static void film_close(Film *film) {
    assert_true(gpu_check(test_gpu(), &(Error){0}));
    free(film->shown.values);
    free(film->alone.values);
    history_free(&film->history);
    history_free(&film->single);
    renderer_close(&film->renderer);
    test_scene_close(&film->setup);
}

/* The caller takes over the last frame's lumas. */
static void film_draw(Film *film) {
    Gpu *gpu = test_gpu();
    Renderer *renderer = &film->renderer;
    const Method *method = renderer->method;
    Affine motion = rig_settle(&film->rig);
    View view = scene_view(&film->setup.scene, &film->rig.camera, WIDTH / 2, HEIGHT / 2);
    view.upsampling = 2;
    HistoryInput input = {.view = &view,
                          .motion = motion,
                          .changed = film->changed,
                          .weight = history_weight(method->noisy_drafts),
                          .noisy = method->noisy_drafts};
    history_jitter(film->frames, input.jitter);
    renderer_draw(renderer,
                  &(RenderRequest){view_jittered(&view, input.jitter), .seed = film->frames++,
                                   .samples = film->test->spp * view_pixels(&view), .draft = true,
                                   .motion = &motion});
    input.picture = renderer_output(renderer, 8);
    input.depth = view.camera.perspective ? renderer_depth(renderer) : NULL;
    film->shown =
        luma_read(gpu, history_add(&film->history, gpu, &input, WIDTH, HEIGHT), WIDTH, HEIGHT);
    input.weight = 1;
    film->alone =
        luma_read(gpu, history_add(&film->single, gpu, &input, WIDTH, HEIGHT), WIDTH, HEIGHT);
}

static void film_advance(Film *film) {
    free(film->shown.values);
    free(film->alone.values);
    film_draw(film);
}

/* A converged picture, drawn at 1 / `shrink` of the size and stretched. */
static Luma film_still(Film *film, int shrink) {
    View view = scene_view(&film->setup.scene, &film->rig.camera, WIDTH / shrink, HEIGHT / shrink);
    renderer_draw(&film->renderer, &(RenderRequest){view, .samples = renderer_spp(&film->renderer) *
                                                                     view_pixels(&view)});
    return luma_read(test_gpu(), renderer_output(&film->renderer, 8), WIDTH, HEIGHT);
}

/* The root mean square, in levels. */
static double lumas_differ(const Luma *one, const Luma *other) {
    double sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        sum += pow(one->values[i] - other->values[i], 2);
    return sqrt(sum / (WIDTH * HEIGHT));
}

static void a_moving_picture_gains_detail(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Film film;
        film_open(&film, &CASES[i]);
        while (film.frames < FRAMES) {
            rig_orbit(&film.rig, 0.5, 0);
            rig_roll(&film.rig, 0.3);
            rig_zoom(&film.rig, 1.01, 0.1, 0);
            film_advance(&film);
        }
        Luma still = film_still(&film, 1), small = film_still(&film, 2);
        double shown = luma_similarity(&film.shown, &still),
               alone = luma_similarity(&film.alone, &still),
               stretched = luma_similarity(&small, &still);
        print_message("%s: SSIM %.3f; %.3f of a frame alone, and %.3f of a small still\n",
                      CASES[i].model, shown, alone, stretched);
        assert_at_most(alone + 0.01, shown, "a frame alone");
        /* Walkers fill the holes that are smaller than a drawn pixel, so theirs only loses its
         * noise. */
        double gain = film.renderer.method->noisy_drafts ? -0.01 : 0.005;
        assert_at_most(stretched + gain, shown, "a small still");
        free(small.values);
        free(still.values);
        film_close(&film);
    }
}

static void the_jitter_does_not_show_as_shimmer(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Film film;
        film_open(&film, &CASES[i]);
        while (film.frames < FRAMES / 2)
            film_advance(&film);
        Luma shown = film.shown, alone = film.alone;
        film_draw(&film);
        double change = lumas_differ(&shown, &film.shown), raw = lumas_differ(&alone, &film.alone);
        print_message("%s: a change of %.2f levels, and %.2f of frames alone\n", CASES[i].model,
                      change, raw);
        assert_at_most(change, 0.5 * raw, CASES[i].model);
        free(shown.values);
        free(alone.values);
        film_close(&film);
    }
}

/* Whether the still has only background near a pixel. */
static bool pixel_is_bare(const Luma *still, int x, int y) {
    enum { REACH = 5 };
    for (int row = int_max(y - REACH, 0); row <= int_min(y + REACH, HEIGHT - 1); row++)
        for (int column = int_max(x - REACH, 0); column <= int_min(x + REACH, WIDTH - 1); column++)
            if (still->values[row * WIDTH + column] > 0)
                return false;
    return true;
}

/* The history is not told of the move, as when a model changes under a camera that stands still. */
static void what_has_gone_leaves_no_ghost(void **state) {
    (void)state;
    static const FilmCase cases[] = {{"dragon", "--background black --bloom 0", 16},
                                     {"menger", "--background black --bloom 0", 16}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Film film;
        film_open(&film, &cases[i]);
        while (film.frames < 4)
            film_advance(&film);
        Luma before = film_still(&film, 1);
        rig_pan(&film.rig, 0.25, 0);
        rig_settle(&film.rig);
        film.changed = !film.rig.camera.perspective;
        film_advance(&film);
        Luma after = film_still(&film, 1);
        int uncovered = 0, ghosts = 0;
        for (int at = 0; at < WIDTH * HEIGHT; at++) {
            if (before.values[at] > 30 && pixel_is_bare(&after, at % WIDTH, at / WIDTH)) {
                uncovered++;
                ghosts += film.shown.values[at] > 1;
            }
        }
        assert_true(uncovered > 1000);
        assert_int_equal(ghosts, 0);
        free(before.values);
        free(after.values);
        film_close(&film);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_moving_picture_gains_detail),
        cmocka_unit_test(the_jitter_does_not_show_as_shimmer),
        cmocka_unit_test(what_has_gone_leaves_no_ghost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
