#!/bin/sh
# Each setting of a flame's picture, against flam3-render, for walkers and for the cut.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/flam3.sh
. "$TESTS/cli/flam3.sh"

LIMIT=50

# flame_write VARIATION ATTRIBUTES
flame_write() {
    echo "<flame size=\"96 64\" center=\"0.1 0.05\" scale=\"30\" quality=\"300\" $2>"
    echo "<xform weight=\"2\" color=\"0\" $1=\"1\" coefs=\"0.7 0.3 -0.3 0.7 0.3 0\"/>"
    echo '<xform weight="1" color="1" linear="1" coefs="0.4 0 0 0.4 -0.8 0.3"/>'
    echo '<xform weight="0.2" color="0.5" linear="1" coefs="0 0.5 -0.4 0 0.2 -0.7"/>'
    palette_write
    echo '</flame>'
}

# Each line has a flame's attributes, and then the options that stand for them. Their picture must be
# nearer to flam3's than the one that they give without those options is.
for variation in sinusoidal linear; do
    while IFS='|' read -r base attributes options; do
        flame_write $variation "$base $attributes" >set.flame
        flame_write $variation "$base" >unset.flame
        flam3_draw set.flame theirs.png
        ok render set.flame -o ours.png
        ok render unset.flame -o unset.png
        gap=$(picture_gap ours.png theirs.png)
        [ "$gap" -le $LIMIT ] || fail "$variation with $attributes is $gap thousandths from flam3"
        [ "$gap" -lt "$(picture_gap unset.png theirs.png)" ] || fail "$attributes does nothing"
        [ -n "$options" ] || continue
        # shellcheck disable=SC2086
        ok render unset.flame $options -o option.png
        expect_equal "$(compare -metric AE ours.png option.png null: 2>&1)" 0
    done <<'END'
|brightness="12"|--brightness 12
|gamma="1.5"|--gamma 1.5
|gamma_threshold="0.4"|--gamma-threshold 0.4
|vibrancy="0.2"|--vibrancy 0.2
brightness="60"|highlight_power="1"|--highlight-power 1
filter="0.3" estimator_radius="0"|supersample="3"|--supersample 3
|filter="2.5"|--filter 2.5
filter="2.5"|filter_shape="box"|--filter-shape box
|estimator_radius="0"|--estimator-radius 0
|estimator_minimum="3"|--estimator-minimum 3
|estimator_curve="0.2"|--estimator-curve 0.2
|background="0.2 0.4 0.6"|
|rotate="40"|
|zoom="0.5"|
END
done

# A map that sets the colour coordinate between a blue entry and a red one.
cat >step.flame <<'END'
<flame size="16 16" center="0 0" scale="16" quality="50" gamma="1" brightness="8">
<xform weight="1" color="0.50244" color_speed="1" square="2" coefs="1 0 0 1 0 0"/>
END
awk 'BEGIN {
    for (i = 0; i < 256; i++) printf "<color index=\"%d\" rgb=\"%d 0 %d\"/>\n", i, i % 2 * 255, 255 - i % 2 * 255
    print "</flame>"
}' >>step.flame
for mode in step linear; do
    sed "1s/<flame/<flame palette_mode=\"$mode\"/" step.flame >mode.flame
    flam3_draw mode.flame $mode.png
    ok render step.flame --palette-mode $mode -o ours.png
    gap=$(picture_gap ours.png $mode.png)
    [ "$gap" -le $((3 * LIMIT)) ] || fail "the palette mode $mode is $gap thousandths from flam3"
done
[ "$(picture_gap step.png linear.png)" -gt $((10 * LIMIT)) ] || fail "the modes look alike"

# At either end of the palette, none of the next entry is mixed in.
for end in 0 1; do
    sed "1s/<flame/<flame palette_mode=\"linear\"/; 2s/0.50244/$end/" step.flame >end.flame
    flam3_draw end.flame theirs.png
    ok render end.flame -o ours.png
    gap=$(picture_gap ours.png theirs.png)
    [ "$gap" -le $LIMIT ] || fail "the colour $end is $gap thousandths from flam3"
done
