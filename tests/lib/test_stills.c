/* Still pictures through the library, against the program's. The test runs in a folder of its own.
 */
#include "checks.h"

#include <locale.h>
#include <png.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/frond-test-XXXXXX";

static void shell(const char *command) {
    assert_int_equal(system(command), 0); /* NOLINT(cert-env33-c) */
}

static Pixels pixels_of_file(const char *path) {
    Pixels pixels;
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, path));
    assert_true(image.width == WIDTH && image.height == HEIGHT);
    image.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&image, NULL, pixels.rgba, 0, NULL));
    return pixels;
}

static Pixels pixels_of_program(const char *arguments) {
    char command[512];
    snprintf(command, sizeof command, "\"$FROND\" render %s --size %dx%d -o program.png", arguments,
             WIDTH, HEIGHT);
    shell(command);
    return pixels_of_file("program.png");
}

static void file_write(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void every_kind_gets_the_programs_pixels(void **state) {
    static const char *const cases[][3] = {{"fern", "palette", "ember"},
                                           {"menger", "spp", "40"},
                                           {"escape-dragon", "field", "bands"},
                                           {"formula-silk", "seed", "7"},
                                           {"chain-queue", "background", "paper"},
                                           {"seahorse", "spp", "1"},
                                           {"l-koch", "background", "transparent"},
                                           {"tree", "tile", "32"},
                                           {"sierpinski", "method", "hutchinson"}};
    Frond *frond = *state = frond_create();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char arguments[128];
        snprintf(arguments, sizeof arguments, "%s --%s %s", cases[i][0], cases[i][1], cases[i][2]);
        assert_done(frond, frond_load(frond, cases[i][0]));
        assert_done(frond, frond_set(frond, cases[i][1], cases[i][2]));
        if (!pixels_equal(pixels_of(frond), pixels_of_program(arguments)))
            fail_msg("the pixels differ for %s", arguments);
        assert_done(frond, frond_set(frond, cases[i][1], NULL));
    }
}

static void lets_and_entries_belong_to_their_model(void **state) {
    static const char text[] =
        "let k = 0.5\nmap a = s(k)\nmap b = s(k) t(1, 0)\nmap c = s(k) t(0, 1)\n";
    file_write("k.frond", text);
    file_write("two.ifs", "one { .5 0 0 .5 0 0 .5\n .5 0 0 .5 1 1 .5 }\ntwo { .5 -.5 .5 .5 0 0 "
                          ".5\n .5 .5 -.5 .5 1 1 .5 }\n");
    Frond *frond = *state = frond_create();
    assert_done(frond, frond_set(frond, "set", "k=1/3"));
    assert_done(frond, frond_load_text(frond, text));
    assert_true(pixels_equal(pixels_of(frond), pixels_of_program("k.frond --set k=1/3")));
    assert_fails(frond, frond_set(frond, "set", "j=1"), "no 'let j'");
    assert_done(frond, frond_set(frond, "set", NULL));
    assert_true(pixels_equal(pixels_of(frond), pixels_of_program("k.frond")));

    assert_done(frond, frond_set(frond, "set", "k=0.4"));
    assert_done(frond, frond_set(frond, "palette", "ice"));
    assert_done(frond, frond_load(frond, "two.ifs"));
    assert_done(frond, frond_set(frond, "entry", "two"));
    assert_fails(frond, frond_set(frond, "entry", "three"), "three");
    assert_true(
        pixels_equal(pixels_of(frond), pixels_of_program("two.ifs --entry two --palette ice")));

    frond_reset(frond);
    assert_fails(frond, frond_info(frond), "no model is loaded");
    assert_done(frond, frond_load(frond, "two.ifs"));
    assert_true(pixels_equal(pixels_of(frond), pixels_of_program("two.ifs")));
}

static void failures_leave_the_handle_as_it_was(void **state) {
    Frond *frond = *state = frond_create();
    Pixels before, after;
    assert_fails(frond, frond_render(frond, WIDTH, HEIGHT, before.rgba), "no model is loaded");
    assert_done(frond, frond_load(frond, "fern"));
    assert_done(frond, frond_set(frond, "exposure", "1"));
    before = pixels_of(frond);

    assert_fails(frond, frond_load(frond, "frn"), "did you mean 'fern'");
    assert_fails(frond, frond_load(frond, "-"), "cannot read './-'");
    assert_fails(frond, frond_load(frond, NULL), "no model");
    assert_fails(frond, frond_load_text(frond, "map a = s(0.5\n"), "<text>:");
    assert_fails(frond, frond_set(frond, "exposre", "2"), "did you mean --exposure");
    assert_fails(frond, frond_set(frond, "exposure", "99"), "stops from -10 to 10");
    assert_fails(frond, frond_set(frond, "palette", "missing.map"), "missing.map");
    assert_fails(frond, frond_set(frond, "shape", "missing.png"), "missing.png");
    assert_fails(frond, frond_set(frond, "device", "no such device"), "no usable device");
    assert_fails(frond, frond_set(frond, "output", "x.png"), "unknown option");
    assert_fails(frond, frond_set(frond, NULL, "1"), "no option");
    assert_fails(frond, frond_render(frond, 0, HEIGHT, after.rgba), "pixels a side");
    assert_fails(frond, frond_render(frond, WIDTH, HEIGHT, NULL), "no memory");
    assert_done(frond, frond_set(frond, "address", "nowhere"));
    assert_fails(frond, frond_render(frond, WIDTH, HEIGHT, after.rgba), "nowhere");
    assert_done(frond, frond_set(frond, "address", NULL));

    assert_done(frond, frond_set(frond, "bits", "16")); /* the pixels still have 8 */
    assert_done(frond, frond_set(frond, "device", "0"));
    assert_true(pixels_equal(before, pixels_of(frond)));
    assert_false(frond_load(NULL, "fern"));
    frond_destroy(NULL);
}

static void files_and_reports_are_the_programs(void **state) {
    Frond *frond = *state = handle_with("l-koch");
    assert_done(frond, frond_set(frond, "size", "96x64"));
    assert_done(frond, frond_set(frond, "steps", "2"));
    static const char *const endings[] = {"png", "pfm", "svg", "obj"};
    for (int i = 0; i < 4; i++) {
        char text[256];
        snprintf(text, sizeof text, "library.%s", endings[i]);
        assert_done(frond, frond_save(frond, text));
        snprintf(text, sizeof text,
                 "\"$FROND\" render l-koch --size 96x64 --steps 2 -o p.%s && cmp p.%s library.%s",
                 endings[i], endings[i], endings[i]);
        shell(text);
    }
    assert_fails(frond, frond_save(frond, "x.ply"), "only an affine model");
    assert_fails(frond, frond_save(frond, "x.gif"), "names no format");
    assert_fails(frond, frond_save(frond, "x.shard"), "--shard");
    assert_fails(frond, frond_save(frond, "-"), "path of a file");
    assert_fails(frond, frond_save(frond, "no/folder.png"), "cannot write");

    const char *info = frond_info(frond);
    assert_done(frond, info);
    file_write("library.json", info);
    shell("\"$FROND\" info l-koch --steps 2 --json | tr -d '\\n' | cmp - library.json");

    frond_reset(frond);
    assert_done(frond, frond_load(frond, "library.png"));
    assert_true(pixels_equal(pixels_of(frond), pixels_of_file("library.png")));
    shell("test \"$(\"$FROND\" --version)\" = 'frond " FROND_VERSION "'");
    assert_string_equal(frond_version(), FROND_VERSION);
}

typedef struct {
    Frond *frond;
    pthread_t caller;
    int warnings, reports, questions, patience;
    double fraction;
    bool strayed; /* a callback came on another thread, went backward or got into its handle */
    char warning[256];
} Listener;

static void on_log(void *user, const char *message) {
    Listener *listener = user;
    listener->warnings++;
    listener->strayed |= !pthread_equal(pthread_self(), listener->caller);
    snprintf(listener->warning, sizeof listener->warning, "%s", message);
}

static void on_progress(void *user, double fraction) {
    Listener *listener = user;
    listener->strayed |= !pthread_equal(pthread_self(), listener->caller) ||
                         fraction <= listener->fraction || frond_load(listener->frond, "tree");
    listener->fraction = fraction;
    listener->reports++;
}

static bool on_cancel(void *user) {
    Listener *listener = user;
    return ++listener->questions == listener->patience;
}

static void callbacks_log_report_and_cancel(void **state) {
    Frond *frond = *state = handle_with("menger");
    Listener listener = {frond, pthread_self()};
    frond_on_log(frond, on_log, &listener);
    frond_on_progress(frond, on_progress, &listener);
    frond_on_cancel(frond, on_cancel, &listener);
    Pixels whole = pixels_of(frond), part;
    assert_true(listener.reports > 2 && listener.fraction == 1 && listener.warnings == 0);

    file_write("kept.png", "earlier");
    assert_done(frond, frond_set(frond, "spp", "1e6"));
    assert_done(frond, frond_set(frond, "size", "96x64"));
    listener = (Listener){frond, pthread_self(), .patience = 3, .strayed = listener.strayed};
    assert_fails(frond, frond_render(frond, WIDTH, HEIGHT, part.rgba), "cancelled");
    assert_true(listener.questions == 3 && listener.fraction < 1);
    listener.questions = 0;
    listener.fraction = 0;
    assert_fails(frond, frond_save(frond, "kept.png"), "cancelled");
    shell("test \"$(cat kept.png)\" = earlier");

    frond_on_progress(frond, NULL, NULL);
    frond_on_cancel(frond, NULL, NULL);
    assert_done(frond, frond_set(frond, "spp", NULL));
    assert_true(pixels_equal(whole, pixels_of(frond)));
    assert_done(frond, frond_load(frond, "fern"));
    assert_done(frond, frond_set(frond, "center", "100,100"));
    assert_done(frond, frond_set(frond, "width", "1"));
    pixels_of(frond);
    assert_string_equal(listener.warning, "no part of the set is in this view");
    assert_false(listener.strayed);
}

static void it_is_silent_and_leaves_signals_alone(void **state) {
    int kept[2] = {dup(1), dup(2)};
    FILE *capture = fopen("printed", "w");
    fflush(NULL);
    dup2(fileno(capture), 1);
    dup2(fileno(capture), 2);
    Frond *frond = *state = frond_create();
    Pixels pixels;
    bool drawn = frond_load(frond, "fern") && !frond_load(frond, "nothing") &&
                 frond_set(frond, "center", "100,100") && frond_set(frond, "width", "1") &&
                 frond_render(frond, WIDTH, HEIGHT, pixels.rgba);
    fflush(NULL);
    for (int i = 0; i < 2; i++) {
        dup2(kept[i], i + 1);
        close(kept[i]);
    }
    fclose(capture);
    assert_true(drawn);
    shell("test ! -s printed");
    static const int numbers[] = {SIGINT, SIGTERM, SIGALRM, SIGXFSZ};
    for (int i = 0; i < 4; i++) {
        struct sigaction action;
        sigaction(numbers[i], NULL, &action);
        assert_true(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
    }
}

static void the_callers_locale_changes_nothing(void **state) {
    Frond *frond = *state = handle_with("fern");
    assert_done(frond, frond_set(frond, "exposure", "0.5"));
    Pixels plain = pixels_of(frond);
    char *info = strdup(frond_info(frond)), half[8];
    shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8");
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_ALL, "de_DE.UTF-8"));
    unsetenv("LOCPATH");
    assert_done(frond, frond_load(frond, "fern"));
    assert_done(frond, frond_set(frond, "exposure", "0.5"));
    assert_true(pixels_equal(plain, pixels_of(frond)));
    assert_string_equal(frond_info(frond), info);
    snprintf(half, sizeof half, "%.1f", 0.5);
    assert_string_equal(half, "0,5");
    setlocale(LC_ALL, "C");
    free(info);
}

typedef struct {
    Frond *frond;
    Pixels expected;
    bool same;
} Worker;

static void *worker_run(void *argument) {
    Worker *worker = argument;
    Pixels pixels;
    worker->same = true;
    for (int i = 0; i < 3; i++)
        worker->same &= frond_render(worker->frond, WIDTH, HEIGHT, pixels.rgba) &&
                        pixels_equal(pixels, worker->expected);
    return NULL;
}

static void two_handles_do_not_disturb_each_other(void **state) {
    Worker workers[] = {
        {handle_with("formula-rose"), pixels_of_program("formula-rose")},
        { *state = handle_with("dragon"), pixels_of_program("dragon --palette ice")}};
    assert_done(workers[1].frond, frond_set(workers[1].frond, "palette", "ice"));
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, worker_run, &workers[i]), 0);
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        assert_true(workers[i].same);
    }
    assert_fails(workers[0].frond, frond_load(workers[0].frond, "nothing"), "nothing");
    assert_string_equal(frond_error(workers[1].frond), "");
    frond_destroy(workers[0].frond);
    assert_true(pixels_equal(pixels_of(workers[1].frond), workers[1].expected));
}

static int handle_destroy(void **state) {
    frond_destroy(*state);
    return 0;
}

int main(void) {
    if (!getenv("FROND") || !mkdtemp(folder) || chdir(folder) != 0)
        return fputs("the test needs FROND to name the program, which ctest does\n", stderr), 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(two_handles_do_not_disturb_each_other, handle_destroy),
        cmocka_unit_test_teardown(every_kind_gets_the_programs_pixels, handle_destroy),
        cmocka_unit_test_teardown(lets_and_entries_belong_to_their_model, handle_destroy),
        cmocka_unit_test_teardown(failures_leave_the_handle_as_it_was, handle_destroy),
        cmocka_unit_test_teardown(files_and_reports_are_the_programs, handle_destroy),
        cmocka_unit_test_teardown(callbacks_log_report_and_cancel, handle_destroy),
        cmocka_unit_test_teardown(it_is_silent_and_leaves_signals_alone, handle_destroy),
        cmocka_unit_test_teardown(the_callers_locale_changes_nothing, handle_destroy),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    char command[64];
    snprintf(command, sizeof command, "rm -rf %s", folder);
    return system(command) != 0 || failed; /* NOLINT(cert-env33-c) */
}
