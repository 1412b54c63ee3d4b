# shellcheck shell=sh
# Sourced after window.sh by tests of the panels. They find each widget by its name, in the list that
# the program keeps in the file that FROND_UI_MAP names.
: "${scratch:?}" "${frames:?}" "${messages:?}"
export FROND_UI_MAP="$scratch/widgets"

# editor_start ARGUMENT...: a window of 1000x640, whose PATH is $search_path if that is set. The names
# of the files that it saves come in their order among the statistics, which --stats - would not give.
editor_start() {
    : >"$FROND_UI_MAP"
    : >"$frames"
    [ -p "$scratch/pipe" ] || mkfifo "$scratch/pipe"
    cat "$scratch/pipe" >"$frames" &
    PATH=${search_path:-$PATH} "$FROND" view --size 1000x640 --fps 30 --stats /dev/stdout "$@" \
        >"$scratch/pipe" 2>"$messages" &
    viewer=$!
    eventually test -s "$frames"
    window_find ' - Frond$'
    point 5 600
}

# place NAME: prints the widget's middle and its size.
place() {
    NAME=$1 awk '{ name = $0; sub(/^[^ ]+ [^ ]+ [^ ]+ [^ ]+ /, "", name) }
        name == ENVIRON["NAME"] { print $1, $2, $3, $4; found = 1; exit }
        END { exit !found }' "$FROND_UI_MAP"
}

gone() {
    ! place "$1"
}

# listed TEXT: some widget's name has this text.
listed() {
    grep -qF -- "$1" "$FROND_UI_MAP"
}

# hover NAME [PART]: points at its middle, or at that part of the way across it.
hover() {
    eventually place "$1"
    # shellcheck disable=SC2046 # two numbers
    point $(place "$1" | awk -v part="${2:-0.5}" '{ print int($1 + (part - 0.5) * $3), $2 }')
}

# click NAME [PART]
click() {
    hover "$@"
    xdotool click 1
}

# pull NAME DX DY: drags it, in two moves.
pull() {
    hover "$1"
    xdotool mousedown 1 mousemove_relative -- $(($2 / 2)) $(($3 / 2)) \
        mousemove_relative -- $(($2 - $2 / 2)) $(($3 - $3 / 2)) mouseup 1
}

# choose LIST ITEM: in a combo box.
choose() {
    click "$1"
    click "$1/$2"
    eventually gone "$1/$2"
}

saves_exceed() {
    [ "$(grep -c '\.frond$' "$frames")" -gt "$1" ]
}

# save: presses Ctrl+S, and waits until the file is written and the window has been drawn again.
save() {
    saves=$(grep -c '\.frond$' "$frames" || :)
    xdotool key ctrl+s
    eventually saves_exceed "$saves"
    eventually last_frame '.frame >= 0'
}

# says FILE PATTERN: a whole line of it matches this extended expression.
says() {
    grep -qxE -- "$2" "$1" || fail "no line '$2' in: $(cat "$1")"
}

# undo_to FILE ORIGINAL: one step of undo gives the file its old bytes.
undo_to() {
    xdotool key ctrl+z
    save
    cmp -s "$1" "$2" || fail "undo left: $(diff "$2" "$1")"
}

# lines_changed ORIGINAL FILE: prints the lines that the second has and the first has not.
lines_changed() {
    diff "$1" "$2" | sed -n 's/^> //p' | tr -d '\r'
}

# editor_kill: as a crash would.
editor_kill() {
    kill -9 "$viewer"
    wait "$viewer" 2>/dev/null || :
    viewer=
}

viewer_ends() {
    wait "$viewer" || fail "the viewer ended with status $?: $(cat "$messages")"
    viewer=
}
