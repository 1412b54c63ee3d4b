#include "app/film/meter.h"

#include "platform/signals.h"

/* A model that fails at this time gives no reading; the frames report that if they get there. */
static Exposure exposure_measure(Sequencer *lookahead, Gpu *gpu, const FrameFormat *format,
                                 double time) {
    Exposure exposure = {0};
    FrameView frame_view = {.exposure = &exposure};
    Error ignored;
    sequencer_advance_autopilot(lookahead, time);
    if (interrupt_received() || !sequencer_set_time(lookahead, time, &ignored) ||
        !sequencer_camera(lookahead, time, &frame_view.camera, &ignored))
        return exposure;
    Renderer renderer;
    renderer_open(&renderer, gpu, &lookahead->scene);
    frame_view_draw(&renderer, format, &frame_view, NULL);
    renderer_close(&renderer);
    return exposure;
}

Exposure meter_read(Meter *meter, Gpu *gpu, const Sequencer *sequencer, const FrameFormat *format,
                    double time) {
    Exposure sum = {0};
    if (!sequencer->pilot && !sequencer->timeline.moves && !sequencer->timeline.morphs)
        return sum;
    if (!meter->lookahead.input &&
        !sequencer_open(&meter->lookahead, sequencer->input, sequencer->aspect,
                        sequencer->timeline.period, &(Error){0}))
        return sum;
    SmoothingWindow smoothing = smoothing_window_at(time);
    double total = 0;
    for (int i = 0; i < SMOOTHING_TAPS; i++) {
        int64_t tick = smoothing.ticks[i];
        Exposure *reading = &meter->readings[tick % SMOOTHING_TAPS];
        if (tick >= meter->next) {
            *reading = exposure_measure(&meter->lookahead, gpu, format, tick_time(tick));
            meter->next = tick + 1;
        }
        double weight = reading->known ? smoothing.weights[i] : 0;
        sum.middle += weight * reading->middle;
        sum.high += weight * reading->high;
        total += weight;
    }
    return total > 0 ? (Exposure){sum.middle / total, sum.high / total, true} : sum;
}

void meter_close(Meter *meter) {
    if (meter->lookahead.input)
        sequencer_close(&meter->lookahead);
}
