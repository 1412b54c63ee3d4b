#!/bin/sh
# Each of flam3's 99 variations, with seeded random parameters, against flam3-render.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/flam3.sh
. "$TESTS/cli/flam3.sh"

LIMIT=40

# A variation and its parameters. One is drawn from 0.3 to 1.2, or with a # from 2, 3, 4 and 5.
cat >table <<'END'
linear
sinusoidal
spherical
swirl
horseshoe
polar
handkerchief
heart
disc
spiral
hyperbolic
diamond
ex
julia
bent
waves
fisheye
popcorn
exponential
power
cosine
rings
fan
blob low high waves#
pdj a b c d
fan2 x y
rings2 val
eyefish
bubble
cylinder
perspective angle dist#
noise
julian power# dist
juliascope power# dist
blur
gaussian_blur
radial_blur angle
pie slices# rotation thickness
ngon sides# power circle corners
curl c1 c2
rectangles x y
arch
tangent
square
rays
blade
secant2
twintrian
cross
disc2 rot twist
super_shape rnd m# n1 n2 n3 holes
flower petals# holes
conic eccentricity holes
parabola height width
bent2 x y
bipolar shift
boarders
butterfly
cell size
cpow r i power#
curve xamp yamp xlength ylength
edisc
elliptic
escher beta
foci
lazysusan spin space twist x y
loonie
pre_blur
modulus x y
oscilloscope separation frequency amplitude damping
polar2
popcorn2 x y c
scry
separation x xinside y yinside
split xsize ysize
splits x y
stripes space warp
wedge angle hole count# swirl
wedge_julia angle count# power# dist
wedge_sph angle hole count# swirl
whorl inside outside
waves2 freqx# scalex freqy# scaley
exp
log
sin
cos
tan
sec
csc
cot
sinh
cosh
tanh
sech
csch
coth
auger freq# weight sym scale
flux spread
mobius re_a im_a re_b im_b re_c im_c re_d im_d
END
expect_equal "$(cut -d' ' -f1 table | sort -u | wc -l)" 99

# flame_write SEED FACTOR VARIATION PARAMETER...: three unseen patches, of three colours, go through
# the variation once. Its amount is multiplied by FACTOR. The generator is Park and Miller's.
flame_write() {
    echo '<flame size="48 48" center="0 0" scale="10" quality="600" brightness="3" gamma="2"'
    echo ' filter="0" estimator_radius="0">'
    for patch in '0 -0.8 -0.5' '0.5 0.7 -0.6' '1 0.2 0.8'; do
        echo "$patch" | awk '{
            printf "<xform weight=\"1\" opacity=\"0\" color=\"%s\" color_speed=\"1\" square=\"1.4\"", $1
            printf " coefs=\"1 0 0 1 0 0\" post=\"1 0.2 0 1 %s %s\" chaos=\"0 0 0 1\"/>\n", $2, $3
        }'
    done
    echo "$*" | awk '
        function draw(low, high) {
            state = state * 16807 % 2147483647
            return low + (high - low) * state / 2147483647
        }
        {
            state = 104729 * $1 + 7919
            printf "<xform weight=\"1\" color_speed=\"0\" chaos=\"1 1 1 0\" %s=\"%f\"", $3, $2 * draw(0.7, 1.1)
            if ($3 == "pre_blur") printf " linear=\"1\""
            for (i = 4; i <= NF; i++) {
                whole = sub(/#/, "", $i)
                printf " %s_%s=\"%f\"", $3, $i, whole ? int(draw(2, 6)) : draw(0.3, 1.2)
            }
            printf " coefs=\"%f %f %f", draw(0.8, 1.1), draw(0.2, 0.4), draw(-0.4, -0.2)
            printf " %f %f %f\"/>\n", draw(0.8, 1.1), draw(0.3, 0.6), draw(-0.6, -0.3)
        }'
    palette_write
    echo '</flame>'
}

seed=0
wrong=
while read -r line; do
    seed=$((seed + 1))
    flame_write $seed 1 "$line" >v.flame
    flam3_draw v.flame theirs.png
    ok render v.flame -o ours.png
    gap=$(picture_gap ours.png theirs.png)
    [ "$gap" -le $LIMIT ] || wrong="$wrong ${line%% *} ($gap)"
done <table
[ -z "$wrong" ] || fail "these differ from flam3, in thousandths:$wrong"

# The comparison notices an error of 5%.
flame_write $seed 1.05 "$(tail -n 1 table)" >v.flame
ok render v.flame -o ours.png
[ "$(picture_gap ours.png theirs.png)" -gt $LIMIT ] || fail "a wrong amount passes"
