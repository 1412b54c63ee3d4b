#include "edit/edit.h"

#include "base/color.h"
#include "formats/model_write.h"

#include <stdio.h>
#include <string.h>

#define ATTRIBUTES "weight color speed opacity roughness metal emission translucency with"

enum { CAMERA_DIGITS = 6 };

NumberText edit_format(const Edit *edit, double number) {
    NumberText formatted;
    double unit = pow(10, edit->decimals);
    snprintf(formatted.text, sizeof formatted.text, "%.15g", round(number * unit) / unit + 0.0);
    return formatted;
}

static bool rounds_to(const Edit *edit, double number, const char *text) {
    return strcmp(edit_format(edit, number).text, text) == 0;
}

bool tokens_are_constant(Tokens tokens) {
    for (const Token *token = tokens.first; token < tokens.end; token++)
        if (token->kind == TOKEN_NAME)
            return false;
    return true;
}

/* Whether it ends in one of these operators, between an operand and a number. */
static bool ends_in_operation(Tokens number, const char *operators) {
    const Token *last = number.end - 1;
    return tokens_count(number) > 2 && last->kind == TOKEN_NUMBER &&
           tokens_find((Tokens){last - 1, last}, operators) < last &&
           (last[-2].kind != TOKEN_SYMBOL || token_is(&last[-2], ")"));
}

/* Replaces the last operation if `replacing`, and otherwise adds one. */
static TextSpan tail_span(Tokens number, bool replacing) {
    return (TextSpan){token_end(number.end - (replacing ? 3 : 1)), token_end(number.end - 1)};
}

void edit_add(Edit *edit, const OutlineStatement *statement, Tokens number, double amount) {
    if (rounds_to(edit, amount, "0"))
        return;
    if (tokens_are_constant(number)) {
        edit_set(edit, statement, number, edit_evaluate(edit, statement, number) + amount);
        return;
    }
    bool replacing = ends_in_operation(number, "+ -");
    if (replacing)
        amount += token_is(number.end - 2, "-") ? -number.end[-1].number : number.end[-1].number;
    if (rounds_to(edit, amount, "0"))
        splices_remove(&edit->splices, tail_span(number, replacing));
    else
        splices_replace(&edit->splices, tail_span(number, replacing), " %c %s",
                        amount < 0 ? '-' : '+', edit_format(edit, fabs(amount)).text);
}

void edit_multiply(Edit *edit, const OutlineStatement *statement, Tokens number, double factor) {
    if (rounds_to(edit, factor, "1"))
        return;
    if (tokens_are_constant(number)) {
        edit_set(edit, statement, number, edit_evaluate(edit, statement, number) * factor);
        return;
    }
    bool sum = tokens_find((Tokens){number.first + token_is(number.first, "-"), number.end},
                           "+ -") < number.end;
    bool replacing = !sum && ends_in_operation(number, "*");
    if (sum)
        splices_insert(&edit->splices, number.first->offset, "(");
    splices_replace(&edit->splices, tail_span(number, replacing), "%s * %s", sum ? ")" : "",
                    edit_format(edit, factor * (replacing ? number.end[-1].number : 1)).text);
}

void edit_set(Edit *edit, const OutlineStatement *statement, Tokens number, double value) {
    double old = edit_evaluate(edit, statement, number);
    if (!tokens_are_constant(number) && isfinite(old))
        edit_add(edit, statement, number, value - old);
    else if (!rounds_to(edit, value - old, "0"))
        splices_replace(&edit->splices, tokens_span(number), "%s", edit_format(edit, value).text);
}

/* It is past the keyword and the first name, which may be spelt as an attribute is. */
static const Token *attribute_find(const OutlineStatement *statement, const char *names) {
    Tokens tokens = statement->tokens;
    return tokens_count(tokens) < 2 ? tokens.end
                                    : tokens_find((Tokens){tokens.first + 2, tokens.end}, names);
}

const Token *statement_attributes(const OutlineStatement *statement) {
    const Token *first = attribute_find(statement, ATTRIBUTES);
    return first - (first[-1].kind == TOKEN_NEWLINE);
}

Tokens statement_attribute(const OutlineStatement *statement, const char *name) {
    Tokens value = {attribute_find(statement, name), statement->tokens.end};
    value.first += value.first < value.end;
    value.end = tokens_find(value, ATTRIBUTES);
    value.end -= value.end > value.first && value.end[-1].kind == TOKEN_NEWLINE;
    return value;
}

static void attribute_write(Edit *edit, const OutlineStatement *statement, const char *name,
                            const char *value) {
    Tokens old = statement_attribute(statement, name);
    if (tokens_count(old))
        splices_replace(&edit->splices, tokens_span(old), "%s", value);
    else
        splices_insert(&edit->splices, token_end(statement->tokens.end - 1), " %s %s", name, value);
}

void edit_attribute(Edit *edit, const OutlineStatement *statement, const char *name, double value) {
    Tokens old = statement_attribute(statement, name);
    if (isfinite(edit_evaluate(edit, statement, old)))
        edit_set(edit, statement, old, value);
    else
        attribute_write(edit, statement, name, edit_format(edit, value).text);
}

void edit_color(Edit *edit, const OutlineStatement *statement, Vec3 color) {
    char digits[8], quoted[10];
    color_format(color, digits);
    snprintf(quoted, sizeof quoted, "\"%s\"", digits);
    attribute_write(edit, statement, "color", quoted);
}

void edit_let(Edit *edit, const char *name, double value) {
    const OutlineStatement *let = outline_find(edit->outline, "let", name);
    if (!let || tokens_count(let->tokens) < 4)
        return;
    Tokens number = {let->tokens.first + 3, let->tokens.end};
    number.end = tokens_find((Tokens){number.first + 1, number.end}, "from");
    edit_set(edit, let, number, value);
}

/* Writes whole statements, each with its line end. */
static Text settings_text(const Settings *settings, uint64_t chosen) {
    Text lines = {0};
    settings_write(settings, &(Settings){chosen}, &lines);
    text_add(&lines, "", 0);
    return lines;
}

void edit_setting(Edit *edit, const Settings *settings, SettingId id) {
    const OutlineStatement *old = outline_find(edit->outline, setting_name(id), NULL);
    if (!settings_has(settings, id)) {
        if (old && !old->in_lsystem)
            splices_remove(&edit->splices, old->lines);
        return;
    }
    Text line = settings_text(settings, UINT64_C(1) << id);
    line.bytes[strcspn(line.bytes, "\n")] = '\0';
    if (old)
        splices_replace(
            &edit->splices,
            (TextSpan){old->tokens.first->offset,
                       token_end(old->tokens.end - 1 - token_is(old->tokens.end - 1, "}"))},
            "%s", line.bytes);
    else
        outline_add_line(edit->outline, NULL, line.bytes, &edit->splices);
    text_free(&line);
}

static void numbers_round(double *numbers, int count, double scale) {
    double units = pow(10, CAMERA_DIGITS - ceil(log10(scale)));
    for (int i = 0; i < count && units >= 1 && units < 1e15; i++)
        numbers[i] = round(numbers[i] * units) / units + 0.0;
}

/* To far less than a pixel. */
static Settings camera_rounded(Settings camera) {
    double distance = vec_distance(camera.eye, camera.target);
    numbers_round(camera.center.at, 3, camera.width);
    numbers_round(&camera.width, 1, camera.width);
    numbers_round(camera.eye.at, 3, distance);
    numbers_round(camera.target.at, 3, distance);
    numbers_round(camera.up.at, 3, 1);
    numbers_round(&camera.roll, 1, 100);
    return camera;
}

/* The settings of a camera, or only those that a key can have, on one line. */
static void camera_write(const Settings *settings, bool keyed, Text *line) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (setting_scope(id) != SCOPE_CAMERA || !settings_has(settings, id) ||
            (keyed && setting_table[id].animation == ANIMATION_NONE))
            continue;
        Settings alone = camera_rounded(*settings);
        alone.given = UINT64_C(1) << id;
        Text own = settings_text(&alone, alone.given);
        text_printf(line, " %.*s", (int)(own.length - strlen("camera \n")),
                    own.bytes + strlen("camera "));
        text_free(&own);
    }
}

void edit_camera(Edit *edit, const Settings *settings) {
    Text line = {0};
    text_printf(&line, "camera");
    camera_write(settings, false, &line);
    bool empty = line.length == strlen("camera");
    const OutlineStatement *last = outline_find(edit->outline, "camera", NULL);
    FOR_EACH_STATEMENT (statement, edit->outline)
        if (statement_is(statement, "camera") && (statement != last || empty))
            splices_remove(&edit->splices, statement->lines);
    if (last && !empty)
        splices_replace(&edit->splices, tokens_span(last->tokens), "%s", line.bytes);
    else if (!empty)
        outline_add_line(edit->outline, NULL, line.bytes, &edit->splices);
    text_free(&line);
}

void edit_add_key(Edit *edit, double time, const Settings *settings) {
    Text line = {0};
    text_printf(&line, "key %s", edit_format(edit, time).text);
    camera_write(settings, true, &line);
    outline_add_line(edit->outline, outline_find(edit->outline, "key", NULL), line.bytes,
                     &edit->splices);
    text_free(&line);
}

void edit_key_time(Edit *edit, int index, double time) {
    FOR_EACH_STATEMENT (statement, edit->outline) {
        Tokens number = {statement->tokens.first + 1, statement->tokens.end};
        if (!statement_is(statement, "key") || index-- != 0)
            continue;
        while (tokens_count(number) && isnan(edit_evaluate(edit, statement, number)))
            number.end--;
        if (tokens_count(number))
            edit_set(edit, statement, number, time);
    }
}

void edit_remove_key(Edit *edit, int index) {
    FOR_EACH_STATEMENT (statement, edit->outline)
        if (statement_is(statement, "key") && index-- == 0)
            splices_remove(&edit->splices, statement->lines);
}
