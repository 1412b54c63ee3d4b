#include "formats/model_write.h"

#include "model/kind.h"
#include "model/reading/lexer.h"

#include <ctype.h>
#include <string.h>

void string_write(Text *text, const char *string) {
    text_printf(text, "\"");
    for (; *string; string++)
        text_printf(text, "%s%c", *string == '"' || *string == '\\' ? "\\" : "",
                    iscntrl((unsigned char)*string) ? ' ' : *string);
    text_printf(text, "\"");
}

static void setting_write(Text *text, const Settings *settings, SettingId id) {
    Text value = {0};
    settings_format(settings, id, &value);
    text_printf(text, "%s%s ", setting_scope(id) == SCOPE_CAMERA ? "camera " : "",
                setting_name(id));
    if (setting_table[id].type == TYPE_CHOICE)
        text_printf(text, "%s", text_string(&value));
    else if (setting_takes_words(id))
        string_write(text, text_string(&value));
    else
        for (const char *at = text_string(&value); *at; at++)
            text_printf(text, "%c%s", *at, *at == ',' ? " " : "");
    text_printf(text, "\n");
    text_free(&value);
}

/* Returns where the statement's last token ends, or for a let the last before its range. */
static size_t statement_end(Lexer *lexer, bool let) {
    for (bool operand = false;;) {
        size_t end = lexer->offset;
        Token token = lexer_next(lexer);
        if (token.kind == TOKEN_NEWLINE || token.kind == TOKEN_END ||
            (let && operand && token_is(&token, "from")))
            return end;
        operand = token.kind != TOKEN_SYMBOL || token_is(&token, ")");
    }
}

static const Parameter *override_find(const ModelEdits *edits, const Token *name) {
    for (int i = 0; i < edits->override_count; i++)
        if (token_is(name, edits->overrides[i].name))
            return &edits->overrides[i];
    return NULL;
}

/* Whether a line that begins with these tokens gives one of the settings. An automaton's state may
 * have a setting's name, and so may a local value, but then an arrow or a sign follows. */
static bool line_gives(const Token *first, const Token *second, const Settings *settings) {
    bool camera = token_is(first, "camera");
    SettingId id = setting_find(camera ? second->text : first->text);
    if (first->kind != TOKEN_NAME || id == SETTING_COUNT || token_is(second, "->") ||
        token_is(second, "=") || token_is(second, "~"))
        return false;
    for (SettingId other = 0; camera && other < SETTING_COUNT; other++)
        if (setting_scope(other) == SCOPE_CAMERA && settings_has(settings, other))
            return true;
    return setting_scope(id) == SCOPE_STATEMENT && settings_has(settings, id);
}

/* Each line is lexed afresh, so that text which is not made of tokens cannot mislead. */
static void lines_write(Text *text, const Source *source, const ModelEdits *edits) {
    Arena scratch = {0};
    for (size_t at = 0; at < source->length; at += strcspn(source->text + at, "\n") + 1) {
        Lexer lexer = {source, &scratch, at};
        Token first = lexer_next(&lexer);
        Token second = first.kind == TOKEN_NAME ? lexer_next(&lexer) : first;
        if (line_gives(&first, &second, &edits->settings)) {
            lexer = (Lexer){source, &scratch, at};
            at = statement_end(&lexer, false);
            continue;
        }
        const Parameter *override = token_is(&first, "let") ? override_find(edits, &second) : NULL;
        Token equals = override ? lexer_next(&lexer) : first;
        if (override && token_is(&equals, "=")) {
            text_add(text, source->text + at, lexer.offset - at);
            text_printf(text, " ");
            text_add_number(text, override->value);
            at = statement_end(&lexer, true);
        }
        text_printf(text, "%.*s\n", (int)strcspn(source->text + at, "\n"), source->text + at);
    }
    arena_free(&scratch);
}

void settings_write(const Settings *settings, const Settings *chosen, Text *text) {
    bool camera = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        camera |= settings_has(chosen, id) && setting_scope(id) == SCOPE_CAMERA;
        if (settings_has(chosen, id) && setting_scope(id) == SCOPE_STATEMENT)
            setting_write(text, settings, id);
    }
    for (SettingId id = 0; camera && id < SETTING_COUNT; id++)
        if (setting_scope(id) == SCOPE_CAMERA && settings_has(settings, id))
            setting_write(text, settings, id);
}

void model_write(const Model *model, const ModelEdits *edits, Text *text) {
    if (!model->statements.text) {
        text_printf(text, "title ");
        string_write(text, model->title);
        text_printf(text, "\n");
        model->kind->write(model, text);
    } else {
        lines_write(text, &model->statements, edits);
    }
    Settings settings = model->settings;
    settings_overlay(&settings, &edits->settings);
    settings_write(&settings, &edits->settings, text);
}
