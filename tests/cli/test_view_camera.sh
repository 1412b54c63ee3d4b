#!/bin/sh
# The mouse and the keys move the camera, as the saved views tell.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

# A view 4 wide is 50 pixels a unit.
view_start sierpinski --center 0.5,0.5 --width 4
drag 1 50 25
view_save sierpinski
holds 'near(center_x, -0.5) && near(center_y, 1) && near(width, 4)'

# The wheel keeps still the point under the cursor, a quarter of the width right of the middle.
xdotool key Home
view_save sierpinski
holds 'near(center_x, 0.5) && near(center_y, 0.5) && near(width, 4)'
point 150 75
xdotool click 4
eventually last_frame '.zoom > 1.1 and .converged'
view_save sierpinski
holds 'width < 3.7 && near(center_x + width / 4, 1.5) && near(center_y, 0.5)'

# after STEM CONDITION KEY...: from home, taps far shorter than a frame lead to this camera.
after() {
    stem=$1
    condition=$2
    shift 2
    view_home "$stem"
    xdotool key --delay 0 "$@"
    view_save "$stem"
    holds "$condition"
}
after sierpinski 'center_x > 0.501 && near(center_y, 0.5)' d
after sierpinski 'center_y > 0.501 && center_x < 0.499' Up Left
after sierpinski 'width > 4.001 && near(center_x, 0.5)' minus
after sierpinski 'center_y > 0.501 && center_x < 0.499' w a
after sierpinski 'center_y < 0.499 && near(center_x, 0.5)' s
after sierpinski 'center_y < 0.499 && center_x > 0.501' Down Right
after sierpinski 'width > 4.001 && near(center_x, 0.5)' c
after sierpinski 'width > 4.001 && near(center_x, 0.5)' KP_Subtract
for key in space equal KP_Add; do
    after sierpinski 'width < 3.999 && near(center_x, 0.5)' "$key"
done
after sierpinski 'roll > 0.01 && near(width, 4)' q
after sierpinski 'roll < -0.01 && near(width, 4)' e

# The autopilot dives until a key steers; only a camera at rest converges.
xdotool key r u
eventually last_frame '.zoom > 1.2'
xdotool key d
eventually last_frame '.zoom > 1.2 and .converged'
view_stop

view_start menger --eye 0,0,9 --target 0,0,0
drag 1 20 0
view_save menger
holds 'eye_x < -1 && near(eye_x ^ 2 + eye_y ^ 2 + eye_z ^ 2, 81) && near(target_x, 0)'
view_home menger
drag 3 20 0
view_save menger
holds 'target_x > 0.1 && near(eye_x, 0) && near(eye_z, 9)'
view_home menger
drag 2 0 20
view_save menger
holds 'eye_y > 0.1 && near(eye_y, target_y) && near(eye_z, 9)'
after menger 'eye_z < 8.99 && near(eye_x, 0)' w
after menger 'eye_x < -0.01 && eye_y > 0.01 && near(eye_z, 9)' a space
after menger 'eye_z > 9.01 && near(eye_x, 0)' s
after menger 'eye_x > 0.01 && eye_y < -0.01 && near(eye_z, 9)' d c
after menger 'target_x > 0.01 && target_y > 0.01 && near(eye_z, 9)' Right Up
after menger 'target_x < -0.01 && target_y < -0.01 && near(eye_z, 9)' Left Down
after menger 'eye_z < 8.99 && near(eye_x, 0)' equal
after menger 'eye_z > 9.01 && near(eye_x, 0)' minus
after menger 'up_x < -0.001 && near(eye_z, 9)' q
after menger 'up_x > 0.001 && near(eye_z, 9)' e
view_home menger
xdotool click 5
view_save menger
holds 'eye_z > 9.01'
view_stop
