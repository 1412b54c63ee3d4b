#include "app/show/playlist.h"

#include "base/embedded.h"
#include "model/reading/numbers.h"
#include "model/reading/statements.h"

#include <string.h>

static const PlaylistItem default_item = {.seconds = 40, .fade = 2.5};
static const double DEFAULT_IDLE = 30, MIN_SECONDS = 0.1, MAX_SECONDS = 86400;

/* The statements that models have too are read into a temporary model, and then copied to the
 * item. */
typedef struct {
    Reading reading;
    Model holder;
    Playlist *playlist;
    PlaylistItem defaults;
    PlaylistItem *item; /* the one being read; the defaults before the first */
    ARRAY(Morph) morphs;
    int faults;
} PlaylistReader;

Playlist playlist_make(void) {
    return (Playlist){.idle = DEFAULT_IDLE};
}

static const char *string_keep(Playlist *playlist, const char *string) {
    return string ? arena_text(&playlist->arena, string, strlen(string)) : NULL;
}

void playlist_add(Playlist *playlist, const char *operand, const char *entry) {
    PlaylistItem item = default_item;
    item.operand = string_keep(playlist, operand);
    item.entry = string_keep(playlist, entry);
    ARRAY_PUSH(playlist->items, item);
}

void playlist_free(Playlist *playlist) {
    ARRAY_FREE(playlist->items);
    arena_free(&playlist->arena);
}

bool playlist_parse_default(Playlist *playlist, Error *error) {
    return playlist_parse(playlist, embedded_playlists->name, embedded_playlists->text,
                          embedded_playlists->length, error);
}

bool playlist_is(const Source *source) {
    for (const char *line = source->text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        if (strncmp(line, "play", 4) == 0 && line[4] && strchr(" \t\"", line[4]))
            return line[4 + strspn(line + 4, " \t")] != '{'; /* a Fractint entry */
    }
    return false;
}

/* Resumes parsing at this offset, whatever was read of the text before it. */
static void parser_resume(Parser *parser, size_t offset) {
    parser->lexer.offset = offset;
    parser->lexer.brackets = parser->nesting = 0;
    parser_advance(parser);
}

/* A string, or else all up to the next space. */
static bool name_read(Parser *parser, const char *what, const char **name) {
    if (parser_at_line_end(parser))
        return parser_expected(parser, what);
    size_t offset = parser->token.offset;
    const char *text = parser->lexer.source->text + offset;
    if (*text == '"') {
        Token token;
        if (!parser_take(parser, TOKEN_STRING, what, &token))
            return false;
        *name = token.text;
    } else {
        *name = arena_text(parser->lexer.arena, text, strcspn(text, " \t\n#"));
        parser_resume(parser, offset + strlen(*name));
    }
    return parser_at_line_end(parser) ||
           parser_error(parser, offset, "a name with spaces goes in quotes");
}

/* Returns the index of the next token in `words`, or -1. */
static int choice_read(PlaylistReader *reader, const char *const *words, const char *expected) {
    Parser *parser = &reader->reading.parser;
    Suggestion suggestion = {parser->token.text};
    for (int i = 0; words[i]; i++) {
        if (parser_accept(parser, words[i]))
            return i;
        suggestion_offer(&suggestion, words[i]);
    }
    source_format_error(parser->lexer.source, parser->token.offset, parser->error, "%s takes %s%s",
                        reader->reading.keyword.text, expected, suggestion_hint(&suggestion));
    return -1;
}

static bool duration_read(PlaylistReader *reader, double min, double *seconds) {
    Parser *parser = &reader->reading.parser;
    size_t offset = parser->token.offset;
    if (!number_parse_alone(parser, &reader->reading.keyword, seconds))
        return false;
    return (*seconds >= min && *seconds <= MAX_SECONDS) ||
           parser_error(parser, offset, "%s takes from %g to the limit of %g seconds, not %g",
                        reader->reading.keyword.text, min, MAX_SECONDS, *seconds);
}

static bool version_read(PlaylistReader *reader) {
    Parser *parser = &reader->reading.parser;
    size_t offset = parser->token.offset;
    double version;
    return number_parse_alone(parser, &reader->reading.keyword, &version) &&
           (version == PLAYLIST_VERSION ||
            parser_error(parser, offset, "this Frond reads playlists of version %d, not %g",
                         PLAYLIST_VERSION, version));
}

static bool idle_read(PlaylistReader *reader) {
    return duration_read(reader, MIN_SECONDS, &reader->playlist->idle);
}

static bool order_read(PlaylistReader *reader) {
    int order =
        choice_read(reader, (const char *[]){"listed", "shuffled", NULL}, "listed or shuffled");
    reader->playlist->shuffled = order == 1;
    return order >= 0;
}

static bool seconds_read(PlaylistReader *reader) {
    reader->item->timed = reader->item != &reader->defaults;
    return duration_read(reader, MIN_SECONDS, &reader->item->seconds);
}

static bool fade_read(PlaylistReader *reader) {
    return duration_read(reader, 0, &reader->item->fade);
}

static bool motion_read(PlaylistReader *reader) {
    int motion = choice_read(reader, (const char *[]){"auto", "fly", "grow", "still", NULL},
                             "auto, fly, grow or still");
    reader->item->motion = motion < 0 ? MOTION_AUTO : (ItemMotion)motion;
    return motion >= 0;
}

static bool entry_read(PlaylistReader *reader) {
    return name_read(&reader->reading.parser, "an entry's name", &reader->item->entry);
}

static bool values_read(Parser *parser, const Token *name, bool several, Numbers *numbers) {
    if (!several)
        return numbers->count = 1, number_parse_alone(parser, name, numbers->at);
    if (!numbers_parse(parser, numbers))
        return false;
    if (numbers->tight_commas)
        return parser_error(parser, numbers->tight_offset,
                            "this may be a decimal comma: write a point, or a space after it");
    return numbers->count > 1 ||
           parser_error(parser, name->offset, "a morph takes two values or more; 'set' takes one");
}

/* Both `set NAME = VALUE` and `morph NAME = VALUE, VALUE...`. */
static bool morph_read(PlaylistReader *reader) {
    Parser *parser = &reader->reading.parser;
    Token name;
    Numbers numbers = {0};
    if (!parser_take(parser, TOKEN_NAME, "the name of a let", &name) ||
        !parser_expect(parser, "=") ||
        !values_read(parser, &name, token_is(&reader->reading.keyword, "morph"), &numbers))
        return false;
    for (int i = 0; i < reader->morphs.count; i++)
        if (token_is(&name, reader->morphs.items[i].name))
            return parser_error(parser, name.offset, "'%s' already has a value here", name.text);
    if (reader->morphs.count == ITEM_MAX_LETS)
        return parser_error(parser, name.offset, "this item is past the limit of %d lets",
                            ITEM_MAX_LETS);
    const double *values =
        arena_copy(parser->lexer.arena, numbers.at, (size_t)numbers.count, sizeof *values);
    ARRAY_PUSH(reader->morphs, (Morph){name.text, values, numbers.count});
    return true;
}

/* `slider NAME from LOW to HIGH "LABEL"`, of which only the name is needed. */
static bool slider_read(PlaylistReader *reader) {
    Parser *parser = &reader->reading.parser;
    PlaylistItem *item = reader->item;
    Token name, label;
    Parameter let = {0};
    if (!parser_take(parser, TOKEN_NAME, "the name of a let", &name) ||
        !let_range_read(parser, &let))
        return false;
    label = name;
    if (!parser_at_line_end(parser) &&
        !parser_take(parser, TOKEN_STRING, "'from', or a label in quotes", &label))
        return false;
    for (int i = 0; i < item->slider_count; i++)
        if (token_is(&name, item->sliders[i].let.name))
            return parser_error(parser, name.offset, "'%s' already has a slider", name.text);
    if (item->slider_count == ITEM_MAX_SLIDERS)
        return parser_error(parser, name.offset, "this item is past the limit of %d sliders",
                            ITEM_MAX_SLIDERS);
    let.name = name.text;
    item->sliders[item->slider_count++] =
        (PlaylistSlider){let, *label.text ? label.text : name.text};
    return true;
}

enum { IN_HEAD = 1, IN_ITEM = 2 };

static const struct {
    const char *keyword;
    int places;
    bool (*read)(PlaylistReader *reader);
    bool (*read_as_model)(Reading *reading);
} statements[] = {
    {"version", IN_HEAD, version_read},
    {"idle", IN_HEAD, idle_read},
    {"order", IN_HEAD, order_read},
    {"seconds", IN_HEAD | IN_ITEM, seconds_read},
    {"fade", IN_HEAD | IN_ITEM, fade_read},
    {"motion", IN_HEAD | IN_ITEM, motion_read},
    {"title", IN_HEAD | IN_ITEM, NULL, title_read},
    {"caption", IN_HEAD | IN_ITEM, NULL, caption_read},
    {"camera", IN_ITEM, NULL, camera_read},
    {"entry", IN_ITEM, entry_read},
    {"set", IN_ITEM, morph_read},
    {"morph", IN_ITEM, morph_read},
    {"slider", IN_ITEM, slider_read},
};

static bool statement_read(PlaylistReader *reader) {
    Reading *reading = &reader->reading;
    Parser *parser = &reading->parser;
    if (!parser_take(parser, TOKEN_NAME, "a statement such as 'play'", &reading->keyword))
        return false;
    const Token *keyword = &reading->keyword;
    int place = reader->item == &reader->defaults ? IN_HEAD : IN_ITEM;
    Suggestion suggestion = {keyword->text};
    suggestion_offer(&suggestion, "play");
    for (int i = 0; i < COUNT_OF(statements); i++) {
        suggestion_offer(&suggestion, statements[i].keyword);
        if (!token_is(keyword, statements[i].keyword))
            continue;
        if (!(statements[i].places & place))
            return parser_error(parser, keyword->offset, "'%s' belongs %s 'play'", keyword->text,
                                place == IN_HEAD ? "below a" : "above the first");
        return statements[i].read ? statements[i].read(reader)
                                  : statements[i].read_as_model(reading);
    }
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (setting_scope(id) != SCOPE_STATEMENT)
            continue;
        if (token_is(keyword, setting_name(id)))
            return setting_read(reading, id);
        suggestion_offer(&suggestion, setting_name(id));
    }
    return parser_error(parser, keyword->offset, "unknown playlist statement '%s'%s", keyword->text,
                        suggestion_hint(&suggestion));
}

static void item_finish(PlaylistReader *reader) {
    PlaylistItem *item = reader->item;
    item->title = reader->holder.title;
    item->caption = reader->holder.caption;
    item->settings = reader->holder.settings;
    item->morph_count = reader->morphs.count;
    if (item->morph_count)
        item->morphs = arena_copy(&reader->holder.arena, reader->morphs.items,
                                  (size_t)item->morph_count, sizeof(Morph));
    reader->morphs.count = 0;
}

static bool item_begin(PlaylistReader *reader) {
    Parser *parser = &reader->reading.parser;
    Playlist *playlist = reader->playlist;
    item_finish(reader);
    ARRAY_PUSH(playlist->items, reader->defaults);
    PlaylistItem *item = reader->item = &playlist->items.items[playlist->items.count - 1];
    reader->holder.title = item->title;
    reader->holder.caption = item->caption;
    reader->holder.settings = item->settings;
    item->offset = parser->token.offset;
    item->operand = "";
    if (!name_read(parser, "a model's name or path", &item->operand))
        return false;
    return (*item->operand && strcmp(item->operand, "-") != 0) ||
           parser_error(parser, item->offset, "an item is a file or a bundled model");
}

/* After a line that failed. Returns whether the rest of the playlist can be read. */
static bool fault_keep(PlaylistReader *reader, size_t line) {
    Parser *parser = &reader->reading.parser;
    if (reader->item == &reader->defaults)
        return false;
    if (++reader->faults > PLAYLIST_MAX_FAULTS)
        return parser_error(parser, line, "the playlist is past the limit of %d faulty lines",
                            PLAYLIST_MAX_FAULTS);
    const char *message = parser->error->message;
    if (!reader->item->fault)
        reader->item->fault = arena_text(parser->lexer.arena, message, strlen(message));
    parser_resume(parser, line + strcspn(parser->lexer.source->text + line, "\n"));
    return true;
}

static bool lines_read(PlaylistReader *reader) {
    Parser *parser = &reader->reading.parser;
    for (; parser->token.kind != TOKEN_END; parser_advance(parser)) {
        if (parser->token.kind == TOKEN_NEWLINE)
            continue;
        size_t line = parser->token.offset;
        bool begins = parser_accept(parser, "play");
        if (begins && reader->playlist->items.count == PLAYLIST_MAX_ITEMS)
            return parser_error(parser, line, "the playlist is past the limit of %d items",
                                PLAYLIST_MAX_ITEMS);
        bool read = (begins ? item_begin(reader) : statement_read(reader)) &&
                    (parser_at_line_end(parser) || parser_expected(parser, "the end of the line"));
        if (!read && !fault_keep(reader, line))
            return false;
    }
    item_finish(reader);
    return reader->playlist->items.count > 0 ||
           parser_error(parser, 0, "there is nothing to show: add a line such as 'play menger'");
}

bool playlist_parse(Playlist *playlist, const char *name, const char *bytes, size_t length,
                    Error *error) {
    *playlist = playlist_make();
    if (length > PLAYLIST_MAX_BYTES)
        return error_set(error, "%s: a playlist is past the limit of %d bytes", name,
                         PLAYLIST_MAX_BYTES);
    PlaylistReader reader = {.playlist = playlist, .defaults = default_item};
    reader.item = &reader.defaults;
    reader.reading.model = &reader.holder;
    bool read = source_decode(&playlist->source, &reader.holder.arena, name, bytes, length, error);
    if (read) {
        parser_open(&reader.reading.parser, &playlist->source, &reader.holder.arena, error);
        read = lines_read(&reader);
        parser_free(&reader.reading.parser);
    }
    ARRAY_FREE(reader.morphs);
    playlist->arena = reader.holder.arena;
    if (!read)
        playlist_free(playlist);
    return read;
}
