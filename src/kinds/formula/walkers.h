/* The walkers of a system of formula maps on the device, and the sums that they plot into. */
#pragma once

#include "gpu/programs.h"
#include "kinds/formula/importance.h"
#include "kinds/formula/tables.h"

typedef struct {
    RenderContext context;
    Text shader;
    WalkVariant variant;
    FormulaPass pass; /* the method sets its rows, lens and depths */
    WalkerTables tables;
    Resource table, colors, counters;
    Resource walkers[2], depths[2]; /* the newest are first */
    Importance importance;
    Sums sums;
    bool weighted, resampling;
    int asked_lanes; /* that the tables were filled for; 0 if the walkers are yet to start */
    int runs;        /* of each lane, in a full generation */
    Random random;   /* of this request */
    int generation;  /* since the walkers started */
    double offered;  /* the mass of all generations of this request, in PACKED_UNITs */
    double steps;    /* that the walkers took in them */
} FormulaWalkers;

void walkers_open(FormulaWalkers *walkers, const RenderContext *context);
void walkers_close(FormulaWalkers *walkers);

/* Goes on with a scene that is nearly the last one. */
void walkers_rebind(FormulaWalkers *walkers, const RenderContext *context);

/* Clears the sums, which cover the request's window. The more samples it plans, the more walkers
 * are used. With `may_weight`, they sample toward what the picture needs if that is likely to pay.
 */
void walkers_begin(FormulaWalkers *walkers, const RenderRequest *request, bool may_weight);

/* From now on the walkers take other random steps than those of any other `stream`. */
void walkers_branch(FormulaWalkers *walkers, uint64_t stream);

/* Implements a Method's `add`. */
double walkers_add(FormulaWalkers *walkers, double samples);

/* Brings the total of the sums up to date. In a live frame on a GPU it includes the few walkers
 * that were waiting after a restart. */
void walkers_update_total(FormulaWalkers *walkers);

/* Appends warnings about walkers that diverged, and about a `view` zoomed in so far that few
 * samples land in it. */
void walkers_warnings(FormulaWalkers *walkers, const View *view, Text *warnings);

extern const Program walker_programs[];
