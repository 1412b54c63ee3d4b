#include "render/light/environment.h"

#include "render/floats.h"

static Float4 traits_make(const Material *material, const double usual[TRAIT_COUNT]) {
    Float4 traits;
    for (int i = 0; i < TRAIT_COUNT; i++)
        traits.raw[i] = (float)(material->given >> i & 1 ? material->traits[i] : usual[i]);
    return traits;
}

static void materials_upload(LightTables *tables, Gpu *gpu, const Scene *scene) {
    const Settings *settings = &scene->settings;
    const Materials *materials = &scene->model->materials;
    const double usual[] = {settings->roughness, settings->metal, settings->emission,
                            settings->translucency};
    const double matte[TRAIT_COUNT] = {[TRAIT_ROUGHNESS] = 1};
    Float4(*texels)[MATERIAL_TEXELS] = tables->material_texels;
    _Static_assert(MATERIAL_GROUND == MAX_MATERIALS + 1, "the ground's follows the model's");
    for (int i = 0; i <= MATERIAL_GROUND; i++) {
        bool ground = i == MATERIAL_GROUND;
        const Material *material = ground ? &materials->ground : &materials->items[i];
        texels[i][0] =
            float4_make(material->has_color ? material->color : scene->lighting.sky.ground,
                        ground || material->has_color);
        texels[i][1] = traits_make(material, ground ? matte : usual);
        tables->glossy |=
            texels[i][1].raw[TRAIT_ROUGHNESS] < 1 || texels[i][1].raw[TRAIT_METAL] > 0;
    }
    buffer_upload(gpu, &tables->materials, GL_RGBA32F, texels, sizeof tables->material_texels);
}

static void sky_upload(LightTables *tables, Gpu *gpu, const Sky *sky) {
    static const float black[4] = {0};
    int side = sky->light_map ? SKY_MAP_SIDE : 1;
    image_reserve(gpu, &tables->light_map, GL_RGBA32F, side, side);
    image_upload(gpu, &tables->light_map, GL_RGBA, GL_FLOAT,
                 sky->light_map ? sky->light_map[0] : black);
    if (!sky->panorama.pixels || resource_reclaim(gpu, &tables->panorama, sky->serial))
        return;
    image_reserve(gpu, &tables->panorama, GL_RGBA32F, sky->panorama.width, sky->panorama.height);
    image_upload(gpu, &tables->panorama, GL_RGB, GL_FLOAT, sky->panorama.pixels);
    tables->panorama.content = sky->serial;
}

/* A shader may fetch from a table that it has no use for, so none is left empty. */
static void table_upload(Gpu *gpu, Resource *table, GLenum format, const void *items,
                         size_t bytes) {
    static const OccluderRecord nothing;
    buffer_upload(gpu, table, format, bytes ? items : &nothing, bytes ? bytes : sizeof nothing);
}

static void tree_upload(LightTables *tables, Gpu *gpu, const OccluderTree *tree) {
    table_upload(gpu, &tables->nodes, GL_RGBA32UI, tree->nodes.items,
                 sizeof(Uint4) * (size_t)tree->nodes.count);
    table_upload(gpu, &tables->occluders, GL_RGBA32UI, tree->records.items,
                 sizeof(OccluderRecord) * (size_t)tree->records.count);
    if (!tables->tree || tree->voxels != tables->uploaded_voxels ||
        tree->voxel_count != tables->uploaded_voxel_count)
        table_upload(gpu, &tables->voxels, GL_R8UI, tree->voxels, (size_t)tree->voxel_count);
    tables->uploaded_voxels = tree->voxels;
    tables->uploaded_voxel_count = tree->voxel_count;
    tables->tree = tree;
}

static bool tree_is_current(const LightTables *tables, const OccluderRequest *request,
                            const Scene *scene) {
    if (!tables->tree || tables->tree_hurried > request->hurried)
        return false;
    const View *made = &tables->tree_view, *view = request->view;
    Affine motion = camera_motion(&made->camera, &view->camera);
    return tables->tree->fixed ||
           (affine_is_identity(&motion) && made->scale == view->scale &&
            made->width == view->width && made->height == view->height &&
            tables->tree_budget == request->budget &&
            tables->tree_base.log_scale == scene->base.log_scale &&
            vec_distance(tables->tree_base.to_model.shift, scene->base.to_model.shift) == 0);
}

void light_tables_update(LightTables *tables, const RenderContext *context,
                         const OccluderRequest *request) {
    const Scene *scene = context->scene;
    const Camera *camera = &request->view->camera;
    if (!tables->tree) {
        materials_upload(tables, context->gpu, scene);
        sky_upload(tables, context->gpu, &scene->lighting.sky);
        image_reserve(context->gpu, &tables->no_cells, GL_RGBA32UI, 1, 1);
    }
    if (!tree_is_current(tables, request, scene)) {
        tree_upload(tables, context->gpu,
                    scene->model->kind->occluders(scene, request, &tables->own_tree));
        tables->tree_view = *request->view;
        tables->tree_base = scene->base;
        tables->tree_budget = request->budget;
        tables->tree_hurried = request->hurried;
    }
    tables->surroundings = surroundings_find(scene, camera);
    tables->to_tree = tables->tree->fixed
                          ? camera_motion(camera, &(Camera){tables->tree->from_base})
                          : affine_identity();
}

void light_tables_free(LightTables *tables) {
    Resource *resources[] = {&tables->materials, &tables->light_map, &tables->panorama,
                             &tables->nodes,     &tables->occluders, &tables->voxels,
                             &tables->no_cells};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    occluders_free(&tables->own_tree);
}

Environment environment_make(const LightTables *tables, const Scene *scene, const View *view) {
    const Lighting *lighting = &scene->lighting;
    const Sky *sky = &lighting->sky;
    const Vec3 *axes = tables->surroundings.axes;
    double shining = vec_length(lighting->sun) > 0;
    Vec3 sun = shining > 0 ? tables->surroundings.sun : axes[1];
    return (Environment){
        .axes = {float4_make(axes[0], 0), float4_make(axes[1], 0), float4_make(axes[2], 0)},
        .sun = float4_make(sun, sin_degrees(scene->settings.sun_size / 2)),
        .sun_color = float4_make(vec_scale(sky->sun_color, shining), sky->shows_sun),
        .zenith = float4_make(sky->zenith, 0),
        .horizon = float4_make(sky->horizon, 0),
        .nadir = float4_make(sky->nadir, 0),
        .glow = float4_make(vec_scale(sky->glow, shining), 0),
        .sky_mean = float4_make(sky->mean, lighting->open_luminance),
        .eye = float4_make(
            vec(view->lens[0], view->lens[1], clamp(tables->surroundings.eye_height, -1, NO_DEPTH)),
            view->fog)};
}
