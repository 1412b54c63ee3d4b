/* Which maps may follow which: the expression, and the automaton as a diagram and as a matrix. */
#pragma once

#include "app/editor/workspace.h"
#include "edit/samples.h"

/* Zero is as it opens. */
typedef struct {
    int replacements; /* the viewer's, when the rest was found */
    Text expression;
    int from, to; /* the pair of states, or the state and the map, that a popup is about */
    bool joining; /* `from` has been clicked, and the next state that is clicked is `to` */
    int lit;      /* one more than the state whose part `points` are; or 0 */
    SamplePoints points;
} LanguagePanel;

void language_panel_describe(LanguagePanel *panel, Workspace *workspace);
/* Outside any window: lights up the part of the picture that belongs to the state under the
 * pointer. */
void language_panel_draw_part(const LanguagePanel *panel, const Viewer *viewer);
void language_panel_free(LanguagePanel *panel);
