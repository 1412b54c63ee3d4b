/* Statistics of what a word, or a part of one, draws. A mark is a stroke or a triangle. */
#pragma once

#include "lsystem/turtle.h"

enum { EXTENT_POINTS = 4096 };

/* A zeroed value describes the empty word. */
typedef struct {
    double marks; /* strokes and triangles */
    double polygons;
    double stroke_length; /* the sum of the strokes' lengths */
    double widest;
    bool branched;
} WordStats;

/* Counts what the turtle has just done. */
static inline void word_stats_record(WordStats *stats, const Turtle *turtle, Event event) {
    if (event == EVENT_STROKE) {
        stats->marks++;
        stats->stroke_length += vec_distance(turtle->from, turtle->pose.position);
        stats->widest = double_max(stats->widest, turtle->pose.width);
    } else if (event == EVENT_POLYGON) {
        stats->polygons++;
        stats->marks += turtle->corners.count / 3.0;
    }
}

/* Where the marks lie. */
typedef struct {
    Vec3 low, high;
    Points points; /* about EXTENT_POINTS, evenly along the word */
} WordExtent;
