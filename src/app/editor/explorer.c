#include "app/editor/explorer.h"

#include "app/editor/tile.h"

#include <stdio.h>
#include <string.h>

enum { MAX_ATTEMPTS = 12, MUTATION_DECIMALS = 3 };

static const double USUAL_STRENGTH = 0.5, GAP = 6;

static const char *const MUTATION_NAMES[MUTATE_COUNT] = {"Maps", "Language", "Rules", "Colours"};

void explorer_free(Explorer *explorer, Thumbnailer *thumbnailer) {
    for (Candidate *candidate = explorer->candidates;
         candidate < explorer->candidates + EXPLORER_CELLS; candidate++) {
        thumbnail_free(thumbnailer, &candidate->thumbnail);
        text_free(&candidate->text);
        *candidate = (Candidate){0};
    }
    text_free(&explorer->base);
}

static void explorer_restart(Explorer *explorer, const Workspace *workspace,
                             Thumbnailer *thumbnailer) {
    Edit edit = workspace_edit(workspace);
    explorer_free(explorer, thumbnailer);
    text_set(&explorer->base, edit_buffer_text(&workspace->buffer));
    for (Mutation i = 0; i < MUTATE_COUNT; i++)
        explorer->applies[i] = mutation_applies(&edit, i);
    while (!explorer->applies[explorer->mutation])
        explorer->mutation = (explorer->mutation + 1) % MUTATE_COUNT;
    explorer->strength = explorer->strength > 0 ? explorer->strength : USUAL_STRENGTH;
}

static bool candidate_repeats(const Explorer *explorer, const Candidate *candidate) {
    bool repeats = strcmp(candidate->text.bytes, explorer->base.bytes) == 0;
    for (const Candidate *other = explorer->candidates;
         other < explorer->candidates + EXPLORER_CELLS; other++)
        repeats |= other != candidate && other->offered &&
                   (strcmp(other->text.bytes, candidate->text.bytes) == 0 ||
                    other->thumbnail.likeness == candidate->thumbnail.likeness);
    return repeats;
}

static void candidate_start(Explorer *explorer, Candidate *candidate, const Workspace *workspace,
                            Thumbnailer *thumbnailer, UiPoint size) {
    const Document *document = workspace_document(workspace);
    Edit edit = workspace_edit(workspace);
    edit.decimals = MUTATION_DECIMALS;
    edit_mutate(&edit, explorer->mutation, &document->scene.subject, explorer->strength,
                explorer->seed++);
    text_free(&candidate->text);
    candidate->text = splices_apply(&edit.splices, explorer->base.bytes);
    text_add(&candidate->text, "", 0);
    Overrides look = {.settings = document->input.asked.settings};
    settings_drop_camera(&look.settings);
    if (explorer->mutation == MUTATE_COLORS)
        settings_drop(&look.settings, SETTING_PALETTE);
    thumbnail_start(thumbnailer, &candidate->thumbnail,
                    &(ThumbnailRequest){document->operand, candidate->text.bytes, &look,
                                        tile_pixels(size.x), tile_pixels(size.y), true});
}

/* One that fails, or looks like another, makes way for a new one. */
static void candidate_advance(Explorer *explorer, Candidate *candidate, const Workspace *workspace,
                              Thumbnailer *thumbnailer, UiPoint size) {
    ThumbnailState state = candidate->thumbnail.state;
    if (candidate->offered || state == THUMBNAIL_BUSY)
        return;
    candidate->offered = state == THUMBNAIL_READY && !candidate_repeats(explorer, candidate);
    if (candidate->offered)
        return;
    thumbnail_free(thumbnailer, &candidate->thumbnail);
    if (candidate->attempts < MAX_ATTEMPTS && thumbnailer_has_room(thumbnailer)) {
        candidate->attempts++;
        candidate_start(explorer, candidate, workspace, thumbnailer, size);
    }
}

/* Returns whether they ask for new variations. */
static bool controls_describe(Explorer *explorer) {
    bool changed = false;
    for (Mutation i = 0; i < MUTATE_COUNT; i++) {
        if (!explorer->applies[i])
            continue;
        if (ui_button(MUTATION_NAMES[i], explorer->mutation == i ? UI_CHOSEN : UI_QUIET)) {
            explorer->mutation = i;
            changed = true;
        }
        ui_same_line();
    }
    ui_same_line_right(ui_button_width("Others"));
    changed |= ui_button("Others", UI_PLAIN);
    return ui_slider("Strength", &explorer->strength, 0.05, 1, 2) || changed;
}

void explorer_describe(Explorer *explorer, Workspace *workspace, Thumbnailer *thumbnailer) {
    if (!explorer->base.bytes ||
        strcmp(explorer->base.bytes, edit_buffer_text(&workspace->buffer)) != 0)
        explorer_restart(explorer, workspace, thumbnailer);
    if (controls_describe(explorer))
        explorer_restart(explorer, workspace, thumbnailer);
    UiRect room = ui_room();
    UiPoint size = {floor((room.width + GAP) / EXPLORER_COLUMNS - GAP),
                    floor((room.height + GAP) * EXPLORER_COLUMNS / EXPLORER_CELLS - GAP)};
    size.y = clamp(size.y, size.x / 2, size.x);
    for (int i = 0; i < EXPLORER_CELLS; i++) {
        Candidate *candidate = &explorer->candidates[i];
        candidate_advance(explorer, candidate, workspace, thumbnailer, size);
        char name[32];
        snprintf(name, sizeof name, "%s %d", candidate->offered ? "variation" : "place", i + 1);
        if (i % EXPLORER_COLUMNS)
            ui_same_line();
        if (candidate->attempts == MAX_ATTEMPTS && candidate->thumbnail.state == THUMBNAIL_BLANK)
            ui_area(name, size.x, size.y);
        else if (tile_describe(name, &candidate->thumbnail, size, NULL, false).clicked &&
                 candidate->offered)
            workspace_propose_text(
                workspace, candidate->text.bytes,
                explorer->mutation == MUTATE_COLORS ? CAMERA_FOLLOWS : CAMERA_HOME, false);
    }
}
