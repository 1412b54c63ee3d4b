/* The view of each sample pass, for methods whose drafts may have several. */
#pragma once

#include "render/shading.h"

/* As sample_pass_view, but a draft's passes after the first are spread over the pixel too. A draft
 * has no lens. */
static inline View affine_pass_view(const RenderRequest *request, int pass_index) {
    RenderRequest still = *request;
    still.draft = false;
    if (request->draft)
        still.view.aperture = 0;
    View view = sample_pass_view(&still, pass_index);
    view.aperture = request->view.aperture;
    return view;
}
