# shellcheck shell=sh
# How much sooner Frond reaches the pixel error of flam3 at quality 1000.

# Frond's error at this --spp, over flam3's.
error_ratio() {
    render "$model.frond" --spp "$1" -o trial.pfm || return 1
    bench_error trial.pfm first.pfm second.pfm 1000
}

needs flam3-render
heading "Time to flam3's error at quality 1000, 1024x1024, whole process with PNG" \
    model spp error/flam3 'Frond s' 'flam3 s' 'times sooner'
for model in fern triangle dragon spiral recurrent overlap; do
    model_write $model
    render $model.frond --spp 1000 --seed 1 -o first.pfm
    render $model.frond --spp 1000 --seed 2 -o second.pfm
    # Doubles the samples until they are enough, and then bisects to within a tenth.
    low=0 high='' spp=32
    while [ -z "$high" ] || [ $((10 * (high - low) > high && high - low > 1)) = 1 ]; do
        ratio=$(error_ratio $spp)
        if [ "$(calc %d "$ratio <= 1")" = 1 ]; then high=$spp reached=$ratio; else low=$spp; fi
        if [ -n "$high" ]; then spp=$(((low + high) / 2)); else spp=$((2 * spp)); fi
        [ $spp -le 8192 ] || { echo "tools/bench: $model does not converge" >&2 && exit 1; }
    done
    ours=$(seconds render $model.frond --spp "$high" -o out.png)
    theirs=$(flam3_seconds $model)
    row $model "$high" "$reached" "$ours" "$theirs" "$(calc %.1f "$theirs / $ours")"
done
flam3_note
