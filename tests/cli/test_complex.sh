#!/bin/sh
# Julia and Mandelbrot sets from the command line, and in the window.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

# The Julia set of -2 is the segment from -2 to 2.
ok info "$TESTS/frozen/julia.frond" --set a=-2 --set b=0 --json
expect_json '.kind == "complex" and .space == 2 and .c == [-2, 0]'
expect_json '.bounds == {min: [-2, 0], max: [2, 0]}'

for method in escape chaos; do
    ok render julia-rabbit --method $method --size 70x50 -o first.png
    ok render first.png -o again.png
    expect_same first.png again.png
done

refused 1 'only be drawn with --method escape' render mandelbrot --method chaos -o no.png
refused 1 'escape or --method chaos' render julia-rabbit --method hutchinson -o no.png
refused 1 'have addresses' render mandelbrot --address a -o no.png
refused 1 'not --eye' render mandelbrot --eye 1,2,3 -o no.png
refused 1 'cloud of points' render mandelbrot -o no.ply
printf 'map a = s(0.5)\nmandelbrot\n' >bad.frond
refused 1 "bad.frond:2:1: a model cannot have both 'map' and 'mandelbrot'" info bad.frond
echo 'julia(1)' >bad.frond
refused 1 'real and imaginary parts' info bad.frond

# Orbits inside a parabolic Julia set settle too slowly to tell.
echo 'julia(0.25, 0)' >slow.frond
ok render slow.frond --size 32x32 -o slow.pfm
expect_message 'neither escaped nor settled'

# A view 4 wide is 50 pixels a unit. A drag only pans; a click opens the Julia set.
view_start mandelbrot --center 0,0 --width 4
drag 1 25 0
view_save mandelbrot
holds 'near(center_x, -0.5)'
point 75 50
xdotool click 1
eventually titled 'Julia set of -1+0.5i'
view_save julia
ok info "$saved" --json
expect_json '(.c[0] + 1 | fabs) + (.c[1] - 0.5 | fabs) < 1e-9'
xdotool key BackSpace
eventually titled 'Mandelbrot set'
view_save mandelbrot
holds 'near(center_x, -0.5) && near(width, 4)'
view_stop

# Zooming stops where doubles can no longer place the camera.
view_start mandelbrot --center 0,1 --width 3e-13
xdotool click --repeat 20 --delay 5 4
eventually last_frame '.zoom > 1.1 and .converged'
view_save mandelbrot
holds 'width > 1e-13 && width < 2e-13'
view_stop
