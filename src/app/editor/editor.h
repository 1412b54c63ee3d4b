/* The toolbar and the panels of `frond view`. */
#pragma once

#include "app/editor/explorer.h"
#include "app/editor/export_panel.h"
#include "app/editor/files.h"
#include "app/editor/gallery.h"
#include "app/editor/language_panel.h"
#include "app/editor/look_panel.h"
#include "app/editor/maps_panel.h"

typedef enum {
    PANEL_NONE,
    PANEL_GALLERY,
    PANEL_MAPS,
    PANEL_LANGUAGE,
    PANEL_TEXT,
    PANEL_LOOK,
    PANEL_EXPLORE,
    PANEL_EXPORT,
    PANEL_COUNT
} PanelId;

typedef struct {
    Workspace workspace;
    FileCommands files;
    Thumbnailer thumbnailer;
    PanelId panel;                /* that is open */
    bool editing;                 /* the pieces can be dragged */
    int history_step;             /* -1 or 1, if an undo or a redo waits for the end of the pass */
    const ModelListEntry *picked; /* likewise, from the gallery */

    MapHandles handles;
    Gallery gallery;
    MapsPanel maps;
    LanguagePanel language;
    LookPanel look;
    Explorer explorer;
    ExportPanel export;
} Editor;

/* The viewer must have its first model. The Editor must not move afterwards. */
void editor_open(Editor *editor, Viewer *viewer);
void editor_close(Editor *editor);

OverlayClient editor_client(Editor *editor);
/* Pixels a point, for the overlay. */
double editor_scale(const Editor *editor);

/* Once a frame, after the viewer has handled its events. */
void editor_update(Editor *editor);
/* Draws thumbnails for about so long. Returns whether there are more to draw. */
bool editor_work(Editor *editor, double seconds);
