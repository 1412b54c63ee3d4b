#!/bin/sh
# The files that render writes, and drawing a PNG again from what it carries.
# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

draw() {
    out=$1
    shift
    ok render --size 96x64 --spp 16 "$@" -o "$out"
}

redraws() {
    ok render "$1" -o again.png
    expect_same "$1" again.png
}

# measure FILE FORMULA, in ImageMagick's fx language.
measure() {
    convert "$1" -format "%[fx:$2]" info:
}

# The bit depth and colour type in a PNG's header.
png_kind() {
    od -An -tu1 -j24 -N2 "$1" | xargs
}

draw tree.png tree
draw same.png tree
draw other.png tree --seed 1
expect_same tree.png same.png
expect_different tree.png other.png
expect_equal "$(measure tree.png 'w == 96 && h == 64 && p{0,0}.g < 0.1 && maxima > 0.6')" 1
expect_equal "$(png_kind tree.png)" '8 2'
redraws tree.png
ok render tree.png --seed 1 -o again.png
expect_same other.png again.png
ok render - -o - <tree.png
expect_same tree.png "$stdout"

draw set.png tree --set angle=100/3 --center -0.1,1 --width 2.5 --exposure 1 --coloring state
redraws set.png

printf 'one {\n.5 0 0 .5 0 0 1\n}\nTwo {\n.5 0 0 .5 0 0 .5\n.5 -.5 .5 .5 1 0 .5\n}\n' >both.ifs
printf '255 0 0\n200 0 0\n' >red.map
ok list both.ifs
expect_equal "$(xargs <"$stdout")" 'one Two'
draw entry.png both.ifs --entry two --palette red.map
rm both.ifs red.map
expect_equal "$(measure entry.png 'mean.r > 1.5 * mean.g')" 1
redraws entry.png

draw deep.png fern --bits 16
expect_equal "$(png_kind deep.png)" '16 2'
draw shallow.png fern
expect_equal "$(convert deep.png shallow.png -compose difference -composite \
    -format '%[fx:maxima > 0 && maxima < 2 / 255]' info:)" 1
redraws deep.png
draw clear.png fern --background transparent
expect_equal "$(png_kind clear.png)" '8 6'
expect_equal "$(measure clear.png 'p{0,0}.a == 0 && maxima.a > 0.9')" 1
draw paper.png fern --background paper
expect_equal "$(measure paper.png 'p{0,0}.b > 0.9 && minima.b < 0.5')" 1

# The gasket's empty quarter is the upper right one, which a PFM stores last.
printf 'map a = s(0.5)\nmap b = a t(0.5, 0)\nmap c = a t(0, 0.5)\n' >gasket.frond
ok render gasket.frond --size 2x2 --center 0.5,0.5 --width 1.001 --spp 1e4 -o gasket.pfm
expect_equal "$(head -n 2 gasket.pfm | xargs)" 'Pf 2 2'
expect_equal "$(tail -c 16 gasket.pfm | od -An -tf4 | awk '{ print ($1 > 0) ($2 > 0) ($3 > 0) ($4 > 0) }')" 1110

# --time alone goes on until the time is up, and whichever limit comes first ends the render.
ok render fern --size 32x32 --time 0.3 --stats timed.json -o timed.png
jq -e '.ms >= 300 and .samples > 0' timed.json >/dev/null || fail "$(cat timed.json)"
ok render fern --size 32x32 --time 1e6 --spp 100 --stats counted.json -o counted.png
jq -e '.samples / 102400 | . > 0.9 and . < 1.2' counted.json >/dev/null || fail "$(cat counted.json)"

ok render tree --size 32x32 --center 50,50 --width 1 -o empty.png
expect_message 'no part of the set'

# Walkers that roam the whole set may miss the view too. A speck in its first or last rows is seen.
printf 'map a(x, y) = (sin(x) / 1e3, y / 2)\nmap b(x, y) = (sin(x) / 1e3 + 1e-3, y / 2 + 1e-3)\n' >speck.frond
printf 'map a = s(0.1) weight 9\nmap b = s(1.1) t(1e-4, 1e-4)\n' >stretching.frond
for model in speck.frond stretching.frond flame-julian 'julia-rabbit --method chaos'; do
    # shellcheck disable=SC2086 # a model and its options
    ok render $model --size 32x32 --spp 4 --center 5000,-5000 --width 1 -o empty.png
    expect_message 'no sample fell in this view'
done
for tiles in '' '--tile 128'; do
    for y in -1.48 1.48; do
        # shellcheck disable=SC2086 # an option and its value
        ok render speck.frond --size 400x300 $tiles --spp 0.1 --center "0,$y" --width 4 -o speck.png
        expect_equal "$(cat "$stderr")" ''
    done
done

# A picture from Frond 0.1.0, with an override, a window and a palette file.
ok info "$TESTS/frozen/picture.png" --json
expect_json '.title == "Branching tree" and .parameters.angle == 30'
ok render "$TESTS/frozen/picture.png" -o thawed.png
draw fresh.png tree --set angle=30 --center 0,1 --width 3 --seed 5 --background paper \
    --palette '#c00 #c00'
expect_equal "$(convert thawed.png fresh.png -compose difference -composite \
    -format '%[fx:maxima < 2 / 255]' info:)" 1
