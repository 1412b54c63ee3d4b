#!/bin/sh
# Stepping through the generations of an L-system in the window.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

printf '%s\n' 'lsystem {' 'axiom F' 'angle 60' 'heading 0' 'steps 2' 'F -> F+F--F+F' '}' >curve.frond
view_start curve.frond

# At step n the curve is 3^n wide, and a fitted view a tenth wider.
xdotool key period period period comma
view_save curve
grep -qE '^ *steps 4' "$saved" || fail "not at step 4"
holds 'near(width, 1.1 * 81) && near(center_x, 40.5)'

# A camera that has been moved keeps its place in the drawing.
drag 1 50 0
eventually last_frame .converged
view_save curve
center=$(awk -F '[ ,]+' '$1 == "camera" && $2 == "center" { print $3 }' "$saved")
holds 'center_x < 30'
xdotool key period
view_save curve
holds "near(width, 1.1 * 243) && (center_x - 3 * $center) ^ 2 < 1"
view_stop

# A picture keeps the step that it was drawn at.
ok render curve.frond --size 32x32 -o curve.png
tr '\0' '\n' <curve.png | sed -n '/frond:options/,$p' | grep -aqx 'steps 2' || fail "no step was stored"
