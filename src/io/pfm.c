#include "io/pfm.h"

#include <stdint.h>
#include <string.h>

/* The negative scale declares the byte order. */
void pfm_write_header(FILE *file, int width, int height) {
    fprintf(file, "Pf\n%d %d\n-1.0\n", width, height);
}

void pfm_write_rows(FILE *file, const float *values, int width, int count) {
    size_t total = (size_t)width * (size_t)count;
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        fwrite(values, sizeof *values, total, file);
        return;
    }
    for (size_t i = 0; i < total; i++) {
        uint32_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        bits = __builtin_bswap32(bits);
        fwrite(&bits, sizeof bits, 1, file);
    }
}
