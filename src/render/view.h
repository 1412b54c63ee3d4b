/* Cameras, and what a picture sees through one.
 *
 * All drawing happens in camera space: x to the right, y up. A flat view is 1 unit wide about the
 * origin. A perspective view has its eye at the origin and its target at (0, 0, 1). So the numbers
 * stay near 1 at any zoom, and every move of the camera is a map of this space. */
#pragma once

#include "base/affine.h"
#include "model/settings.h"

typedef struct Camera {
    Affine frame; /* from the coordinates of the scene's floating origin to camera space */
    bool perspective;
    double fov; /* vertical, in degrees */
} Camera;

/* What the camera frames where the settings do not place it. */
typedef struct {
    int space;
    Vec3 low, high;
    const Vec3 *points; /* spread over the subject, for a closer fit in perspective */
    int point_count;
} Subject;

/* An eye makes a view perspective, and a window makes it flat; otherwise the model's space decides.
 */
bool camera_wants_perspective(const Settings *settings, int space);

/* Follows the settings, and fits the subject where they leave something open. */
bool camera_make(Camera *camera, const Settings *given, const Subject *subject, double aspect,
                 Error *error);

/* Replaces the camera settings, the address aside, by those that make this camera. `up` is in
 * camera space. */
void camera_describe(const Camera *camera, Vec3 up, int space, Settings *settings);

/* The map from one camera's space to another's. It is exactly the identity if they are the same. */
Affine camera_motion(const Camera *before, const Camera *after);

/* A perspective frame. `up` need only be off the line of sight. */
Affine frame_look(Vec3 eye, Vec3 target, Vec3 up);

/* Masses and widths are measured in a picture this wide, so that it looks the same at any size. */
#define NOMINAL_PIXELS 1024.0

typedef struct {
    int x, y, width, height; /* in pixels, from the bottom left */
} Box;

typedef struct View {
    Camera camera;
    int width, height; /* of the whole picture */
    Box window;        /* the part of it to draw */
    double scale;      /* pixels a unit of camera space; in perspective, at depth 1 */
    /* How many times as wide it will be shown. What is sized in pixels, such as the thinnest line,
     * is sized in those that are shown, so that the history can gain their detail. Strokes in
     * perspective are the exception: the history needs their depth in every frame. */
    double upsampling;
    double near, far;      /* the depths that are drawn */
    double clip;           /* 0, or the depth of a plane that cuts away all before it */
    double clearance;      /* from the eye to the nearest point of the subject */
    double fog;            /* thickness; 0 for none */
    double aperture;       /* the radius of the lens, which is focused on depth 1 */
    double jitter[2];      /* a sample pass is shifted by this many pixels, */
    double lens[2];        /* and seen from this point of the lens */
    const double *strokes; /* NULL, or for each state how many pixels its points may spread */
} View;

/* The whole picture, with no fog and no lens. */
View view_make(const Camera *camera, int width, int height);

static inline double view_pixels(const View *view) {
    return (double)view->window.width * view->window.height;
}

/* The part of the light that comes through the fog from this far away. */
double view_transmittance(const View *view, double distance);

/* Where something in camera space falls in the picture. */
typedef struct {
    Box box;     /* its pixels, counted from the corner of the view's window and clipped to it */
    double size; /* its longer side in pixels, unclipped; infinite across the near plane */
    double near, far; /* its depths */
} Footprint;
