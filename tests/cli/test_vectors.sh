#!/bin/sh
# L-systems in info, and as SVG and OBJ.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# model FILE LINE...
model() {
    file=$1
    shift
    printf '%s\n' 'title "A <b> & c"' 'lsystem {' "$@" '}' >"$file"
}

# count PATTERN FILE
count() {
    grep -o -- "$1" "$2" | wc -l
}

model snow.frond 'axiom F++F++F' 'angle 60' 'F -> F-F++F-F'
ok info snow.frond --steps 30 --json
expect_output '"segments":3458764513820540928,'
expect_json '.kind == "lsystem" and .space == 2 and .growth.class == "explosive"'
expect_json '.growth.rate - 4 | fabs < 1e-9'
ok info snow.frond --json
expect_json '.steps >= 4 and .steps <= 6'
refused 1 'the largest step that fits is' info snow.frond --steps 1000

ok render snow.frond --steps 3 -o snow.svg
expect_equal "$(count 'M[0-9]' snow.svg) $(count 'L[0-9]' snow.svg)" '1 192'
grep -qF '<title>A &lt;b&gt; &amp; c</title>' snow.svg || fail 'the title is not escaped'
ok render snow.frond --steps 3 -o snow.obj
expect_equal "$(count '^l ' snow.obj)" 192
refused 1 'step' render snow.frond --steps 30 -o huge.svg
[ ! -e huge.svg ] || fail 'a refused export left a file'

# y is up, and the page cuts the lines.
model hook.frond 'axiom F-F(9)' 'angle 90'
ok render hook.frond --size 100x100 --center 0,0 --width 4 -o hook.svg
grep -qF '"M50.000 50.000 L50.000 25.000 L100.000 25.000"' hook.svg || fail "$(cat hook.svg)"
ok render hook.frond --size 100x100 --eye 0,0,2 --target 0,0,0 --fov 90 -o seen.svg
expect_same hook.svg seen.svg

model leaf.frond 'axiom &{f+f+f}' 'angle 90'
ok render leaf.frond -o leaf.obj
expect_equal "$(count '^v ' leaf.obj) $(count '^f ' leaf.obj) $(count '^l ' leaf.obj)" '4 2 0'
ok render leaf.frond -o leaf.svg
expect_equal "$(count '<path fill="#' leaf.svg) $(count Z leaf.svg)" '1 2'

model dust.frond 'axiom A' 'vector A = (1, 0)' 'vector B = (1, 0) hidden' dots 'A -> ABA' 'B -> BBB'
ok info dust.frond --steps 3 --json
expect_json '.dots == 8 and .bounds.min == [1, 0] and .bounds.max == [27, 0]'
ok render dust.frond --steps 3 -o dust.obj
expect_equal "$(count '^p ' dust.obj)" 8

model weed.frond 'axiom F' 'angle 20' 'F -> F[+F]F || F[-F]F'
ok render weed.frond --steps 4 --seed 1 -o one.svg
ok render weed.frond --steps 4 --seed 1 -o again.svg
ok render weed.frond --steps 4 --seed 2 -o two.svg
expect_same one.svg again.svg
expect_different one.svg two.svg
refused 1 'the largest step that fits is' info weed.frond --steps 40

model broken.frond 'axiom A(0)' 'A(x) -> F(1 / x)'
refused 1 'not a finite number' info broken.frond --steps 1
refused 1 'only an L-system' render fern -o fern.svg
refused 1 'only an L-system' render mandelbrot -o set.obj
