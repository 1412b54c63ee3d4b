#include "io/ply.h"

#include "base/color.h"

#include <stdint.h>
#include <string.h>

void ply_write_header(FILE *file, int points) {
    fprintf(file,
            "ply\nformat binary_little_endian 1.0\ncomment Made by Frond\nelement vertex %d\n"
            "property float x\nproperty float y\nproperty float z\n"
            "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n",
            points);
}

void ply_write_point(FILE *file, Vec3 point, Vec3 color) {
    unsigned char record[15];
    Vec3 srgb = color_to_srgb(color);
    for (int axis = 0; axis < 3; axis++) {
        float single = (float)point.at[axis];
        uint32_t bits;
        memcpy(&bits, &single, sizeof bits);
        for (int byte = 0; byte < 4; byte++)
            record[4 * axis + byte] = (unsigned char)(bits >> 8 * byte);
        record[12 + axis] = (unsigned char)lround(255 * srgb.at[axis]);
    }
    fwrite(record, sizeof record, 1, file);
}
