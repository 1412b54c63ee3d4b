/* Prints the RMS error of a density, over that of independent samples.
 *
 * With all three pictures scaled to sum to 1, A and B independent unbiased renders of the measure
 * p, and X the trial: E[(X - A)(X - B)] = E[(X - p)^2], so the references' own noise drops out. N
 * independent samples have a squared error of p (1 - p) / N in a pixel, and p^2 is E[A B]. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    float *values;
    size_t count;
    double sum;
} DensityImage;

static DensityImage density_read(const char *path) {
    FILE *file = fopen(path, "rb");
    size_t width = 0, height = 0;
    DensityImage density = {0};
    if (file && fscanf(file, "Pf %zu %zu %*f%*c", &width, &height) == 2 && width && height)
        density.values = calloc(density.count = width * height, sizeof(float));
    if (!density.values ||
        fread(density.values, sizeof(float), density.count, file) != density.count) {
        fprintf(stderr, "bench_error: cannot read %s as a PFM\n", path);
        exit(1);
    }
    fclose(file);
    for (size_t i = 0; i < density.count; i++)
        density.sum += density.values[i];
    return density;
}

int main(int count, char **arguments) {
    if (count != 5) {
        fputs("usage: bench_error TRIAL.pfm A.pfm B.pfm INDEPENDENT_SAMPLES_A_PIXEL\n", stderr);
        return 2;
    }
    DensityImage x = density_read(arguments[1]), a = density_read(arguments[2]),
                 b = density_read(arguments[3]);
    double squared = 0, variance = 1;
    for (size_t i = 0; i < x.count && x.count == a.count && x.count == b.count; i++) {
        double trial = x.values[i] / x.sum, first = a.values[i] / a.sum,
               second = b.values[i] / b.sum;
        squared += (trial - first) * (trial - second);
        variance -= first * second;
    }
    free(x.values);
    free(a.values);
    free(b.values);
    if (!(squared > 0)) {
        fputs("bench_error: the pictures must be three different renders of one size\n", stderr);
        return 1;
    }
    printf("%.3f\n", sqrt(squared * strtod(arguments[4], NULL) * (double)x.count / variance));
    return 0;
}
