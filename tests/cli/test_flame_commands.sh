#!/bin/sh
# A flame in posters, shards, checkpoints, films and windows, and in the files that were stored.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/flam3.sh
. "$TESTS/cli/flam3.sh"

flame=$TESTS/frozen/swirl.flame

# expect_alike FILE REFERENCE
expect_alike() {
    gap=$(picture_gap "$1" "$2")
    [ "$gap" -le 30 ] || fail "$1 is $gap thousandths from $2"
}

for stored in swirl.flame swirl.png "swirl.frond --size 64x48 --spp 400"; do
    # shellcheck disable=SC2086
    ok render "$TESTS"/frozen/$stored -o thawed.png
    expect_alike thawed.png "$TESTS/frozen/swirl.png"
done
ok merge "$TESTS"/frozen/swirl-[01].png.shard -o thawed.png
ok render "$flame" --size 16x12 -o whole.png
expect_alike thawed.png whole.png
ok merge "$TESTS"/frozen/silk-[01].png.shard -o thawed.png
ok render formula-silk --size 32x24 --spp 200 -o whole.png
expect_alike thawed.png whole.png

ln -s /dev/full full.png
for sampling in plain weighted; do
    set -- render "$flame" --spp 1000 --sampling $sampling
    ok "$@" -o whole.png
    ok "$@" -o again.png
    expect_same whole.png again.png
    ok "$@" --tile 40 -o tiled.png
    expect_alike tiled.png whole.png
    for i in 0 1 2; do ok "$@" --shard $i/3 -o $i.png.shard; done
    expect_different 0.png.shard 1.png.shard
    ok merge [012].png.shard -o merged.png
    expect_alike merged.png whole.png
    refused 1 "No space left" "$@" --checkpoint saved -o full.png
    [ -s saved ] || fail "nothing was saved"
    ok "$@" --checkpoint saved -o resumed.png
    expect_alike resumed.png whole.png
done

# The transforms turn once in a film, so the frame after the last would be the first.
ok film "$flame" --frames 4 -o turn%d.png
for frame in 0 1 3; do
    ok render "$flame" --set turn=$((90 * frame)) -o still.png
    expect_alike turn$frame.png still.png
done
[ "$(picture_gap turn1.png turn0.png)" -gt 200 ] || fail "the flame does not turn"
ok render "$flame" --set turn=360 -o still.png
expect_alike still.png turn0.png

# With its loop held, the autopilot flies.
ok film "$flame" --set turn=0 --fps 0.2 --frames 2 -o held%d.png
expect_alike held0.png turn0.png
[ "$(picture_gap held1.png held0.png)" -gt 200 ] || fail "the camera does not move"

# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/show.sh
. "$TESTS/cli/show.sh"

screen_is_near() {
    import -window "$window" screen.png && [ "$(picture_gap screen.png "$1")" -le "$2" ]
}

ok render "$flame" --size 200x150 -o still.png
view_start "$flame"
xdotool key i
eventually screen_is_near still.png 100
view_stop

# A show passes through both ends of half a turn.
ok render "$flame" --size 200x150 --set turn=180 -o half.png
[ "$(picture_gap half.png still.png)" -gt 500 ] || fail "half a turn changes too little"
printf 'fade 0\nseconds 16\nplay %s\ntitle ""\n' "$flame" >turn.playlist
show_start turn.playlist --size 200x150 --fps 5
eventually screen_is_near half.png 250
eventually screen_is_near still.png 250
show_stop
