#include "kinds/affine/chaos/cloud.h"

#include "kinds/affine/chaos/pools.h"
#include "kinds/affine/color.h"
#include "kinds/affine/scene.h"
#include "layouts.h"

enum { WALKERS = 1 << 20, PIECES = 4096 };

void cloud_visit(Gpu *gpu, const Scene *scene, int count, uint64_t seed,
                 void (*visit)(void *context, Vec3 point, Vec3 color), void *context) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    Random random = {seed};
    Pools pools;
    pools_init(&pools, gpu, attractor);
    pools_fill(&pools, WALKERS, random_bits(&random));
    size_t total = (size_t)pools.size * (size_t)affine_scene(scene)->graph.state_count;
    Float4 *walkers = NEW(Float4, total);
    buffer_read(gpu, &pools.walkers, walkers, sizeof *walkers * total);

    /* The pieces only lend their colours, which are reckoned with the whole set one view wide. */
    Piece root = affine_scene(scene)->origin.levels.items[0].near.items[0];
    root.scale = 0.5 / double_max(attractor->bounds[0].radius, 1e-300);
    Arena addresses = {0};
    WeighedPieces shares = piece_split_by_mass(attractor, &root, PIECES, &addresses);
    double reached = random_unit(&random);
    for (int i = 0, done = 0; i < shares.count; i++) {
        const Piece *piece = &shares.items[i].piece;
        reached += shares.items[i].share * count;
        int own = (i + 1 == shares.count ? count : int_min((int)reached, count)) - done;
        Vec3 color = piece_color(&scene->look, attractor, piece, false);
        const Float4 *pool = walkers + (size_t)piece->state * (size_t)pools.size;
        for (int j = 0; j < own; j++) {
            Float4 walker = pool[(int)((j + random_unit(&random)) / own * pools.size)];
            visit(context, affine_apply(&piece->map, vec(walker.x, walker.y, walker.z)), color);
        }
        done += own;
    }
    ARRAY_FREE(shares);
    arena_free(&addresses);
    free(walkers);
    pools_free(&pools);
}
