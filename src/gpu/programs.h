/* Every shader variant, and its source. Needs no context. */
#pragma once

#include "base/text.h"

enum { SPLAT_TILED = 1, SPLAT_SPARSE = 2, SPLAT_PERSPECTIVE = 4, SPLAT_KINDS = 8 };

typedef enum {
    PROGRAM_POOL,
    PROGRAM_GATHER,
    PROGRAM_SPLAT, /* plus any of the SPLAT_ bits */
    PROGRAM_SPLAT_LAST = PROGRAM_SPLAT + SPLAT_KINDS - 1,
    PROGRAM_NEAREST,
    PROGRAM_NEAREST_STROKED,
    PROGRAM_KEYS_FARTHEST,
    PROGRAM_KEYS_UNPACK,
    PROGRAM_SHADE,
    PROGRAM_SHADE_NORMALS,
    PROGRAM_SHADE_TILE,
    PROGRAM_SHADE_NORMALS_TILE,
    PROGRAM_REPROJECT,
    PROGRAM_RAYS,
    PROGRAM_ESCAPE_2D,
    PROGRAM_ESCAPE_3D,
    PROGRAM_ESCAPE_SIMILAR_2D,
    PROGRAM_ESCAPE_SIMILAR_3D,
    PROGRAM_ESCAPE_SHALLOW,
    PROGRAM_ESCAPE_TONE,
    PROGRAM_OVER,
    PROGRAM_NORMALIZE,
    PROGRAM_TONE,
    PROGRAM_STAMP_FIGURES,
    PROGRAM_STAMP_FIGURES_3D,
    PROGRAM_STAMP_VAST,
    PROGRAM_STAMP_VAST_3D,
    PROGRAM_STAMP_MARKS,
    PROGRAM_STAMP_MARKS_3D,
    PROGRAM_COVER,
    PROGRAM_COVER_RESOLVE,
    PROGRAM_BLOOM_GATHER,
    PROGRAM_BLOOM_BLUR,
    PROGRAM_FINISH_8,
    PROGRAM_FINISH_16,
    PROGRAM_ORBIT,
    PROGRAM_ORBIT_PERTURBED,
    PROGRAM_RELIEF,
    PROGRAM_WEAVE,
    PROGRAM_WALK,
    PROGRAM_SWARM,
    PROGRAM_LINES,
    PROGRAM_FILLS,
    PROGRAM_LINES_UNPACK,
    PROGRAM_TUBES,
    PROGRAM_LEAVES,
    PROGRAM_TUBES_UNPACK,
    PROGRAM_PRESENT,
    PROGRAM_OVERLAY,
    PROGRAM_COUNT
} ProgramId;

typedef enum { STAGE_COMPUTE, STAGE_VERTEX, STAGE_FRAGMENT, STAGE_COUNT } Stage;

const char *program_name(ProgramId id);

/* Appends the whole source of a stage: the variant's definitions, shaders/layouts.h,
 * shaders/common.glsl and its own files. False if the program has no such stage. */
bool program_source(ProgramId id, Stage stage, int lanes, Text *source);

/* Likewise with the macro SUPPLEMENTED defined, and this text, unless NULL, after the files. */
bool program_source_supplemented(ProgramId id, Stage stage, int lanes, const char *supplement,
                                 Text *source);
