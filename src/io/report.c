#include "io/report.h"

#include <string.h>

void report_add_point(cJSON *report, const char *key, Vec3 point, int space) {
    point = vec_add(point, vec(0, 0, 0)); /* -0 becomes 0 */
    cJSON_AddItemToObject(report, key, cJSON_CreateDoubleArray(point.at, space));
}

void report_add_bounds(cJSON *report, Vec3 low, Vec3 high, int space) {
    cJSON *bounds = cJSON_AddObjectToObject(report, "bounds");
    report_add_point(bounds, "min", low, space);
    report_add_point(bounds, "max", high, space);
}
