#include "app/commands.h"
#include "model/palette/palette.h"

#include <stdio.h>
#include <string.h>

enum { MEANING_COLUMN = 23, LINE_WIDTH = 96 };

/* The meaning is wrapped at spaces, and starts on a line of its own after a long option. */
static void entry_print(char letter, const char *name, const char *placeholder,
                        const char *meaning) {
    int column = letter ? printf("  -%c, --%s", letter, name) : printf("  --%s", name);
    if (placeholder)
        column += printf(" %s", placeholder);
    if (column >= MEANING_COLUMN)
        column = 0, putchar('\n');
    for (; *meaning; column = 0) {
        int length = (int)strlen(meaning);
        if (length > LINE_WIDTH - MEANING_COLUMN)
            for (length = LINE_WIDTH - MEANING_COLUMN; length > 1 && meaning[length] != ' ';)
                length--;
        printf("%*s%.*s\n", MEANING_COLUMN - column, "", length, meaning);
        meaning += length + (meaning[length] == ' ');
    }
}

static void settings_print(bool stills) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *setting = &setting_table[id];
        if (!stills && (setting->flags & SETTING_OF_STILLS))
            continue;
        Text meaning = {0};
        text_printf(&meaning, "%s", setting->help);
        if (setting->fallback)
            text_printf(&meaning, " (default %s)", setting->fallback);
        entry_print(0, setting_name(id),
                    setting->placeholder ? setting->placeholder : setting->choices, meaning.bytes);
        text_free(&meaning);
    }
}

void help_print_options(unsigned takes) {
    if (takes & TAKES_SETTINGS) {
        fputs("Palettes:", stdout);
        for (int i = 0; palette_name(i); i++)
            printf("%s%s", i && i % 10 == 0 ? "\n  " : " ", palette_name(i));
        puts("\n");
    }
    puts("Options:");
    for (const Option *option = option_table; option->name; option++) {
        if (option->family && !(takes & option->family))
            continue;
        if (option->type == OPTION_SETTINGS)
            settings_print(takes & TAKES_PARTS);
        else
            entry_print(option->letter, option->name, option->placeholder, option->help);
    }
}
