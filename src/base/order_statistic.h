/* Medians and other quantiles, in linear time on average. */
#pragma once

/* The value that sorting would put at this index. It reorders the values. If any of them is not a
 * number, the result is an arbitrary one of them. */
double order_statistic(double *values, int count, int index);
