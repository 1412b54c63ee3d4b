#include "io/encoder.h"

#include "platform/file.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

bool encoder_start(Encoder *encoder, FILE *target, bool bt709, Error *error) {
    /* The frames are tagged, not the output: ffmpeg 7 would convert them to an output's matrix. */
    char tags[128];
    snprintf(tags, sizeof tags,
             "setparams=range=tv:color_primaries=bt709:color_trc=iec61966-2-1:colorspace=%s",
             bt709 ? "bt709" : "smpte170m");
    /* clang-format off */
    char *arguments[] = {
        "ffmpeg", "-loglevel", "error", "-xerror", "-y", "-f", "yuv4mpegpipe", "-i", "-",
        "-vf", tags, "-c:v", "libx264", "-pix_fmt", "yuv420p", "-crf", "16",
        "-movflags", "+faststart", "-f", "mp4", PROCESS_OUTPUT, NULL};
    /* clang-format on */
    encoder->target = target;
    int failure = process_start(&encoder->ffmpeg, arguments, target);
    if (failure == ENOENT)
        return error_set(error, "an .mp4 needs ffmpeg, which was not found on the PATH; install "
                                "it, or write .y4m or NAME%%04d.png");
    return !failure || error_set(error, "cannot start ffmpeg: %s", strerror(failure));
}

static uint64_t big_endian_read(const unsigned char *bytes, int count) {
    uint64_t number = 0;
    for (int i = 0; i < count; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* ffmpeg 5 exits with success even if the disk refused its last writes. An MP4 is a row of boxes,
 * each starting with its length and type; a length of 1 says that a longer one follows the type.
 * In a whole film they fill the file exactly, and hold both the index and the frames. */
static bool mp4_is_cut_short(FILE *file, uint64_t size) {
    bool index = false, frames = false;
    for (uint64_t at = 0, length; at < size; at += length) {
        unsigned char head[16] = {0};
        bool read = stream_read_at(file, (int64_t)at, head, sizeof head) >= 8;
        if (at == 0 && (read ? memcmp(head + 4, "ftyp", 4) != 0 : head[0] != 0))
            return false; /* not a form that can be judged */
        length = big_endian_read(head, 4);
        length = length == 1 ? big_endian_read(head + 8, 8) : length;
        if (!read || length < 8 || length > size - at)
            return true;
        index |= memcmp(head + 4, "moov", 4) == 0;
        frames |= memcmp(head + 4, "mdat", 4) == 0;
    }
    return !index || !frames;
}

bool encoder_finish(Encoder *encoder, Error *error) {
    FILE *input = encoder->ffmpeg.input;
    bool fed = fflush(input) == 0 && !ferror(input);
    if (!process_finish(&encoder->ffmpeg, error)) {
        Error failure = *error;
        if (stream_size(encoder->target) <= 0)
            error_format(error,
                         "%s; if it lacks the encoder libx264, write .y4m or NAME%%04d.png instead",
                         failure.message);
        return false;
    }
    if (!fed)
        return error_set(error, "ffmpeg stopped before the last frame");
    int64_t size = stream_size(encoder->target);
    if (size == 0)
        return error_set(error, "ffmpeg wrote nothing");
    return size < 0 || !mp4_is_cut_short(encoder->target, (uint64_t)size) ||
           error_set(error, "ffmpeg could not write the whole film; the disk may be full");
}

void encoder_abandon(Encoder *encoder) {
    process_kill(&encoder->ffmpeg);
}
