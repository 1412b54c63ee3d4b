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

# Doubles the samples until they are enough, and then bisects to within a tenth.
spp_find() {
    low=0 high='' spp=64
    while [ -z "$high" ] || [ $((10 * (high - low) > high && high - low > 1)) = 1 ]; do
        frond_draw $spp 1 && frond_draw $spp 2 || return 1
        quiet=$(calc %d "$(noise frond-1.png frond-2.png) <= $goal")
        if [ "$quiet" = 1 ]; then high=$spp; else low=$spp; fi
        if [ -n "$high" ]; then spp=$(((low + high) / 2)); else spp=$((2 * spp)); fi
        [ $spp -le 4096 ] || { echo "tools/bench: $model does not converge" >&2 && return 1; }
    done
    echo "$high"
}

# attribute FILE NAME
attribute() {
    sed -n "s/.*<flame .* $2=\"\\([^\"]*\\)\".*/\\1/p" "$1"
}

needs flam3-render convert
heading "Time to the noise of flam3 at quality 500, 800x600, whole process with PNG" \
    flame 'flam3 s' spp 'Frond s' 'times sooner' 'same blur: spp' 'times sooner'
for model in blossom dahlia fronds gasket julian marble surf window; do
    frond convert flame-$model --to flame --quiet -o exported.flam3
    scale=$(calc %f "$(attribute exported.flam3 scale) * 800 / 1024")
    sed "/<flame /s/ size=\"[^\"]*\"/ size=\"800 600\"/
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
    sharp=$(spp_find)
    slower=$(seconds frond_draw "$sharp" 1)
    row $model "$theirs" "$plain" "$ours" "$(calc %.1f "$theirs / $ours")" "$sharp" \
        "$(calc %.1f "$theirs / $slower")"
done
