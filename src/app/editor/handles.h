/* Dragging a map's piece, and the handles that turn, scale, stretch and shear it. */
#pragma once

#include "app/editor/pieces.h"
#include "app/editor/workspace.h"

typedef enum {
    HANDLE_MOVE,
    HANDLE_SLIDE,
    HANDLE_TURN,
    HANDLE_SCALE,
    HANDLE_STRETCH,
    HANDLE_SHEAR
} HandleKind;

typedef struct {
    HandleKind kind;
    int axis;   /* that it moves along, or turns about */
    int across; /* a shear grows along this one */
    Vec3 at;    /* in the model */
} MapHandle;

/* Every motion of a drag is an edit of the text as it was at the press. */
typedef struct {
    bool active, begun; /* it begins when the pointer has moved a little */
    MapHandle handle;
    Vec3 pivot, shift; /* the middle of the piece; the map's own shift, for snapping */
    UiPoint press;
    TextOutline outline;
    Affine final;
    char figure[48]; /* says how far it has come */
} HandleDrag;

/* Zero has nothing chosen. */
typedef struct {
    MapPieces pieces;
    Text chosen;     /* a map's name */
    int pointed_out; /* one more than the map that a panel wants lit in the next pass, or 0 */
    bool snapping;
    HandleDrag drag;
} MapHandles;

/* Draws them over the picture. Returns whether they take the event. */
bool handles_describe(MapHandles *handles, Workspace *workspace, const InputEvent *event);
void handles_end_drag(MapHandles *handles);
void handles_free(MapHandles *handles);

/* The chosen map's number, or -1. */
int handles_chosen(const MapHandles *handles, const Model *model);

/* Applies a linear map to the chosen piece, about its middle. */
void handles_transform(MapHandles *handles, Workspace *workspace, Affine linear);
