/* One view that goes into a frame: a face of the projection, at one moment of the open shutter. */
#pragma once

#include "app/film/projection.h"
#include "render/renderer.h"

typedef struct {
    int width, height;
    int bits; /* 8 or 16 a channel */
    Projection projection;
    double shutter; /* in seconds */
    int subframes;  /* 1 if the shutter is 0 */
    bool live;      /* see preview.h */
} FrameFormat;

typedef struct {
    Camera camera; /* the film's, before it is turned to the face */
    int face, subframe;
    Exposure
        *exposure; /* as in a RenderRequest; with NULL, that of the renderer's last view is kept */
} FrameView;

/* The pixels of each view. */
Box frame_view_window(const FrameFormat *format);

/* Whether a view is past the device's buffers, and so is drawn in tiles. */
bool frame_view_is_tiled(const Gpu *gpu, const FrameFormat *format);

/* Returns the number of samples. The view goes into `pixels`, unless that is NULL. A view that is
 * not tiled stays in the renderer's picture too. Of one that is, without `pixels`, only enough is
 * drawn to find the exposure. An interrupt (signals.h) cuts it short. */
double frame_view_draw(Renderer *renderer, const FrameFormat *format, const FrameView *frame_view,
                       float *pixels);

/* Under the world's light, call this before the faces of a panorama. It adapts the exposure to all
 * of them together. */
void frame_view_meter_faces(Renderer *renderer, const FrameFormat *format, const Camera *camera);
