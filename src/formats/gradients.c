/* A file of Ultra Fractal gradients is no model, but its entries can be listed. */
#include "formats/formats.h"
#include "model/palette/palette_file.h"

static FormatMatch gradients_detect(const Source *source) {
    return palette_is_ugr(source) ? MATCH_CERTAIN : MATCH_NONE;
}

static bool gradients_refuse(Model *model, const ModelRequest *request, Error *error) {
    (void)request;
    return error_set(error, "%s holds gradients, not models; use it with --palette",
                     model->source.name);
}

static bool gradients_list(const Source *source, Arena *arena, EntryNames *names, Error *error) {
    Names found = {0};
    bool listed = palette_list_ugr(source, arena, &found, error);
    for (int i = 0; listed && i < found.list.count; i++)
        ARRAY_PUSH(*names, found.list.items[i]);
    names_free(&found);
    return listed;
}

const ModelFormat gradients_format = {
    .detect = gradients_detect, .read = gradients_refuse, .list = gradients_list};
