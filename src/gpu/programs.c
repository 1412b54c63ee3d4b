#include "gpu/programs.h"

#include "base/embedded.h"

#include <assert.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *files;       /* joined in this order */
    const char *definitions; /* macros to define */
    bool draws;              /* has vertex and fragment stages, told apart by the macro VERTEX */
} Variant;

#define ESCAPE_FILES "escape_layouts.h escape_node.glsl descent.glsl escape.comp"

#define STAMP_FILES "hutchinson_layouts.h keys.glsl hutchinson_stamp.comp"

#define LINE_FILES "lines_layouts.h keys.glsl lines_normal.glsl "

static const Variant variants[PROGRAM_COUNT] = {
    [PROGRAM_POOL] = {"pool", "pool.comp", ""},
    [PROGRAM_GATHER] = {"gather", "gather.comp", ""},
    [PROGRAM_SPLAT] = {"splat", "job.glsl splat.comp", ""},
    [PROGRAM_SPLAT + SPLAT_TILED] = {"splat-tiled", "job.glsl splat.comp", "TILED"},
    [PROGRAM_SPLAT + SPLAT_SPARSE] = {"splat-sparse", "job.glsl splat.comp", "SPARSE"},
    [PROGRAM_SPLAT + SPLAT_TILED +
        SPLAT_SPARSE] = {"splat-tiled-sparse", "job.glsl splat.comp", "TILED SPARSE"},
    [PROGRAM_SPLAT +
        SPLAT_PERSPECTIVE] = {"splat-perspective", "job.glsl splat.comp", "PERSPECTIVE"},
    [PROGRAM_SPLAT + SPLAT_TILED + SPLAT_PERSPECTIVE] = {"splat-tiled-perspective",
                                                         "job.glsl splat.comp",
                                                         "TILED PERSPECTIVE"},
    [PROGRAM_SPLAT + SPLAT_SPARSE + SPLAT_PERSPECTIVE] = {"splat-sparse-perspective",
                                                          "job.glsl splat.comp",
                                                          "SPARSE PERSPECTIVE"},
    [PROGRAM_SPLAT + SPLAT_TILED + SPLAT_SPARSE +
        SPLAT_PERSPECTIVE] = {"splat-tiled-sparse-perspective", "job.glsl splat.comp",
                              "TILED SPARSE PERSPECTIVE"},
    [PROGRAM_NEAREST] = {"nearest", "job.glsl keys.glsl nearest.comp", "PERSPECTIVE"},
    [PROGRAM_NEAREST_STROKED] = {"nearest-stroked", "job.glsl keys.glsl nearest.comp",
                                 "PERSPECTIVE STROKED"},
    [PROGRAM_KEYS_FARTHEST] = {"keys-farthest", "keys.glsl keys.comp", "FARTHEST"},
    [PROGRAM_KEYS_UNPACK] = {"keys-unpack", "keys.glsl keys.comp", ""},
    [PROGRAM_SHADE] = {"shade", "shade.comp", ""},
    [PROGRAM_SHADE_NORMALS] = {"shade-normals", "shade.comp", "NORMALS"},
    [PROGRAM_SHADE_TILE] = {"shade-tile", "shade.comp", "TILE"},
    [PROGRAM_SHADE_NORMALS_TILE] = {"shade-normals-tile", "shade.comp", "NORMALS TILE"},
    [PROGRAM_REPROJECT] = {"reproject", "reproject.comp", ""},
    [PROGRAM_RAYS] = {"rays", "escape_layouts.h keys.glsl ray_node.glsl descent.glsl rays.comp",
                      ""},
    [PROGRAM_ESCAPE_2D] = {"escape-2d", ESCAPE_FILES, ""},
    [PROGRAM_ESCAPE_3D] = {"escape-3d", ESCAPE_FILES, "SLICE"},
    [PROGRAM_ESCAPE_SIMILAR_2D] = {"escape-similar-2d", ESCAPE_FILES, "SIMILAR"},
    [PROGRAM_ESCAPE_SIMILAR_3D] = {"escape-similar-3d", ESCAPE_FILES, "SIMILAR SLICE"},
    [PROGRAM_ESCAPE_SHALLOW] = {"escape-shallow", ESCAPE_FILES, "SIMILAR SHALLOW"},
    [PROGRAM_ESCAPE_TONE] = {"escape-tone", "escape_layouts.h escape_tone.comp", ""},
    [PROGRAM_OVER] = {"over", "over.comp", ""},
    [PROGRAM_NORMALIZE] = {"normalize", "normalize.comp", ""},
    [PROGRAM_TONE] = {"tone", "tone.comp", ""},
    [PROGRAM_STAMP_FIGURES] = {"stamp-figures", STAMP_FILES, ""},
    [PROGRAM_STAMP_FIGURES_3D] = {"stamp-figures-3d", STAMP_FILES, "PERSPECTIVE"},
    [PROGRAM_STAMP_VAST] = {"stamp-vast", STAMP_FILES, "PRECISE"},
    [PROGRAM_STAMP_VAST_3D] = {"stamp-vast-3d", STAMP_FILES, "PRECISE PERSPECTIVE"},
    [PROGRAM_STAMP_MARKS] = {"stamp-marks", STAMP_FILES, "MARKS"},
    [PROGRAM_STAMP_MARKS_3D] = {"stamp-marks-3d", STAMP_FILES, "MARKS PERSPECTIVE"},
    [PROGRAM_COVER] = {"cover", "hutchinson_layouts.h hutchinson_cover.comp", ""},
    [PROGRAM_COVER_RESOLVE] = {"cover-resolve", "hutchinson_layouts.h hutchinson_cover.comp",
                               "RESOLVE"},
    [PROGRAM_BLOOM_GATHER] = {"bloom-gather", "bloom.comp", "GATHER"},
    [PROGRAM_BLOOM_BLUR] = {"bloom-blur", "bloom.comp", ""},
    [PROGRAM_FINISH_8] = {"finish-8", "finish.comp", ""},
    [PROGRAM_FINISH_16] = {"finish-16", "finish.comp", "DEEP"},
    [PROGRAM_ORBIT] = {"orbit", "complex_layouts.h complex_lattice.glsl complex_orbit.comp", ""},
    [PROGRAM_ORBIT_PERTURBED] = {"orbit-perturbed",
                                 "complex_layouts.h complex_lattice.glsl complex_orbit.comp",
                                 "PERTURBED"},
    [PROGRAM_RELIEF] = {"relief", "complex_layouts.h complex_lattice.glsl complex_relief.comp", ""},
    [PROGRAM_WEAVE] = {"weave", "complex_layouts.h complex_weave.comp", ""},
    [PROGRAM_WALK] = {"walk", "complex_layouts.h complex_walk.comp", ""},
    [PROGRAM_SWARM] = {"formula-walk", "formula_layouts.h formula_functions.glsl formula_walk.comp",
                       ""},
    [PROGRAM_LINES] = {"lines", LINE_FILES "lines_draw.comp", ""},
    [PROGRAM_FILLS] = {"fills", LINE_FILES "lines_draw.comp", "TRIANGLES"},
    [PROGRAM_LINES_UNPACK] = {"lines-unpack", LINE_FILES "lines_unpack.comp", ""},
    [PROGRAM_TUBES] = {"tubes", LINE_FILES "lines_draw.comp", "SOLID"},
    [PROGRAM_LEAVES] = {"leaves", LINE_FILES "lines_draw.comp", "SOLID TRIANGLES"},
    [PROGRAM_TUBES_UNPACK] = {"tubes-unpack", LINE_FILES "lines_unpack.comp", "SOLID"},
    [PROGRAM_PRESENT] = {"present", "present.glsl", "", true},
    [PROGRAM_OVERLAY] = {"overlay", "overlay.glsl", "", true},
};

const char *program_name(ProgramId id) {
    return variants[id].name;
}

/* Steps through words between spaces; returns the length of the next, or 0. */
static int word_next(const char **at, int length) {
    *at += length;
    *at += strspn(*at, " ");
    return (int)strcspn(*at, " ");
}

static void source_add_files(Text *source, const char *names) {
    for (int length = 0; (length = word_next(&names, length));) {
        const Embedded *file = embedded_shaders;
        while (file->name &&
               (strncmp(file->name, names, (size_t)length) != 0 || file->name[length] != '\0'))
            file++;
        assert(file->name);
        text_printf(source, "#line 1 %d\n%s", (int)(file - embedded_shaders), file->text);
    }
}

bool program_source(ProgramId id, Stage stage, int lanes, Text *source) {
    return program_source_supplemented(id, stage, lanes, NULL, source);
}

bool program_source_supplemented(ProgramId id, Stage stage, int lanes, const char *supplement,
                                 Text *source) {
    const Variant *variant = &variants[id];
    if (variant->draws == (stage == STAGE_COMPUTE))
        return false;
    text_printf(source, "#version 430 core\n#define GLSL\n#define LANES %d\n%s", lanes,
                stage == STAGE_VERTEX    ? "#define VERTEX\n"
                : stage == STAGE_COMPUTE ? "#define COMPUTE\n"
                                         : "");
    if (supplement)
        text_printf(source, "#define SUPPLEMENTED\n");
    const char *macro = variant->definitions;
    for (int length = 0; (length = word_next(&macro, length));)
        text_printf(source, "#define %.*s\n", length, macro);
    source_add_files(source, "layouts.h common.glsl");
    source_add_files(source, variant->files);
    if (supplement)
        text_printf(source, "%s", supplement);
    return true;
}
