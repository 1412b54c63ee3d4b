/* Every setting, as SETTING(ID, name, TYPE, SCOPE, and then fields of the Setting in settings.h).
 * A row gives the field `name` of Settings and the constant SETTING_ID. Options, help, statements,
 * keyframes, playlists, the library and the viewer's keys and panel all follow from it.
 *
 * Pictures store their options in the order of the rows, so add new rows at the end. This file is
 * included once for each use, with SETTING defined to suit. */

/* clang-format off */
SETTING(SIZE, size, SIZE, COMMAND, .expects = "WxH, such as 1920x1080", .fallback = "1024x1024",
        .placeholder = "WxH", .help = "Pixels; unless told, a flame's own, or 1280x720 for a window or a film")
SETTING(CENTER, center, POINT, CAMERA, .expects = "X,Y", .low = 2, .high = 2,
        .animation = ANIMATION_PAN, .placeholder = "X,Y",
        .help = "The middle of the 2D window (default: fit)")
SETTING(WIDTH, width, NUMBER, CAMERA, .expects = "a positive number", .low = 1e-100, .high = 1e100,
        .animation = ANIMATION_ZOOM, .placeholder = "W", .help = "Its width, in the model's units")
SETTING(ROLL, roll, NUMBER, CAMERA, .expects = "an angle in degrees", .low = -1e6, .high = 1e6,
        .animation = ANIMATION_LINEAR, .flags = SETTING_GOES_WITH_POSITION, .placeholder = "DEG",
        .help = "Turn the camera about its line of sight",
        .section = SECTION_CAMERA, .usual = {-180, 180})
SETTING(EYE, eye, POINT, CAMERA, .expects = "X,Y,Z", .low = 3, .high = 3,
        .animation = ANIMATION_DOLLY, .placeholder = "X,Y,Z",
        .help = "The 3D camera's position (default: fit)")
SETTING(TARGET, target, POINT, CAMERA, .expects = "X,Y,Z", .low = 3, .high = 3,
        .animation = ANIMATION_DOLLY, .placeholder = "X,Y,Z", .help = "The point that it looks at")
SETTING(UP, up, POINT, CAMERA, .expects = "X,Y,Z", .low = 3, .high = 3, .fallback = "0,1,0",
        .animation = ANIMATION_LINEAR, .flags = SETTING_GOES_WITH_POSITION, .placeholder = "X,Y,Z",
        .help = "Its upward direction")
SETTING(FOV, fov, NUMBER, CAMERA, .expects = "degrees, above 0 and below 180", .low = 1e-9,
        .high = 179.9, .fallback = "40", .animation = ANIMATION_LINEAR, .placeholder = "DEG",
        .help = "Its vertical field of view",
        .section = SECTION_CAMERA, .usual = {10, 120})
SETTING(WARP, warp, MATRIX, CAMERA, .expects = "the nine numbers of a matrix", .low = 9, .high = 9,
        .flags = SETTING_GOES_WITH_POSITION, .placeholder = "A,B,...,I",
        .help = "A 3x3 matrix, by rows, that the camera sees the model through")
SETTING(APERTURE, aperture, NUMBER, CAMERA, .expects = "a number from 0 to 0.2", .high = 0.2,
        .animation = ANIMATION_LINEAR, .flags = SETTING_GOES_WITH_POSITION, .placeholder = "R",
        .help = "Depth of field: the lens's radius over the distance to the target",
        .section = SECTION_CAMERA)
SETTING(ADDRESS, address, STRING, CAMERA, .flags = SETTING_GOES_WITH_POSITION,
        .placeholder = "\"a b c\"",
        .help = "Take the camera in the coordinates of the piece a(b(c(...)))")
SETTING(SPP, spp, NUMBER, COMMAND, .expects = "a positive number", .low = 1e-6, .high = 1e12,
        .placeholder = "N", .help = "Stop after N x W x H samples")
SETTING(TIME, time, NUMBER, COMMAND, .expects = "a positive number of seconds", .low = 1e-6,
        .high = 1e9, .flags = SETTING_OF_STILLS, .placeholder = "SEC",
        .help = "Stop after that long")
SETTING(SEED, seed, SEED, COMMAND, .expects = "a whole number, 0 or more", .fallback = "0",
        .placeholder = "N", .help = "One seed on one device gives the same bytes")
SETTING(METHOD, method, CHOICE, STATEMENT, .choices = "chaos|escape|hutchinson", .key = 'M',
        .help = "How to draw (default chaos; for julia and mandelbrot, escape)",
        .section = SECTION_PICTURE)
SETTING(STEPS, steps, WHOLE, STATEMENT, .expects = "a whole number from 0 to 1e9", .high = 1e9,
        .animation = ANIMATION_LINEAR, .placeholder = "N",
        .help = "An L-system's generation; the number of Hutchinson iterates (default 3); for "
                "julia and mandelbrot, the limit on each orbit",
        .section = SECTION_PICTURE, .usual = {0, 12})
SETTING(SHAPE, shape, STRING, STATEMENT, .check = shape_check, .flags = SETTING_NAMES_FILE,
        .expects = "point, square, disc, cube, ball or a file that ends in .png",
        .placeholder = "point|square|disc|cube|ball|FILE.png",
        .help = "What Hutchinson iterates start from")
SETTING(STYLE, style, CHOICE, STATEMENT, .choices = "solid|glow|traced", .fallback = "solid",
        .key = 'Y', .flags = SETTING_OF_PERSPECTIVE,
        .help = "In 3D: lit surfaces, luminous density, or surfaces with bounced light",
        .section = SECTION_PICTURE)
SETTING(CHANNEL, channel, CHOICE, COMMAND, .choices = "value|depth|distance|light",
        .fallback = "value", .flags = SETTING_OF_STILLS,
        .help = "What a .pfm holds: the picture's value, the distance from the eye in 3D, "
                "escape time's estimated distance to the set, or a solid's linear luminance")
SETTING(FOG, fog, NUMBER, STATEMENT, .expects = "a number from 0 to 100", .high = 100,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "FACTOR",
        .help = "In 3D: thicker or thinner fog; 0 for none",
        .section = SECTION_PICTURE, .usual = {0, 5})
SETTING(FIELD, field, CHOICE, STATEMENT, .choices = "distance|time|bands", .fallback = "distance",
        .key = 'G', .help = "What escape time shows",
        .section = SECTION_PICTURE)
SETTING(SLICE, slice, NUMBER, STATEMENT, .high = 1000, .animation = ANIMATION_LINEAR,
        .expects = "a depth from 0 (none) to 1000, where the target is at 1", .placeholder = "DEPTH",
        .help = "In 3D: cut away all before this depth, where the target is at 1",
        .section = SECTION_PICTURE, .usual = {0, 2})
SETTING(PALETTE, palette, STRING, STATEMENT, .preset = palette_name, .key = 'P',
        .flags = SETTING_NAMES_FILE, .placeholder = "PALETTE",
        .help = "A name, colours such as \"#024 #fc8\", or a .map, .ggr or .ugr[:ENTRY] file")
SETTING(COLORING, coloring, CHOICE, STATEMENT, .choices = "address|map|state|density|blend|tile", .key = 'O',
        .help = "What picks a point's colour",
        .section = SECTION_COLOR)
SETTING(BACKGROUND, background, STRING, STATEMENT, .check = background_check, .fallback = "dark",
        .choices = "dark|paper|transparent", .key = 'B',
        .expects = "dark, paper, transparent, sky or a colour such as #102030",
        .placeholder = "dark|paper|transparent|sky|COLOUR",
        .help = "What lies behind the picture; under the world's light, the sky unless told",
        .section = SECTION_COLOR)
SETTING(EXPOSURE, exposure, NUMBER, STATEMENT, .expects = "stops from -10 to 10", .low = -10,
        .high = 10, .animation = ANIMATION_LINEAR, .placeholder = "STOPS",
        .help = "Brighter or darker than the automatic exposure",
        .section = SECTION_COLOR, .usual = {-4, 4})
SETTING(BLOOM, bloom, NUMBER, STATEMENT, .expects = "a number from 0 to 10", .high = 10,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "AMOUNT",
        .help = "The halo around bright parts; 0 for none",
        .section = SECTION_COLOR, .usual = {0, 5})
SETTING(STROKE, stroke, NUMBER, STATEMENT, .expects = "a number from 0 to 100", .high = 100,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "FACTOR",
        .help = "The width of lines, stems and dust; 0 for hairlines",
        .section = SECTION_PICTURE, .usual = {0, 5})
SETTING(BITS, bits, CHOICE, COMMAND, .choices = "8|16", .fallback = "8", .help = "The depth of a PNG")
SETTING(POINTS, points, NUMBER, COMMAND, .expects = "a count from 1 to 1e9", .low = 1, .high = 1e9,
        .fallback = "1000000", .flags = SETTING_OF_STILLS, .placeholder = "N",
        .help = "The points of a .ply")
SETTING(TILE, tile, NUMBER, COMMAND, .expects = "a side from 32 to 65536 pixels", .low = 32,
        .high = 65536, .flags = SETTING_OF_STILLS, .placeholder = "N",
        .help = "Draw in tiles of at most N pixels a side (default: only if need be)")
SETTING(GROWN, grown, NUMBER, STATEMENT, .expects = "a number from 0 to 1", .high = 1,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "PART",
        .help = "An L-system on its way from nothing (0) to whole (1)",
        .section = SECTION_PICTURE)
SETTING(LIGHT, light, CHOICE, STATEMENT, .choices = "lamp|world",
        .help = "For a solid: a lamp beside the camera, or sun, sky and ground (default for a 3D "
                "model)",
        .section = SECTION_LIGHT)
SETTING(SUN, sun, POINT, STATEMENT, .expects = "X,Y,Z or none", .low = 3, .high = 3,
        .words = sun_words, .animation = ANIMATION_LINEAR, .flags = SETTING_OF_WORLD_LIGHT,
        .placeholder = "X,Y,Z|none",
        .help = "The direction toward the sun, in the model's axes (default: the sky's own)",
        .section = SECTION_LIGHT)
SETTING(SUN_SIZE, sun_size, NUMBER, STATEMENT, .spelling = "sun-size", .high = 90, .fallback = "2",
        .expects = "degrees from 0 to 90", .flags = SETTING_OF_WORLD_LIGHT, .placeholder = "DEG",
        .help = "Its angular diameter; 0 for hard shadows",
        .section = SECTION_LIGHT, .usual = {0, 30})
SETTING(SKY, sky, STRING, STATEMENT, .check = sky_check, .preset = sky_name, .fallback = "day",
        .key = 'K',
        .flags = SETTING_OF_WORLD_LIGHT | SETTING_NAMES_FILE | SETTING_OF_PERSPECTIVE,
        .placeholder = "NAME|COLOUR|FILE|none",
        .help = "day, sunset, overcast, night, studio, a colour, or an .hdr or .exr panorama",
        .section = SECTION_LIGHT)
SETTING(GROUND, ground, NUMBER, STATEMENT, .expects = "a height, auto or none", .low = -1e100,
        .high = 1e100, .words = ground_words, .flags = SETTING_OF_WORLD_LIGHT,
        .placeholder = "Y|auto|none",
        .help = "An endless plane at that height (default: under the model, if the sky is seen)",
        .section = SECTION_LIGHT)
SETTING(BOUNCES, bounces, WHOLE, STATEMENT, .expects = "a whole number from 0 to 1000",
        .high = 1000, .fallback = "3", .flags = SETTING_OF_WORLD_LIGHT, .placeholder = "N",
        .help = "How often light is passed on; 0 for direct light only",
        .section = SECTION_LIGHT, .usual = {0, 8})
SETTING(DENOISE, denoise, CHOICE, STATEMENT, .choices = "off|on", .fallback = "on",
        .help = "Smooth the noise of the world's light",
        .section = SECTION_LIGHT)
SETTING(ROUGHNESS, roughness, NUMBER, STATEMENT, .expects = "a number from 0 to 1", .high = 1,
        .fallback = "1", .animation = ANIMATION_LINEAR, .flags = SETTING_OF_WORLD_LIGHT,
        .placeholder = "R", .help = "Surfaces from polished (0) to matte (1)",
        .section = SECTION_MATERIAL)
SETTING(METAL, metal, NUMBER, STATEMENT, .expects = "a number from 0 to 1", .high = 1,
        .animation = ANIMATION_LINEAR, .flags = SETTING_OF_WORLD_LIGHT, .placeholder = "PART",
        .help = "Surfaces from paint (0) to metal (1)",
        .section = SECTION_MATERIAL)
SETTING(EMISSION, emission, NUMBER, STATEMENT, .expects = "a number from 0 to 1000", .high = 1000,
        .animation = ANIMATION_LINEAR, .flags = SETTING_OF_WORLD_LIGHT, .placeholder = "FACTOR",
        .help = "The light that surfaces give, as a multiple of their colour",
        .section = SECTION_MATERIAL, .usual = {0, 5})
SETTING(TRANSLUCENCY, translucency, NUMBER, STATEMENT, .expects = "a number from 0 to 1", .high = 1,
        .animation = ANIMATION_LINEAR, .flags = SETTING_OF_WORLD_LIGHT, .placeholder = "PART",
        .help = "The part of their light that thin surfaces pass to the other side",
        .section = SECTION_MATERIAL)
SETTING(ABSORPTION, absorption, NUMBER, STATEMENT, .expects = "a number from 0 to 100", .high = 100,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "FACTOR",
        .help = "How much the near parts of a dense glow hide the far ones",
        .section = SECTION_PICTURE, .usual = {0, 5})
SETTING(DARKEN, darken, NUMBER, STATEMENT, .expects = "a number from 0 to 1", .high = 1,
        .fallback = "1", .animation = ANIMATION_LINEAR, .placeholder = "PART",
        .help = "How far a density's pale colours are darkened on a light background")
SETTING(TONE, tone, CHOICE, STATEMENT, .choices = "auto|flame", .fallback = "auto",
        .help = "For a density: automatic exposure, or flam3's tone mapping",
        .section = SECTION_COLOR)
SETTING(BRIGHTNESS, brightness, NUMBER, STATEMENT, .expects = "a number from 0 to 1000000",
        .high = 1e6, .fallback = "4", .animation = ANIMATION_LINEAR, .flags = SETTING_OF_FLAME_TONE,
        .placeholder = "B", .help = "A flame's factor on the logarithm of its density",
        .section = SECTION_FLAME, .usual = {0.1, 40})
SETTING(GAMMA, gamma, NUMBER, STATEMENT, .expects = "a number from 0.05 to 100", .low = 0.05,
        .high = 100, .fallback = "4", .animation = ANIMATION_LINEAR, .flags = SETTING_OF_FLAME_TONE,
        .placeholder = "G", .help = "How far a flame's faint parts are lifted",
        .section = SECTION_FLAME, .usual = {1, 6})
SETTING(GAMMA_THRESHOLD, gamma_threshold, NUMBER, STATEMENT, .spelling = "gamma-threshold",
        .expects = "a number from 0 to 100", .high = 100, .fallback = "0.01",
        .flags = SETTING_OF_FLAME_TONE, .placeholder = "T",
        .help = "The light below which that curve is straight",
        .section = SECTION_FLAME, .usual = {0, 0.2})
SETTING(VIBRANCY, vibrancy, NUMBER, STATEMENT, .expects = "a number from 0 to 100", .high = 100,
        .fallback = "1", .animation = ANIMATION_LINEAR, .flags = SETTING_OF_FLAME_TONE,
        .placeholder = "V", .help = "1 keeps a flame's colours saturated; 0 lifts each channel",
        .section = SECTION_FLAME, .usual = {0, 2})
SETTING(HIGHLIGHT_POWER, highlight_power, NUMBER, STATEMENT, .spelling = "highlight-power",
        .expects = "a number from -1 to 100", .low = -1, .high = 100, .fallback = "-1",
        .flags = SETTING_OF_FLAME_TONE, .placeholder = "H",
        .help = "From 0 up, a flame's highlights keep their hue and pale by this power; -1 clips",
        .section = SECTION_FLAME, .usual = {-1, 3})
SETTING(SUPERSAMPLE, supersample, WHOLE, STATEMENT, .expects = "a whole number from 1 to 16",
        .low = 1, .high = 16, .fallback = "1", .flags = SETTING_OF_FLAME_TONE, .placeholder = "N",
        .help = "The cells of a flame's histogram along each side of a pixel",
        .section = SECTION_FLAME, .usual = {1, 4})
SETTING(FILTER, filter, NUMBER, STATEMENT, .expects = "a radius from 0 to 20 pixels", .high = 20,
        .fallback = "0.5", .flags = SETTING_OF_FLAME_TONE, .placeholder = "R",
        .help = "The radius of the filter that makes pixels of those cells",
        .section = SECTION_FLAME, .usual = {0, 3})
SETTING(FILTER_SHAPE, filter_shape, CHOICE, STATEMENT, .spelling = "filter-shape",
        .choices = "gaussian|hermite|box|triangle|bell|bspline|mitchell|blackman|catrom|hanning|"
                   "hamming|lanczos3|lanczos2|quadratic",
        .fallback = "gaussian", .flags = SETTING_OF_FLAME_TONE, .placeholder = "NAME",
        .help = "Its kernel, by flam3's name, such as box, mitchell or lanczos3")
SETTING(ESTIMATOR_RADIUS, estimator_radius, NUMBER, STATEMENT, .spelling = "estimator-radius",
        .expects = "a radius from 0 to 100 pixels", .high = 100, .fallback = "9",
        .flags = SETTING_OF_FLAME_TONE, .placeholder = "R",
        .help = "Density estimation: how far a flame's lone sample is blurred; 0 for none",
        .section = SECTION_FLAME, .usual = {0, 20})
SETTING(ESTIMATOR_MINIMUM, estimator_minimum, NUMBER, STATEMENT, .spelling = "estimator-minimum",
        .expects = "a radius from 0 to 100 pixels", .high = 100, .flags = SETTING_OF_FLAME_TONE,
        .placeholder = "R", .help = "How far its densest parts are")
SETTING(ESTIMATOR_CURVE, estimator_curve, NUMBER, STATEMENT, .spelling = "estimator-curve",
        .expects = "a number from 0 to 10", .high = 10, .fallback = "0.4",
        .flags = SETTING_OF_FLAME_TONE, .placeholder = "C",
        .help = "The power of the count of samples by which that radius falls")
SETTING(PALETTE_MODE, palette_mode, CHOICE, STATEMENT, .spelling = "palette-mode",
        .choices = "linear|step", .fallback = "linear",
        .help = "Whether a colour coordinate mixes neighbouring entries of the palette",
        .section = SECTION_FLAME)
SETTING(SAMPLING, sampling, CHOICE, STATEMENT, .choices = "weighted|plain",
        .help = "Whether formula maps' walkers favour what the picture needs (default: if it pays)")
/* clang-format on */
