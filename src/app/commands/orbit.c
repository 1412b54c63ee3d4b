#include "analysis/orbit/cycles.h"
#include "analysis/orbit/iterate.h"
#include "analysis/orbit/shift.h"
#include "app/commands.h"
#include "base/log.h"
#include "engine/input.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"
#include "platform/output.h"

#include <inttypes.h>

enum {
    MAX_STEPS = 1000000,
    MAX_FORMULA_STEPS = 10000,
    MAX_SHIFTS = 10000,
    MAX_ADDRESS_LENGTH = 1000,
    MAX_ROWS = 10000000
};

typedef struct {
    const OrbitOptions *asked;
    const Settings *settings;
    const Model *model;
    const Graph *graph;
    Attractor attractor;
    FILE *file;
    int space, rows;
} OrbitCommand;

/* Names are letters, digits and underscores, so no field needs quotes. */
static void header_print(const OrbitCommand *orbit, const char *prefix) {
    for (int axis = 0; axis < orbit->space; axis++)
        fprintf(orbit->file, ",%s%c", prefix, "xyz"[axis]);
}

static void point_print(const OrbitCommand *orbit, Vec3 point) {
    for (int axis = 0; axis < orbit->space; axis++)
        fprintf(orbit->file, ",%.15g", point.at[axis] + 0.0);
}

static void letters_print(const OrbitCommand *orbit, const Letters *letters, int from) {
    for (int i = 0; i < letters->count; i++)
        fprintf(orbit->file, "%s%s", i ? " " : "",
                orbit->graph->maps[letters->items[(from + i) % letters->count]].name);
}

static const char *map_name(const OrbitCommand *orbit, int map) {
    return map == MAP_NONE || !orbit->graph->maps[map].name ? "" : orbit->graph->maps[map].name;
}

static bool point_parse(const OrbitCommand *orbit, const char *option, const char *text,
                        Vec3 *point, Error *error) {
    *point = vec(0, 0, 0);
    return text_numbers(text, point->at, 3) == orbit->space ||
           error_usage(error, "--%s takes %.*s for this model, not '%s'", option,
                       2 * orbit->space - 1, "X,Y,Z", text);
}

/* `text` may be NULL, which leaves the size as it is. */
static bool size_parse(const char *option, const char *text, double *size, Error *error) {
    return !text || (text_numbers(text, size, 1) && *size >= 0) ||
           error_usage(error, "--%s takes a distance, 0 or more, not '%s'", option, text);
}

static bool steps_find(const OrbitCommand *orbit, int fallback, int max, int *steps, Error *error) {
    *steps = settings_has(orbit->settings, SETTING_STEPS) ? orbit->settings->steps : fallback;
    return *steps <= max || error_set(error, "%d steps are past the limit of %d", *steps, max);
}

static bool orbit_of_address(OrbitCommand *orbit, Error *error) {
    Letters head = {0}, tail = {0};
    Vec3 point = {0};
    double radius = 0;
    bool found = address_parse(orbit->graph, orbit->settings->address, &head, &tail, error) &&
                 address_point(&orbit->attractor, &head, &tail, &point, &radius, error);
    if (found) {
        fputs("address", orbit->file);
        header_print(orbit, "");
        fputs(",radius\n", orbit->file);
        letters_print(orbit, &head, 0);
        fputs(!tail.count ? "" : head.count ? " (" : "(", orbit->file);
        letters_print(orbit, &tail, 0);
        fputs(tail.count ? ")" : "", orbit->file);
        point_print(orbit, point);
        fprintf(orbit->file, ",%.6g\n", radius);
    }
    ARRAY_FREE(head);
    ARRAY_FREE(tail);
    return found;
}

static bool address_print(void *context, const Letters *address) {
    OrbitCommand *orbit = context;
    fputs(orbit->rows++ ? "" : "address\n", orbit->file);
    letters_print(orbit, address, 0);
    fputc('\n', orbit->file);
    return orbit->rows < MAX_SHIFTS && !ferror(orbit->file);
}

static bool orbit_of_point(OrbitCommand *orbit, Error *error) {
    Vec3 point;
    int length;
    double tolerance = 1e-6 * orbit->attractor.bounds[0].radius;
    if (!point_parse(orbit, "point", orbit->asked->point, &point, error) ||
        !size_parse("tolerance", orbit->asked->tolerance, &tolerance, error) ||
        !steps_find(orbit, 8, MAX_ADDRESS_LENGTH, &length, error))
        return false;
    addresses_visit(&orbit->attractor, point, tolerance, length, address_print, orbit);
    if (orbit->rows == MAX_SHIFTS)
        log_warning("only the first %d addresses are listed", MAX_SHIFTS);
    return orbit->rows > 0 ||
           error_set(error, "the point is not within %g of the set; --tolerance widens that",
                     tolerance);
}

static bool cycle_print(void *context, const Letters *word) {
    OrbitCommand *orbit = context;
    Letters turned = {0};
    for (int from = 0; from < word->count; from++) {
        turned.count = 0;
        for (int i = 0; i < word->count; i++)
            ARRAY_PUSH(turned, word->items[(from + i) % word->count]);
        Vec3 point;
        Error ignored;
        if (!cycle_point(orbit->graph, &turned, &point, &ignored))
            point = vec(NAN, NAN, NAN);
        fprintf(orbit->file, "%d,(", orbit->rows + 1);
        letters_print(orbit, word, from);
        fputc(')', orbit->file);
        point_print(orbit, point);
        fputc('\n', orbit->file);
    }
    ARRAY_FREE(turned);
    orbit->rows++;
    return !ferror(orbit->file);
}

static bool orbit_of_cycles(OrbitCommand *orbit, Error *error) {
    bool listing = orbit->asked->period > 0;
    int period = (int)double_min(listing ? orbit->asked->period : orbit->asked->cycles,
                                 CYCLES_MAX_PERIOD + 1);
    uint64_t counts[CYCLES_MAX_PERIOD + 2];
    if (!cycles_count(orbit->graph, period, counts, error))
        return false;
    if (!listing) {
        fputs("period,cycles,points\n", orbit->file);
        for (int n = 1; n <= period; n++)
            fprintf(orbit->file, "%d,%" PRIu64 ",%" PRIu64 "\n", n, counts[n],
                    counts[n] * (uint64_t)n);
        return true;
    }
    if ((double)counts[period] * period > MAX_ROWS)
        return error_set(
            error, "the %.0f points of period %d are past the limit of %d; --cycles counts them",
            (double)counts[period] * period, period, MAX_ROWS);
    fputs("cycle,address", orbit->file);
    header_print(orbit, "");
    fputc('\n', orbit->file);
    return cycles_visit(orbit->graph, period, cycle_print, orbit, error);
}

static bool orbit_of_shift(OrbitCommand *orbit, Error *error) {
    Vec3 start;
    int steps;
    double noise = 0;
    ShiftOrbit shift = {0};
    Random random = {orbit->settings->seed};
    bool found = point_parse(orbit, "shift", orbit->asked->shift, &start, error) &&
                 size_parse("noise", orbit->asked->noise, &noise, error) &&
                 steps_find(orbit, 20, MAX_SHIFTS, &steps, error) &&
                 shift_orbit(&shift, &orbit->attractor, start, steps, noise, &random, error);
    if (found) {
        fputs("step,map", orbit->file);
        header_print(orbit, "");
        header_print(orbit, "shadow_");
        fputs(",distance,bound\n", orbit->file);
    }
    for (int n = 0; n < shift.steps.count && found; n++) {
        const ShiftStep *step = &shift.steps.items[n];
        fprintf(orbit->file, "%d,%s", n, map_name(orbit, step->map));
        point_print(orbit, step->point);
        point_print(orbit, step->shadow);
        fprintf(orbit->file, ",%.6g,%.6g\n", vec_distance(step->point, step->shadow), shift.bound);
    }
    ARRAY_FREE(shift.steps);
    return found;
}

static bool orbit_of_iteration(OrbitCommand *orbit, Error *error) {
    Vec3 start = {0};
    int steps;
    if ((orbit->asked->from && !point_parse(orbit, "from", orbit->asked->from, &start, error)) ||
        !steps_find(orbit, 100, model_formulas(orbit->model) ? MAX_FORMULA_STEPS : MAX_STEPS,
                    &steps, error))
        return false;
    Iterate *iterates =
        iterates_draw(orbit->graph, model_formulas(orbit->model), &orbit->attractor.measure, start,
                      steps, orbit->settings->seed);
    fputs("step,map", orbit->file);
    header_print(orbit, "forward_");
    header_print(orbit, "backward_");
    fputc('\n', orbit->file);
    for (int n = 0; n <= steps && !ferror(orbit->file); n++) {
        fprintf(orbit->file, "%d,%s", n, map_name(orbit, iterates[n].map));
        point_print(orbit, iterates[n].forward);
        point_print(orbit, iterates[n].backward);
        fputc('\n', orbit->file);
    }
    free(iterates);
    return true;
}

/* Formula maps have no contraction ratios to derive probabilities from, so only their weights
 * count. */
static bool orbit_run_formulas(OrbitCommand *orbit, Error *error) {
    const OrbitOptions *asked = orbit->asked;
    if (asked->point || asked->shift || asked->period > 0 || orbit->settings->address)
        return error_set(
            error,
            "addresses, periodic points and shifts need affine maps, and this model has formulas");
    Graph weighted = *orbit->graph;
    weighted.weighted = true;
    Arena arena = {0};
    Components components = components_find(&weighted, &arena);
    orbit->attractor.measure = measure_find(&components, NULL, &arena);
    bool done = (asked->cycles > 0 ? orbit_of_cycles : orbit_of_iteration)(orbit, error);
    arena_free(&arena);
    return done;
}

static bool orbit_run(OrbitCommand *orbit, Error *error) {
    const OrbitOptions *asked = orbit->asked;
    if (model_formulas(orbit->model))
        return orbit_run_formulas(orbit, error);
    if (!model_graph(orbit->model))
        return error_set(error, "this model has no maps, so it has no orbits");
    if (!attractor_analyse(&orbit->attractor, orbit->graph, error))
        return false;
    bool done;
    if ((asked->point || asked->shift) && !orbit->attractor.contractive)
        done = error_set(
            error,
            "this system contracts only on average, so it has no pieces in which to find a point");
    else if (asked->period > 0 || asked->cycles > 0)
        done = orbit_of_cycles(orbit, error);
    else if (orbit->settings->address)
        done = orbit_of_address(orbit, error);
    else
        done = (asked->point   ? orbit_of_point
                : asked->shift ? orbit_of_shift
                               : orbit_of_iteration)(orbit, error);
    attractor_free(&orbit->attractor);
    return done;
}

bool command_orbit(const Options *options, Error *error) {
    const OrbitOptions *asked = &options->orbit;
    if (!!options->asked.settings.address + !!asked->point + !!asked->shift + !!asked->from +
            (asked->period > 0) + (asked->cycles > 0) >
        1)
        return error_usage(
            error, "give only one of --address, --point, --period, --cycles, --shift and --from");
    if ((asked->noise && !asked->shift) || (asked->tolerance && !asked->point))
        return error_usage(error, "--noise goes with --shift, and --tolerance with --point");
    Input input;
    if (!input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    Output output = {0};
    bool done = output_open(&output, options->output ? options->output : "-", error);
    OrbitCommand orbit = {asked,
                          &options->asked.settings,
                          &input.model,
                          input.model.words,
                          .file = output.file,
                          .space = model_formulas(&input.model)
                                       ? model_formulas(&input.model)->space
                                       : input.model.space};
    done = done && orbit_run(&orbit, error) && output_commit(&output, error);
    output_discard(&output);
    input_close(&input);
    return done;
}
