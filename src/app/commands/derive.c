#include "app/commands.h"
#include "engine/input.h"
#include "kinds/lsystem/model.h"
#include "lsystem/growth/growth.h"

#include <stdio.h>

static const double MAX_PRINTED = 1e9;
enum { BATCH_BYTES = 1 << 16 };

/* Stops when the output fails, which main reports. */
static void word_print(Derivation *derivation) {
    Text batch = {0};
    for (const Module *module; (module = derivation_next_leaf(derivation));) {
        module_format(derivation->system, module, &batch);
        if (batch.length < BATCH_BYTES)
            continue;
        if (fwrite(batch.bytes, 1, batch.length, stdout) < batch.length)
            break;
        batch.length = 0;
    }
    text_add(&batch, "\n", 1);
    fwrite(batch.bytes, 1, batch.length, stdout);
    text_free(&batch);
}

static bool model_derive(const Input *input, Error *error) {
    const Model *model = &input->model;
    if (!model_lsystem(model))
        return error_set(error, "this is not an L-system, so it has no word to derive");
    Settings settings = input_settings(input);
    if (!settings_has(&settings, SETTING_STEPS))
        return error_usage(error, "the model gives no steps, so derive needs --steps N");
    DeriveRequest request = {settings.steps, settings.seed};
    const Lsystem *system = model_lsystem(model);
    Derivation derivation;
    /* A word with contexts meets its own, lower limit as it is built. */
    if (((!system->contextual || request.steps > DERIVE_MAX_STEPS) &&
         !growth_check(system, request, MAX_PRINTED, error)) ||
        !derivation_open(&derivation, system, request, error))
        return false;
    word_print(&derivation);
    derivation_close(&derivation);
    return true;
}

bool command_derive(const Options *options, Error *error) {
    Input input;
    if (!input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    bool derived = model_derive(&input, error);
    if (!derived)
        error_prefix(error, input.model.source.name);
    input_close(&input);
    return derived;
}
