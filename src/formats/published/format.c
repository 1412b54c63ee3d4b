/* L-systems as they are published, with no block. Such a text is translated into Frond's language.
 * It seldom says which symbols draw, or in what units its widths are, so a first reading finds out.
 */
#include "formats/formats.h"
#include "formats/published/translation.h"
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "lsystem/growth/growth.h"
#include "model/reading/silent_symbols.h"

#include <string.h>
#include <strings.h>

static const double MAX_MEASURED = 2e6; /* modules */

static bool begins_with_word(const char *line, const char *word, const char *then) {
    size_t length = strlen(word);
    return strncasecmp(line, word, length) == 0 && line[length] && strchr(then, line[length]);
}

/* Whether a line opens a block of Frond's, defines a map, or is an axiom within Fractint's braces.
 */
static bool other_format_shows(const char *text) {
    int depth = 0;
    for (const char *line = text; *(line += strspn(line, " \t\n")); line += strcspn(line, "\n")) {
        size_t word = strcspn(line, " \t\n{:");
        const char *rest = line + word + strspn(line + word, " \t");
        bool colon =
            *rest == ':' && !strchr(";\n", rest[1 + strspn(rest + 1, " \t")]) && rest[1] == ' ';
        bool named = rest[strcspn(rest, "=\n")] == '=';
        if ((*rest == '{' && (begins_with_word(line, "lsystem", " \t{") ||
                              begins_with_word(line, "automaton", " \t{"))) ||
            (named && begins_with_word(line, "map", " \t")) ||
            (depth > 0 && !colon && begins_with_word(line, "axiom", " \t=")))
            return true;
        for (const char *at = line; *at && *at != '\n' && *at != ';'; at++)
            depth = *at == '{' ? 1 : *at == '}' ? 0 : depth;
    }
    return false;
}

/* Rules with no axiom are taken too, if no other format wants them, so that reading can say so. */
static FormatMatch published_detect(const Source *source) {
    if (other_format_shows(source->text))
        return MATCH_NONE;
    Listing listing;
    listing_scan(&listing, source);
    const Clause *axiom = listing_find(&listing, CLAUSE_AXIOM),
                 *rule = listing_find(&listing, CLAUSE_RULE);
    bool arrow = rule && span_has(listing.text, (TextSpan){rule->head.end, rule->value.start}, ">");
    FormatMatch match = axiom && rule ? MATCH_CERTAIN : axiom || arrow ? MATCH_WEAK : MATCH_NONE;
    listing_free(&listing);
    return match;
}

static bool translation_read(Model *model, Translation *translation, const ModelRequest *request,
                             Error *error) {
    bool read = translation_write(translation, error) &&
                model_read_translation(model, &translation->text, translation->origins.items,
                                       request, error);
    translation_free(translation);
    return read;
}

/* The factor on the model's widths that suits its drawing. */
static double stroke_find(const Model *model) {
    const Lsystem *system = model_lsystem(model);
    const Settings *settings = &model->settings;
    int steps = settings_has(settings, SETTING_STEPS) ? settings->steps : STEPS_DEFAULT;
    bool widths = false;
    for (int s = 0; s < system->symbol_count; s++)
        widths |= system->symbols[s].action == ACTION_WIDTH;
    Drawing drawing;
    Error ignored;
    if (!widths || settings_has(settings, SETTING_STROKE) ||
        (steps != STEPS_DEFAULT && !growth_check(system, (DeriveRequest){steps, .interpret = true},
                                                 MAX_MEASURED, &ignored)) ||
        !drawing_measure(&drawing, system, steps, 0, &ignored))
        return 1;
    double stroke = drawing_suggest_stroke(&drawing);
    drawing_close(&drawing);
    return stroke;
}

static bool system_has_bare_turn(const Lsystem *system) {
    for (int t = 0; t < system->table_count; t++) {
        const RuleTable *table = &system->tables[t];
        for (int r = 0; r < table->first[system->symbol_count]; r++) {
            Phrase word = table->rules[r].successor;
            for (int i = 0; i < word.count; i++) {
                Action action = system->symbols[word.items[i].symbol].action;
                if (action >= ACTION_LEFT && action <= ACTION_ROLL_RIGHT &&
                    !word.items[i].argument_count)
                    return true;
            }
        }
    }
    return false;
}

static void choices_report(const Model *model, const Translation *translation) {
    const Listing *listing = translation->listing;
    size_t place = listing_find(listing, CLAUSE_AXIOM)->value.start;
    if (translation->drawn)
        source_warn(
            listing->source, place,
            "drawing%s as lines; to choose the symbols yourself, add a line such as 'draw%s'",
            translation->drawn, translation->drawn);
    if (translation->stroke < 1)
        source_warn(listing->source, place,
                    "the widths seem to be in other units than the lengths, so they are multiplied "
                    "by %g; to choose the factor yourself, add a line such as 'stroke 1'",
                    translation->stroke);
    if (!listing_find(listing, CLAUSE_ANGLE) && system_has_bare_turn(model_lsystem(model)))
        source_warn(listing->source, place,
                    "no angle is given, so turns are of 90 degrees; add a line such as 'angle 25'");
}

static bool listing_read(Model *model, const Listing *listing, const ModelRequest *request,
                         Error *error) {
    ModelRequest quiet = *request;
    quiet.quiet = true;
    Model trial = {.source = model->source};
    Translation first = {listing, .quiet = true, .stroke = 1};
    bool read = translation_read(&trial, &first, &quiet, error);
    if (read) {
        Text drawn = {0};
        if (!first.says_what_draws)
            lsystem_suggest_drawn(model_lsystem(&trial), &drawn);
        Translation second = {listing, request->quiet, drawn.bytes, stroke_find(&trial)};
        read = translation_read(model, &second, request, error);
        if (read && !request->quiet)
            choices_report(model, &second);
        text_free(&drawn);
    }
    model_free(&trial);
    return read;
}

static bool published_read(Model *model, const ModelRequest *request, Error *error) {
    const Source *source = &model->source;
    if (source->length > PUBLISHED_MAX_BYTES)
        return source_refuse_size(source->name, PUBLISHED_MAX_BYTES, error);
    Listing listing;
    listing_scan(&listing, source);
    bool read = format_refuse_entry(model, request, error) &&
                (listing_find(&listing, CLAUSE_AXIOM) ||
                 source_error(source, listing_find(&listing, CLAUSE_RULE)->head.start, error,
                              "these look like the rules of an L-system, but it has no axiom; add "
                              "a line such as 'axiom F'")) &&
                listing_read(model, &listing, request, error);
    listing_free(&listing);
    return read;
}

const ModelFormat published_lsystem_format = {"it holds one L-system", published_detect,
                                              published_read};
