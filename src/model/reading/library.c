#include "model/reading/library.h"

#include "base/embedded.h"
#include "model/reading/definition.h"

#include <stdio.h>
#include <string.h>

void library_free(Library *library) {
    functions_free(&library->functions);
    functions_free(&library->variations);
}

/* `offset` is that of the definition's name. */
static bool entry_parse(Library *library, const Embedded *file, size_t offset, bool variation,
                        const Function **found, Error *error) {
    Source source = {file->name, file->text, file->length};
    Parser parser = {.lexer = {&source, library->arena, offset},
                     .radians = true,
                     .library = library,
                     .error = error};
    parser_advance(&parser);
    Token name = parser_advance(&parser);
    Function *function = ARENA_NEW(library->arena, Function, 1);
    *function = (Function){name.text, .built_in = true};
    bool read = definition_read(&parser, variation, function) &&
                (parser_at_line_end(&parser) || parser_expected(&parser, "the end of the line"));
    if (read) {
        functions_add(variation ? &library->variations : &library->functions, function);
        *found = function;
    }
    parser_free(&parser);
    return read;
}

bool library_find(Library *library, const char *keyword, const char *name, const Function **found,
                  Error *error) {
    bool variation = strcmp(keyword, "variation") == 0;
    *found = functions_find(variation ? &library->variations : &library->functions, name);
    char opening[NAME_MAX_BYTES + 32];
    snprintf(opening, sizeof opening, "\n%s %s(", keyword, name);
    for (const Embedded *file = embedded_variations; file->name && !*found; file++) {
        const char *at = strstr(file->text, opening);
        if (at)
            return entry_parse(library, file, (size_t)(at - file->text) + strlen(keyword) + 2,
                               variation, found, error);
    }
    return true;
}

void library_list_variations(Arena *arena, Names *names) {
    static const char opening[] = "\nvariation ";
    for (const Embedded *file = embedded_variations; file->name; file++) {
        for (const char *at = file->text; (at = strstr(at, opening));) {
            at += strlen(opening);
            names_add(names, arena_text(arena, at, strcspn(at, "(")));
        }
    }
}

size_t variation_prefix_length(const char *name) {
    return strncmp(name, "pre_", 4) == 0 ? 4 : strncmp(name, "post_", 5) == 0 ? 5 : 0;
}

bool variation_find(Library *library, const Functions *own, const char *name, VariationForm *form,
                    Error *error) {
    size_t prefix = variation_prefix_length(name);
    *form = (VariationForm){.is_stage = prefix > 0};
    for (int attempt = 0; attempt <= (prefix > 0) && !form->function; attempt++) {
        form->derived = attempt;
        const char *plain = name + (attempt ? prefix : 0);
        form->function = own ? functions_find(own, plain) : NULL;
        if (!form->function && !library_find(library, "variation", plain, &form->function, error))
            return false;
    }
    return true;
}
