#include "app/viewer/overlay.h"

#include "app/viewer/input.h"
#include "base/log.h"
#include "base/random.h"
#include "gpu/pass.h"
#include "platform/clock.h"
#include "platform/output.h"

#include <cglm/cam.h>
#include <string.h>

const Program overlay_programs[] = {{"ui", "ui.glsl", .draws = true}, {0}};

/* A window that fits its content finds its size in one pass, and its place in the next. */
enum { MAX_SETTLING_PASSES = 5 };

void overlay_open(Overlay *overlay, OverlayClient client, bool quiet) {
    *overlay = (Overlay){client};
    if (!ui_open() && !quiet)
        log_warning("no font was found, so the window shows little text; install one, such as "
                    "fonts-dejavu-core");
}

void overlay_close(Overlay *overlay) {
    ui_close();
    resource_free(&overlay->vertices);
    resource_free(&overlay->atlas);
    text_free(&overlay->listed);
}

int input_chord(const InputEvent *event) {
    if (event->kind != INPUT_KEY || event->action == GLFW_RELEASE ||
        (event->modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT)) != GLFW_MOD_CONTROL)
        return 0;
    const char *name = glfwGetKeyName(event->code, 0);
    return name && *name >= 'a' && *name <= 'z' && !name[1] ? *name - 'a' + GLFW_KEY_A
                                                            : event->code;
}

static uint64_t output_hash(const UiOutput *output) {
    uint64_t hash = 0, words[2];
    for (int i = 0; i < output->vertex_count; i++) {
        memcpy(words, &output->vertices[i], sizeof words);
        hash = hash_combine(hash, words[0] * 31 + words[1]);
    }
    return hash;
}

static bool pass_run_event(Overlay *overlay, const Window *window, const InputEvent *event) {
    UiInput *input = &overlay->input;
    input->width = window->width;
    input->height = window->height;
    input->seconds = clock_seconds();
    input->wheel = event->kind == INPUT_WHEEL ? event->y : 0;
    input->key = input_chord(event) ? input_chord(event) : input_pressed_key(event);
    input->character = event->kind == INPUT_CHARACTER ? (uint32_t)event->code : 0;
    UiInput seen = *input;
    seen.has_pointer &= !window->captured;
    ui_begin(&seen);
    bool taken = overlay->client.describe(overlay->client.context, event);
    taken |= event->kind == INPUT_KEY ? ui_has_keys() : ui_has_pointer();
    overlay->output = ui_end();
    overlay->hash = output_hash(&overlay->output);
    return taken;
}

static void passes_settle(Overlay *overlay, const Window *window) {
    for (int i = 0, same = 0; i < MAX_SETTLING_PASSES && same < 2; i++) {
        uint64_t before = overlay->hash;
        pass_run_event(overlay, window, &(InputEvent){0});
        same = overlay->hash == before ? same + 1 : 0;
    }
}

static void input_note(UiInput *input, const Window *window, const InputEvent *event) {
    double density = (double)window->width / int_max(window->span[0], 1);
    if (event->kind == INPUT_MOTION) {
        input->pointer[0] = density * event->x;
        input->pointer[1] = density * event->y;
        input->has_pointer = true;
    } else if (event->kind == INPUT_LEAVE) {
        input->has_pointer = input->buttons[0];
    } else if (event->kind == INPUT_BUTTON && event->code < COUNT_OF(input->buttons)) {
        input->buttons[event->code] = event->action == GLFW_PRESS;
    }
    if (event->kind == INPUT_KEY || event->kind == INPUT_BUTTON)
        input->modifiers = event->modifiers;
}

/* The viewer acts on its own input only after all the passes. A command that came later must not
 * overtake it, and so waits for the next frame. */
static bool event_must_wait(const Events *events, const InputEvent *event) {
    bool unhandled = events->presses.count || events->wheel != 0;
    for (Drag drag = 0; drag < DRAG_COUNT; drag++)
        unhandled |= events->drags[drag][0] != 0 || events->drags[drag][1] != 0;
    return unhandled &&
           (input_chord(event) || (event->kind == INPUT_BUTTON && event->action == GLFW_PRESS));
}

/* Of a run of motions, only the last gets a pass. The window hears of every motion and every
 * release, since it may have had the press. */
bool overlay_take_input(Overlay *overlay, Window *window, double scale) {
    overlay->input.scale = scale;
    int count = window->events.queue.count;
    for (int i = 0; i < count; i++) {
        InputEvent event = window->events.queue.items[i];
        if (event_must_wait(&window->events, &event)) {
            count = i;
            break;
        }
        input_note(&overlay->input, window, &event);
        bool moves = event.kind == INPUT_MOTION, taken = false;
        if (!moves || i + 1 == count || window->events.queue.items[i + 1].kind != INPUT_MOTION) {
            taken = pass_run_event(overlay, window, &event);
            if (overlay->client.act)
                overlay->client.act(overlay->client.context);
            passes_settle(overlay, window);
        }
        if (!taken || moves || (event.kind != INPUT_WHEEL && event.action == GLFW_RELEASE))
            window_apply_input(window, &event);
    }
    /* More may also have come while the clipboard was read. */
    InputQueue *queue = &window->events.queue;
    queue->count -= count;
    for (int i = 0; i < queue->count; i++)
        queue->items[i] = queue->items[i + count];
    return overlay->hash != overlay->drawn_hash;
}

/* For programs that drive the window, such as the tests. */
static void widgets_list(Overlay *overlay) {
    const char *path = getenv("FROND_UI_MAP");
    if (!path || strcmp(text_string(&overlay->listed), overlay->output.widgets) == 0)
        return;
    text_set(&overlay->listed, overlay->output.widgets);
    Error error;
    if (!output_write_whole(path, &overlay->listed, &error))
        log_error(&error);
}

void overlay_draw(Overlay *overlay, Window *window, double scale) {
    Gpu *gpu = &window->gpu;
    const UiOutput *output = &overlay->output;
    overlay->input.scale = scale;
    passes_settle(overlay, window);
    overlay->drawn_hash = overlay->hash;
    widgets_list(overlay);
    if (!output->vertex_count)
        return;
    if (overlay->atlas_version != output->atlas_version) {
        overlay->atlas_version = output->atlas_version;
        image_reserve(gpu, &overlay->atlas, GL_RGBA8, output->atlas_width, output->atlas_height);
        image_upload(gpu, &overlay->atlas, GL_RGBA, GL_UNSIGNED_BYTE, output->atlas);
    }
    buffer_upload(gpu, &overlay->vertices, GL_RGBA32UI, output->vertices,
                  (size_t)output->vertex_count * sizeof(UiVertex));
    mat4 projection;
    glm_ortho(0, (float)window->width, (float)window->height, 0, -1, 1, projection);
    glViewport(0, 0, window->width, window->height);
    glEnable(GL_BLEND);
    glEnable(GL_SCISSOR_TEST);
    for (const UiBatch *batch = output->batches; batch < output->batches + output->batch_count;
         batch++) {
        const int *clip = batch->clip;
        if (!pass_bind(gpu, &(Pass){overlay_programs, PASS_PARAMETERS(projection),
                                    .textures = {&overlay->vertices,
                                                 batch->image ? batch->image : &overlay->atlas}}))
            break;
        glScissor(clip[0], window->height - clip[3], clip[2] - clip[0], clip[3] - clip[1]);
        glDrawArrays(GL_TRIANGLES, batch->first, batch->count);
    }
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_BLEND);
}
