#include "model/mask.h"

#include <ctype.h>
#include <string.h>

enum { LEVEL = 17 }; /* 255 in fifteen steps */

static const char prefix[] = "mask ";

static int level_at(const Mask *mask, int index) {
    return (mask->cover[index] + LEVEL / 2) / LEVEL;
}

void mask_format(const Mask *mask, Text *text) {
    text_printf(text, "%s%dx%d ", prefix, mask->width, mask->height);
    for (int at = 0, end = 0, count = mask->width * mask->height; at < count; at = end) {
        while (end < count && level_at(mask, end) == level_at(mask, at))
            end++;
        text_printf(text, "%c", 'a' + level_at(mask, at));
        if (end - at > 1)
            text_printf(text, "%d", end - at);
    }
}

bool mask_is_text(const char *text) {
    return strncmp(text, prefix, strlen(prefix)) == 0 && !text_ends_with(text, ".png");
}

bool mask_parse(Mask *mask, Arena *arena, const char *text, Error *error) {
    char *at;
    long width = strtol(text + strlen(prefix), &at, 10);
    long height = *at == 'x' ? strtol(at + 1, &at, 10) : 0;
    if (width < 1 || height < 1 || width > MASK_MAX_SIDE || height > MASK_MAX_SIDE)
        return error_set(error, "a mask begins with its size, WxH, at most %d a side",
                         MASK_MAX_SIDE);
    *mask =
        (Mask){(int)width, (int)height, arena ? ARENA_NEW(arena, uint8_t, width * height) : NULL};
    long filled = 0;
    for (at += strspn(at, " "); *at >= 'a' && *at <= 'p'; at += strspn(at, " ")) {
        int level = *at++ - 'a';
        long length = isdigit((unsigned char)*at) ? strtol(at, &at, 10) : 1;
        if (length > width * height - filled)
            return error_set(error, "this mask has more than its %ldx%ld pixels", width, height);
        if (mask->cover)
            memset(mask->cover + filled, level * LEVEL, (size_t)length);
        filled += length;
    }
    return (!*at && filled == width * height) ||
           error_set(error, "this mask breaks off after %ld of its %ldx%ld pixels", filled, width,
                     height);
}
