/* What the host and the splat shader share, besides the layouts of layouts.h. */
#ifndef FROND_SPLAT_LAYOUTS_H
#define FROND_SPLAT_LAYOUTS_H

/* With more than 8 lanes, the tile in shared memory has room for this many cells of 16 bits. Stills
 * keep to TILE_CELLS, because stored shards depend on which jobs are tiled. */
#define WIDE_TILE_CELLS 8192

#endif
