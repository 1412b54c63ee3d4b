#include "app/film/meter.h"

#include "platform/signals.h"

/* A model that fails at this time gives no reading; the frames report that if they get there. */
static Exposure reading_take(Sequencer *scout, Gpu *gpu, const FrameFormat *format, double time) {
    Exposure exposure = {0};
    Shot shot = {.exposure = &exposure};
    Error ignored;
    sequencer_fly(scout, time);
    if (interrupt_received() || !sequencer_stage(scout, time, &ignored) ||
        !sequencer_camera(scout, time, &shot.camera, &ignored))
        return exposure;
    Renderer renderer;
    renderer_open(&renderer, gpu, &scout->scene);
    shot_draw(&renderer, format, &shot);
    renderer_close(&renderer);
    return exposure;
}

Exposure meter_read(Meter *meter, Gpu *gpu, const Sequencer *sequencer, const FrameFormat *format,
                    double time) {
    Exposure sum = {0};
    if (!sequencer->pilot && !sequencer->timeline.moves && !sequencer->timeline.morphs)
        return sum;
    if (!meter->scout.input &&
        !sequencer_open(&meter->scout, sequencer->input, sequencer->aspect, &(Error){0}))
        return sum;
    Blend blend = blend_at(time);
    double total = 0;
    for (int i = 0; i < BLEND_SPAN; i++) {
        int64_t beat = blend.beats[i];
        Exposure *reading = &meter->readings[beat % BLEND_SPAN];
        if (beat >= meter->next) {
            *reading = reading_take(&meter->scout, gpu, format, beat_time(beat));
            meter->next = beat + 1;
        }
        double weight = reading->known ? blend.weights[i] : 0;
        sum.middle += weight * reading->middle;
        sum.high += weight * reading->high;
        total += weight;
    }
    return total > 0 ? (Exposure){sum.middle / total, sum.high / total, true} : sum;
}

void meter_close(Meter *meter) {
    if (meter->scout.input)
        sequencer_close(&meter->scout);
}
