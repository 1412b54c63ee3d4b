# shellcheck shell=sh
# How much sooner Frond reaches the noise of flam3's finished picture at quality 500.

# noise FILE FILE: the RMS difference of two pictures, in 8-bit levels.
noise() {
    convert "$1" "$2" -alpha off -compose difference -composite -evaluate pow 2 \
        -format '%[fx:255 * sqrt((mean.r + mean.g + mean.b) / 3)]' info:
}

flame_draw() {
    env in=flame.flam3 out="flam3-$1.png" isaac_seed="$1" nthreads=2 verbose=0 transparency=0 \
        flam3-render
}

# frond_draw SPP SEED. Density estimation blurs more when there are fewer samples. With $curve as its
# exponent, the radius shrinks so that it does not.
frond_draw() {
    render flame.flam3 --spp "$1" --seed "$2" -o "frond-$2.png" --estimator-radius \
        "$(calc %f "$radius * ($1 < 500 ? $1 / 500 : 1) ^ $curve")"
}

# Prints the least --spp that was tried and found to be enough. Each guess takes the noise to fall as
# the root of the samples, and the search ends once a guess would save less than a tenth.
spp_find() {
    spp=250 best=''
    for _ in 1 2 3 4 5 6; do
        frond_draw "$spp" 1 && frond_draw "$spp" 2 || return 1
        ratio=$(calc %f "$(noise frond-1.png frond-2.png) / $goal")
        if [ "$(calc %d "$ratio <= 1")" = 1 ]; then best=$spp; fi
        spp=$(calc %d "1 + 1.04 * $spp * $ratio ^ 2")
        [ $((10 * spp < 9 * ${best:-2000})) = 1 ] || break
    done
    [ -n "$best" ] || { echo "tools/bench: $model does not converge" >&2 && return 1; }
    echo "$best"
}

# attribute FILE NAME
attribute() {
    sed -n "s/.*<flame .* $2=\"\\([^\"]*\\)\".*/\\1/p" "$1"
}

needs flam3-render convert
heading "Time to the noise of flam3 at quality 500, 640x480, whole process with PNG" \
    flame 'flam3 s' spp 'Frond s' 'times sooner' 'same blur: spp' 'times sooner'
for model in blossom dahlia fronds gasket julian marble surf window; do
    frond convert flame-$model --to flame --quiet -o exported.flam3
    scale=$(calc %f "$(attribute exported.flam3 scale) * 640 / 1024")
    sed "/<flame /s/ size=\"[^\"]*\"/ size=\"640 480\"/
        /<flame /s/ scale=\"[^\"]*\"/ scale=\"$scale\"/
        /<flame /s/ quality=\"[^\"]*\"/ quality=\"500\"/" exported.flam3 >flame.flam3
    first=$(once flame_draw 1)
    second=$(once flame_draw 2)
    theirs=$(calc %.2f "$first < $second ? $first : $second")
    goal=$(noise flam3-1.png flam3-2.png)
    radius=$(attribute flame.flam3 estimator_radius)
    curve=0
    plain=$(spp_find)
    ours=$(seconds frond_draw "$plain" 1)
    curve=$(attribute flame.flam3 estimator_curve)
    sharp=$plain slower=$ours
    if [ "$plain" -lt 500 ]; then
        sharp=$(spp_find)
        slower=$(seconds frond_draw "$sharp" 1)
    fi
    row $model "$theirs" "$plain" "$ours" "$(calc %.1f "$theirs / $ours")" "$sharp" \
        "$(calc %.1f "$theirs / $slower")"
done
