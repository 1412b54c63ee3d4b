#!/bin/sh
# Dragging pieces and their handles, and the panel of maps.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
screen=1000x640
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/editor.sh
. "$TESTS/cli/editor.sh"

# 250 pixels are one unit, and the piece of c is the upper left half-size triangle.
sed 's/$/\r/' >own.frond <<END
# A gasket, saved on Windows.
let k = 1 / 2   # the ratio
map a = s(k)
map b = s(k)   t(1 - k, 0)   # right
map c = s(0.5) t(0, 0.5)
camera center 1, 0.5  width 4
END
cp own.frond original.frond

# becomes PATTERN: one line differs from the original, and it is this. Undo takes that back.
becomes() {
    save
    lines_changed original.frond own.frond >changed
    expect_equal "$(wc -l <changed)" 1
    says changed "$1"
    undo_to own.frond original.frond
}

editor_start own.frond --spp 8
xdotool key i
eventually gone toolbar/File
eventually last_frame .converged
import -window "$window" plain.png
xdotool key F2
eventually place piece/c
xdotool key F2
eventually screen_alike plain.png 0.0001
xdotool key F2 i

pull piece/b 50 -25
becomes 'map b = s\(k\)   t\(1 - k \+ 0.2, 0.1\)   # right'
xdotool key ctrl+y
becomes 'map b = .*0.2, 0.1.*'

# A piece lights up under the pointer.
point 300 600
eventually last_frame .converged
import -window "$window" unlit.png
hover piece/a
eventually screen_unlike unlit.png 0.005

click piece/c
pull handle/turn -93 93
becomes 'map c = s\(0.5\) r\(9[0-4]?(\.[0-9])?\) t\(0\.[45][0-9]*, 0\.[45][0-9]*\)'
pull handle/scale -33 33
becomes 'map c = s\(0\.2[45][0-9]*\) t\(0\.1[0-9]*, 0\.6[0-9]*\)'
pull 'handle/stretch x' -33 20
becomes 'map c = s\(0.5\) s\(0\.[45][0-9]*, 1\) t\(0\.1[0-9]*, 0.5\)'
pull 'handle/shear x' 33 0
becomes 'map c = s\(0.5\) m\(1, -0\.[45][0-9]*, 0, 1, 0, 0\) t\(0\.1[0-9]*, 0.5\)'

# Snapping is by Ctrl or by the box.
xdotool keydown ctrl
pull piece/c 33 -60
xdotool keyup ctrl
becomes 'map c = s\(0.5\) t\(0.1, 0.7\)'
click Edit/Snap
pull handle/turn -50 10
becomes 'map c = s\(0.5\) r\(30\) t\(.*\)'
click Edit/Snap

click Edit/Mirror
becomes 'map c = s\(0.5\) s\(-1, 1\) t\(0\.[45][0-9]*, 0.5\)'
pull 'Edit/2 t/1' 50 0
becomes 'map c = s\(0.5\) t\(0\.[12][0-9]*, 0.5\)'
click 'Edit/2 t/remove'
becomes 'map c = s\(0.5\)'
click Edit/Colour
click Edit/picker 0.3
xdotool key Escape
becomes 'map c = s\(0.5\) t\(0, 0.5\) color "#[0-9a-f]{6}"'
click 'Edit/Add a variation'
eventually place Edit/variations/Search
xdotool type swirl
eventually gone Edit/variations/linear
click Edit/variations/swirl
becomes 'map c = s\(0.5\) t\(0, 0.5\) linear\(0.7\) \+ swirl\(0.3\)'
click Edit/Copy
becomes 'map d = s\(0.5\) t\(0, 0.5\)'
click Edit/Add
becomes 'map d = s\(0.4\) t\(0.3, 0.3\)'

click Edit/map/b
pull Edit/Weight 100 0
save
says own.frond 'map a = s\(k\) weight 1.'
says own.frond 'map b = s\(k\)   t\(1 - k, 0\) weight 1\.[345][0-9]*   # right.'
undo_to own.frond original.frond
click Edit/Delete
save
expect_equal "$(grep -c '^map [ac]' own.frond) $(grep -c '^map' own.frond)" '2 2'
undo_to own.frond original.frond
click piece/a
xdotool key Delete
save
expect_equal "$(grep -c '^map [bc]' own.frond) $(grep -c '^map' own.frond)" '2 2'
click toolbar/Undo
save
expect_same own.frond original.frond

# While editing is on, a key's change is an edit too. Outside the pieces a drag still pans.
xdotool key bracketleft
becomes 'let k = 0.49   # the ratio'
xdotool key b
becomes 'background "paper"'
point 600 600
xdotool mousedown 1 mousemove_relative -- -250 0 mouseup 1
view_save own
holds 'near(center_x, 2)'
view_stop

# In space, an arrow moves a piece along its axis alone, and a disc turns it about that.
cat >own.frond <<END
map a = s(0.5)
map b = s(0.5) t(0.5, 0, 0)
map c = s(0.5) t(0, 0.5, 0)
map d = s(0.5) t(0, 0, 0.5)
style glow
camera eye 2, 1.2, 3 target 0.8, 0.4, 0
END
cp own.frond original.frond
editor_start own.frond --spp 2
xdotool key F2
click Edit/map/c
pull 'handle/slide y' 30 -40
becomes 'map c = s\(0.5\) t\(0, 0\.[67][0-9]*, 0\)'
pull 'handle/slide z' -30 10
becomes 'map c = s\(0.5\) t\(0, 0.5, 0\.[0-9]+\)'
pull 'handle/turn z' -20 -20
becomes 'map c = s\(0.5\) rz\([0-9.]+\) t\(.*, 0\)'
pull 'handle/stretch y' 0 30
becomes 'map c = s\(0.5\) s\(1, 0\.[0-9]+, 1\) t\(0, .*, 0\)'
view_stop

# Another program's file is left alone, and its model is saved as a new one.
cp "$TESTS/frozen/swirl.flame" .
editor_start swirl.flame --spp 1
xdotool key F2
eventually listed piece/
piece=$(sed -n 's|.* piece/||p' "$FROND_UI_MAP" | head -n 1)
click "Edit/map/$piece"
click Edit/Opacity 0.5
pull handle/turn 40 0
save
expect_same swirl.flame "$TESTS/frozen/swirl.flame"
ok convert swirl.flame --to frond
lines_changed "$stdout" ./*-001.frond >changed
expect_equal "$(wc -l <changed)" 1
says changed "map $piece = .*opacity 0\.(49|5).*"
view_stop
