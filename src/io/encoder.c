#include "io/encoder.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/video_file.h"
#include "platform/file.h"

#include <errno.h>
#include <string.h>

enum { MAX_OPTIONS = 14 };

struct VideoCodec {
    const char *ending, *encoder;
    bool (*is_cut_short)(FILE *file, uint64_t size);
    bool paletted; /* it takes RGBA, where the others take Y4M */
    char *options[MAX_OPTIONS];
};

/* clang-format off */
static const VideoCodec CODECS[] = {
    {".mp4", "libx264", mp4_is_cut_short, false,
     {"-pix_fmt", "yuv420p", "-crf", "16", "-movflags", "+faststart"}},
    {".webm", "libvpx-vp9", webm_is_cut_short, false,
     {"-pix_fmt", "yuv420p", "-crf", "20", "-b:v", "0", "-cpu-used", "3", "-row-mt", "1",
      "-fflags", "+bitexact"}},
    {".gif", "gif", gif_is_cut_short, true, {"-loop", "0"}},
};
/* clang-format on */

const VideoCodec *video_codec_find(const char *path) {
    for (int i = 0; i < COUNT_OF(CODECS); i++)
        if (text_ends_with(path, CODECS[i].ending))
            return &CODECS[i];
    return NULL;
}

/* Frames of Y4M are tagged, and not the output: ffmpeg 7 would convert them to an output's matrix.
 * With a palette for each frame, ffmpeg need not hold the whole film. Error diffusion leaves a flat
 * background flat, where an ordered dither would put a pattern on it. */
static void filter_write(const Encoder *encoder, Text *filter) {
    if (encoder->codec->paletted)
        text_printf(filter, "vflip,split[a][b];[a]palettegen=stats_mode=single[p];"
                            "[b][p]paletteuse=dither=sierra2_4a:new=1");
    else
        text_printf(filter,
                    "setparams=range=tv:color_primaries=bt709:color_trc=iec61966-2-1:colorspace=%s",
                    y4m_is_bt709(&encoder->video) ? "bt709" : "smpte170m");
}

typedef ARRAY(char *) CommandLine;

static void command_add(CommandLine *command, char *const *arguments) {
    for (; *arguments; arguments++)
        ARRAY_PUSH(*command, *arguments);
}

bool encoder_start(Encoder *encoder, const VideoCodec *codec, const VideoFormat *format,
                   FILE *target, Error *error) {
    *encoder = (Encoder){codec, {format->width, format->height, true}, .target = target};
    char size[32], rate[32];
    snprintf(size, sizeof size, "%dx%d", format->width, format->height);
    snprintf(rate, sizeof rate, "%.3f", format->fps);
    Text filter = {0};
    filter_write(encoder, &filter);
    CommandLine command = {0};
    command_add(&command, (char *[]){"ffmpeg", "-loglevel", "error", "-xerror", "-y", "-f", NULL});
    command_add(&command, codec->paletted
                              ? (char *[]){"rawvideo", "-pixel_format", "rgba", "-video_size", size,
                                           "-framerate", rate, NULL}
                              : (char *[]){"yuv4mpegpipe", NULL});
    command_add(&command,
                (char *[]){"-i", "-", "-vf", filter.bytes, "-c:v", (char *)codec->encoder, NULL});
    command_add(&command, codec->options);
    command_add(&command, (char *[]){"-f", (char *)codec->ending + 1, PROCESS_OUTPUT, NULL});
    ARRAY_PUSH(command, NULL);
    int failure = process_start(&encoder->ffmpeg, command.items, target);
    ARRAY_FREE(command);
    text_free(&filter);
    if (failure == ENOENT)
        return error_set(error,
                         "%s needs ffmpeg, which was not found on the PATH; install it, or write "
                         ".y4m or NAME%%04d.png",
                         codec->ending);
    if (!failure && !codec->paletted)
        y4m_write_header(encoder->ffmpeg.input, &encoder->video, format->fps);
    return !failure || error_set(error, "cannot start ffmpeg: %s", strerror(failure));
}

bool encoder_add_frame(Encoder *encoder, const uint8_t *rgba) {
    FILE *input = encoder->ffmpeg.input;
    if (encoder->codec->paletted)
        fwrite(rgba, 4 * (size_t)encoder->video.width, (size_t)encoder->video.height, input);
    else
        y4m_write_frame(input, &encoder->video, rgba);
    return fflush(input) == 0 && !ferror(input);
}

bool encoder_finish(Encoder *encoder, Error *error) {
    FILE *input = encoder->ffmpeg.input;
    bool fed = fflush(input) == 0 && !ferror(input);
    if (!process_finish(&encoder->ffmpeg, error)) {
        Error failure = *error;
        if (stream_size(encoder->target) <= 0)
            error_format(error,
                         "%s; if it lacks the encoder %s, write .y4m or NAME%%04d.png instead",
                         failure.message, encoder->codec->encoder);
        return false;
    }
    if (!fed)
        return error_set(error, "ffmpeg stopped before the last frame");
    int64_t size = stream_size(encoder->target);
    if (size == 0)
        return error_set(error, "ffmpeg wrote nothing");
    return size < 0 || !encoder->codec->is_cut_short(encoder->target, (uint64_t)size) ||
           error_set(error, "ffmpeg could not write the whole film; the disk may be full");
}

void encoder_abandon(Encoder *encoder) {
    process_kill(&encoder->ffmpeg);
}
