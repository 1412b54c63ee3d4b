#!/bin/sh
# info on affine models, compare and collage.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ok info koch --json
expect_json '.separation == "touching" and .prefix_property and .components[0].exact'
expect_json '(.lyapunov + (3 | log) | fabs) < 1e-9 and (.contraction[1].ratio - 1 / 3 | fabs) < 1e-9'
expect_json '(.box_counting.slope - 1.26186 | fabs) < 0.03'
ok info alternating-fern --json
expect_json 'any(.components[]; any(.states[]; . == "A2") and (.dimension - 1.647435 | fabs) < 1e-6)'
ok info two-sequences --json
expect_json '.prefix_property == false'
ok info fern
expect_output 'not all maps are similarities'
ok info tree-unrestricted
expect_output 'the pieces overlap'

ok compare koch cantor --json
expect_json '(.distance - 1 / 3 | fabs) <= .error and .error < 1e-5 and .b_to_a <= 2 * .b_to_a_error'
printf 'map a = s(1.2) weight 0.3\nmap b = s(0.5) t(1, 0) weight 0.7\n' >average.frond
refused 1 'only on average' compare koch average.frond
refused 1 'affine' compare mandelbrot koch
refused 2 'missing' compare koch

ok render collage-leaf --method hutchinson --shape disc --steps 4 --background transparent \
    --size 200x200 -o leaf.png
ok collage collage-leaf leaf.png --size 128x128 -o collage.png --json
expect_json '.distance + .error <= .bound and .collage_distance < 0.05 and .contraction == 0.62'
ok render collage.png -o again.png
expect_same collage.png again.png
ok collage collage-leaf leaf.png --center 10,0 --width 2 --json
expect_json '.target.width == 2 and .distance > 9 and .distance <= .bound'
ok render quad-square --center 0.9,0.2 --width 3 --size 200x150 --background transparent -o square.png
ok collage quad-square square.png --center 0.9,0.2 --width 3 --json
expect_json '.distance < 0.03 and (.target.width - 3 | fabs) < 1e-9'
refused 1 'plain IFS' collage tree leaf.png
refused 1 'plain IFS' collage mandelbrot leaf.png
refused 1 'stretches' collage average.frond leaf.png
refused 1 'PNG' collage koch average.frond
refused 2 '.png' collage koch leaf.png -o out.svg
