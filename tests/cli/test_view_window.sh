#!/bin/sh
# Opening, resizing and closing the window, and its statistics.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

unset DISPLAY WAYLAND_DISPLAY
refused 1 'no display' view fern
expect_message 'frond render'
refused 1 'no display'
echo 'map a = s(' >broken.frond
refused 1 'broken.frond:1:' view broken.frond
refused 2 '--fps takes' view fern --fps 0
refused 2 '--frames takes' view fern --frames 2.5
refused 1 'limit of 16384' view fern --size 20000x100

# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

ok view sierpinski --size 64x48 --fps 100 --frames 150 --stats stats.json
jq -es 'map(.frame) == [range(150)] and .[0].samples > 0
    and all(.ms > 0 and .host_ms <= .ms and .width <= 64 and .zoom == 1)' stats.json >/dev/null ||
    fail "wrong statistics: $(head -n 3 stats.json)"

# On llvmpipe the default rate is 15, so these frames cannot pass sooner, however fast they are.
started=$(date +%s%N)
ok view cantor --size 16x16 --frames 31
[ $(($(date +%s%N) - started)) -ge 2000000000 ] || fail "the default rate is above 15 frames a second"

(
    export MESA_GL_VERSION_OVERRIDE=3.3
    refused 1 'OpenGL 4.3' view fern --frames 1
)
(
    echo '<fontconfig></fontconfig>' >fonts.conf
    export FONTCONFIG_FILE="$PWD/fonts.conf"
    ok view fern --size 64x48 --frames 3 --background transparent
    expect_equal "$(grep -c 'no font' "$stderr")" 1
)

view_start fern
eventually last_frame '.converged and .width == 200 and .height == 150'
xdotool windowsize "$window" 131 177
eventually last_frame '.converged and .width == 131 and .height == 177'

# Once converged, drawing the window again takes no samples.
before=$(wc -l <"$frames")
xdotool key i
eventually last_frame ".frame >= $before"
last_frame '.samples == 0' >/dev/null || fail "a converged picture was sampled again"

first=$(xdotool getwindowname "$window")
xdotool key Next
eventually retitled "$first"
xdotool key shift+n
eventually titled "${first% - Frond}"

# A screenshot is finished even if the window closes first.
xdotool key --delay 0 b x
view_stop
expect_equal "$(identify -format %wx%h fern-001.png)" 131x177
