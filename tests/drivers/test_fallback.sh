#!/bin/sh
# When a GPU cannot be used, the program says so, and why, before it draws on the processor.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"

# render_on DEVICE ARGUMENT...
render_on() {
    device=$1
    shift
    last="render on $device"
    "${WITH_DRIVER:?}" "$device" "$FROND" render fern --size 32x32 -o "$device.png" "$@" 2>"$stderr"
}

render_on llvmpipe || fail "llvmpipe failed"
expect_equal "$(grep -c frond: "$stderr")" 0
render_on amd:navi21 || fail "a good GPU failed"
if grep -q 'did not open' "$stderr"; then fail "a good GPU was passed over"; fi

# nouveau knows no chip 0x1, and chip 0x50 has no compute shaders.
for case in 'nv:1 driver did not' 'nv:50 offers only 3.3'; do
    render_on "${case%% *}" || fail "there was no fallback"
    expect_message 'warning: the GPU did not open, so the processor draws instead, with llvmpipe'
    expect_message "${case#* }"
    expect_same llvmpipe.png "${case%% *}.png"
done

rm nv:50.png
if render_on nv:50 --device 0; then fail "a device that was asked for was replaced"; fi
expect_message 'offers only 3.3'
[ ! -e nv:50.png ] || fail "a failed render wrote a file"
