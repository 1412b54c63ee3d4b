#!/bin/sh
# Formula maps: info, seeds, divergence, and what is refused.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ok info "$TESTS/frozen/formulas.frond" --json
expect_json '.kind == "ifs" and .space == 2 and .maps == 3 and .lyapunov < 0'
ok info chain-uniform --json
expect_json '.space == 1 and .states == 1 and (.lyapunov - (0.5 | log) | fabs) < 1e-3'
expect_json '(.bounds.min[0] + 2 | fabs) < 0.004 and (.bounds.max[0] - 2 | fabs) < 0.004'
# The mean of log u is -1, and Hénon's map has the exponent 0.419.
ok info chain-arcsine --json
expect_json '(.lyapunov + 1 | fabs) < 0.02'
echo 'map h(x, y) = (1 - 1.4 * x^2 + y, 0.3 * x)' >m.frond
ok info m.frond --json
expect_json '(.lyapunov - 0.419 | fabs) < 0.01'

for model in chain-queue formula-veil; do
    ok render $model --size 160x120 --spp 4 --seed 3 -o first.png
    ok render $model --size 160x120 --spp 4 --seed 3 -o again.png
    expect_same first.png again.png
done
ok render formula-silk --size 32x32 --seed 1 -o first.pfm
ok render formula-silk --size 32x32 --seed 2 -o other.pfm
expect_different first.pfm other.pfm
ok render formula-silk --size 32x32 --width 0.01 -o close.png
expect_message "few samples land"

printf 'map a(x) = x / 2 + u with u ~ uniform(0, 1)\nmap b(x) = log(-x) weight 0.002\n' >m.frond
ok render m.frond --size 64x1 -o rare.pfm
expect_message "diverged and were restarted"
for formula in '2 * x + 1' '1.01 * x' 'x^2 + 0.26' 'sqrt(-1 - x)' 'x + u with u ~ normal(0, 1)'; do
    echo "map f(x) = $formula" >m.frond
    refused 1 "diverges" render m.frond -o never.png
done
refused 1 "diverges" info chain-queue --set arrivals=1.2
[ ! -e never.png ] || fail "a diverging model left a picture"

refused 1 "needs affine maps" render formula-silk --method escape -o never.png
refused 1 "need affine maps" render formula-silk --method hutchinson -o never.png
refused 1 "need affine maps" render formula-veil --channel depth -o never.pfm
refused 1 "affine" render formula-silk --address fold -o never.png

while IFS='|' read -r text message; do
    echo "$text" >m.frond
    refused 1 "$message" info m.frond
done <<'END'
map f(x, y) = (x, y, 1)|m.frond:1:15: a map of 2 coordinates needs 2 formulas, not 3
map f(x, x) = (x, x)|already has a variable 'x'
map f(a, b, c, d) = (a, b, c, d)|at most 3 coordinates
map f(x) = u * x|unknown name 'u'
map f(x) = "x); }"|expected a number
map f(x) = u with u ~ unifrom(0, 1)|did you mean 'uniform'?
map f(x) = u with u ~ normal(0)|normal takes 2 numbers
map f(x) = u with u ~ exponential(0)|a rate must be above 0
map f(x) = u with u ~ normal(v, 1), v ~ normal(0, 1)|'v' is used here before it is drawn
END
printf 'map g = f s(2)\nmap f(x) = x / 2\n' >m.frond
refused 1 "m.frond:1:9:" info m.frond
echo "map f(x) = 0$(yes ' + x' | head -n 3000 | tr -d '\n')" >m.frond
refused 1 "past the limit of 4096" info m.frond

# The numbers on a histogram's axes: they appear, in tiles too, and are left out without a font.

# contrast FILE GEOMETRY: the range of brightness in a part of a picture, from 0 to 100.
contrast() {
    convert "$1" -crop "$2" -colorspace gray -format '%[fx:round(100 * (maxima - minima))]' info:
}

# All of this measure is at one point, so the chart does not depend on the number of samples.
echo 'map f(x) = x / 2 + 0.13' >atom.frond
set -- render atom.frond --center 0,0 --width 2 --size 640x400 --spp 1 --bloom 0
left=28x400+0+0
below=640x22+0+378
plot=590x352+48+24

ok "$@" -o whole.png
if grep -q 'no font' "$stderr"; then fail "this test needs a font"; fi
[ "$(contrast whole.png $left)" -gt 50 ] || fail "the density axis has no numbers"
[ "$(contrast whole.png $below)" -gt 50 ] || fail "the value axis has no numbers"

# Each tile draws millions of samples, so there are only four. Both seams cut through numbers.
ok "$@" --tile 383 -o tiled.png
expect_equal "$(compare -metric AE whole.png tiled.png null: 2>&1)" 0

echo '<fontconfig></fontconfig>' >fonts.conf
export FONTCONFIG_FILE="$PWD/fonts.conf"
ok "$@" -o bare.png
expect_message "no font was found"
if grep -q Fontconfig "$stderr"; then fail "fontconfig printed a message of its own"; fi
[ "$(contrast bare.png $left)" -le 1 ] || fail "something is drawn beside the density axis"
[ "$(contrast bare.png $below)" -le 1 ] || fail "something is drawn below the value axis"
expect_equal "$(compare -metric AE "whole.png[$plot]" "bare.png[$plot]" null: 2>&1)" 0

# Raw values have no numbers to miss.
ok "$@" -o values.pfm
if grep -q 'no font' "$stderr"; then fail "a .pfm asked for a font"; fi
