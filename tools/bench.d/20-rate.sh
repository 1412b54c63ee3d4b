# shellcheck shell=sh
# Samples that land on the screen, in colour, against flam3 and a plain loop that only counts.

needs flam3-render jq
heading 'Millions of samples a second, 1024x1024' model Frond flam3 Frond/flam3 'plain C' Frond/C
for model in fern triangle overlap; do
    model_write $model
    ours=$(rate $model.frond)
    theirs=$(flam3_seconds $model)
    theirs=$(calc %.1f "1000 * 1.048576 / $theirs")
    plain=$(model_table $model | bench_loop)
    row $model "$ours" "$theirs" "$(calc %.1f "$ours / $theirs")" "$plain" \
        "$(calc %.2f "$ours / $plain")"
done
flam3_note
