#include "app/commands.h"
#include "app/report.h"
#include "engine/describe.h"

bool command_info(const Options *options, Error *error) {
    Input input;
    if (!input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    cJSON *report = input_describe(&input, options->json, error);
    bool described = report;
    if (described)
        report_print(report, options->json);
    input_close(&input);
    return described;
}
