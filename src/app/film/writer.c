#include "app/film/writer.h"

#include "platform/file.h"

#include <string.h>

/* Takes one %d or %0Nd, and %% for a percent sign. */
static bool pattern_parse(FrameWriter *writer) {
    Text *part = &writer->before;
    for (const char *at = writer->path; *at; at++) {
        if (*at != '%' || *++at == '%') {
            text_add(part, at, 1);
            continue;
        }
        if (at[0] == '0' && at[1] >= '1' && at[1] <= '9') {
            writer->digits = at[1] - '0';
            at += 2;
        }
        if (*at != 'd' || part == &writer->after)
            return false;
        part = &writer->after;
    }
    return part == &writer->after;
}

bool frame_writer_name(FrameWriter *writer, const char *path, Error *error) {
    *writer = (FrameWriter){FILM_PNG, path};
    if (!path)
        return error_usage(error, "film needs a file to write: add -o OUT.mp4");
    if (text_ends_with(path, ".png"))
        return pattern_parse(writer) ||
               error_usage(error,
                           "'%s' must hold one %%d or %%04d for the frame's number, as in "
                           "frame%%04d.png; write %%%% for a percent sign",
                           path);
    writer->kind = video_codec_find(path) ? FILM_ENCODED : FILM_Y4M;
    return writer->kind == FILM_ENCODED || text_ends_with(path, ".y4m") || strcmp(path, "-") == 0 ||
           error_usage(error,
                       "the ending of '%s' names no film format; use NAME%%04d.png, .y4m, .mp4, "
                       ".webm, .gif or -",
                       path);
}

bool frame_writer_start(FrameWriter *writer, const VideoFormat *format, Error *error) {
    if (writer->kind == FILM_PNG)
        return true;
    if (!output_open(&writer->output, writer->path, error))
        return false;
    if (writer->kind == FILM_ENCODED)
        return encoder_start(&writer->encoder, video_codec_find(writer->path), format,
                             writer->output.file, error);
    writer->video = (Y4mFormat){format->width, format->height};
    y4m_write_header(writer->output.file, &writer->video, format->fps);
    return true;
}

static Text frame_path(const FrameWriter *writer, int number) {
    Text path = {0};
    text_printf(&path, "%s%0*d%s", text_string(&writer->before), writer->digits, number,
                text_string(&writer->after));
    return path;
}

bool frame_writer_has(const FrameWriter *writer, int number, const PngFormat *format) {
    if (writer->kind != FILM_PNG)
        return false;
    Text path = frame_path(writer, number);
    FILE *file = file_type(path.bytes) == FILE_REGULAR ? file_open(path.bytes) : NULL;
    bool has = file && png_is_written(file, format);
    if (file)
        fclose(file);
    text_free(&path);
    return has;
}

bool frame_writer_begin_frame(const FrameWriter *writer, int number, Output *file, Error *error) {
    if (writer->kind != FILM_PNG)
        return true;
    Text path = frame_path(writer, number);
    bool opened = output_open(file, path.bytes, error);
    text_free(&path);
    return opened;
}

static bool png_add(Output *output, const PngFormat *format, const char *rgba, Error *error) {
    PngWriter *png = png_writer_start(output->file, format, error);
    size_t stride = (size_t)format->width * (size_t)format->bits / 2;
    bool written = png;
    for (int y = format->height - 1; y >= 0 && written; y--)
        written = png_writer_rows(png, rgba + (size_t)y * stride, 1, error);
    written = written && png_writer_finish(png, error);
    png_writer_free(png);
    /* A failed write is for the output to report, with its cause. */
    return (written || ferror(output->file)) && output_commit(output, error);
}

bool frame_writer_add_frame(FrameWriter *writer, Output *file, const PngFormat *format,
                            const void *rgba, Error *error) {
    if (writer->kind == FILM_PNG)
        return png_add(file, format, rgba, error);
    /* After a failed write, finishing fails too, and tells why. */
    if (writer->kind == FILM_ENCODED)
        return encoder_add_frame(&writer->encoder, rgba) || frame_writer_finish(writer, error);
    FILE *stream = writer->output.file;
    y4m_write_frame(stream, &writer->video, rgba);
    return (fflush(stream) == 0 && !ferror(stream)) || frame_writer_finish(writer, error);
}

bool frame_writer_finish(FrameWriter *writer, Error *error) {
    return writer->kind == FILM_PNG ||
           ((writer->kind != FILM_ENCODED || encoder_finish(&writer->encoder, error)) &&
            output_commit(&writer->output, error));
}

bool frame_writer_is_stream(const FrameWriter *writer) {
    return writer->kind != FILM_PNG && !writer->output.target;
}

bool frame_writer_cut_short(FrameWriter *writer, Text *name, Error *error) {
    text_printf(name, "%s", writer->path);
    if (writer->kind == FILM_PNG || frame_writer_is_stream(writer) || !file_exists(writer->path))
        return frame_writer_finish(writer, error);
    const char *target = writer->output.target, *ending = strrchr(writer->path, '.');
    size_t stem = strlen(target) - (text_ends_with(target, ending) ? strlen(ending) : 0);
    int number = 1;
    do {
        name->length = 0;
        text_printf(name, "%.*s.partial-%d%s", (int)stem, target, number++, ending);
    } while (file_name_is_taken(name->bytes));
    output_divert(&writer->output, name->bytes);
    return frame_writer_finish(writer, error);
}

void frame_writer_free(FrameWriter *writer) {
    encoder_abandon(&writer->encoder);
    output_discard(&writer->output);
    text_free(&writer->before);
    text_free(&writer->after);
}
