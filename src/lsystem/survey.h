/* What a first pass learns of a word, or of a piece of one. */
#pragma once

#include "lsystem/turtle.h"

enum { SURVEY_POINTS = 4096 };

/* Zero is the empty word. */
typedef struct {
    double marks; /* strokes and triangles */
    double polygons;
    double ink; /* the length of all strokes */
    double widest;
    bool branched;
} Survey;

/* Counts what the turtle has just done. */
static inline void survey_note(Survey *survey, const Turtle *turtle, Event event) {
    if (event == EVENT_STROKE) {
        survey->marks++;
        survey->ink += vec_distance(turtle->from, turtle->pose.position);
        survey->widest = double_max(survey->widest, turtle->pose.width);
    } else if (event == EVENT_POLYGON) {
        survey->polygons++;
        survey->marks += turtle->corners.count / 3.0;
    }
}

/* Where the marks lie. */
typedef struct {
    Vec3 low, high;
    Points points; /* about SURVEY_POINTS, evenly along the word */
} Extent;
