/* Thumbnails of the bundled models, and of the entries of the file on show. */
#pragma once

#include "app/editor/thumbnails.h"
#include "app/viewer/model_list.h"

typedef struct {
    ModelListEntry model;
    const char *title, *caption;
    int category;
    Thumbnail thumbnail;
} GalleryItem;

typedef struct {
    Arena arena;
    GalleryItem *items;
    int count;
} GalleryItems;

/* Zero is closed. */
typedef struct {
    GalleryItems bundled, entries;
    int category;
    Text search;
    bool focused; /* its search field has been given the keys */
} Gallery;

/* Call each time that it comes into sight. */
void gallery_show(Gallery *gallery, Thumbnailer *thumbnailer, const ModelList *models);
void gallery_free(Gallery *gallery, Thumbnailer *thumbnailer);

/* Returns the model that the user has picked, or NULL. */
const ModelListEntry *gallery_describe(Gallery *gallery, Thumbnailer *thumbnailer,
                                       const ModelList *models);
