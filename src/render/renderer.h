/* Draws a scene, progressively: begin a view, add samples for as long as there is time, and take
 * the picture at any point. Failures are kept by the Gpu. */
#pragma once

#include "render/finish.h"
#include "render/method.h"

/* The sums of a density are 64 bits wide, which is enough for this many samples. */
#define RENDERER_MAX_SAMPLES 0x1p41

typedef struct {
    RenderContext context;
    const Method *method;
    void *instance;                      /* the method's */
    RenderRequest request, cell_request; /* as it was given, and as the method has it */
    double samples;                      /* drawn since the view began */
    bool complete;                       /* more could not change the picture */
    double round; /* the samples of the last one, which count once it is lit */
    Resource palette, picture;
    Finish finish;
} Renderer;

/* The scene is borrowed, and the Renderer must not move. */
void renderer_open(Renderer *renderer, Gpu *gpu, const Scene *scene);
void renderer_close(Renderer *renderer);
/* As closing and opening it, for a scene that is nearly the last one. */
void renderer_replace_scene(Renderer *renderer, const Scene *scene);

/* Adds all that a renderer runs when it draws by this method. */
void method_list_programs(const Method *method, ProgramList *list);

/* The most pixels that one window of a view may have on this device. */
double renderer_max_pixels(const Gpu *gpu);

/* The samples a pixel that the scene asks for, or else those that look converged. */
double renderer_spp(const Renderer *renderer);

/* How many pixels away a sample can matter to a picture, beyond the next. */
int renderer_reach(const Renderer *renderer);

/* The request as the method would get it: its view is that of the sums. */
RenderRequest renderer_cell_request(const Renderer *renderer, const RenderRequest *request);

void renderer_begin(Renderer *renderer, const RenderRequest *request);

/* Just after renderer_begin, for a resumable method: goes on from saved sums of so many samples. */
void renderer_restore(Renderer *renderer, const SumsProgress *progress, const uint32_t *words,
                      double samples);
/* Draws one round, of at most about this many samples. */
void renderer_add(Renderer *renderer, double samples);

/* Whether there is no need to add more toward this many samples, given that a round draws only
 * about as many as it is asked for. */
bool renderer_finished(const Renderer *renderer, double wanted);

/* Begins the request and draws all of its samples. */
void renderer_draw(Renderer *renderer, const RenderRequest *request);

/* Returns the window in linear light. */
Resource *renderer_resolve(Renderer *renderer);
/* Returns any linear picture of a view's window as sRGB, in 8 or 16 bits, with the scene's
 * background and bloom. Only a whole picture makes the bloom afresh. */
Resource *renderer_encode(Renderer *renderer, Resource *picture, const View *view, Role role,
                          int bits);

/* Resolves and encodes the request's window. */
Resource *renderer_output(Renderer *renderer, int bits);

/* The depth image of what was last resolved, or NULL if it was no solid. */
Resource *renderer_depth(const Renderer *renderer);

/* In a live frame, lighting a round's sample pass may take several further calls of renderer_add.
 */
bool renderer_shading_lags(const Renderer *renderer);

/* Whether any of the set has been drawn since the view began. It may wait for the device. */
bool renderer_saw_set(const Renderer *renderer);

/* Appends what had to be approximated, if anything. */
void renderer_warnings(Renderer *renderer, Text *warnings);

/* Reads the linear channel of the window, bottom row first. That of light needs a picture. */
void renderer_read_values(Renderer *renderer, float *values);
