/* What a model's keys say at any time. Each setting and let follows the keys that name it. */
#pragma once

#include "app/film/track.h"
#include "model/overrides.h"

typedef struct {
    Track settings[SETTING_COUNT][3]; /* for each coordinate; a width is kept as its logarithm */
    Track distance;                   /* the logarithm of that from the eye to the target */
    Track *lets;                      /* for each of the model's parameters */
    const Model *model;               /* borrowed */
    double period;                    /* of the model's loops; 0 if they stand still */
    bool moves;                       /* the camera changes */
    bool morphs;                      /* something else does */
} Timeline;

void timeline_open(Timeline *timeline, const Model *model, double period);
void timeline_close(Timeline *timeline);

/* Replaces those of the settings that have keys. */
void timeline_settings(const Timeline *timeline, double time, Settings *settings);

/* Overrides the lets that have keys or loops. */
void timeline_lets(const Timeline *timeline, double time, Overrides *overrides);

/* All the settings of a time: those that were asked for win over the keys, and the keys over the
 * rest of the model, which has the lets of that time. */
Settings timeline_resolve(const Timeline *timeline, double time, const Model *model,
                          const Settings *asked);
