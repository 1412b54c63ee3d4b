/* What an exhibition shows, in what order and for how long. docs/exhibitions.md has the syntax. */
#pragma once

#include "model/model.h"

enum {
    PLAYLIST_VERSION = 1,
    PLAYLIST_MAX_BYTES = 1 << 20,
    PLAYLIST_MAX_ITEMS = 10000,
    PLAYLIST_MAX_FAULTS = 100,
    ITEM_MAX_LETS = 256,
    ITEM_MAX_SLIDERS = 4
};

typedef enum { MOTION_AUTO, MOTION_FLY, MOTION_GROW, MOTION_STILL } ItemMotion;

/* A `let` that has one value, or that passes through several while the item is on show. */
typedef struct {
    const char *name;
    const double *values;
    int count;
} Morph;

/* A `let` that visitors may change. */
typedef struct {
    Parameter let; /* its name, and any range */
    const char *label;
} PlaylistSlider;

typedef struct {
    size_t offset;               /* of its name in the playlist */
    const char *operand, *entry; /* as for input_open; the entry may be NULL */
    const char *title, *caption; /* NULL for the model's */
    Settings settings;
    const Morph *morphs;
    int morph_count;
    PlaylistSlider sliders[ITEM_MAX_SLIDERS];
    int slider_count;
    ItemMotion motion;
    double seconds, fade;
    bool timed;        /* `seconds` is its own, not a default */
    const char *fault; /* NULL, or the message about a line of it that could not be read */
} PlaylistItem;

typedef struct {
    Arena arena;
    Source source; /* empty if the items are a model's */
    ARRAY(PlaylistItem) items;
    double idle; /* seconds, until the show resumes after a visitor */
    bool shuffled;
} Playlist;

/* Reads the undecoded bytes of a file. A mistake inside an item only gives that item a fault. On
 * failure there is nothing to free. */
bool playlist_parse(Playlist *playlist, const char *name, const char *bytes, size_t length,
                    Error *error);

/* The one that is played when none is named. Its items are bundled models. */
bool playlist_parse_default(Playlist *playlist, Error *error);

/* Whether some line begins as an item does. */
bool playlist_is(const Source *source);

/* An empty playlist with the default times, and an item for it. The strings are copied. */
Playlist playlist_make(void);
void playlist_add(Playlist *playlist, const char *operand, const char *entry);

void playlist_free(Playlist *playlist);
