#include "app/commands.h"
#include "base/log.h"
#include "platform/desktop.h"
#include "platform/file.h"
#include "platform/path.h"
#include "platform/signals.h"

#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

static const Command commands[] = {
    {"view", "[MODEL]", "Explore and edit a model in a window; H there lists the keys",
     TAKES_MODEL | TAKES_SETTINGS | TAKES_FRAMES | TAKES_WINDOW | TAKES_STATS | TAKES_VIEW, 0, 1,
     .run = command_view},
    {"render", "MODEL -o OUT", "Draw one picture, with no window and no display",
     TAKES_MODEL | TAKES_SETTINGS | TAKES_OUTPUT | TAKES_DEVICE | TAKES_STATS | TAKES_PARTS |
         TAKES_PROGRESS,
     1, 1, .run = command_render, .reports_closed_pipe = true},
    {"show", "[PLAYLIST]", "Run an exhibition: fullscreen, unattended and for ever",
     TAKES_SETTINGS | TAKES_FRAMES | TAKES_WINDOW | TAKES_STATS | TAKES_SHOW, 0, 1,
     .run = command_show},
    {"film", "MODEL -o OUT", "Draw an animation: NAME%04d.png, .mp4, .webm, .gif, .y4m or -",
     TAKES_MODEL | TAKES_SETTINGS | TAKES_OUTPUT | TAKES_DEVICE | TAKES_STATS | TAKES_FRAMES |
         TAKES_FILM | TAKES_PROGRESS,
     1, 1, .run = command_film, .reports_closed_pipe = true},
    {"info", "MODEL", "Describe a model: its sizes, bounds and dimension",
     TAKES_MODEL | TAKES_STEPS | TAKES_JSON, 1, 1, .run = command_info},
    {"merge", "SHARD... -o OUT", "Add up the shards of one render", TAKES_OUTPUT | TAKES_DEVICE, 1,
     INT_MAX, .run = command_merge, .reports_closed_pipe = true},
    {"derive", "MODEL --steps N", "Print an L-system's word", TAKES_MODEL | TAKES_STEPS, 1, 1,
     .run = command_derive},
    {"convert", "MODEL --to KIND",
     "Print an equivalent model, a flame, or the automaton for Graphviz",
     TAKES_MODEL | TAKES_STEPS | TAKES_CONVERT | TAKES_OUTPUT, 1, 1, .run = command_convert},
    {"compare", "A B", "Find two models' distance, or compare L-systems' growth",
     TAKES_MODEL | TAKES_JSON, 2, 2, .run = command_compare},
    {"orbit", "MODEL", "Print addresses, periodic points and orbits, as CSV",
     TAKES_MODEL | TAKES_STEPS | TAKES_ORBIT | TAKES_OUTPUT, 1, 1, .run = command_orbit},
    {"collage", "MODEL TARGET.png", "Lay the copies that the maps make of a picture over it",
     TAKES_MODEL | TAKES_SETTINGS | TAKES_OUTPUT | TAKES_DEVICE | TAKES_JSON, 2, 2,
     .run = command_collage},
    {"list", "[FILE]", "Name the entries of a file of several, or the bundled models", 0, 0, 1,
     .run = command_list},
    {"doctor", "", "Show the OpenGL device and its limits, and try a known render", TAKES_DEVICE, 0,
     0, .run = command_doctor},
};

static void help_print(void) {
    puts("Frond draws fractals that are described by languages, on the GPU.\n\n"
         "Usage: frond COMMAND [OPTIONS]\n");
    for (int i = 0; i < COUNT_OF(commands); i++)
        printf("  %-7s %-16s %s\n", commands[i].name, commands[i].usage, commands[i].summary);
    puts("\nMODEL is a file (.frond, .flame, .aifs, Fractint, or a PNG that Frond made), - for "
         "standard\n"
         "input, or the name of a bundled model. Try: frond render tree -o tree.png\n"
         "`frond` alone opens the bundled models in a window.\n");
    help_print_options(~(unsigned)TAKES_STEPS);
    puts("  --version            Print the version\n\n"
         "`frond COMMAND --help` lists the options of one command.");
}

static bool command_run(const Command *command, int count, char **arguments, Error *error) {
    Options options = {0};
    bool done = options_parse(&options, command->takes, count, arguments, error);
    if (done && options.help) {
        printf("Usage: frond %s %s\n\n%s.\n\n", command->name, command->usage, command->summary);
        help_print_options(command->takes);
    } else if (done && options.operands.count > command->max_operands) {
        done = error_usage(error, "unexpected argument '%s'; usage: frond %s %s",
                           options.operands.items[command->max_operands], command->name,
                           command->usage);
    } else if (done && options.operands.count < command->min_operands) {
        done = error_usage(error, "an argument is missing; usage: frond %s %s", command->name,
                           command->usage);
    } else if (done) {
        if (command->reports_closed_pipe)
            signals_ignore_closed_pipe();
        done = command->run(&options, error);
    }
    options_free(&options);
    return done;
}

static bool frond_run(int count, char **arguments, Error *error) {
    if (count == 0)
        return frond_run(1, (char *[]){"view"}, error);
    const char *name = arguments[0];
    if (strcmp(name, "--version") == 0)
        return puts("frond " FROND_VERSION), true;
    if (strcmp(name, "help") == 0 && count > 1 && strcmp(arguments[1], "help") != 0)
        return frond_run(2, (char *[]){arguments[1], "--help"}, error);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        return help_print(), true;
    Suggestion suggestion = {name};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i].name, name) == 0)
            return command_run(&commands[i], count - 1, arguments + 1, error);
        suggestion_offer(&suggestion, commands[i].name);
    }
    if (!suggestion.best && strchr(name, '.'))
        return error_usage(error, "unknown command '%s'; `frond view %s` opens a model", name,
                           name);
    return error_usage(error, "unknown command '%s'%s", name, suggestion_hint(&suggestion));
}

/* Where the desktop starts the program as it is, a double click brings no arguments, and a file
 * that is dropped on it brings only its path. */
static bool desktop_run(int count, char **arguments, Error *error) {
    bool command = false;
    for (int i = 0; i < COUNT_OF(commands) && count; i++)
        command |= strcmp(commands[i].name, arguments[0]) == 0;
    if (command ||
        (count && (!path_is_evident(arguments[0]) || file_type(arguments[0]) != FILE_REGULAR)))
        return frond_run(count, arguments, error);
    desktop_choose_folder(count ? arguments[0] : NULL);
    if (!count)
        return frond_run(2, (char *[]){"view", "--gallery"}, error);
    bool more = count > 1 && *arguments[1] == '-'; /* options, and not further files */
    arguments[-1] = text_ends_with(arguments[0], ".playlist") ? "show" : "view";
    return frond_run(more ? count + 1 : 2, arguments - 1, error);
}

static void on_out_of_memory(void) {
    fputs("frond: out of memory\n", stderr);
    exit(1);
}

int main(int count, char **arguments) {
    arguments = desktop_start(&count, arguments);
    signals_ignore_size_limit();
    memory_set_default_handler(on_out_of_memory);
    /* GLFW adopts the user's letters if it finds "C", and a Turkish I is not the capital of i. */
    setlocale(LC_CTYPE, "C.UTF-8");
    log_set_default(log_to_standard_error());
    Error error = {0};
    bool done = (DESKTOP_HAS_ENTRIES ? frond_run : desktop_run)(count - 1, arguments + 1, &error);
    if (done && (fflush(stdout) != 0 || ferror(stdout)))
        done = error_set(&error, "cannot write to standard output: %s", strerror(errno));
    if (done)
        return 0;
    log_error(&error);
    if (error.usage)
        fputs("See `frond --help`.\n", stderr);
    desktop_alert(error.message);
    return error.usage ? 2 : 1;
}
