#include "kinds/formula/chart.h"

#include "layouts.h"

#include <stdio.h>

enum { MAX_TICKS = 64, LABEL_BYTES = 40 };

static const double SPIKE_RATIO = 5; /* a bar this many times the second highest is clipped */

typedef struct {
    const Chart *chart;
    ChartImage *image;
    LabelFont *font;
    Vec3 low, high;     /* the corners of the plot, in pixels */
    double text, line;  /* the height of a numeral and the width of a line, in pixels */
    double top, y_step; /* densities */
    Brush brush, grid;
} Plot;

double nice_number_ceil(double number) {
    double power = pow(10, floor(log10(number))), leading = number / power;
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

/* Formats a tick's value with just the digits that tell multiples of the step apart. */
static void label_format(char label[LABEL_BYTES], double value, double step) {
    int last = (int)floor(log10(step) + 1e-9);
    if (value == 0)
        snprintf(label, LABEL_BYTES, "0");
    else if (last >= -5 && fabs(value) < 1e6)
        snprintf(label, LABEL_BYTES, "%.*f", int_max(-last, 0), value);
    else
        snprintf(label, LABEL_BYTES, "%.*g",
                 (int)clamp(floor(log10(fabs(value))) - last + 1, 1, 15), value);
}

/* The density at the top of the plot. An atom of the measure is ignored, because its bar would
 * dwarf all the others. */
static double top_choose(const Chart *chart, const ChartBar *bars) {
    double highest = 0, second = 0;
    for (int i = 0; i < chart->count; i++) {
        second = double_max(second, double_min(bars[i].share, highest));
        highest = double_max(highest, bars[i].share);
    }
    double share = second > 0 && highest > SPIKE_RATIO * second ? 1.25 * second : highest;
    return 1.04 * (share > 0 ? share : 1.0 / chart->count) / chart->bin;
}

static double plot_x(const Plot *plot, double x) {
    const Chart *chart = plot->chart;
    double part = clamp((x - chart->low) / (chart->high - chart->low), 0, 1);
    return plot->low.x + part * (plot->high.x - plot->low.x);
}

static double plot_y(const Plot *plot, double density) {
    return plot->low.y + double_min(density / plot->top, 1) * (plot->high.y - plot->low.y);
}

static void density_axis_draw(const Plot *plot) {
    for (int i = 0; i < MAX_TICKS && i * plot->y_step <= plot->top; i++) {
        char label[LABEL_BYTES];
        label_format(label, i * plot->y_step, plot->y_step);
        double y = round(plot_y(plot, i * plot->y_step)), left = plot->low.x;
        chart_image_fill(plot->image, vec(left, y - plot->line, 0), vec(plot->high.x, y, 0),
                         i ? plot->grid : plot->brush);
        chart_image_fill(plot->image, vec(left - plot->text / 2, y - plot->line, 0),
                         vec(left, y, 0), plot->brush);
        chart_label_draw(plot->image, plot->font, label, vec(left - 1.1 * plot->text, y, 0),
                         plot->text, 1, plot->brush);
    }
    chart_image_fill(plot->image, vec(plot->low.x - plot->line, plot->low.y, 0),
                     vec(plot->low.x, plot->high.y, 0), plot->brush);
}

static void value_axis_draw(const Plot *plot) {
    const Chart *chart = plot->chart;
    double range = chart->high - chart->low, pixels = plot->high.x - plot->low.x;
    char label[LABEL_BYTES];
    label_format(label, -double_max(fabs(chart->low), fabs(chart->high)), range / 20);
    double room = chart_label_nominal_width(label, plot->text) + 2 * plot->text;
    double step = nice_number_ceil(range / clamp(pixels / room, 1, 12));
    for (int i = 0; i < MAX_TICKS; i++) {
        double value = (ceil(chart->low / step - 1e-9) + i) * step;
        if (value > chart->high + 1e-9 * step)
            break;
        double x = round(plot_x(plot, value)), base = plot->low.y - plot->line;
        label_format(label, value, step);
        chart_image_fill(plot->image, vec(x - plot->line, base - plot->text / 2, 0),
                         vec(x, base, 0), plot->brush);
        chart_label_draw(plot->image, plot->font, label, vec(x, base - 1.6 * plot->text, 0),
                         plot->text, 0.5, plot->brush);
    }
}

/* A bar that is clipped at the top is labelled with its share of the whole measure. */
static void bar_draw(const Plot *plot, const ChartBar *bar, int index) {
    const Chart *chart = plot->chart;
    double left = round(plot_x(plot, chart->first + index * chart->bin));
    double right = round(plot_x(plot, chart->first + (index + 1) * chart->bin));
    double density = bar->share / chart->bin, top = plot_y(plot, density);
    Brush brush = {bar->color, 1};
    chart_image_add_bar(plot->image, vec(left, plot->low.y, 0), vec(right, plot->high.y, 0),
                        bar->color, index, plot->top * chart->bin, 2 * plot->line);
    if (density <= plot->top)
        return;
    char label[LABEL_BYTES];
    snprintf(label, sizeof label, "%.3g%%", 100 * bar->share);
    chart_label_draw(plot->image, plot->font, label,
                     vec((left + right) / 2, top + 1.1 * plot->text, 0), plot->text, 0.5, brush);
}

void chart_draw(const Chart *chart, const ChartBar *bars, const View *view, int background_kind,
                LabelFont *font, ChartImage *image) {
    double text = double_max(sqrt((double)view->width * view->height) / 64, 6);
    double grey = background_kind == BACKGROUND_DARK    ? 0.55
                  : background_kind == BACKGROUND_LIGHT ? 0.02
                                                        : 0.2;
    Plot plot = {chart,
                 image,
                 font,
                 .text = text,
                 .line = double_max(round(text / 12), 1),
                 .top = top_choose(chart, bars),
                 .brush = {vec(grey, grey, 1.1 * grey), 1},
                 .grid = {vec(grey, grey, grey), background_kind == BACKGROUND_DARK ? 0.04 : 0.18}};
    plot.y_step = nice_number_ceil(plot.top / clamp(view->height / (5 * text), 1, 8));
    char label[LABEL_BYTES];
    label_format(label, ceil(plot.top / plot.y_step) * plot.y_step, plot.y_step);
    plot.low = vec(round(chart_label_nominal_width(label, text) + 3 * text), round(4 * text), 0);
    plot.high = vec(view->width - round(3 * text), view->height - round(3 * text), 0);
    if (plot.high.x - plot.low.x > 2 * text && plot.high.y - plot.low.y > 2 * text) {
        density_axis_draw(&plot);
        value_axis_draw(&plot);
    } else { /* there is room only for the bars */
        plot.low = vec(0, 0, 0);
        plot.high = vec(view->width, view->height, 0);
    }
    for (int i = 0; i < chart->count; i++)
        bar_draw(&plot, &bars[i], i);
}
