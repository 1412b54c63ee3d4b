#!/bin/sh
# Modifiers, alternative keys, the captured mouse and fullscreen.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

# comes_to STEM CONDITION: the camera, which eases into its moves, gets there.
comes_to() {
    eventually camera_reached "$@"
}

camera_reached() {
    view_save "$1"
    (holds "$2")
}

# A view 4 wide is 50 pixels a unit, and every button pans it.
view_start sierpinski --center 0.5,0.5 --width 4
for button in 2 3; do
    view_home sierpinski
    drag "$button" 50 25
    view_save sierpinski
    holds 'near(center_x, -0.5) && near(center_y, 1) && near(width, 4)'
done

# A tap pans by 0.12 here, and by three times that with Shift.
view_home sierpinski
xdotool keydown shift key --delay 0 d
comes_to sierpinski 'center_x > 0.859'
xdotool keyup shift

# A captured mouse pans with no button down, and a freed one does not.
view_home sierpinski
xdotool key Tab
view_save sierpinski
xdotool mousemove_relative 1 0 mousemove_relative 1 0 mousemove_relative 25 0
comes_to sierpinski 'center_x < 0.1'
xdotool key Tab
view_home sierpinski
xdotool mousemove_relative 1 0 mousemove_relative 25 0
view_save sierpinski
holds 'near(center_x, 0.5)'

# U also turns the autopilot off; only a camera at rest converges.
xdotool key u
eventually last_frame '.zoom > 1.05'
xdotool key u
eventually last_frame '.zoom > 1.05 and .converged'

# F1 shows and hides the help.
xdotool key r i
eventually last_frame '.zoom == 1 and .converged'
xdotool key x
eventually screen_alike sierpinski-001.png 0.0001
xdotool key F1
eventually screen_unlike sierpinski-001.png 0.03
xdotool key F1
eventually screen_alike sierpinski-001.png 0.0001

# Page Up undoes Page Down.
first=$(xdotool getwindowname "$window")
xdotool key Next
eventually retitled "$first"
xdotool key Prior
eventually titled "${first% - Frond}"
view_stop

# Shift turns an orbit into a pan, and a captured mouse looks around.
view_start menger --eye 0,0,9 --target 0,0,0
xdotool keydown shift
drag 1 0 20
xdotool keyup shift
view_save menger
holds 'eye_y > 0.1 && near(eye_y, target_y) && near(eye_z, 9)'
view_home menger
xdotool key Tab
view_save menger
xdotool mousemove_relative 1 0 mousemove_relative 1 0 mousemove_relative 25 0
comes_to menger 'target_x > 0.5 && near(eye_x, 0) && near(eye_z, 9)'
view_stop

# The brackets change c in a Julia set that was opened with a click.
view_start mandelbrot --center 0,0 --width 4
point 75 50
xdotool click 1
eventually titled 'Julia set of -0.5+0.5i'
xdotool key bracketright l bracketleft
view_save julia
ok info "$saved" --json
expect_json '(.c[0] + 0.49 | fabs) + (.c[1] - 0.49 | fabs) < 1e-9'
view_stop

sized() {
    xdotool getwindowgeometry "$window" | grep -q "Geometry: $1\$"
}

# The screen is 640x480. With no window manager, the focus must be given back after each change.
view_start cantor
for key in f F11; do
    for size in 640x480 200x150; do
        xdotool key "$key"
        eventually sized "$size"
        eventually xdotool windowfocus "$window"
    done
done
view_stop
