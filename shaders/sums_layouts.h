/* What the host and the shaders that resolve sums share, besides the layouts of layouts.h. */
#ifndef FROND_SUMS_LAYOUTS_H
#define FROND_SUMS_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

LAYOUT(SumsTonePass) {
    Float4 scale; /* x: the density of a unit of mass, if the sums are read directly */
    TonePass curve;
};

#endif
