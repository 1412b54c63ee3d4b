#include "app/viewer/stats.h"

Readout readout_make(const Document *document, const LiveFrame *frame, double seconds) {
    Readout readout = {.perspective = document->rig.camera.perspective,
                       .frame_seconds = seconds,
                       .samples = frame->samples,
                       .spp = frame->spp,
                       .log_zoom = document_log_zoom(document),
                       .converged = frame->converged};
    snprintf(readout.title, sizeof readout.title, "%s", document->input.model.title);
    return readout;
}

void stats_write(FILE *file, double number, double seconds, double log_zoom, const LiveFrame *frame,
                 const char *more) {
    fprintf(file,
            "{\"frame\":%.0f,\"ms\":%.3f,\"samples\":%.0f,\"host_ms\":%.3f,\"width\":%d,"
            "\"height\":%d,\"zoom\":%.6g,\"converged\":%s%s}\n",
            number, 1e3 * seconds, frame->samples, 1e3 * frame->host_seconds, frame->width,
            frame->height, double_min(exp(log_zoom), 1e308), frame->converged ? "true" : "false",
            more);
    fflush(file);
}
