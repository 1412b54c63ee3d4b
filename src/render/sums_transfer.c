/* Sums on the host, for shards and checkpoints. */
#include "render/sums.h"

/* What a unit of packed mass is on the host, where 64 bits then last for 2^41 samples. */
static const double UNPACKED_UNIT = 1 << 17;

size_t sums_bytes(const View *view) {
    return 2 * sizeof(Uint4) * (size_t)view_pixels(view);
}

void sums_unpack(const uint32_t words[2], const uint32_t carries[4], double sums[4]) {
    for (int channel = 0; channel < 4; channel++) {
        uint32_t field = words[channel / 2] >> 16 * (channel % 2) & 0xffff;
        sums[channel] =
            field + 0x1p16 * carries[channel] - (channel % 2 ? carries[channel - 1] : 0);
    }
}

/* The packed sums of a window, on the host. */
typedef struct {
    uint32_t *words, *carries;
    float *scales;
    size_t cells;
} PackedCopy;

static PackedCopy packed_copy_new(Sums *sums, Gpu *gpu, const View *view) {
    size_t cells = (size_t)view_pixels(view);
    size_t blocks = (size_t)sums->layout.block_pitch *
                    (size_t)int_ceil_divide(view->window.height, 1 << sums->layout.block_shift);
    PackedCopy copy = {NEW(uint32_t, 2 * cells), NEW(uint32_t, 4 * cells), NEW(float, blocks),
                       cells};
    buffer_read(gpu, &sums->scales, copy.scales, sizeof(float) * blocks);
    return copy;
}

static void packed_copy_free(PackedCopy *copy) {
    free(copy->words);
    free(copy->carries);
    free(copy->scales);
}

/* From a cell's packed sums to its unpacked ones. */
static double cell_factor(const Sums *sums, const PackedCopy *copy, size_t cell) {
    const SumsLayout *layout = &sums->layout;
    size_t x = cell % (size_t)layout->width >> layout->block_shift;
    size_t y = cell / (size_t)layout->width >> layout->block_shift;
    return UNPACKED_UNIT / double_max(copy->scales[y * (size_t)layout->block_pitch + x], 1e-30);
}

uint32_t *sums_export(Sums *sums, Gpu *gpu, const View *view) {
    size_t half = sums_bytes(view) / 2, count = half / sizeof(uint32_t);
    uint32_t *words = memory_new(2, half);
    if (!sums->packed) {
        buffer_read(gpu, &sums->low, words, half);
        buffer_read(gpu, &sums->high, words + count, half);
        return words;
    }
    PackedCopy copy = packed_copy_new(sums, gpu, view);
    buffer_read(gpu, &sums->low, copy.words, half / 2);
    buffer_read(gpu, &sums->high, copy.carries, half);
    for (size_t cell = 0; cell < copy.cells; cell++) {
        double values[4], factor = cell_factor(sums, &copy, cell);
        sums_unpack(copy.words + 2 * cell, copy.carries + 4 * cell, values);
        for (size_t channel = 0; channel < 4; channel++) {
            uint64_t value = (uint64_t)clamp(values[channel] * factor + 0.5, 0, 0x1p63);
            words[4 * cell + channel] = (uint32_t)value;
            words[count + 4 * cell + channel] = (uint32_t)(value >> 32);
        }
    }
    packed_copy_free(&copy);
    return words;
}

void sums_import(Sums *sums, Gpu *gpu, const View *view, const uint32_t *words) {
    size_t half = sums_bytes(view) / 2, count = half / sizeof *words;
    if (!sums->packed) {
        buffer_upload(gpu, &sums->low, GL_RGBA32UI, words, half);
        buffer_upload(gpu, &sums->high, GL_RGBA32UI, words + count, half);
        return;
    }
    PackedCopy copy = packed_copy_new(sums, gpu, view);
    for (size_t at = 0; at < count; at++) {
        double sum = words[at] + 0x1p32 * words[count + at];
        uint64_t value = (uint64_t)double_min(sum / cell_factor(sums, &copy, at / 4) + 0.5, 0x1p47);
        value += at % 2 ? copy.carries[at - 1] : 0;
        copy.words[at / 2] |= (uint32_t)(value & 0xffff) << 16 * (at % 2);
        copy.carries[at] = (uint32_t)(value >> 16);
    }
    buffer_upload(gpu, &sums->low, GL_RG32UI, copy.words, half / 2);
    buffer_upload(gpu, &sums->high, GL_RGBA32UI, copy.carries, half);
    packed_copy_free(&copy);
}

void sums_add_words(const View *view, uint32_t *words, const uint32_t *more) {
    size_t count = sums_bytes(view) / 2 / sizeof *words;
    for (size_t i = 0; i < count; i++) {
        words[i] += more[i];
        words[count + i] += more[count + i] + (words[i] < more[i]);
    }
}
