#include "app/film/track.h"

#include "base/vector.h"

/* The last knot at or before the time, or the first. */
static int knot_before(const Track *track, double time) {
    int low = 0, high = track->count;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (track->items[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The harmonic mean is under twice the lower speed, which keeps a cubic monotone (Fritsch and
 * Butland). */
static double speeds_join(double before, double after) {
    return before * after > 0 ? 2 / (1 / before + 1 / after) : 0;
}

static double chord_speed(const Track *track, int span) {
    if (span < 0 || span >= track->count - 1)
        return 0;
    const Knot *knot = &track->items[span];
    return (knot[1].value - knot[0].value) / (knot[1].time - knot[0].time);
}

static double knot_speed(const Track *track, int knot) {
    return speeds_join(chord_speed(track, knot - 1), chord_speed(track, knot));
}

/* The cubic that is 0 at both ends of the span, and has these speeds there. */
static double span_bend(const Knot *knot, double time, double first, double last) {
    double length = knot[1].time - knot[0].time, u = (time - knot[0].time) / length;
    return length * u * (1 - u) * ((1 - u) * first - u * last);
}

double track_at(const Track *track, double time) {
    int span = knot_before(track, time);
    const Knot *knot = &track->items[span];
    if (time <= knot->time || span == track->count - 1)
        return knot->value;
    double chord = chord_speed(track, span);
    double value =
        knot->value + chord * (time - knot->time) +
        span_bend(knot, time, knot_speed(track, span) - chord, knot_speed(track, span + 1) - chord);
    return clamp(value, double_min(knot[0].value, knot[1].value),
                 double_max(knot[0].value, knot[1].value));
}

/* Whether the view's size changes over the span, and only one way. */
static bool span_zooms(const Knot *knot, const Track *zoom) {
    if (!zoom->count)
        return false;
    double change = track_at(zoom, knot[1].time) - track_at(zoom, knot[0].time);
    for (int i = knot_before(zoom, knot[0].time);
         i < zoom->count && zoom->items[i].time < knot[1].time; i++)
        if (chord_speed(zoom, i) * change < 0)
            return false;
    return fabs(change) > 0.05;
}

/* A point p stays still in a view of centre c and size w if (p - c) / w is constant, that is, if c
 * is linear in w. Measuring from the smaller view keeps the precision that it needs. */
static double span_line(const Knot *knot, const Track *zoom, double time) {
    if (!span_zooms(knot, zoom))
        return (time - knot[0].time) / (knot[1].time - knot[0].time) *
               (knot[1].value - knot[0].value);
    int small = track_at(zoom, knot[1].time) < track_at(zoom, knot[0].time);
    double smallest = track_at(zoom, knot[small].time);
    return expm1(track_at(zoom, time) - smallest) /
           expm1(track_at(zoom, knot[!small].time) - smallest) *
           (knot[!small].value - knot[small].value);
}

/* The knot that span_line is measured from. */
static const Knot *span_origin(const Knot *knot, const Track *zoom) {
    return knot +
           (span_zooms(knot, zoom) && track_at(zoom, knot[1].time) < track_at(zoom, knot[0].time));
}

/* The speed of span_line at the span's first (0) or last (1) knot. */
static double line_speed(const Track *track, const Track *zoom, int span, int end) {
    if (span < 0 || span >= track->count - 1)
        return 0;
    const Knot *knot = &track->items[span];
    double time = knot[end].time, step = 1e-6 * (knot[!end].time - time);
    return (span_line(knot, zoom, time + step) - span_line(knot, zoom, time)) / step;
}

/* The lines of two spans meet at a corner, which a bend rounds off. It is scaled with the view, so
 * that it stays as small in the picture as it was at its knot. */
double track_at_zoom(const Track *track, const Track *zoom, double time) {
    int span = knot_before(track, time);
    const Knot *knot = &track->items[span];
    if (time <= knot->time || span == track->count - 1)
        return knot->value;
    double excess[2];
    for (int end = 0; end < 2; end++) {
        double own = line_speed(track, zoom, span, end),
               other = line_speed(track, zoom, span - 1 + 2 * end, !end);
        excess[end] = speeds_join(own, other) - own;
        if (zoom->count)
            excess[end] *= exp(track_at(zoom, time) - track_at(zoom, knot[end].time));
    }
    return span_origin(knot, zoom)->value +
           (span_line(knot, zoom, time) + span_bend(knot, time, excess[0], excess[1]));
}
