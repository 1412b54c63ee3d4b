#!/bin/sh
# The keys that change a setting or a `let`, as the saved views tell.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

# model_open TEXT ARGUMENT...
model_open() {
    printf '%s\n' "$1" >model.frond
    shift
    view_start model.frond "$@"
}

# gives KEY PREFIX VALUE...: each press of the key leads to the next value, in the saved model's
# line that begins with the prefix.
gives() {
    key=$1
    prefix=$2
    shift 2
    for value; do
        xdotool key "$key"
        view_save model
        grep -qxF "$prefix $value" "$saved" ||
            fail "$key did not give '$prefix $value' in: $(cat "$saved")"
    done
}

# ignores KEY...: none of these keys changes the saved model.
ignores() {
    view_save model
    mv "$saved" before.frond
    for key; do
        xdotool key "$key"
        view_save model
        cmp -s before.frond "$saved" || fail "$key changed the model to: $(cat "$saved")"
    done
}

triangle='map a = s(0.5)
map b = s(0.5) t(0.5, 0)
map c = s(0.5) t(0, 0.5)'

model_open "$triangle" --method escape
gives g field time bands distance time
gives shift+g field distance bands time distance
# Styles, skies and slices need a 3D view.
ignores y shift+y k z shift+z t shift+t
gives m method hutchinson chaos escape hutchinson
gives shift+m method escape chaos hutchinson escape
view_stop

model_open "$triangle
map d = s(0.5) t(0, 0, 0.5)"
gives y style glow traced solid glow
gives shift+y style solid traced glow solid
gives k sky '"sunset"' '"overcast"'
gives shift+k sky '"sunset"' '"day"'
# A slice also needs the escape method.
ignores z shift+z t shift+t
gives m method escape
gives z slice 1 0 1
gives t slice 1.01 1.02
gives shift+t slice 1.01 1 0.99
gives shift+z slice 0 1 0
# With no slice, T puts one through the target.
gives t slice 1
view_stop

# T stops short of the eye, where a depth of 0 would mean no slice.
model_open "$triangle
map d = s(0.5) t(0, 0, 0.5)" --method escape --slice 0.02
gives shift+t slice 0.01 0.01
view_stop

# The model's own palette and background come after the built-in ones.
model_open "$triangle
palette \"#024 #fc8\"
background \"#102030\"
let small = 1
let medium = 5
let large = 30"
gives o coloring map state density blend tile address
gives shift+o coloring tile blend density state map address
gives b background '"dark"' '"paper"' '"transparent"' '"#102030"'
gives shift+b background '"transparent"' '"paper"' '"dark"' '"#102030"'
gives p palette '"aurora"' '"ember"'
gives shift+p palette '"aurora"' '"#024 #fc8"'

# The step of a `let` suits its size, and is a tenth as large with Shift.
gives bracketright 'let small =' 1.01
gives shift+bracketright 'let small =' 1.011
xdotool key shift+l
gives bracketleft 'let large =' 29
gives shift+bracketleft 'let large =' 28.9
xdotool key shift+l
gives bracketright 'let medium =' 5.1
xdotool key l l
gives bracketleft 'let small =' 1.001
view_stop
