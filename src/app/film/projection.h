/* Pictures of everything around the eye, put together from six perspective views.
 *
 * The views are the faces of a cube, widened so that they overlap. Solids are lit from beside the
 * camera, so faces disagree about the light, and each fades into its neighbours. */
#pragma once

#include "render/view.h"

typedef enum { PROJECTION_PLAIN, PROJECTION_EQUIRECT, PROJECTION_DOME } Projection;

/* A picture in linear light: four floats a pixel, bottom row first. */
typedef struct {
    float *pixels;
    int width, height;
} LinearImage;

/* The value of --projection that selects it. */
const char *projection_name(Projection projection);

/* How many views a picture needs, and their side in pixels. */
int projection_face_count(Projection projection);
int projection_face_side(Projection projection, int width, int height);

/* Face 0 looks where the camera does. */
Camera projection_face_camera(const Camera *camera, int face);

/* Adds `weight` times the face's share of each pixel to the picture. */
void projection_add_face(Projection projection, int face, const LinearImage *view, double weight,
                         LinearImage *picture);

/* Whether a pixel shows any direction; those outside a dome's circle do not. */
bool projection_covers(Projection projection, const LinearImage *picture, int x, int y);
