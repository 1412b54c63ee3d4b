/* Fractint's entries of affine maps. */
#pragma once

#include "model/fractint/container.h"
#include "model/table/map_rows.h"

/* Free the rows even on failure. */
bool fractint_ifs_read(MapRows *maps, const Source *source, const FractintEntry *entry, bool quiet,
                       Error *error);
