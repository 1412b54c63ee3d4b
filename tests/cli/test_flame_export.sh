#!/bin/sh
# convert --to flame: Frond and flam3-render draw the flame as Frond draws the model.
# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=flam3.sh
. "$TESTS/cli/flam3.sh"

LIMIT=60

# model NAME: standard input, with a flame's tone and a palette of many hues.
model() {
    cat - >"$1.frond"
    printf '%s\n' 'tone flame' 'gamma 2' 'estimator-radius 0' 'coloring blend' \
        'palette "#f00 #ff0 #0f0 #0ff #00f"' 'background "#000"' >>"$1.frond"
}

draw() {
    ok render "$1" --size 64x64 --spp 200 -o "$2"
}

expect_alike() {
    gap=$(picture_gap "$1" "$2")
    echo "$1 against $2: $gap"
    [ "$gap" -le "$LIMIT" ] || fail "$1 is $gap thousandths from $2"
}

round_trip() {
    ok convert "$1.frond" --to flame -o "$1.flame"
    draw "$1.frond" "$1.png"
    draw "$1.flame" "$1-again.png"
    expect_alike "$1-again.png" "$1.png"
}

# The flame's own picture is 1024 pixels wide.
flam3_draw_small() {
    (
        export ss=0.0625
        flam3_draw "$1.flame" "$1-flam3.png"
    )
}

both_draw() {
    round_trip "$1"
    flam3_draw_small "$1"
    expect_alike "$1-flam3.png" "$1.png"
}

AFFINE='map a = s(0.6) r(20)
map b = s(0.5, 0.4) t(1, 0)
map c = s(0.45) r(-50) t(0.2, 1)'

# With no weights, the measure is the even one. The camera fits the picture.
model affine <<END
title "Salt & <pepper>"
$AFFINE
camera roll 25
END
both_draw affine
ok list affine.flame
expect_output 'Salt & <pepper>'

model warped <<END
$AFFINE
final = r(30) t(1, 0) color 1 speed 0.4
camera center 1, 1 width 4 warp 1, 0.5, 0, 0, 1, 0, 0, 0, 1
END
both_draw warped

NONLINEAR='map a = s(0.7) r(30) t(0.3, 0) spherical(0.3) + linear(0.4) + linear(0.2) weight 2 color 0
map b = s(0.8) t(0, 0.4) pre_blur(0.1) julian(0.8, power = 3) t(0.2, 0.1) weight 1 color 1 speed 0.8
map c = s(0.5) r(70) t(-0.6, 0.2) weight 1 color 0.5 opacity 0.7
camera center 0.1, 0.2 width 3'

echo "$NONLINEAR" | model nonlinear
both_draw nonlinear

model final <<END
$NONLINEAR
final = t(0.3, 0)
final = swirl(0.9) color 1 speed 0.3
final = r(40) s(0.8)
END
both_draw final

model chance <<END
$NONLINEAR
final = t(0.5, 0.2) sinusoidal chance 0.5
END
both_draw chance

model markov <<'END'
map a = s(0.6) r(20) sinusoidal color 0
map b = s(0.5, 0.4) t(1, 0) color 0.5
map c = s(0.45) r(-50) t(0.2, 1) color 1
automaton {
  p -> p : a 5
  p -> q : b 1
  q -> q : b 2
  q -> p : c 1
  q -> q : c 3
}
camera center 0.8, 0.6 width 3
END
both_draw markov

# Only words that end in c are drawn, so the transforms into other states are hidden.
model language <<END
$AFFINE
language ((a | b | b a) c)*
END
both_draw language

# flam3 has no z, so only Frond can draw these.
SPATIAL='map a = r(30) t(0.3, 0) linear(0.6) + zcone(0.4) color 0
map b = t(-1, 0.5) linear(0.5) + ztranslate(0.2) post_curl(c1 = 0.3) color 1
map c = t(1, 1) bubble(0.6) color 0.5'

model perspective <<END
$SPATIAL
camera eye 1.5, 1, 2.5 target 0.1, 0.3, 0.4 roll 15
END
round_trip perspective
ok convert perspective.frond --to flame -o warned.flame
expect_message "this flame is 3D, which flam3 itself does not draw"

model tilted <<END
$SPATIAL
final = rx(50) ry(20)
camera center 0.1, 0 width 2.5
END
round_trip tilted

# A model without a flame's tone is neither dark nor burnt out in flam3, whatever its scale.
for side in 0.01 1000; do
    printf 'map a = s(0.5)\nmap b = s(0.5) t(%s, 0)\nmap c = s(0.5) t(0, %s)\npalette "#aaa #aaa"\n' \
        "$side" "$side" >plain.frond
    ok convert plain.frond --to flame -o plain.flame
    flam3_draw_small plain
    level=$(convert plain-flam3.png -alpha off -format '%[fx:int(100 * maxima.g)]' info:)
    if [ "$level" -lt 50 ] || [ "$level" -gt 98 ]; then fail "the level is $level at $side"; fi
done

# What only changes the look is left out with a warning.
printf '%s\nbloom 2\ncoloring state\n' "$AFFINE" >look.frond
ok convert look.frond --to flame
expect_message 'a flame has no bloom'
expect_message 'the colours will differ'

# cannot TEXT LINE...
cannot() {
    text=$1
    shift
    printf '%s\n' "$@" >bad.frond
    refused 1 "$text" convert bad.frond --to flame -o bad.flame
    [ ! -e bad.flame ] || fail "a refusal left a file"
}

cannot "map 'd' is a formula" "$AFFINE" 'map d(x, y) = (x * y / 4, y / 2)'
cannot "the final map is a formula" "$AFFINE" 'final(x, y) = (x * y, y)'
cannot "map 'd' uses 'own', which the model defines" 'variation own(x, y) = (sin(y), x / 2)' \
    "$AFFINE" 'map d = own'
cannot "map 'd' has 'swirl' out of a flame's order" "$AFFINE" 'map d = bubble swirl'
cannot "map 'd' has 'pre_blur' out of a flame's order" "$AFFINE" 'map d = bubble pre_blur'
cannot "map 'd' uses 'julian' twice" "$AFFINE" 'map d = julian(power = 2) + julian(power = 3)'
cannot "map 'd' gives 'post_curl' the amount 0" "$AFFINE" 'map d = bubble post_curl(0)'
cannot "map 'd' gives 'popcorn' coef_e = 0.3" "$AFFINE" 'map d = s(0.5) popcorn(coef_e = 0.3)'
cannot 'one with a chance' "$AFFINE" 'final = bubble chance 0.5' 'final = swirl'
cannot "map 'd' has an affine map that involves z" "$SPATIAL" 'map d = rx(30) bubble'
cannot 'cannot stretch or flatten space' "$SPATIAL" 'final = s(1, 2, 3)'
cannot 'cannot hold a slice' "$SPATIAL" 'slice 1'
cannot "leaves its class for good by map 'c'" "$AFFINE" 'language (a | b)* c'
cannot 'has 2 that never lead to each other' "$AFFINE" 'set A = A (a | b)' 'set B = B (b | c)'
cannot 'a start point or a primitive' "$AFFINE" 'set A = segment(0, 0, 1, 0) | A (a | b)'
cannot 'limit of 512 transforms' "$AFFINE" 'language ((a | b | c){200} a)*'
cannot 'another method' "$AFFINE" 'method escape'
cannot 'cannot hold an address' "$AFFINE" 'camera address "a b"'
refused 1 'a 1D model' convert chain-uniform --to flame
refused 1 'drawn as a solid' convert tetrahedron --to flame
refused 1 "of the kind 'lsystem'" convert l-koch --to flame

# A flame whose xaos has two closed classes opens, and both are drawn. These are congruent, so
# they share the light equally by any rule.
for variation in linear sinusoidal; do
    cat >groups.flame <<END
<flame size="64 64" scale="16" quality="400" gamma="2" estimator_radius="0">
<xform weight="1" coefs="0.7 0.3 -0.3 0.6 0.3 0.3" $variation="1" chaos="1 4 0 0"/>
<xform weight="1" coefs="0.6 -0.4 0.4 0.6 0.1 0.5" linear="1" chaos="1 1 0 0"/>
<xform weight="1" coefs="0.7 0.3 -0.3 0.6 -0.3 -0.3" $variation="1" chaos="0 0 1 4"/>
<xform weight="1" coefs="0.6 -0.4 0.4 0.6 -0.1 -0.5" linear="1" chaos="0 0 1 1"/>
$(palette_write)
</flame>
END
    ok render groups.flame -o groups.png
    expect_message 'groups.flame:'
    expect_message 'into 2 groups'
    flam3_draw groups.flame groups-flam3.png
    expect_alike groups.png groups-flam3.png
done

awk 'BEGIN {
    print "<flame>"
    for (i = 0; i < 100; i++) {
        printf "<xform weight=\"1\" coefs=\"0.5 0 0 0.5 %d 0\" linear=\"1\" chaos=\"", i
        for (j = 0; j < 100; j++) printf "%d ", (i % 2 == j % 2) + (i == j)
        print "\"/>"
    }
    print "</flame>"
}' >many.flame
refused 1 'separate groups is past the limit of 4096 transitions' info many.flame
expect_message 'many.flame:'
