#include "model/model.h"

#include <string.h>

void model_free(Model *model) {
    arena_free(&model->arena);
    *model = (Model){0};
}

const Parameter *model_find_let(const Model *model, const char *name) {
    for (int i = 0; i < model->parameter_count; i++)
        if (strcmp(model->parameters[i].name, name) == 0)
            return &model->parameters[i];
    return NULL;
}

/* The larger bounds suit angles. */
Parameter parameter_with_range(Parameter let) {
    static const double bounds[] = {0.25, 1, 2, 5, 10, 20, 90, 180, 360};
    if (let.low < let.high)
        return let;
    double size = let.value == 0 ? 0.5 : 1.2 * fabs(let.value);
    let.high = pow(10, ceil(log10(size)));
    for (int i = COUNT_OF(bounds); i-- > 0 && bounds[i] > size;)
        let.high = bounds[i];
    let.low = let.high <= 2 || let.value < 0 ? -let.high : 0;
    return let;
}
