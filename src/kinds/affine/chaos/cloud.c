#include "kinds/affine/chaos/cloud.h"

#include "kinds/affine/chaos/pools.h"
#include "kinds/affine/color.h"
#include "kinds/affine/scene.h"
#include "layouts.h"

enum { WALKERS = 1 << 20, PIECES = 4096 };

void cloud_visit(Gpu *gpu, const Scene *scene, int count, uint64_t seed,
                 void (*visit)(void *context, Vec3 point, Vec3 color), void *context) {
    const AffineScene *affine = affine_scene(scene);
    const Attractor *attractor = &affine->attractor;
    Random random = {seed};
    Pools pools;
    pools_init(&pools, gpu, attractor, NULL);
    pools_fill(&pools, WALKERS, random_bits(&random), false);
    size_t total = (size_t)pools.size * (size_t)affine->graph.state_count;
    Float4 *walkers = NEW(Float4, total);
    buffer_read(gpu, &pools.walkers, walkers, sizeof *walkers * total);

    /* The pieces serve only to give colours, which are computed as if the whole set were one view
     * wide. */
    Piece root = affine->origin.levels.items[0].near.items[0];
    root.scale = 0.5 / double_max(attractor->bounds[0].radius, 1e-300);
    Arena addresses = {0};
    WeightedPieces pieces = piece_split_by_mass(attractor, &root, PIECES, &addresses);
    double cumulative = random_unit(&random);
    for (int i = 0, done = 0; i < pieces.count; i++) {
        const Piece *piece = &pieces.items[i].piece;
        cumulative += pieces.items[i].share * count;
        int piece_points = (i + 1 == pieces.count ? count : int_min((int)cumulative, count)) - done;
        Vec3 color = piece_color(&scene->look, attractor, piece, false);
        const Float4 *pool = walkers + (size_t)piece->state * (size_t)pools.size;
        for (int j = 0; j < piece_points; j++) {
            Float4 walker = pool[(int)((j + random_unit(&random)) / piece_points * pools.size)];
            visit(context, affine_apply(&piece->map, vec(walker.x, walker.y, walker.z)), color);
        }
        done += piece_points;
    }
    ARRAY_FREE(pieces);
    arena_free(&addresses);
    free(walkers);
    pools_free(&pools);
}
