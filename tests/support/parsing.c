#include "support/parsing.h"

#include "base/embedded.h"
#include "formats/formats.h"
#include "kinds/affine/model.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static const ModelRequest quiet = {.quiet = true};

Model model_from(const char *text, const ModelRequest *request) {
    Model model;
    Error error;
    if (!model_parse(&model, "m", text, strlen(text), request ? request : &quiet, &error))
        fail_msg("%s\nin\n%.2000s", error.message, text);
    return model;
}

void assert_refused(const char *text, const ModelRequest *request, const char *expected) {
    Model model;
    Error error = {0};
    if (model_parse(&model, "m", text, strlen(text), request ? request : &quiet, &error))
        fail_msg("accepted, in place of \"%s\":\n%.2000s", expected, text);
    error.message[strlen(expected)] = '\0';
    assert_string_equal(error.message, expected);
}

void assert_graph(const char *text, const char *expected) {
    Model model = model_from(text, NULL);
    const Graph *graph = model_graph(&model);
    Text listing = {0};
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        text_printf(&listing, "%s", k ? "; " : "");
        if (state->primitive)
            text_add(&listing, state->name, strcspn(state->name, " "));
        for (int i = 0; !state->primitive && i < state->edge_count; i++) {
            const Edge *edge = graph_edges(graph, k) + i;
            text_printf(&listing, "%s%s%d", i ? " " : "",
                        edge->map == MAP_NONE ? "=" : graph->maps[edge->map].name, edge->source);
            if (edge->weight != 1)
                text_printf(&listing, ":%g", edge->weight);
        }
    }
    assert_string_equal(text_string(&listing), expected);
    text_free(&listing);
    model_free(&model);
}

void assert_near(double value, double expected) {
    if (!(fabs(value - expected) <= 1e-12 * (1 + fabs(expected))))
        fail_msg("%.17g is not %.17g", value, expected);
}

void assert_point(Vec3 point, double x, double y, double z) {
    assert_near(point.x, x);
    assert_near(point.y, y);
    assert_near(point.z, z);
}

const char *model_text(const char *model) {
    size_t length = strlen(model);
    for (const Embedded *file = embedded_models; file->name; file++)
        if (strncmp(file->name, model, length) == 0 && strcmp(file->name + length, ".frond") == 0)
            return file->text;
    return model;
}

void analysed_open(AnalysedModel *analysed, const char *model) {
    analysed->model = model_from(model_text(model), NULL);
    Error error;
    if (!attractor_analyse(&analysed->attractor, model_graph(&analysed->model), &error))
        fail_msg("%s in\n%.2000s", error.message, model);
}

void analysed_close(AnalysedModel *analysed) {
    attractor_free(&analysed->attractor);
    model_free(&analysed->model);
}
