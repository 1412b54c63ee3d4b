# shellcheck shell=sh
# Sourced after lib.sh by tests that drive a window. It starts an X server of their own, with no
# window manager, and ends it and the program on exit. A test may first set `screen` to its size.
: "${scratch:?}" "${messages:?}"
server=
window=
saved=
frames=$scratch/frames
unset WAYLAND_DISPLAY DISPLAY

windows_end() {
    for process in $viewer $server; do
        kill "$process" 2>/dev/null || :
        wait "$process" 2>/dev/null || :
    done
    rm -rf "$scratch"
}
trap windows_end EXIT
trap 'exit 1' INT TERM

if [ -n "${SHARED_DISPLAY-}" ]; then # Wine's server stays with the first display that it sees
    DISPLAY=$SHARED_DISPLAY
else
    Xvfb -displayfd 3 -screen 0 "${screen:-640x480}x24" -nolisten tcp -noreset 3>"$scratch/display" 2>/dev/null &
    server=$!
    eventually test -s "$scratch/display"
    DISPLAY=:$(cat "$scratch/display")
fi
export DISPLAY

# The search fails if any other window closes meanwhile.
window_search() {
    window=$(xdotool search --onlyvisible --name "$1")
}

# window_find PATTERN: sets `window`, and gives it the keys.
window_find() {
    eventually window_search "$1"
    xdotool windowfocus "$window"
}

# view_start ARGUMENT...: a window of 200x150, with the cursor in its middle.
view_start() {
    : >"$frames"
    "$FROND" view --size 200x150 --fps 30 --stats - "$@" >"$frames" 2>"$messages" &
    viewer=$!
    eventually test -s "$frames"
    window_find ' - Frond$'
    point 100 75
}

# view_stop: Esc ends the viewer with status 0.
view_stop() {
    xdotool key Escape
    wait "$viewer" || fail "the viewer ended with status $?: $(cat "$messages")"
    viewer=
}

point() {
    xdotool mousemove --window "$window" "$1" "$2"
}

# drag BUTTON DX DY: from the middle, y down.
drag() {
    point 100 75
    xdotool mousedown "$1" mousemove_relative -- "$2" "$3" mouseup "$1"
}

# last_frame FILTER: jq finds it true of the newest line of statistics.
last_frame() {
    tail -n 1 "$frames" | jq -es ".[0] | $1"
}

titled() {
    [ "$(xdotool getwindowname "$window")" = "$1 - Frond" ]
}

# retitled NAME: the window no longer has this name.
retitled() {
    [ "$(xdotool getwindowname "$window")" != "$1" ]
}

# view_save STEM: presses V, and moves the model that it writes to $saved.
view_save() {
    xdotool key v
    eventually test -s "$1-001.frond"
    saved=saved.frond
    mv "$1-001.frond" "$saved"
}

# view_home STEM: presses R, and waits until the viewer has acted on it.
view_home() {
    xdotool key r
    view_save "$1"
}

# holds CONDITION: awk finds it true of the saved camera: center_x, eye_z, width, roll and so on.
# near(a, b) is equality within rounding.
holds() {
    awk -F '[ ,]+' '
        function near(a, b) { return (a - b) ^ 2 < 1e-12 }
        $1 == "camera" { x[$2] = $3; y[$2] = $4; z[$2] = $5 }
        END {
            center_x = x["center"]; center_y = y["center"]; width = x["width"]; roll = x["roll"]
            up_x = x["up"]
            eye_x = x["eye"]; eye_y = y["eye"]; eye_z = z["eye"]
            target_x = x["target"]; target_y = y["target"]; target_z = z["target"]
            exit !('"$1"')
        }' "$saved" || fail "not $1 in: $(grep '^camera' "$saved")"
}

alike() {
    is_true "$(difference "$1" "$2" -alpha off) < $3"
}

screen_alike() {
    import -window "$window" screen.png && alike screen.png "$1" "$2"
}

screen_unlike() {
    import -window "$window" screen.png && ! alike screen.png "$1" "$2"
}
