/* How the autopilot finds its way in an attractor. */
#pragma once

#include "render/live/guide.h"

extern const AutopilotGuide affine_guide;
