/* The commands. Each gets its parsed options, with the right number of operands. */
#pragma once

#include "app/options.h"

typedef struct {
    const char *name, *usage, *summary;
    unsigned takes;
    int min_operands, max_operands;
    bool reports_closed_pipe; /* as a failed write; other commands end quietly, as filters do */
    bool (*run)(const Options *options, Error *error);
} Command;

bool command_view(const Options *options, Error *error);
bool command_show(const Options *options, Error *error);
bool command_render(const Options *options, Error *error);
bool command_film(const Options *options, Error *error);
bool command_info(const Options *options, Error *error);
bool command_merge(const Options *options, Error *error);
bool command_derive(const Options *options, Error *error);
bool command_convert(const Options *options, Error *error);
bool command_compare(const Options *options, Error *error);
bool command_orbit(const Options *options, Error *error);
bool command_collage(const Options *options, Error *error);
bool command_list(const Options *options, Error *error);
bool command_doctor(const Options *options, Error *error);

/* Prints the options of these families to standard output. */
void help_print_options(unsigned takes);
