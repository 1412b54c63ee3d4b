# shellcheck shell=sh
# What the host takes for each step of a drag in the editor. See bench_edit.c.

{
    number=0
    for variation in spherical swirl julia polar disc heart bubble sinusoidal eyefish horseshoe; do
        number=$((number + 1))
        echo "map f$number = s(0.6) r($((37 * number))) t(0.4, 0.1) linear(0.5) + $variation(0.5)" \
            "color $(calc %.1f "$number / 10")"
    done
    printf 'tone flame\ncamera center 0, 0 width 4\n'
} >ten-transforms.frond

heading "A step of a drag at 1280x720" model "rebuild ms" "most ms" "outlines ms" "frame ms" "% in a frame"
for model in fern menger ten-transforms.frond flame-julian flame-tree cathedral; do
    bench_edit $model >steps.txt
    # shellcheck disable=SC2046 # one column a word
    row "${model%.frond}" $(cat steps.txt)
done
