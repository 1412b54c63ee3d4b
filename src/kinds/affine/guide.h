/* The queries by which the autopilot steers through an affine attractor. */
#pragma once

#include "render/live/guide.h"

extern const AutopilotGuide affine_guide;
