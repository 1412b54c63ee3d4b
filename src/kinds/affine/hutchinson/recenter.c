#include "kinds/affine/hutchinson/recenter.h"

#include "render/floats.h"

static Vec3 side_lengthened(Vec3 side, Vec3 fallback, double least) {
    double size = vec_length(side);
    return size < 1e-3 * least ? vec_scale(fallback, least)
                               : vec_scale(side, double_max(least / size, 1));
}

static Vec3 side_across(Vec3 side, Vec3 along) {
    return vec_add_scaled(side, along, -vec_dot(side, along));
}

/* This is `thickened` of hutchinson_raster.comp, in doubles. */
static void sides_thicken(Vec3 sides[3], double least) {
    int longest = 0;
    for (int i = 1; i < 3; i++)
        longest = vec_length(sides[i]) > vec_length(sides[longest]) ? i : longest;
    sides[longest] = side_lengthened(sides[longest], vec(1, 0, 0), least);
    Vec3 along = vec_unit(sides[longest]);
    Vec3 *b = &sides[longest == 1 ? 0 : 1], *c = &sides[longest == 2 ? 0 : 2];
    bool swaps = vec_length(side_across(*c, along)) > vec_length(side_across(*b, along));
    Vec3 *second = swaps ? c : b, *third = swaps ? b : c, across = side_across(*second, along);
    Vec3 perpendicular =
        fabs(along.z) < 0.9 ? vec(-along.y, along.x, 0) : vec(0, -along.z, along.y);
    Vec3 wide = side_lengthened(across, vec_unit(perpendicular), least);
    Vec3 normal = vec_unit(vec_cross(along, wide));
    Vec3 height = vec_scale(normal, vec_dot(*third, normal));
    *second = vec_add(*second, vec_sub(wide, across));
    *third = vec_add(*third, vec_sub(side_lengthened(height, normal, least), height));
}

/* The figure's sides as they are drawn, by the rules of the shader's `figure_draw`. */
static void sides_find(Vec3 sides[3], int figure, const Affine *map, const RasterPass *pass,
                       bool perspective) {
    double pixel_size = 1.0 / pass->scale, nearest = map->shift.z, size = 0;
    for (int i = 0; i < 3; i++) {
        Vec3 side = vec(map->row[0].at[i], map->row[1].at[i], map->row[2].at[i]);
        nearest -= fabs(side.z);
        size = double_max(vec_length(side), size);
        sides[i] = figure == FIGURE_DOT ? vec(0, 0, 0) : side;
    }
    if (perspective)
        pixel_size *= double_max(nearest, pass->near);
    size /= pixel_size;
    double least = figure != FIGURE_DOT ? clamp(0.02 * size, 0.5, pass->line_radius)
                   : size > 0           ? clamp(0.25 * size, 0.5, pass->dot_radius)
                                        : pass->dot_radius;
    sides_thicken(sides, least * pixel_size);
}

void raster_job_recenter(RasterJob *job, const Affine *map, const RasterPass *pass,
                         bool perspective) {
    Vec3 sides[3], center = vec(map->shift.x, map->shift.y, perspective ? map->shift.z : 0);
    sides_find(sides, job->figure, map, pass, perspective);
    double determinant = vec_dot(sides[0], vec_cross(sides[1], sides[2]));
    Affine to_figure;
    for (int i = 0; i < 3; i++) {
        Vec3 normal = vec_cross(sides[(i + 1) % 3], sides[(i + 2) % 3]);
        to_figure.row[i] = vec_scale(normal, 1 / determinant);
        to_figure.shift.at[i] = -vec_dot(to_figure.row[i], center);
    }
    /* Depth does not show in a flat view, so the camera slides along its axis to the point that is
     * nearest to the figure's center. */
    if (!perspective) {
        Vec3 axis = vec(to_figure.row[0].z, to_figure.row[1].z, to_figure.row[2].z);
        to_figure.shift = side_across(to_figure.shift, vec_unit(axis));
    }
    Vec3 eye = to_figure.shift;
    rows_store(job->rows, &to_figure);
    job->low = float4_make(vec_sub(vec(-1, -1, -1), eye), vec_dot(eye, eye) - 1);
    job->high = float4_make(vec_sub(vec(1, 1, 1), eye), -(eye.x + eye.y));
}
