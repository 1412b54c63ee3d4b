#!/bin/sh
# Stepping through Hutchinson iterates in the window.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

convert -size 6x6 xc:white +antialias -fill black -draw 'rectangle 2,2 3,3' dot.png
view_start sierpinski --shape dot.png
rm dot.png

# The first key changes the method, at step 3.
xdotool key period period period comma
view_save sierpinski
grep -qx 'method hutchinson' "$saved" || fail "the method did not change"
grep -qx 'steps 4' "$saved" || fail "not at step 4"
grep -qx 'shape "mask 2x2 p4"' "$saved" || fail "the shape was not kept"

xdotool key comma comma comma comma comma comma
view_save sierpinski
grep -qx 'steps 0' "$saved" || fail "not at step 0"
view_stop
ok render "$saved" --size 32x32 -o saved.png
