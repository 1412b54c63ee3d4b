# shellcheck shell=sh
# The time of a zoomed view over that of the whole, at equal --spp.

# zoom_row LABEL MODEL CENTER WIDTH
zoom_row() {
    whole=$(seconds render "$2" -o out.png)
    ratios=
    for digits in 3 6 9; do
        zoomed=$(seconds render "$2" --center "$3" --width "$4e-$digits" -o out.png)
        ratios="$ratios $(calc %.2f "$zoomed / $whole")"
    done
    # shellcheck disable=SC2086 # a word a column
    row "$1" "$whole" $ratios
}

printf '%s\n' 'map a = s(0.5, 0.25)' 'map b = a t(0, 0.5)' 'map c = a t(0.5, 0.25)' \
    'map d = a t(0.5, 0.75)' >carpet.frond
for m in 0 1 2 3 4 5 6 7; do
    echo "map m$m = s(0.9) t(0.1 * cos(45 * $m), 0.1 * sin(45 * $m))"
done >overlap.frond

heading 'Zoomed time over whole-view time, 1024x1024 at --spp 64' view 'whole, s' 1e3 1e6 1e9
zoom_row "fern's tip" fern 2.655601659751037,9.95850622406639 10
zoom_row "fern's stem" fern 0,1 10
zoom_row "tree's fork" tree 0,1 2
zoom_row carpet carpet.frond 0.3333333333333333,0.0666666666666667 1
zoom_row 'eight maps of ratio 0.9' overlap.frond 0.05,0.02 2
