/* Where the maps' pieces lie in the window. */
#pragma once

#include "app/ui/ui.h"
#include "app/viewer/viewer.h"
#include "edit/samples.h"

/* From the model's coordinates to the window's points. */
typedef struct {
    Camera camera;
    double scale;
    UiPoint middle;
} ScreenMap;

/* False if the camera is too deep in the set. */
bool screen_map_make(ScreenMap *screen, const Viewer *viewer);
/* The result's z is its depth. False for a point behind the eye, or far outside the window. */
bool screen_project(const ScreenMap *screen, Vec3 point, Vec3 *shown);
/* Moves a point along these directions, and no further than need be, until it is seen as near as
 * can be to `target`. */
Vec3 screen_unproject(const ScreenMap *screen, Vec3 point, const Vec3 *directions, int count,
                      UiPoint target);
/* The length in the model that is one point long there. */
double screen_unit(const ScreenMap *screen, Vec3 point);

/* A dot for each. */
void points_draw(const ScreenMap *screen, const SamplePoints *points, UiColor color);

enum { MAX_PIECES = 256 };

typedef struct {
    SamplePoints points;
    Vec3 low, high;
    SamplePoints shown;     /* as screen_project gives them */
    ARRAY(UiPoint) outline; /* their convex hull */
} MapPiece;

/* Zero has none. */
typedef struct {
    StatePools pools;
    MapPiece *items; /* for each of the model's first maps */
    int count;
    int replacements; /* the viewer's, when they were sampled */
    ScreenMap screen;
} MapPieces;

/* Does only the work that a change of the model or the camera calls for. */
void pieces_update(MapPieces *pieces, const Viewer *viewer);
void pieces_free(MapPieces *pieces);

/* The piece at this place, or -1. Among several, `favored` has the advantage. */
int piece_at(const MapPieces *pieces, UiPoint place, int favored);
