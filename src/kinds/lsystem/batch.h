/* Marks on their way to the device, in batches of bounded size. */
#pragma once

#include "gpu/programs.h"
#include "lines_layouts.h"
#include "render/method.h"

typedef enum { RECORD_CAPSULE, RECORD_TRIANGLE, RECORD_COPY, RECORD_KINDS } RecordKind;

typedef struct {
    ARRAY(Uint4) texels;
    int count;
    bool sent; /* the buffer holds the texels */
    Resource buffer;
    Slicer slicer;
} Records;

/* Zero is an empty batch. */
typedef struct {
    Gpu *gpu;
    LinesPass pass;
    bool solid;
    int most_texels; /* of one kind of record */
    bool spilled;    /* some records have been drawn and forgotten */
    Records records[RECORD_KINDS], strokes;
    Resource cells; /* see shaders/lines_draw.comp */
} Batch;

/* Clears the cells, to be drawn with these parameters. The records stay. */
void batch_aim(Batch *batch, Gpu *gpu, const LinesPass *pass, bool solid);

/* Forgets all records and strokes. A batch to be `kept` for more takes may grow larger. */
void batch_empty(Batch *batch, bool kept);
void batch_free(Batch *batch);

/* Takes a LineMark or a LineCopy. If there is no room, those before it are drawn and forgotten. */
void batch_add(Batch *batch, RecordKind kind, const void *record);

/* Stores the strokes of a stamp, for copies. Returns the first one's number, or -1 if they do not
 * fit. */
int batch_add_strokes(Batch *batch, const LineStroke *strokes, int count);

/* Draws the records that are held, and keeps them. */
void batch_draw(Batch *batch);

#define LINE_FILES "lines_layouts.h keys.glsl lines_normal.glsl "
extern const Program line_programs[];
