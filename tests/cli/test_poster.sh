#!/bin/sh
# A picture drawn in tiles equals the same picture drawn whole.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# tiled_is_whole ARGUMENT...: within half as much again as another seed differs, or one step of 8 bits.
tile=61
tiled_is_whole() {
    ok render --size 151x113 "$@" -o whole.png
    ok render --size 151x113 "$@" --seed 1 -o reseeded.png
    ok render --size 151x113 "$@" --tile $tile -o tiled.png
    found=$(difference whole.png tiled.png)
    noise=$(difference whole.png reseeded.png)
    is_true "$found <= 1.5 * $noise || $found < 0.002" ||
        fail "tiles differ by $found, and seeds by $noise"
}

tiled_is_whole fern
tiled_is_whole tree --bits 16
tiled_is_whole tetrahedron --style glow
tiled_is_whole citadel --aperture 0.02
tiled_is_whole menger --method escape
tiled_is_whole escape-dragon
tiled_is_whole l-bush
tiled_is_whole iterates-balls
ok render tiled.png -o again.png
expect_same tiled.png again.png

# Sets that cannot be cut: each tile walks all of one, unless its strokes let it be enlarged.
printf 'map a = s(0.4) r(30) weight 0.6\nmap b = s(1.1) r(50) t(1, 0) weight 0.4\n' >average.frond
tile=80
tiled_is_whole average.frond
tiled_is_whole julia-rabbit --method chaos --spp 100
tiled_is_whole formula-silk
tile=700
for model in formula-silk 'julia-rabbit --method chaos'; do
    # shellcheck disable=SC2086
    tiled_is_whole $model --size 1501x201 --center 0.1,0.2 --width 3 --stroke 3 --spp 8 --stats -
    expect_json '.samples < 1.1 * 8 * 1501 * 201'
done
for i in 0 1; do ok render tiled.png --shard $i/2 -o $i.png.shard; done
expect_message "enlarged from one smaller picture"
ok merge 1.png.shard 0.png.shard -o merged.png
expect_same tiled.png merged.png

# The tiles of a linear channel share one unit: the quarters keep their weights of 1, 2, 3 and 4.
printf 'map %s = s(0.5) t(%s) weight %s\n' a 0,0 1 b 0.5,0 2 c 0,0.5 3 d 0.5,0.5 4 >quarters.frond
ok render quarters.frond --center 0.5,0.5 --width 1 --size 128x128 --tile 50 -o quarters.pfm
tail -c 65536 quarters.pfm | od -An -tf4 -w4 -v | awk '
    { sum[int((NR - 1) / 64) % 2 + 2 * int((NR - 1) / 8192)] += $1; total += $1 }
    END { for (i = 0; i < 4; i++) if ((10 * sum[i] / total - i - 1) ^ 2 > 1e-4) exit 1 }' ||
    fail "the quarters' masses are wrong"

# Wider than any device's images.
ok render koch --size 40000x40 --spp 2 -o wide.png
expect_equal "$(od -An -tx1 -j16 -N8 wide.png | tr -d ' ')" 00009c4000000028
