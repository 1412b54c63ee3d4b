#include "base/color.h"
#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"
#include "model/palette/palette.h"
#include "support/marked.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define HALF "<xform weight='1' coefs='.5 0 0 .5 0 0' linear='1'/>"
/* Keeps a flame from becoming an affine model. */
#define CURVED "<xform weight='1' swirl='1'/>"

/* The point at which transforms are tried, in the flame's own axes. */
static const double X = 0.3, Y = -0.7, Z = 0.4;

static Model flame_from(const char *attributes, const char *children) {
    Text text = {0};
    text_printf(&text, "<flame %s>%s</flame>", attributes, children);
    Model model = model_from(text.bytes, NULL);
    text_free(&text);
    return model;
}

static Vec3 first_image(const Model *model) {
    assert_non_null(model_formulas(model));
    return formula_system_apply(model_formulas(model), 0, vec(X, Y, Z), &(Random){0});
}

static Model xform_from(const char *of_flame, const char *of_xform) {
    Text children = {0};
    text_printf(&children, "<xform weight='1' %s/>" CURVED, of_xform);
    Model model = flame_from(of_flame, children.bytes);
    text_free(&children);
    return model;
}

static Vec3 image_of(const char *of_flame, const char *of_xform) {
    Model model = xform_from(of_flame, of_xform);
    Vec3 image = first_image(&model);
    model_free(&model);
    return image;
}

static Vec3 drawn_at(const Model *model, Vec3 point) {
    return code_apply(&model_formulas(model)->final, point, &(Random){0});
}

static void test_order_within_a_transform(void **state) {
    (void)state;
    double u = X + 3 * Y + 5, v = 2 * X + 4 * Y + 6;
    assert_point(image_of("", "coefs='1 2 3 4 5 6' linear='1'"), u, v, 0);
    assert_point(image_of("", "post='0 1 2 0 1 0' sinusoidal='2' linear='.5' coefs='1 2 3 4 5 6'"),
                 2 * (2 * sin(v) + v / 2) + 1, 2 * sin(u) + u / 2, 0);
    assert_point(image_of("", "post_sinusoidal='3' linear='2' pre_sinusoidal='.5'"),
                 3 * sin(sin(X)), 3 * sin(sin(Y)), 0);
    assert_point(image_of("", "post='1 0 0 1 7 8'"), 7, 8, 0);
    /* This variation takes its parameters from the coefficients. */
    assert_point(image_of("", "coefs='1 2 3 4 5 6' popcorn='1'"), u + 5 * sin(tan(3 * v)),
                 v + 6 * sin(tan(3 * u)), 0);
}

static void test_dialects(void **state) {
    (void)state;
    static const char *const same[][2] = {
        {"var1='1'", "sinusoidal='1'"},
        {"var='.5 0 2'", "linear='.5' spherical='2'"},
        {"linear3D='2' flatten='1' name='leaf' var_color='1'", "linear='2'"},
        {"Mobius='1' Re_A='1' Im_B='2' Mobius_Re_D='3'",
         "mobius='1' mobius_re_a='1' mobius_im_b='2' mobius_re_d='3'"},
        {"bubble='1' bubble#1#='2'", "bubble='3'"},
        {"curl='1' curl_c1='0' curl#1#='1' curl#1#_c1='0'", "linear='2'"},
        {"linear='2' sinusoidal='1' sinusoidal_fx_priority='-1'", "linear='2' pre_sinusoidal='1'"},
        {"linear='2' sinusoidal='1' sinusoidal_fx_priority='1'", "linear='2' post_sinusoidal='1'"},
        {"linear='1' material='0' mod_gamma='.5' wfield_type='NONE' yzCoefs='1 0 0 1 0 0'",
         "linear='1'"},
        {"linear='1' julian='0' julian_power='5' unheard='0' unheard_size='3'", "linear='1'"},
    };
    for (int i = 0; i < COUNT_OF(same); i++)
        if (!(vec_distance(image_of("", same[i][0]), image_of("", same[i][1])) < 1e-12))
            fail_msg("%s is not %s", same[i][0], same[i][1]);
    Model model = flame_from("", "<layer><xform weight='1'><variationGroup jwf_sinusoidal='2'/>"
                                 "</xform></layer><edit><xform weight='1' unheard='1'/></edit>");
    assert_point(first_image(&model), 2 * sin(X), 2 * sin(Y), 0);
    assert_int_equal(model.words->named_count, 1);
    model_free(&model);
}

static void test_who_passes_z_on(void **state) {
    (void)state;
    static const char xform[] = "linear='2' ztranslate='1'";
    assert_near(image_of("", xform).z, 1);
    assert_near(image_of("new_linear='1'", xform).z, 1 + 2 * Z);
    assert_near(image_of("preserve_z='1'", xform).z, 1 + 2 * Z);
    assert_near(image_of("version='EMBER-1.0'", xform).z, 1 + 2 * Z);
    assert_near(image_of("", "linear3D='2' ztranslate='1'").z, 1 + 2 * Z);
    assert_near(image_of("", "linear3D='2' ztranslate='1' flatten='1'").z, 0);
}

static void assert_statements(const char *children, const char *expected) {
    Model model = flame_from("", children);
    if (!strstr(model.statements.text, expected))
        fail_msg("no \"%s\" in\n%s", expected, model.statements.text);
    model_free(&model);
}

/* A row belongs to the transform that was applied last. */
static void test_xaos(void **state) {
    (void)state;
    assert_statements("<xform weight='1' swirl='1' chaos='0 2 '/>"
                      "<finalxform linear='1'/>"
                      "<xform weight='2' swirl='1' chaos='-3 0 0 9'/>"
                      "<xform weight='4' swirl='1' chaos='0 2 1'/>",
                      "  s1 -> s2 : f2 4\n  s1 -> s1 : f3 4\n  s2 -> s1 : f1 3\n}");
    static const struct {
        const char *children;
        int maps, states;
    } cases[] = {
        {"<xform weight='1' swirl='1' chaos='1 1'/>" CURVED, 2, 1},
        {"<xform weight='0' unheard='1' chaos='0 0'/>" CURVED, 1, 1},
        /* Nothing leads back to the first. */
        {"<xform weight='1' swirl='1'/><xform weight='1' swirl='1' chaos='0'/>", 1, 1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = flame_from("", cases[i].children);
        assert_int_equal(model.words->named_count, cases[i].maps);
        assert_int_equal(model.words->state_count, cases[i].states);
        model_free(&model);
    }
    Model model = flame_from("", CURVED "<xform weight='3' swirl='1'/>");
    assert_near(model.words->edges[1].weight / model.words->edges[0].weight, 3);
    model_free(&model);
}

static void test_final_transform(void **state) {
    (void)state;
    Model model = flame_from("", CURVED "<finalxform coefs='2 0 0 1 0 0' sinusoidal='1' "
                                        "post='1 0 0 1 0 3' color='.8' color_speed='.25'/>");
    assert_point(drawn_at(&model, vec(X, Y, 0)), sin(2 * X), -(sin(Y) + 3), 0);
    ColorBlend blend = formula_system_final_color(model_formulas(&model));
    assert_near(blend.position, 0.8);
    assert_near(blend.speed, 0.25);
    model_free(&model);
    model = flame_from("", CURVED "<finalxform enabled='0' sinusoidal='1'/>");
    assert_point(drawn_at(&model, vec(X, Y, 0)), X, -Y, 0);
    model_free(&model);
    model = flame_from("", CURVED "<finalxform opacity='.25' sinusoidal='1'/>");
    assert_true(model_formulas(&model)->finals->has_chance);
    assert_near(model_formulas(&model)->finals->chance, 0.25);
    model_free(&model);
}

static void test_symmetry_element(void **state) {
    (void)state;
    Model model = flame_from("", "<symmetry kind='4'/>" CURVED);
    assert_int_equal(model.words->named_count, 4);
    assert_point(first_image(&model), -Y, X, 0);
    assert_near(model.words->maps->blend.speed, 0);
    model_free(&model);
    model = flame_from("", "<symmetry kind='-3'/>" CURVED);
    assert_int_equal(model.words->named_count, 4);
    assert_point(first_image(&model), -X, Y, 0);
    model_free(&model);
    model = flame_from("", "<symmetry kind='1'/>" CURVED);
    assert_int_equal(model.words->named_count, 1);
    model_free(&model);
}

static void test_color_and_opacity(void **state) {
    (void)state;
    static const struct {
        const char *of_flame, *of_xform;
        double position, speed, opacity;
    } cases[] = {
        {"", "", 0, 0.5, 1},
        {"", "color='.3 1' color_speed='.9'", 0.3, 0.9, 1},
        {"", "symmetry='.5'", 0, 0.25, 1},
        {"", "symmetry='2'", 0, -0.5, 1},
        {"", "symmetry='1' color_speed='.7'", 0, 0.7, 1},
        {"", "color_speed='.7' symmetry='1'", 0, 0, 1},
        {"", "opacity='.25'", 0, 0.5, 0.25},
        {"", "plotmode='off'", 0, 0.5, 0},
        {"soloxform='0'", "", 0, 0.5, 1},
        {"soloxform='1'", "", 0, 0.5, 0},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = xform_from(cases[i].of_flame, cases[i].of_xform);
        const Map *map = model.words->maps;
        assert_point(vec(map->blend.position, map->blend.speed, 1 - map->transparency),
                     cases[i].position, cases[i].speed, cases[i].opacity);
        assert_near(map[1].blend.position, 1);
        model_free(&model);
    }
}

static void test_turning(void **state) {
    (void)state;
    ModelRequest quarter = {.overrides = &(Parameter){"turn", 90}, 1, true};
    Model model = model_from("<flame><xform weight='1' coefs='2 0 0 1 1 0' linear='1'/>"
                             "<xform weight='1' animate='0' sinusoidal='1'/></flame>",
                             &quarter);
    assert_point(first_image(&model), 1 - 2 * Y, X, 0);
    assert_point(formula_system_apply(model_formulas(&model), 1, vec(X, Y, 0), &(Random){0}),
                 sin(X), sin(Y), 0);
    assert_int_equal(model.loop_count, 1);
    assert_near(model.loops->to - model.loops->from, 360);
    model_free(&model);
}

static void test_affine_flames(void **state) {
    (void)state;
    Model model = flame_from("", "<xform weight='1' coefs='1 .2 0 1 2 4' linear='.5'/>" HALF);
    assert_null(model_formulas(&model));
    assert_point(affine_apply(&model_graph(&model)->maps->transform, vec(X, -Y, 0)), X / 2 + 1,
                 -(0.1 * X + Y / 2 + 2), 0);
    model_free(&model);
}

static void assert_entry_color(const Palette *palette, int index, const char *expected) {
    char color[8];
    color_format(palette->colors[index], color);
    assert_string_equal(color, expected);
}

static Palette palette_of(const char *attributes, const char *element) {
    Text children = {0};
    text_printf(&children, HALF "%s", element);
    Model model = flame_from(attributes, children.bytes);
    Palette palette;
    assert_non_null(model.settings.palette);
    assert_true(palette_load(&palette, model.settings.palette, &(Error){0}));
    model_free(&model);
    text_free(&children);
    return palette;
}

static void test_palette_forms(void **state) {
    (void)state;
    static const char *const forms[] = {
        "<palette count='2' format='RGB'>\n C80000\n 0020c8\n</palette>",
        "<palette count='2' format='RGBA'>C80000FF0020C880</palette>",
        "<colors count='2' data='00C80000 000020C8'/>",
        "<color index='128' rgb='0 32 200'/><color index='0' rgb='199.9 0 0'/>",
        "<color index='0' rgba='200 0 0 255'/><color index='128' rgba='0 32 200 9'/>",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        Palette palette = palette_of("", forms[i]);
        assert_entry_color(&palette, 0, "#c80000");
        assert_entry_color(&palette, 64, "#641064");
        assert_entry_color(&palette, 128, "#0020c8");
        assert_entry_color(&palette, 224, "#960832");
    }
    Text wide = text_repeating("<palette count='512'>", "102030 ffffff ", 256, "</palette>");
    Palette palette = palette_of("", wide.bytes);
    assert_entry_color(&palette, 255, "#102030");
    text_free(&wide);
}

static void test_numbered_palettes(void **state) {
    (void)state;
    assert_int_equal(setenv("flam3_palettes", TESTS_DIR "/samples/numbered-palettes.xml", 1), 0);
    Palette palette = palette_of("palette='1'", "<palette>ffffff</palette>");
    assert_entry_color(&palette, 0, "#c80000");
    assert_entry_color(&palette, 128, "#00c800");
    palette = palette_of("palette='1' hue='.5'", "");
    assert_entry_color(&palette, 0, "#00c8c8");
    palette = palette_of("palette='7'", "<palette>123456</palette>");
    assert_entry_color(&palette, 0, "#123456");
    palette = palette_of("", "<palette index0='1' hue0='0' index1='12' hue1='0' blend='.25'/>");
    assert_entry_color(&palette, 0, "#960032");
    assert_entry_color(&palette, 128, "#009632");
}

static void test_flat_camera_and_tone(void **state) {
    (void)state;
    Model model = flame_from("size='300 200' center='1 2' scale='25' zoom='1' cam_zoom='3' "
                             "quality='10' rotate='30' brightness='7' gamma='2' vibrancy='.5' "
                             "oversample='3' filter_shape='box' background='1 0 .2'",
                             CURVED);
    const Settings *settings = &model.settings;
    assert_point(vec(settings->size[0], settings->size[1], settings->spp), 300, 200, 40);
    assert_point(settings->center, 1, -2, 0);
    assert_near(settings->width, 2);
    assert_near(settings->roll, 30);
    assert_int_equal(settings->tone, TONE_FLAME);
    assert_int_equal(settings->palette_mode, PALETTE_STEP);
    assert_point(vec(settings->brightness, settings->gamma, settings->vibrancy), 7, 2, 0.5);
    assert_int_equal(settings->supersample, 3);
    assert_string_equal(settings->background, "#ff0033");
    model_free(&model);
    model = flame_from("angle='.5' palette_mode='linear' gamma='0'", CURVED);
    assert_near(settings->roll, -0.5 * 180 / PI);
    assert_near(settings->width, 2);
    assert_near(settings->gamma, setting_table[SETTING_GAMMA].low);
    assert_int_equal(settings->palette_mode, PALETTE_LINEAR);
    model_free(&model);
}

/* Where the model's camera sees a point: pixels right of and below the middle. */
static Vec3 pixel_of(const Settings *settings, Vec3 point) {
    Vec3 seen = point;
    for (int row = 0; row < 3 && settings_has(settings, SETTING_WARP); row++) {
        const double *warp = settings->warp + 3 * (size_t)row;
        seen.at[row] = vec_dot(vec(warp[0], warp[1], warp[2]), point);
    }
    if (!settings_has(settings, SETTING_EYE))
        return vec_scale(vec(seen.x - settings->center.x, settings->center.y - seen.y, 0),
                         settings->size[0] / settings->width);
    Vec3 ahead = vec_sub(settings->target, settings->eye), ray = vec_sub(seen, settings->eye);
    ahead = vec_scale(ahead, 1 / vec_length(ahead));
    return vec_scale(
        vec(vec_dot(ray, vec_cross(ahead, settings->up)), -vec_dot(ray, settings->up), 0),
        settings->size[1] / 2.0 / tan(settings->fov * PI / 360) / vec_dot(ray, ahead));
}

/* Against the projection of Apophysis: yaw, pitch, perspective, and then the center. */
static void test_spatial_camera(void **state) {
    (void)state;
    const double yaw = 0.4, pitch = 0.9, height = 0.25, perspectives[] = {0, 0.2, -0.3};
    for (int i = 0; i < COUNT_OF(perspectives); i++) {
        Text camera = {0};
        text_printf(&camera,
                    "size='300 200' scale='40' center='.5 -1' cam_yaw='%g' cam_pitch='%g' "
                    "cam_zpos='%g' cam_persp='%g'",
                    yaw, pitch, height, perspectives[i]);
        Model model = flame_from(camera.bytes, CURVED);
        double across = cos(yaw) * X + sin(yaw) * Y, along = cos(yaw) * Y - sin(yaw) * X;
        double down = cos(pitch) * along - sin(pitch) * (Z - height);
        double shrink = 1 - perspectives[i] * (sin(pitch) * along + cos(pitch) * (Z - height));
        Vec3 pixel = pixel_of(&model.settings, drawn_at(&model, vec(X, Y, Z)));
        Vec3 expected = vec(40 * (across / shrink - 0.5), 40 * (down / shrink + 1), 0);
        if (!(vec_distance(pixel, expected) < 1e-3))
            fail_msg("%s: (%g, %g), not (%g, %g)", camera.bytes, pixel.x, pixel.y, expected.x,
                     expected.y);
        model_free(&model);
        text_free(&camera);
    }
    Model model = flame_from("cam_dof='.2'", CURVED);
    assert_true(model.settings.aperture > 0 && settings_has(&model.settings, SETTING_EYE));
    model_free(&model);
}

#define WAVY "<xform weight='1' sinusoidal='2'/>"

static void test_ill_formed_files_open(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<flame name='a'>" WAVY "</flame><flame name='b'>" HALF "</flame>", "a"},
        {"<flame name=a><xform weight=1 sinusoidal=2/></flame>", "a"},
        {"<flame name='a'>" WAVY "</flame></Flames>", "a"},
        {"<flames name='<'><g><flame name='a'>" WAVY "</flame>", "a"},
        {"<flame name='a' name='b' 3d='x'>" WAVY "</flame>", "b"},
        {"<flame name = 'a'size='9 9'>" WAVY "</flame>", "a"},
        {"<flame name='R&D <\"1\">'>" WAVY "fish & chips</flame>", "R&D <\"1\">"},
        {"<flame name='a &amp; &#66;&#10;map'>" WAVY "</flame>", "a & B map"},
        {"<flame name='No. &#1 &#x; &#0;'>" WAVY "</flame>", "No. &#1 &#x; &#0;"},
        {"\n<?xml version='1.0' encoding='x'?><flame name='a'>" WAVY "</flame>", "a"},
        {"<!-- <flame name='x'> --><flame name='a'><!-- </flame> -->" WAVY "</flame>", "a"},
        {"<flame name='a'><!-- one -- two --><![CDATA[<flame>]]>" WAVY "</flame>", "a"},
        {"<!DOCTYPE flame [<!ENTITY e 'grown'>]><flame name='&e;'>" WAVY "</flame>", "&e;"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_from(cases[i][0], NULL);
        assert_string_equal(model.title, cases[i][1]);
        assert_point(first_image(&model), 2 * sin(X), 2 * sin(Y), 0);
        model_free(&model);
    }
}

static void test_entries(void **state) {
    (void)state;
    static const char file[] = "<flames><flame name=' Red  fox'>" HALF "</flame>"
                               "<flame name='1'>" HALF "</flame><flame>" HALF "</flame>"
                               "<flame name='Red fox'>" HALF "</flame>"
                               "<flame name='torn'><xform</flame></flames>";
    static const char *const cases[][2] = {{NULL, "Red fox"}, {"red FOX", "Red fox"},
                                           {"1", "1"},        {"2", "1"},
                                           {"3", "3"},        {"4", "Red fox (4)"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_from(file, &(ModelRequest){cases[i][0], .quiet = true});
        assert_string_equal(model.entry, cases[i][1]);
        model_free(&model);
    }
    assert_refused(file, &(ModelRequest){"6"}, "m has no entry '6'");
    assert_refused(file, &(ModelRequest){"Red fix"}, "m has no entry 'Red fix'");
    assert_refused(file, &(ModelRequest){"torn"}, "m:1:");
}

static void test_errors_have_places(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"\n@<svg></svg>", "this looks like XML, but it holds no <flame>"},
        {"<flames>\n@<flame/></flames>", "this flame has no transforms"},
        {"@<flame><finalxform linear='1'/></flame>", "this flame has no transforms"},
        {"@<flame><xform linear='1'/></flame>", "every transform of this flame has weight 0"},
        {"@<flame>\n" HALF, "the file is damaged or cut short: this flame is never closed"},
        {"<flame>\n@<xform weight='1' line", "the file is damaged or cut short: this tag"},
        {"<flame>\n<xform weight='1'>\n</@flame>", "the file is damaged here"},
        {"<flame>" HALF "\n<xform weight='1' chaos=\"@0 0\"/></flame>", "this row of xaos adds up"},
        {"<flame><xform/>\n<xform weight='1' chaos='@1 0'/></flame>", "this row of xaos adds up"},
        {"<flame><xform weight='1' @unheard='1' unheard_size='2'/></flame>",
         "unknown variation 'unheard'"},
        {"<flame><xform weight='1' blur='1' @blur_unheard='1'/></flame>",
         "unknown variation 'blur_unheard'"},
        {"<flame>" HALF "<finalxform @post_unheard='1'/></flame>", "unknown variation 'post_unh"},
        {"<flame><xform weight=\"@-1\"/></flame>", "a weight cannot be negative"},
        {"<flame><xform weight=\"@0,5\"/></flame>", "weight takes numbers, and '0,5' is not one"},
        {"<flame><xform weight=\"@nan\"/></flame>", "weight takes numbers, and 'nan' is not a fin"},
        {"<flame><xform weight='1' coefs=\"@1 0 0 1\"/></flame>", "coefs takes 6 numbers, not 4"},
        {"<flame><xform weight='1' swirl=@x/></flame>", "swirl takes numbers"},
        {"<flame>@<xform weight='1' var1='99'/></flame>", "variations have numbers only up to"},
        {"<flame><xform weight='1' @yzCoefs='0 1 1 0 0 0'/></flame>", "Frond cannot read JWild"},
        {"<flame><layer>" HALF "</layer>@<layer/></flame>", "Frond cannot draw a flame of several"},
        {"<flame>" HALF "@<palette>ffffff 12</palette></flame>", "this palette is damaged"},
        {"<flame>" HALF "@<color index='65536' rgb='0 0 0'/></flame>", "a colour needs an index"},
        {"<flame size=\"@65537 1\">" HALF "</flame>", "a side of a picture is from 1"},
        {"@<flame scale='0'>" HALF "</flame>", "this flame's scale must be positive"},
        {"<flame>" HALF "@<symmetry kind='101'/></flame>", "this symmetry is past the limit"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused_at(cases[i][0], cases[i][1]);
}

static void test_limits(void **state) {
    (void)state;
    static const Limit limits[] = {
        {"<flame>", CURVED, "</flame>", 512, "limit of 512 transforms"},
        {"<flame>" HALF, "<finalxform swirl='1'/>", "</flame>", 7, "limit of 7 final transforms"},
        {"<flame><xform weight='1'", " swirl#$#='1'", "/></flame>", 128, "limit of 128 variations"},
        {"<flame><xform weight='1'", " mod_$='0'", "/></flame>", 1023, "limit of 1024 attributes"},
        {"<flame", " a$='0'", ">" HALF "</flame>", 4096, "limit of 4096 attributes"},
        {"<flame>" HALF, "<palette index0='1'/>", "</flame>", 8, "limit of 8 blended palettes"},
        {"<flame>" HALF, "<a/>", "</flame>", 65534, "limit of 65536 elements"},
        {"<flame>" HALF "</flame>", "<flame/>", "", 99999, "limit of 100000 flames"},
    };
    for (int i = 0; i < COUNT_OF(limits); i++)
        assert_limit(&limits[i]);
    Text deep = text_repeating("<flame>", "<a>", 199, "@<a>");
    assert_refused_at(deep.bytes, "this flame is past the limit of 200 levels");
    text_free(&deep);
}

static void test_gradients(void **state) {
    (void)state;
    Palette palette;
    Error error;
    assert_true(palette_load(&palette, TESTS_DIR "/samples/shores.ugr", &error));
    assert_entry_color(&palette, 0, "#ff0000");
    assert_entry_color(&palette, 32, "#bf0040");
    assert_entry_color(&palette, 128, "#0000ff");
    assert_entry_color(&palette, 224, "#bf0040");
    static const char *const seconds[] = {TESTS_DIR "/samples/shores.ugr:2",
                                          TESTS_DIR "/samples/shores.ugr:reef (night)"};
    for (int i = 0; i < COUNT_OF(seconds); i++) {
        assert_true(palette_load(&palette, seconds[i], &error));
        assert_entry_color(&palette, 64, "#800080");
        assert_entry_color(&palette, 192, "#00ff00");
    }
    static const char *const cases[][2] = {
        {"a {\ngradient:\n color=1\n}", "m:3:2: expected 'index=' and then 'color='"},
        {"a {\ngradient:\n index=0 color=red\n}", "m:3:10: expected 'index='"},
        {"a {\ngradient:\n index=65536 color=1\n}", "m:3:2: expected 'index='"},
        {"a {\ngradient:\n}\nb {\ngradient: index=0 color=1 }", "m:2:10: this gradient has no col"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Source source = {"m", cases[i][0], strlen(cases[i][0])};
        assert_false(palette_parse(&palette, &source, NULL, &error));
        error.message[strlen(cases[i][1])] = '\0';
        assert_string_equal(error.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_order_within_a_transform),
        cmocka_unit_test(test_dialects),
        cmocka_unit_test(test_who_passes_z_on),
        cmocka_unit_test(test_xaos),
        cmocka_unit_test(test_final_transform),
        cmocka_unit_test(test_symmetry_element),
        cmocka_unit_test(test_color_and_opacity),
        cmocka_unit_test(test_turning),
        cmocka_unit_test(test_affine_flames),
        cmocka_unit_test(test_palette_forms),
        cmocka_unit_test(test_numbered_palettes),
        cmocka_unit_test(test_flat_camera_and_tone),
        cmocka_unit_test(test_spatial_camera),
        cmocka_unit_test(test_ill_formed_files_open),
        cmocka_unit_test(test_entries),
        cmocka_unit_test(test_errors_have_places),
        cmocka_unit_test(test_limits),
        cmocka_unit_test(test_gradients),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
