/* The kernels that filter a flame's cells down to pixels. A `shape` is a value of the setting
 * filter-shape. */
#pragma once

/* Half the width of the kernel of radius 1. */
double filter_support(int shape);

/* Fills the weights, which add up to 1, of the cells in a row that make one pixel, and returns
 * their number. They are centred on it. The radius is in pixels, and is reduced if they would be
 * more than `most`. */
int filter_weights(int shape, double radius, int supersample, double *weights, int most);
