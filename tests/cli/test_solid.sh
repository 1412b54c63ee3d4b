#!/bin/sh
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# A point cloud has the points asked for, and all lie on the set: here, one tilted segment.
echo 'show segment(1, 0, 2, 3, 4, 2)' >line.frond
ok render line.frond --points 1000 -o line.ply
grep -aq '^element vertex 1000$' line.ply || fail "wrong header"
header=$(($(grep -abo end_header line.ply | cut -d: -f1) + 11))
expect_equal "$(($(wc -c <line.ply) - header))" 15000
for index in 0 333 999; do
    od -An -tf4 -j $((header + 15 * index)) -N 12 line.ply |
        awk '{ exit !(($2 - 2 * ($1 - 1)) ^ 2 < 1e-9 && $1 >= 1 && $1 <= 3 && $3 == 2) }' ||
        fail "point $index is off the segment"
done

ok render menger --size 48x48 --spp 40 -o solid.png
ok render solid.png -o again.png
expect_same solid.png again.png
ok render menger --size 48x48 --spp 40 --style glow -o glow.png
expect_different solid.png glow.png

refused 2 "ends in .pfm" render menger --channel depth -o depth.png
refused 2 "needs a 3D view" render fern --channel depth -o depth.pfm
refused 1 "same point" render menger --eye 1,1,1 --target 1,1,1 -o x.png
refused 1 "did you mean 'T13'" render alternating-fern --address "T13 T133" -o x.png
refused 1 "flat" render fern --address "b a" -o x.png
refused 1 "no part of the set is at this address" render quad-gasket --address "ne sw sw se nw ne ne ne" -o x.png
