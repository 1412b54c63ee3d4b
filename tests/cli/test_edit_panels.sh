#!/bin/sh
# The panels of language, text, look and variations.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
screen=1000x640
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/editor.sh
. "$TESTS/cli/editor.sh"

cat >own.frond <<END
title "Mine"
let k = 0.5 from 0.3 to 0.6
map a = s(k)
map b = s(k) t(0.5, 0)
map c = s(k) t(0, 0.5)
map d = s(k) t(0.5, 0.5)
END
cp own.frond original.frond

# adds PATTERN: the file gains this line, until an undo.
adds() {
    save
    lines_changed original.frond own.frond >changed
    says changed "$1"
    undo_to own.frond original.frond
}

# draws_as LINE: the file draws as the original does with this line, and not as it does without.
draws_as() {
    save
    { cat original.frond && echo "$1"; } >typed.frond
    for model in own typed original; do
        ok render $model.frond --size 128x128 --center 0.5,0.5 --width 1.1 --coloring map -o $model.png
    done
    alike own.png typed.png 0.02 || fail "off by $(difference own.png typed.png) from: $1"
    if alike own.png original.png 0.1; then fail "nothing changed"; fi
}

editor_start own.frond --spp 8
click toolbar/Language
click Language/after_a:d
draws_as 'language .* - .* a d .*'
click Language/after_b:b
draws_as 'language .* - .* (a d|b b) .*'
click Language/after_a:d
draws_as 'language .* - .* b b .*'

# In the diagram: by an arrow, and by two states.
click 'Language/arrow 3 1'
click Language/letters/a
draws_as 'language .* - .* (b b|c a) .*'
click 'Language/state 2'
click 'Language/state 2'
click Language/letters/b
draws_as 'language .* - .* c a .*'
hover Language/after_d:d
xdotool click 3
click Language/targets/after_c
save
says own.frond ' *after_d -> after_c : c d'
click 'Language/Add a state'
eventually place Language/q1:a

point 990 630
eventually last_frame .converged
import -window "$window" -crop 500x640+0+0 +repage unlit.png
part_is_lit() {
    import -window "$window" -crop 500x640+0+0 +repage lit.png && ! alike lit.png unlit.png 0.05
}
hover 'Language/state 1'
eventually part_is_lit

click Language/Expression
xdotool type '(a|b|c)* (d'
xdotool key Return
save
says own.frond 'automaton \{'
click Language/Expression 0.95
xdotool type ')'
xdotool key Return
adds_language() { grep -qx 'language (a|b|c)\* (d)' own.frond && ! grep -q automaton own.frond; }
save
adds_language || fail "the expression is not in: $(cat own.frond)"
cp original.frond own.frond
eventually place Language/after_a:a

# Letters that are typed are no commands, and an error shows at its line.
click toolbar/Text
click Text/text
xdotool key ctrl+End
xdotool type 'bloom fnx'
eventually listed 'Text/Line 7: '
click toolbar/Look
click 'Look/Show it'
click Text/text
xdotool key ctrl+End BackSpace BackSpace BackSpace 2
save
says own.frond 'bloom 2'
eventually titled Mine
if listed 'Text/Line 7'; then fail "the error is still shown"; fi

# Each pause in the typing has made a step. The pane follows an undo while it has the keys.
undo_all() {
    xdotool key --repeat 20 --delay 1 ctrl+z
    save
    expect_same own.frond original.frond
}
undo_all
xdotool type 'fog 1'
save
expect_equal "$(lines_changed original.frond own.frond)" 'fog 1'
undo_all
xdotool key Escape

click toolbar/Look
click Look/let/k 0.5
adds 'let k = 0\.4[45][0-9]* from 0.3 to 0.6'
choose Look/Method escape
adds 'method escape'
click Look/Exposure 0.75
adds 'exposure (1\.9[0-9]*|2|2\.0[0-9]*)'
choose Look/Background 'a colour'
eventually place 'Look/Background/  colour'
adds 'background "#405060"'
choose Look/Palette ice
adds 'palette "ice"'
click 'Look/palette/stop 2'
click Look/palette/picker 0.2
xdotool key Escape
adds 'palette "(#[0-9a-f]{6} ){6}#[0-9a-f]{6}"'
click Look/palette/Fewer
adds 'palette "(#[0-9a-f]{6} ){5}#[0-9a-f]{6}"'
click Look/palette/More
adds 'palette "(#[0-9a-f]{6} ){7}#[0-9a-f]{6}"'
click Look/palette/Reverse
adds 'palette "#.*'
click Look/Colour
click Look/Picture
eventually gone Look/Method
click Look/Camera
click Look/Roll 0.75
adds 'camera center 0.5, 0.5 width 1.1 roll 9[0-4]'
click 'Look/Keep this view'
save
says own.frond 'camera center 0\.[45].* width .*'
click Look/Fit
save
expect_same own.frond original.frond

click toolbar/Explore
click 'Explore/variation 5'
adds 'map [a-d] = .*'
click Explore/Language
save # which waits until the old grid has left the list of widgets
click 'Explore/variation 1'
adds 'automaton \{'
click Explore/Colours
click Explore/Strength 0.9
click Explore/Others
save
click 'Explore/variation 2'
adds 'palette "#.*'

# I hides the panels, and with them shown a window at rest draws nothing.
xdotool key i
eventually gone toolbar/File
xdotool key i
click toolbar/Text
click Text/text
is_at_rest() {
    count=$(wc -l <"$frames")
    sleep 1.5
    last_frame .converged && [ "$(wc -l <"$frames")" = "$count" ]
}
eventually is_at_rest
xdotool key Escape
view_stop

# Light and materials, and an L-system's rules.
printf 'map a = s(0.5)\nmap b = s(0.5) t(0.5, 0, 0)\nmap c = s(0.5) t(0, 0.5, 0.5)\n' >own.frond
cp own.frond original.frond
editor_start own.frond --spp 1
click toolbar/Edit
click Edit/map/b
click 'Edit/Give it a material'
click toolbar/Look
click Look/Colour
click Look/Picture
eventually gone Look/Method
click Look/Materials
click 'Look/material b/roughness' 0.999
save
says own.frond 'material b metal 1 roughness 1'
click 'Look/material b/remove'
click Look/Light
choose Look/Sky sunset
adds 'sky "sunset"'
click 'Look/Sun/  height' 0.999
adds 'sun .*, 0\.999[0-9]*, .*'
choose Look/Ground none
adds 'ground none'
view_stop

editor_start l-weed
click toolbar/Explore
eventually place Explore/Rules
click 'Explore/variation 3'
save
ok convert l-weed --to frond
expect_different "$stdout" l-weed-001.frond
view_stop

# A plant has a default palette of its own, which is the one to edit.
printf 'lsystem {\naxiom F[+F]F\n}\n' >own.frond
editor_start own.frond
click toolbar/Look
click Look/palette/Reverse
save
says own.frond 'palette "#f0f47c .* #a06c44"'
view_stop
