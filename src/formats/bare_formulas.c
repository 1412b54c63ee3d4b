/* Some programs keep a map on each line as two formulas, such as `0.5*x, 0.5*y`, in files that end
 * in .ifs. These are recognised only so that the refusal can say what they are. */
#include "formats/formats.h"
#include "kinds/kinds.h"
#include "model/fractint/container.h"
#include "model/reading/statements.h"

#include <string.h>

static FormatMatch formulas_detect(const Source *source) {
    const char *line = source->text + container_skip(source, 0, source->length);
    size_t length = strcspn(line, "\n");
    bool found = *line != '#' &&
                 !statement_exists(model_kinds, line, strspn(line, "abcdefghijklmnopqrstuvwxyz")) &&
                 memchr(line, ',', length) && memchr(line, 'x', length) &&
                 memchr(line, 'y', length) && !memchr(line, '=', length);
    return found ? MATCH_LIKELY : MATCH_NONE;
}

static bool formulas_refuse(Model *model, const ModelRequest *request, Error *error) {
    const Source *source = &model->source;
    (void)request;
    return source_error(source, container_skip(source, 0, source->length), error,
                        "this is not a Frond model or a Fractint file, but perhaps another "
                        "program's: its maps are bare formulas in x and y");
}

const ModelFormat bare_formulas_format = {"it is not a Fractint file", formulas_detect,
                                          formulas_refuse};
