#include "kinds/lsystem/batch.h"

#include "gpu/pass.h"

#include <string.h>

const Program line_programs[] = {
    [VARIANT_LINES] = {"lines", LINE_RASTER_FILES "lines_draw.comp"},
    [VARIANT_FILLS] = {"fills", LINE_RASTER_FILES "lines_draw.comp", "TRIANGLES"},
    [VARIANT_TUBES] = {"tubes", LINE_RASTER_FILES "lines_draw.comp", "SOLID"},
    [VARIANT_LEAVES] = {"leaves", LINE_RASTER_FILES "lines_draw.comp", "SOLID TRIANGLES"},
    {0}};

enum { STREAM_TEXELS = 1 << 18, KEPT_TEXELS = 1 << 22, STROKE_TEXELS = 1 << 20 };
/* In groups. The governor keeps a live frame short, so its slices need not start small. */
enum { FIRST_SLICE = 64, LIVE_SLICE = 16384 };

void line_batch_begin(LineBatch *batch, Gpu *gpu, const LinesPass *pass, bool solid) {
    batch->gpu = gpu;
    batch->pass = *pass;
    batch->solid = solid;
    size_t bytes =
        sizeof(uint32_t) * (solid ? 2 : 3) * (size_t)pass->window.z * (size_t)pass->window.w;
    buffer_reserve(gpu, &batch->cells, GL_R32UI, bytes);
    buffer_fill(gpu, &batch->cells, bytes, solid ? NO_KEY : 0);
}

static void records_clear(LineRecords *records) {
    records->texels.count = records->count = 0;
    records->uploaded = false;
}

void line_batch_clear(LineBatch *batch, bool kept) {
    for (int kind = 0; kind < LINE_RECORD_KINDS; kind++) {
        records_clear(&batch->records[kind]);
        batch->records[kind].slicer.amount = gpu_is_live(batch->gpu) ? LIVE_SLICE : FIRST_SLICE;
    }
    records_clear(&batch->strokes);
    batch->max_texels =
        int_min(kept ? KEPT_TEXELS : STREAM_TEXELS, batch->gpu->limits.buffer_texels);
    batch->spilled = false;
}

static void records_free(LineRecords *records) {
    ARRAY_FREE(records->texels);
    resource_free(&records->buffer);
}

void line_batch_free(LineBatch *batch) {
    for (int kind = 0; kind < LINE_RECORD_KINDS; kind++)
        records_free(&batch->records[kind]);
    records_free(&batch->strokes);
    resource_free(&batch->cells);
}

static void records_append(LineRecords *records, const void *items, int count, int texels_each) {
    int texels = count * texels_each;
    ARRAY_RESERVE(records->texels, records->texels.count + texels);
    memcpy(records->texels.items + records->texels.count, items, sizeof(Uint4) * (size_t)texels);
    records->texels.count += texels;
    records->count += count;
    records->uploaded = false;
}

static Resource *records_upload(LineRecords *records, Gpu *gpu) {
    if (!records->uploaded)
        buffer_upload(gpu, &records->buffer, GL_RGBA32UI, records->texels.items,
                      sizeof(Uint4) * (size_t)records->texels.count);
    records->uploaded = true;
    return &records->buffer;
}

static void records_draw(LineBatch *batch, LineRecordKind kind) {
    LineRecords *records = &batch->records[kind];
    if (!records->count)
        return;
    LinesPass pass = batch->pass;
    pass.count = records->count;
    pass.instanced = kind == LINE_RECORD_INSTANCE;
    Resource *table = records_upload(records, batch->gpu);
    pass_slice(
        batch->gpu,
        &(Pass){&line_programs[line_variant(batch->solid, kind == LINE_RECORD_TRIANGLE)],
                PASS_PARAMETERS(pass),
                .textures = {table,
                             pass.instanced ? records_upload(&batch->strokes, batch->gpu) : table},
                .storage = {&batch->cells}},
        &pass.first_group,
        pass.instanced ? pass.count : int_ceil_divide(pass.count, LINE_GROUP_MARKS),
        &records->slicer);
}

void line_batch_add(LineBatch *batch, LineRecordKind kind, const void *record) {
    LineRecords *records = &batch->records[kind];
    int texels = kind == LINE_RECORD_INSTANCE ? LINE_INSTANCE_TEXELS : LINE_MARK_TEXELS;
    if (records->texels.count + texels > batch->max_texels) {
        if (!gpu_is_live(batch->gpu))
            gpu_wait(batch->gpu); /* so that batches do not pile up in the driver */
        records_draw(batch, kind);
        records_clear(records);
        batch->spilled = true;
    }
    records_append(records, record, 1, texels);
}

int line_batch_add_strokes(LineBatch *batch, const LineStroke *strokes, int count) {
    int first = batch->strokes.count;
    if (first + count >
        int_min(STROKE_TEXELS, batch->gpu->limits.buffer_texels) / LINE_STROKE_TEXELS)
        return -1;
    records_append(&batch->strokes, strokes, count, LINE_STROKE_TEXELS);
    return first;
}

void line_batch_draw(LineBatch *batch) {
    for (LineRecordKind kind = 0; kind < LINE_RECORD_KINDS; kind++)
        records_draw(batch, kind);
}
