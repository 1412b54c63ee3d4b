/* libfrond draws fractals that are described by languages. docs/library.md is its manual.
 *
 * Build with `pkg-config --cflags --libs frond`. The library never prints, exits or handles a
 * signal. A call that fails returns false or NULL, frond_error says why, and the handle stays
 * usable. Handles are independent: each may be used on any thread, but by only one at a time.
 * Strings are UTF-8, and are copied. */
#ifndef FROND_H
#define FROND_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(FROND_BUILDS_LIBRARY)
#define FROND_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define FROND_API __attribute__((visibility("default")))
#else
#define FROND_API
#endif

/* A model, the options of its picture, and the device that draws it. */
typedef struct Frond Frond;

/* Such as "0.1.0". */
FROND_API const char *frond_version(void);

/* NULL if there is no memory. No device is opened until a picture needs one. */
FROND_API Frond *frond_create(void);
/* Takes NULL too. It needs no OpenGL context; see frond_live_end. */
FROND_API void frond_destroy(Frond *frond);
/* Why the last call failed, or "" if it did not. The text lasts until the next call. */
FROND_API const char *frond_error(const Frond *frond);

/* Loads a file of any format that the program reads, or a bundled model by its name. After a
 * failure the earlier model is still loaded. */
FROND_API bool frond_load(Frond *frond, const char *model);
/* The same for the text of such a file. */
FROND_API bool frond_load_text(Frond *frond, const char *text);

/* Sets an option of `frond render` that shapes the picture, or "device", by its name without
 * dashes: frond_set(frond, "palette", "ember"). A NULL value takes the option back. Options stay
 * when another model is loaded, but for "entry" and "set", which belong to the loaded model, or to
 * the next one if there is none. */
FROND_API bool frond_set(Frond *frond, const char *option, const char *value);
/* Forgets the model and all options. */
FROND_API void frond_reset(Frond *frond);

/* What `frond info --json` prints. The text lasts until the next call. */
FROND_API const char *frond_info(Frond *frond);

/* Draws the pixels of the PNG that `frond render` would write: 8-bit sRGB with straight alpha, top
 * row first, in 4 x width x height bytes. The calling thread's OpenGL context, if any, is not
 * touched. */
FROND_API bool frond_render(Frond *frond, int width, int height, unsigned char *rgba);
/* Writes a .png, .pfm, .exr, .svg, .obj or .ply file, at the option "size". After a failure an
 * earlier file of that name is as it was. */
FROND_API bool frond_save(Frond *frond, const char *path);

/* Callbacks run on the thread that called the library, and must not use their own handle. NULL
 * removes one. `log` gets each warning. `progress` gets a fraction that rises to 1 in each
 * frond_render and frond_save. `cancel` is asked between their rounds of samples, and true makes
 * them fail. */
FROND_API void frond_on_log(Frond *frond, void (*log)(void *user, const char *message), void *user);
FROND_API void frond_on_progress(Frond *frond, void (*progress)(void *user, double fraction),
                                 void *user);
FROND_API void frond_on_cancel(Frond *frond, bool (*cancel)(void *user), void *user);

/* The frond_live_ functions draw in real time in the caller's own context, which must have
 * OpenGL 4.3, be current, and be the same until frond_live_end. They leave its state as it was, but
 * clear its pending errors. */

typedef struct {
    /* A GL_TEXTURE_2D of GL_RGBA8 that holds sRGB with straight alpha, bottom row first. It lasts
     * until the next frond_live_ call. While the camera moves it may be smaller than was asked:
     * stretch it. */
    unsigned texture;
    int width, height;
    bool converged; /* further frames cost nothing, until something changes */
} FrondFrame;

/* Draws a frame in about this many seconds. */
FROND_API bool frond_live_draw(Frond *frond, int width, int height, double seconds,
                               FrondFrame *frame);

/* These move the live camera, which starts where the options put it, and goes back there when one
 * of the camera's options is set. In 3D a move is in distances to the nearest part of the set,
 * which the eye never enters. In 2D it is in widths of the picture, and `forward` does nothing. */
FROND_API bool frond_live_move(Frond *frond, double right, double up, double forward);
/* Turns the gaze by these degrees. In 2D only `roll` does anything. */
FROND_API bool frond_live_turn(Frond *frond, double right, double up, double roll);
/* Magnifies the middle of the picture. */
FROND_API bool frond_live_zoom(Frond *frond, double factor);
/* Lets the autopilot steer for this many seconds, from 0 to 60. */
FROND_API bool frond_live_autopilot(Frond *frond, double seconds);

/* Deletes all that live drawing made in the context. Without it, that lasts as long as the context.
 */
FROND_API void frond_live_end(Frond *frond);

#ifdef __cplusplus
}
#endif

#endif
