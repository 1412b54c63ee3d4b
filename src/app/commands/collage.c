#include "analysis/collage.h"
#include "app/commands.h"
#include "app/device.h"
#include "app/report.h"
#include "engine/input.h"
#include "engine/job.h"
#include "io/png_mask.h"
#include "kinds/affine/model.h"
#include "platform/output.h"

enum { FRAME_MAPS = 64 };

/* The settings give the window of the whole PNG; what they leave open comes from fitting the
 * figure. */
static Target target_place(Mask mask, MaskPlace place, const Attractor *attractor,
                           const Settings *asked) {
    Target target = target_fit(mask, attractor);
    Vec3 half = vec(mask.width / 2.0, mask.height / 2.0, 0),
         middle = vec_add_scaled(target.low, half, target.pixel);
    if (settings_has(asked, SETTING_WIDTH))
        target.pixel = asked->width * place.pixel;
    target.low = settings_has(asked, SETTING_CENTER)
                     ? vec_add_scaled(asked->center, vec(place.left, place.bottom, 0),
                                      target.pixel / place.pixel)
                     : vec_add_scaled(middle, half, -target.pixel);
    return target;
}

static void map_format(Text *text, char letter, int number, const Affine *map) {
    text_printf(text, "map %c%d = m(%.17g, %.17g, %.17g, %.17g, %.17g, %.17g)", letter, number,
                map->row[0].x, map->row[0].y, map->row[1].x, map->row[1].y, map->shift.x,
                map->shift.y);
}

/* The picture is a model too. Its set Frame is the diagonal of the target's rectangle, over which
 * the start shape is laid, and its first iterate is the target with the copies on top. A large
 * piece takes on the mean colour of all maps, so Frame has enough white ones to keep that clean. */
static void collage_model_format(Text *text, const Graph *graph, const Target *target) {
    static const char *const colors[] = {"#e00030", "#f0c000", "#009860", "#0048f0", "#9000d8",
                                         "#68a800", "#f00898", "#f04000", "#0090c0"};
    Vec3 size = vec_scale(vec(target->mask.width, target->mask.height, 0), target->pixel);
    text_printf(text, "title \"Collage\"\nmethod hutchinson\nsteps 1\nbloom 0\n");
    for (int i = 0; i < FRAME_MAPS; i++) {
        Affine part = affine_scaling(vec(1.0 / FRAME_MAPS, 1.0 / FRAME_MAPS, 0));
        part.shift = vec_mix(target->low, vec_scale(size, i), 1.0 / FRAME_MAPS);
        map_format(text, 'f', i, &part);
        text_printf(text, " color \"#ffffff\"\n");
    }
    text_printf(text, "map target = s(1) color \"#ffffff\"\n");
    for (int e = 0; e < graph->edge_count; e++) {
        map_format(text, 'c', e, graph_transform(graph, &graph->edges[e]));
        text_printf(text, " color \"%s\"\n", colors[e % COUNT_OF(colors)]);
    }
    text_printf(text, "set Frame = Frame (f0");
    for (int i = 1; i < FRAME_MAPS; i++)
        text_printf(text, " | f%d", i);
    text_printf(text, ")\nset Collage = Frame (target");
    for (int e = 0; e < graph->edge_count; e++)
        text_printf(text, " | c%d", e);
    text_printf(text, ")\nshow Collage\n");
}

static bool collage_model_write(FILE *file, const Graph *graph, const Target *target,
                                const Options *options, Error *error) {
    Overrides asked = {.settings = options->asked.settings};
    static const SettingId fixed[] = {SETTING_CENTER, SETTING_WIDTH, SETTING_METHOD,
                                      SETTING_STEPS,  SETTING_TIME,  SETTING_CHANNEL};
    for (int i = 0; i < COUNT_OF(fixed); i++)
        settings_drop(&asked.settings, fixed[i]);

    Text text = {0}, shape = {0};
    collage_model_format(&text, graph, target);
    mask_format(&target->mask, &shape);
    Input input;
    bool written =
        overrides_set(&asked, "shape", shape.bytes, error) &&
        input_open_bytes(&input, "collage", text.bytes, text.length, &asked, true, error);
    if (written) {
        LazyDevice device = {options};
        RenderJob job = {&input, {&device, lazy_device_get, .quiet = true}};
        written = output_format_find(options->output, error)->write(&job, file, error);
        lazy_device_close(&device);
        input_close(&input);
    }
    text_free(&text);
    text_free(&shape);
    overrides_free(&asked);
    return written;
}

static void collage_print(const Collage *collage, const Target *target, MaskPlace window,
                          bool json) {
    cJSON *report = cJSON_CreateObject();
    cJSON_AddNumberToObject(report, "collage_distance", interval_middle(collage->collage));
    cJSON_AddNumberToObject(report, "collage_error", interval_error(collage->collage));
    cJSON_AddNumberToObject(report, "contraction", collage->contraction);
    cJSON_AddNumberToObject(report, "bound", collage->bound);
    cJSON_AddNumberToObject(report, "distance", interval_middle(collage->to_attractor));
    cJSON_AddNumberToObject(report, "error", interval_error(collage->to_attractor));
    cJSON *place = cJSON_AddObjectToObject(report, "target");
    double width = target->pixel / window.pixel;
    report_add_point(place, "center",
                     vec_add_scaled(target->low, vec(window.left, window.bottom, 0), -width), 2);
    cJSON_AddNumberToObject(place, "width", width);
    cJSON_AddNumberToObject(place, "pixel", target->pixel);
    report_print(report, json);
}

static bool collage_make(Attractor *attractor, const Options *options, Error *error) {
    Mask mask;
    MaskPlace place;
    if (!png_read_mask(options->operands.items[1], MASK_MAX_SIDE, &mask, &place, &attractor->arena,
                       error))
        return false;
    Target target = target_place(mask, place, attractor, &options->asked.settings);
    Collage collage;
    Output output = {0};
    bool done = (!options->output || output_open(&output, options->output, error)) &&
                collage_measure(&collage, attractor, &target, error) &&
                (!options->output ||
                 (collage_model_write(output.file, attractor->graph, &target, options, error) &&
                  output_commit(&output, error)));
    output_discard(&output);
    if (done)
        collage_print(&collage, &target, place, options->json);
    return done;
}

bool command_collage(const Options *options, Error *error) {
    if (options->output && !text_ends_with(options->output, ".png"))
        return error_usage(error, "a collage is written to a file that ends in .png, not '%s'",
                           options->output);
    Input input;
    if (!input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    const Graph *graph = model_graph(&input.model);
    Attractor attractor = {0};
    bool done = collage_accepts(graph ? graph : &(Graph){0}, error) &&
                attractor_analyse(&attractor, graph, error);
    if (!done)
        error_prefix(error, input.model.source.name);
    done = done && collage_make(&attractor, options, error);
    attractor_free(&attractor);
    input_close(&input);
    return done;
}
