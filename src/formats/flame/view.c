/* A flame's size, tone mapping and camera, as settings. */
#include "base/color.h"
#include "formats/flame/flame.h"

#include <string.h>
#include <strings.h>

static const struct {
    SettingId id;
    const char *attribute;
} numbers[] = {{SETTING_BRIGHTNESS, "brightness"},
               {SETTING_GAMMA, "gamma"},
               {SETTING_GAMMA_THRESHOLD, "gamma_threshold"},
               {SETTING_VIBRANCY, "vibrancy"},
               {SETTING_HIGHLIGHT_POWER, "highlight_power"},
               {SETTING_SUPERSAMPLE, "supersample"},
               {SETTING_SUPERSAMPLE, "oversample"},
               {SETTING_FILTER, "filter"},
               {SETTING_ESTIMATOR_RADIUS, "estimator_radius"},
               {SETTING_ESTIMATOR_MINIMUM, "estimator_minimum"},
               {SETTING_ESTIMATOR_CURVE, "estimator_curve"}};

/* Stands in for no perspective where a lens is needed: the view's width over the eye's distance. */
static const double SLIGHT_PERSPECTIVE = 0.02;

const char *flame_setting_attribute(SettingId id) {
    for (int i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i].id == id)
            return numbers[i].attribute;
    return NULL;
}

/* A value past the setting's range is brought into it. */
static void number_set(Settings *settings, SettingId id, double value) {
    const Setting *setting = &setting_table[id];
    value = clamp(value, setting->low, setting->high);
    if (setting->type == TYPE_WHOLE)
        *(int *)settings_field(settings, id) = (int)value;
    else
        *(double *)settings_field(settings, id) = value + 0.0;
    settings_mark(settings, id);
}

static void point_set(Settings *settings, SettingId id, Vec3 point) {
    for (int axis = 0; axis < 3; axis++)
        ((Vec3 *)settings_field(settings, id))->at[axis] = clamp(point.at[axis], -1e50, 1e50) + 0.0;
    settings_mark(settings, id);
}

static bool tone_read(Flame *flame, Settings *settings) {
    const XmlElement *element = flame->element;
    settings->tone = TONE_FLAME;
    settings_mark(settings, SETTING_TONE);
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        double value = NAN;
        if (!flame_read_numbers(flame, element, numbers[i].attribute, &value, 1))
            return false;
        if (!isnan(value))
            number_set(settings, numbers[i].id, value);
    }
    const XmlAttribute *shape = xml_attribute(element, "filter_shape");
    if (shape &&
        !settings_set(settings, &flame->arena, SETTING_FILTER_SHAPE, shape->value, &(Error){0}))
        flame_warn(flame, shape->offset, "a Gaussian stands in for this filter");
    const XmlAttribute *mode = xml_attribute(element, "palette_mode");
    settings->palette_mode =
        mode && strcasecmp(mode->value, "linear") == 0 ? PALETTE_LINEAR : PALETTE_STEP;
    settings_mark(settings, SETTING_PALETTE_MODE);
    Vec3 background = {0};
    char color[8];
    if (!flame_read_numbers(flame, element, "background", background.at, 3))
        return false;
    color_format(color_from_srgb(vec_min(vec_max(background, vec(0, 0, 0)), vec(1, 1, 1))), color);
    return settings_set(settings, &flame->arena, SETTING_BACKGROUND, color, flame->error);
}

typedef struct {
    double size[2], center[2], scale, zoom, magnification, rotate, angle, quality;
    double yaw, pitch, perspective, height, dof;
} FlameCamera;

static bool camera_read(Flame *flame, FlameCamera *camera) {
    const XmlElement *element = flame->element;
    *camera = (FlameCamera){{100, 100}, .scale = 50, .magnification = 1, .quality = 1};
    const struct {
        const char *name;
        double *numbers;
        int count;
    } fields[] = {{"size", camera->size, 2},
                  {"center", camera->center, 2},
                  {"scale", &camera->scale, 1},
                  {"zoom", &camera->zoom, 1},
                  {"cam_zoom", &camera->magnification, 1},
                  {"rotate", &camera->rotate, 1},
                  {"angle", &camera->angle, 1},
                  {"quality", &camera->quality, 1},
                  {"cam_yaw", &camera->yaw, 1},
                  {"cam_pitch", &camera->pitch, 1},
                  {"cam_perspective", &camera->perspective, 1},
                  {"cam_persp", &camera->perspective, 1},
                  {"cam_zpos", &camera->height, 1},
                  {"cam_dof", &camera->dof, 1}};
    for (int i = 0; i < COUNT_OF(fields); i++)
        if (!flame_read_numbers(flame, element, fields[i].name, fields[i].numbers, fields[i].count))
            return false;
    if (!xml_attribute(element, "rotate"))
        camera->rotate = -camera->angle * 180 / PI;
    for (int i = 0; i < 2; i++)
        if (!((camera->size[i] = floor(camera->size[i])) >= 1 &&
              camera->size[i] <= PICTURE_MAX_SIDE))
            return flame_error(flame, xml_attribute(element, "size")->value_offset,
                               "a side of a picture is from 1 to the limit of %d pixels",
                               PICTURE_MAX_SIDE);
    camera->scale *= exp2(camera->zoom) * camera->magnification;
    return (camera->scale > 1e-30 && camera->scale < 1e30) ||
           flame_error(flame, element->offset,
                       "this flame's scale must be positive, and of sane size");
}

static void warp_set(Settings *settings, const Vec3 rows[3]) {
    for (int i = 0; i < 9; i++) {
        settings->warp[i] = clamp(rows[i / 3].at[i % 3], -1e50, 1e50) + 0.0;
        if (settings->warp[i] != (i % 4 == 0))
            settings_mark(settings, SETTING_WARP);
    }
}

/* The flame's camera turns by its yaw and pitch, divides by 1 less its perspective times the height
 * toward the eye, and only then takes away the center. So the view is off the axis, which a shear
 * makes up for. A negative perspective mirrors the height. */
static void spatial_camera_set(const FlameCamera *camera, Settings *settings) {
    double width = camera->size[0] / camera->scale, inverse = camera->perspective;
    Vec3 right = vec(cos(camera->yaw), 0, sin(camera->yaw)), ahead = vec(-right.z, 0, right.x);
    Vec3 up = vec_add_scaled(vec(0, sin(camera->pitch), 0), ahead, -cos(camera->pitch));
    Vec3 back = vec_cross(right, up), origin = vec(0, camera->height, 0);
    if (fabs(inverse) * width < SLIGHT_PERSPECTIVE && camera->dof != 0)
        inverse = SLIGHT_PERSPECTIVE / width;
    if (fabs(inverse) * width < 1e-4) {
        warp_set(settings, (Vec3[]){right, up, back});
        point_set(settings, SETTING_CENTER,
                  vec(camera->center[0], vec_dot(up, origin) - camera->center[1], 0));
        number_set(settings, SETTING_WIDTH, width);
        return;
    }
    Vec3 shift = vec_add_scaled(vec_scale(right, camera->center[0]), up, -camera->center[1]);
    Vec3 lean = vec_add_scaled(vec_scale(shift, inverse), back, inverse < 0 ? -2 : 0);
    Affine warp = affine_identity();
    for (int row = 0; row < 3; row++)
        warp.row[row] = vec_add_scaled(warp.row[row], back, lean.at[row]);
    warp_set(settings, warp.row);
    Vec3 target = vec_add(affine_apply(&warp, origin), shift);
    point_set(settings, SETTING_TARGET, target);
    point_set(settings, SETTING_EYE, vec_add_scaled(target, back, 1 / fabs(inverse)));
    point_set(settings, SETTING_UP, up);
    number_set(settings, SETTING_FOV,
               2 * atan(camera->size[1] / camera->scale * fabs(inverse) / 2) * 180 / PI);
    if (camera->dof != 0)
        number_set(settings, SETTING_APERTURE, APERTURE_PER_DOF * fabs(camera->dof));
}

bool flame_read_view(Flame *flame, Settings *settings, bool *upright) {
    FlameCamera camera;
    if (!tone_read(flame, settings) || !camera_read(flame, &camera))
        return false;
    settings_set_size(settings, (int)camera.size[0], (int)camera.size[1]);
    number_set(settings, SETTING_SPP, camera.quality * exp2(2 * camera.zoom));
    *upright = camera.pitch != 0 || camera.perspective != 0 || camera.dof != 0;
    if (*upright) {
        spatial_camera_set(&camera, settings);
    } else {
        Affine yaw = affine_rotation(vec(0, 0, 1), fmod(camera.yaw, 2 * PI) * 180 / PI);
        point_set(settings, SETTING_CENTER,
                  affine_apply_transpose(&yaw, vec(camera.center[0], -camera.center[1], 0)));
        number_set(settings, SETTING_WIDTH, camera.size[0] / camera.scale);
        camera.rotate -= fmod(camera.yaw, 2 * PI) * 180 / PI;
    }
    if (camera.rotate != 0)
        number_set(settings, SETTING_ROLL, fmod(camera.rotate, 360));
    return true;
}
