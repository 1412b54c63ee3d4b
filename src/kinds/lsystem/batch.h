/* Uploads marks (capsules, triangles and instances of prototypes) and draws them, in batches of
 * bounded size. */
#pragma once

#include "gpu/programs.h"
#include "lines_layouts.h"
#include "render/method.h"

typedef enum {
    LINE_RECORD_CAPSULE,
    LINE_RECORD_TRIANGLE,
    LINE_RECORD_INSTANCE,
    LINE_RECORD_KINDS
} LineRecordKind;

typedef struct {
    ARRAY(Uint4) texels;
    int count;
    bool uploaded; /* the buffer holds the texels */
    Resource buffer;
    Slicer slicer;
} LineRecords;

/* Zero is an empty batch. */
typedef struct {
    Gpu *gpu;
    LinesPass pass;
    bool solid;
    int max_texels; /* of one kind of record */
    bool spilled;   /* some records have been drawn and forgotten */
    LineRecords records[LINE_RECORD_KINDS], strokes;
    Resource cells; /* see shaders/lines_raster.glsl */
} LineBatch;

/* Clears the pixel buffer, and sets the parameters for the next draws. The records stay. */
void line_batch_begin(LineBatch *batch, Gpu *gpu, const LinesPass *pass, bool solid);

/* Forgets all records and strokes. A batch to be `kept` for more sample passes may grow larger. */
void line_batch_clear(LineBatch *batch, bool kept);
void line_batch_free(LineBatch *batch);

/* Takes a LineMark or a LineInstance. If there is no room, those before it are drawn and forgotten.
 */
void line_batch_add(LineBatch *batch, LineRecordKind kind, const void *record);

/* Stores the strokes of a prototype, for its instances. Returns the first one's number, or -1 if
 * they do not fit. */
int line_batch_add_strokes(LineBatch *batch, const LineStroke *strokes, int count);

/* Draws the records that are held, and keeps them. */
void line_batch_draw(LineBatch *batch);

#define LINE_FILES "lines_layouts.h keys.glsl lines_normal.glsl "
#define LINE_MARK_FILES LINE_FILES "lines_mark.glsl "
#define LINE_RASTER_FILES LINE_MARK_FILES "lines_raster.glsl "

/* Each shader that works on marks is compiled in these four ways. */
typedef enum {
    VARIANT_LINES,
    VARIANT_FILLS,
    VARIANT_TUBES,
    VARIANT_LEAVES,
    LINE_VARIANTS
} LineVariant;

static inline LineVariant line_variant(bool solid, bool triangles) {
    return solid ? (triangles ? VARIANT_LEAVES : VARIANT_TUBES)
                 : (triangles ? VARIANT_FILLS : VARIANT_LINES);
}

extern const Program line_programs[];
