#include "app/film/projection.h"

enum { FACES = 6 };

/* The tangent of half a face's field of view; a cube's own is 1. */
static const double FACE_HALF_WIDTH = 1.4;

/* Each face's right, up and forward, in camera space. */
static const Affine faces[FACES] = {
    {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}},  {{{{0, 0, -1}}, {{0, 1, 0}}, {{1, 0, 0}}}},
    {{{{0, 0, 1}}, {{0, 1, 0}}, {{-1, 0, 0}}}}, {{{{1, 0, 0}}, {{0, 0, -1}}, {{0, 1, 0}}}},
    {{{{1, 0, 0}}, {{0, 0, 1}}, {{0, -1, 0}}}}, {{{{-1, 0, 0}}, {{0, 1, 0}}, {{0, 0, -1}}}}};

const char *projection_name(Projection projection) {
    static const char *const names[] = {[PROJECTION_PLAIN] = "plain",
                                        [PROJECTION_EQUIRECT] = "equirect",
                                        [PROJECTION_DOME] = "dome"};
    return names[projection];
}

int projection_face_count(Projection projection) {
    return projection == PROJECTION_PLAIN ? 1 : projection == PROJECTION_DOME ? FACES - 1 : FACES;
}

/* The middle of a face, where its pixels are widest, has as many pixels per radian as the
 * picture. */
int projection_face_side(Projection projection, int width, int height) {
    double across = projection == PROJECTION_DOME ? int_min(width, height) : width / 2.0;
    return (int)ceil(2 * FACE_HALF_WIDTH * across / PI);
}

Camera projection_face_camera(const Camera *camera, int face) {
    return (Camera){affine_compose(&faces[face], &camera->frame), true,
                    2 * atan(FACE_HALF_WIDTH) * 180 / PI};
}

/* Equirectangular: longitude across and latitude up. Dome: the angle from the line of sight grows
 * with the distance from the middle, to a right angle at the rim. */
static bool pixel_direction(Projection projection, const LinearImage *picture, int x, int y,
                            Vec3 *direction) {
    double right = x + 0.5 - picture->width / 2.0, up = y + 0.5 - picture->height / 2.0;
    if (projection != PROJECTION_DOME) {
        double longitude = 2 * PI * right / picture->width, latitude = PI * up / picture->height;
        *direction =
            vec(cos(latitude) * sin(longitude), sin(latitude), cos(latitude) * cos(longitude));
        return true;
    }
    double angle = PI * hypot(right, up) / int_min(picture->width, picture->height);
    *direction = vec_add_scaled(vec(0, 0, cos(angle)), vec_unit(vec(right, up, 0)), sin(angle));
    return angle <= PI / 2;
}

bool projection_covers(Projection projection, const LinearImage *picture, int x, int y) {
    return projection != PROJECTION_DOME || pixel_direction(projection, picture, x, y, &(Vec3){0});
}

/* Falls smoothly to 0 at the face's edges. */
static double face_weight(int face, Vec3 direction) {
    Vec3 seen = vec_abs(affine_apply_linear(&faces[face], direction));
    double reach = FACE_HALF_WIDTH * vec_dot(faces[face].row[2], direction);
    if (seen.x >= reach || seen.y >= reach)
        return 0;
    double weight = (1 - seen.x / reach) * (1 - seen.y / reach);
    return weight * weight;
}

static void linear_image_sample(const LinearImage *image, double x, double y, double weight,
                                float *sum) {
    x = clamp(x - 0.5, 0, image->width - 1);
    y = clamp(y - 0.5, 0, image->height - 1);
    for (int corner = 0; corner < 4; corner++) {
        int column = (int)x + corner % 2, row = (int)y + corner / 2;
        float share = (float)(weight * (1 - fabs(column - x)) * (1 - fabs(row - y)));
        for (size_t i = 0; i < 4 && column < image->width && row < image->height; i++)
            sum[i] += share * image->pixels[4 * (size_t)(row * image->width + column) + i];
    }
}

void projection_add_face(Projection projection, int face, const LinearImage *view, double weight,
                         LinearImage *picture) {
    float *sum = picture->pixels;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++, sum += 4) {
            Vec3 direction;
            bool shown = pixel_direction(projection, picture, x, y, &direction);
            double own = shown ? face_weight(face, direction) : 0, total = 0;
            if (own == 0)
                continue;
            for (int other = 0; other < FACES; other++)
                total += face_weight(other, direction);
            Vec3 seen = affine_apply_linear(&faces[face], direction);
            seen = vec_scale(seen, 0.5 / (FACE_HALF_WIDTH * seen.z));
            linear_image_sample(view, (0.5 + seen.x) * view->width, (0.5 + seen.y) * view->height,
                                weight * own / total, sum);
        }
    }
}
