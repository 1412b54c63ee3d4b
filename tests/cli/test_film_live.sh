#!/bin/sh
# film --live draws what the window would, along the path of the whole film.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# near A B LIMIT: the root mean square of two pictures' difference, from 0 to 1, is below the limit.
near() {
    apart=$(difference "$1" "$2" -alpha off -blur 0x1.5)
    is_true "$apart < $3"
}

# At one frame a second, any device has time for the full size.
cp "$TESTS/samples/noon.hdr" .
printf '%s\n' 'let x = 0' 'show box(x, 0, 0, x + 1, 1, 1)' 'sky "noon.hdr"' \
    'camera eye 2, 1, 5 target 1.5, 0.5, 0' 'key 0 set x = 0' 'key 2 set x = 2' >morph.frond
for model in fern menger maple morph.frond "$TESTS/frozen/keys.frond"; do
    set -- film "$model" --size 96x64 --fps 1 --frames 3
    ok "$@" --live -o live%d.png --stats stats
    ok "$@" -o whole%d.png
    near live2.png whole2.png 0.03 || fail "$model is $apart from the film's frame"
    if near live2.png whole0.png "$apart * 1.2"; then fail "$model did not move"; fi
    jq -es 'map(.frame) == [0, 1, 2] and all(.ms >= .host_ms and .samples > 0 and .zoom > 0 and
        keys == ["converged", "frame", "height", "host_ms", "ms", "samples", "width", "zoom"])' \
        stats >/dev/null || fail "wrong statistics: $(cat stats)"
    rm whole?.png
done

# A live frame is no substitute for the film's own, and is never kept from an earlier run.
ok "$@" --live -o live%d.png --stats stats
expect_equal "$(wc -l <stats)" 3
ok "$@" -o live%d.png --stats stats
expect_equal "$(wc -l <stats)" 3

# A rate that no software renderer can hold costs resolution, and the frames keep their size.
LIBGL_ALWAYS_SOFTWARE=1 "$FROND" film menger --live --size 1280x720 --fps 1000 --range 2-9 \
    -o fast%d.png --stats stats
jq -es 'map(.frame) == [range(2; 10)] and .[-1].width < 640' stats >/dev/null ||
    fail "the governor did not act: $(tail -n 1 stats)"
expect_equal "$(identify -format %wx%h fast9.png)" 1280x720
ok render fast9.png --size 32x18 -o thawed.png

# Between equal keys the picture converges.
printf '%s\n' 'map a = s(0.5)' 'map b = s(0.5) t(0.5, 0.5)' 'key 0 width 2' 'key 9 width 2' >rest.frond
ok film rest.frond --live --size 48x32 --fps 2 -o rest.y4m --stats stats
jq -es '.[-1] | .converged and .samples == 0' stats >/dev/null || fail "a still camera never rested"

for option in '--shutter 0.5' '--subframes 2' '--projection dome' '--bits 16'; do
    # shellcheck disable=SC2086 # an option and its value
    refused 2 "--live cannot go with ${option% *}" film menger --live -o x%d.png $option
done
refused 2 "does not take --live" render fern --live -o x.png
