#!/bin/sh
# The pieces of each bundled tiling fit, with no overlap and no gap, so its density is flat.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
export LC_ALL=C

# measure MODEL: sets `peak`, the highest density over the median of the lit pixels, and `flat`, the
# part of the measure that lies in pixels within a fifth of that median.
measure() {
    ok render "$1" --size 200x200 --spp 1000 -o density.pfm
    tail -c $((200 * 200 * 4)) density.pfm | od -An -v -tf4 -w4 | awk '$1 > 0' | sort -g | awk '
        { lit[NR] = $1; total += $1 }
        END {
            median = lit[int(NR / 2)]
            for (i = 1; i <= NR; i++) if ((lit[i] / median - 1) ^ 2 < 0.04) flat += lit[i]
            print lit[NR] / median, flat / total
        }' >figures
    read -r peak flat <figures
}

ok list
grep '^tiling-' "$stdout" >names
expect_true "$(wc -l <names) >= 4" "the tilings"
while read -r name; do
    measure "$name"
    expect_true "$peak < 1.25 && $flat > 0.9" "$name"
done <names

# A piece that is out of place by a hundredth of the width is noticed.
ok convert tiling-hat --to frond
sed 's/t(-1, 0)/t(-0.96, 0)/' "$stdout" >shifted.frond
measure shifted.frond
expect_true "$peak > 1.5 && $flat < 0.9" "a shifted piece"
