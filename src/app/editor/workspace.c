#include "app/editor/workspace.h"

#include "app/editor/recent.h"
#include "base/random.h"
#include "formats/model_write.h"
#include "platform/clock.h"
#include "platform/output.h"

#include <string.h>

enum { USUAL_DECIMALS = 4 };

static const double TYPING_PAUSE = 0.7; /* seconds, after which typing is another step */
static const double RECOVERY_DELAY = 0.25;

static uint64_t bytes_hash(const Text *bytes) {
    uint64_t hash = 0;
    for (size_t i = 0; i < bytes->length; i++)
        hash = hash_combine(hash, (unsigned char)bytes->bytes[i]);
    return hash;
}

static bool regular_file_read(const char *path, Text *bytes) {
    return file_type(path) == FILE_REGULAR && file_read(path, SOURCE_MAX_BYTES, bytes, &(Error){0});
}

/* The file is read a second time, and may have changed since the first. */
static void buffer_open_in_place(Workspace *workspace, const Source *source) {
    Text bytes = {0};
    Arena scratch = {0};
    Source again;
    bool same =
        regular_file_read(workspace->origin.bytes, &bytes) &&
        source_decode(&again, &scratch, "", text_string(&bytes), bytes.length, &(Error){0}) &&
        strcmp(again.text, source->text) == 0;
    edit_buffer_open(&workspace->buffer, source->text, same ? &bytes : NULL);
    workspace->file_hash = same ? bytes_hash(&bytes) : 0;
    arena_free(&scratch);
    text_free(&bytes);
}

/* A picture's look is in its stored options, which become statements. */
static void buffer_open_as_new(Workspace *workspace, const Input *input) {
    Text text = {0};
    const Overrides *stored = input->from_picture ? &input->asked : &(Overrides){0};
    model_write(&input->model,
                &(ModelEdits){stored->settings, stored->lets.items, stored->lets.count}, &text);
    edit_buffer_open(&workspace->buffer, text_string(&text), NULL);
    text_free(&text);
}

bool workspace_follow(Workspace *workspace) {
    Viewer *viewer = workspace->viewer;
    if (workspace->entries == viewer->entries)
        return false;
    workspace_close(workspace, true);
    *workspace = (Workspace){viewer, viewer->entries};
    const Input *input = &viewer->document->input;
    const Model *model = &input->model;
    text_set(&workspace->origin, viewer->document->operand);
    text_set(&workspace->entry, model->entry ? model->entry : "");
    bool regular = input->from_file && file_type(workspace->origin.bytes) == FILE_REGULAR;
    if (regular) {
        path_resolve(viewer->document->operand, &workspace->origin);
        recent_add(workspace->origin.bytes);
    }
    workspace->in_place =
        regular && !input->from_picture && model->statements.text == model->source.text;
    if (workspace->in_place)
        buffer_open_in_place(workspace, &model->source);
    else
        buffer_open_as_new(workspace, input);
    viewer->unsaved = false;
    return true;
}

static void recovery_update(Workspace *workspace) {
    workspace->recovery_stale = false;
    if (edit_buffer_is_modified(&workspace->buffer))
        recovery_write(&workspace->recovery,
                       &(UnsavedEdits){workspace->origin.bytes, workspace->entry.bytes,
                                       workspace->file_hash, edit_buffer_text(&workspace->buffer)});
    else
        recovery_discard(&workspace->recovery);
}

void workspace_close(Workspace *workspace, bool abandoned) {
    if (abandoned)
        recovery_discard(&workspace->recovery);
    else if (workspace->recovery_stale)
        recovery_update(workspace);
    recovery_close(&workspace->recovery);
    edit_buffer_close(&workspace->buffer);
    Text *texts[] = {&workspace->proposal.text, &workspace->fault, &workspace->origin,
                     &workspace->entry};
    for (int i = 0; i < COUNT_OF(texts); i++)
        text_free(texts[i]);
}

Edit workspace_edit(const Workspace *workspace) {
    return (Edit){&workspace->buffer.outline, &workspace_document(workspace)->input.model,
                  USUAL_DECIMALS};
}

void workspace_propose_text(Workspace *workspace, const char *text, CameraPolicy camera,
                            bool typed) {
    Proposal *proposal = &workspace->proposal;
    text_set(&proposal->text, text);
    *proposal = (Proposal){proposal->text, true, camera, typed, proposal->forced};
}

void workspace_propose(Workspace *workspace, Edit *edit, CameraPolicy camera) {
    Text text = splices_apply(&edit->splices, edit->outline->source.text);
    workspace_propose_text(workspace, text_string(&text), camera, false);
    text_free(&text);
}

void workspace_propose_setting(Workspace *workspace, const Settings *settings, SettingId id) {
    Document *document = workspace_document(workspace);
    Edit edit = workspace_edit(workspace);
    edit_setting(&edit, settings, id);
    workspace->proposal.forced |= settings_has(&document->input.asked.settings, id);
    document_release_setting(document, id);
    workspace_propose(workspace, &edit, CAMERA_FOLLOWS);
}

void workspace_propose_let(Workspace *workspace, const char *name, double value) {
    Document *document = workspace_document(workspace);
    Edit edit = workspace_edit(workspace);
    edit_let(&edit, name, value);
    workspace->proposal.forced |= document->input.asked.lets.count > 0;
    document_release_let(document, name);
    workspace_propose(workspace, &edit, CAMERA_FOLLOWS);
}

static bool document_build(Workspace *workspace, const char *text, CameraPolicy camera,
                           bool gesture, Error *error) {
    Viewer *viewer = workspace->viewer;
    Document *last = viewer->document;
    if (camera == CAMERA_HOME) {
        document_release_setting(last, SETTING_CENTER);
        viewer->controls = (Controls){0};
    }
    Document *next = document_with_text(
        last, text, camera == CAMERA_HELD || (camera == CAMERA_FOLLOWS && last->moved), error);
    if (!next)
        return false;
    next->moved |= camera == CAMERA_HELD;
    (gesture ? viewer_morph : viewer_show)(viewer, next);
    text_free(&workspace->fault);
    text_free(&viewer->hud.error);
    return true;
}

static void change_note(Workspace *workspace) {
    workspace->changed_at = clock_seconds();
    workspace->recovery_stale = workspace->viewer->stale = true;
    workspace->viewer->unsaved = edit_buffer_is_modified(&workspace->buffer);
}

/* The user does not see the text that was refused, so its place would mean nothing. */
static void refusal_tell(Workspace *workspace, const Error *error) {
    const char *reason = error->placed ? strstr(error->message, ": ") : NULL;
    reason = reason ? reason + strlen(": ") : error->message;
    hud_notify(&workspace->viewer->hud, "Not changed: %.*s", (int)strcspn(reason, "\n"), reason);
    workspace->viewer->stale = true;
}

static void proposal_apply(Workspace *workspace, Proposal proposal, bool gesture) {
    if (!proposal.forced && strcmp(proposal.text.bytes, edit_buffer_text(&workspace->buffer)) == 0)
        return;
    Error error;
    if (!document_build(workspace, proposal.text.bytes, proposal.camera, gesture && !proposal.typed,
                        &error)) {
        if (!proposal.typed) {
            refusal_tell(workspace, &error);
            return;
        }
        text_set(&workspace->fault, error.message);
    }
    if (workspace->typing != proposal.typed)
        edit_buffer_end_step(&workspace->buffer);
    workspace->typing = proposal.typed;
    edit_buffer_set_text(&workspace->buffer, proposal.text.bytes);
    change_note(workspace);
}

void workspace_apply(Workspace *workspace, bool gesture) {
    if (workspace->proposal.waiting)
        proposal_apply(workspace, workspace->proposal, gesture);
    workspace->proposal.waiting = workspace->proposal.forced = false;
    double quiet = clock_seconds() - workspace->changed_at;
    if (!gesture || (workspace->typing && quiet > TYPING_PAUSE))
        edit_buffer_end_step(&workspace->buffer);
    if (workspace->recovery_stale && (!gesture || quiet > RECOVERY_DELAY))
        recovery_update(workspace);
}

static void history_follow(Workspace *workspace, bool stepped, const char *nothing) {
    Error error;
    if (!stepped)
        hud_notify(&workspace->viewer->hud, "%s", nothing);
    else if (!document_build(workspace, edit_buffer_text(&workspace->buffer), CAMERA_FOLLOWS, false,
                             &error))
        text_set(&workspace->fault, error.message);
    change_note(workspace);
}

void workspace_undo(Workspace *workspace) {
    history_follow(workspace, edit_buffer_undo(&workspace->buffer), "There is nothing to undo");
}

void workspace_redo(Workspace *workspace) {
    history_follow(workspace, edit_buffer_redo(&workspace->buffer), "There is nothing to redo");
}

bool workspace_file_has_changed(const Workspace *workspace) {
    Text bytes = {0};
    bool changed = workspace->in_place && file_exists(workspace->origin.bytes) &&
                   (!regular_file_read(workspace->origin.bytes, &bytes) ||
                    bytes_hash(&bytes) != workspace->file_hash);
    text_free(&bytes);
    return changed;
}

bool workspace_save(Workspace *workspace, const char *path) {
    Viewer *viewer = workspace->viewer;
    Text bytes = {0};
    Error error;
    edit_buffer_end_step(&workspace->buffer);
    edit_buffer_encode(&workspace->buffer, &bytes);
    bool saved = output_write_whole(path, &bytes, &error),
         moved = strcmp(path, workspace->origin.bytes) != 0;
    viewer_report_saving(viewer, saved, moved ? path : viewer->document->operand, &error);
    if (saved && (moved || !workspace->in_place)) {
        document_build(workspace, edit_buffer_text(&workspace->buffer), CAMERA_FOLLOWS, false,
                       &error);
        document_set_path(viewer->document, path);
        model_list_fill(&viewer->models, viewer->document);
        path_resolve(viewer->document->operand, &workspace->origin);
        text_set(&workspace->entry, "");
        recent_add(workspace->origin.bytes);
    }
    if (saved) {
        workspace->in_place = true;
        workspace->file_hash = bytes_hash(&bytes);
        viewer->watch = watch_start(viewer->document->operand);
        edit_buffer_mark_saved(&workspace->buffer);
        change_note(workspace);
        recovery_update(workspace);
    }
    text_free(&bytes);
    return saved;
}
