#!/bin/sh
# `view` and `show` run, are hidden and quit under Weston, with Debian 13's GLFW and Mesa.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
export XDG_RUNTIME_DIR="$scratch/run" WAYLAND_DISPLAY=frond-test
mkdir -m 700 "$XDG_RUNTIME_DIR"
processes=

processes_end() {
    for process in $processes; do
        kill -KILL "$process" 2>/dev/null || :
        wait "$process" 2>/dev/null || :
    done
    windows_end
}
trap processes_end EXIT

# start NAME ARGUMENT...: NAME.json gets a line for each frame, and NAME.log the protocol's messages.
start() {
    name=$1
    shift
    : >"$name.json"
    env -u DISPLAY WAYLAND_DEBUG=client "${WITH_DRIVER:?}" llvmpipe "$FROND" "$@" \
        --size 160x120 --fps 30 --stats - >"$name.json" 2>"$name.log" &
    started=$!
    processes="$started $processes"
    eventually drew "$name" 10
    grep -q 'xdg_toplevel.*set_title' "$name.log" || fail "$name has no Wayland window"
}

frame_count() {
    wc -l <"$1.json"
}

drew() {
    [ "$(frame_count "$1")" -ge "$2" ]
}

has_ended() {
    ! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# ends PROCESS STATUS
ends() {
    eventually has_ended "$1"
    status=0
    wait "$1" || status=$?
    expect_equal $status "$2"
}

# Weston's own example draws whenever it is asked to, and it is not asked while the show draws 30 frames.
windows_are_hidden() {
    asked=$(grep -c 'wl_callback.*done' example.log)
    goal=$(($(frame_count show) + 30))
    for _ in $(seq 100); do drew show $goal || sleep 0.1; done
    drew show $goal && [ "$(grep -c 'wl_callback.*done' example.log)" -eq "$asked" ]
}

# Weston runs inside the X server to have a keyboard, which GLFW 3.4 cannot do without. After two
# seconds with no input it turns its output off, which hides every window.
printf '%s\n' '[shell]' locking=false startup-animation=none panel-position=none >weston.ini
weston --backend=x11-backend.so --socket=$WAYLAND_DISPLAY --config="$PWD/weston.ini" --idle-time=2 \
    --use-pixman --width=320 --height=240 2>weston.log &
compositor=$!
processes=$compositor
eventually test -S "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY"
WAYLAND_DEBUG=client weston-simple-shm 2>example.log &
processes="$! $processes"
eventually grep -q 'wl_surface.*frame' example.log

# Under another name, llvmpipe is treated as a GPU, whose swaps would wait for the monitor on X11.
export force_gl_renderer=GPU
start show show fern
show=$started
start view view fern --frames 1000000
view=$started
eventually windows_are_hidden
eventually drew view $(($(frame_count view) + 30))
kill "$show" "$view"
ends "$show" 0
ends "$view" 0
unset force_gl_renderer

# The mouse wakes the output, and the newest window has the keyboard.
start keyed view fern --frames 1000000
escape_ends() {
    xdotool mousemove 50 50 mousemove 160 120 click 1 key Escape
    has_ended "$started"
}
eventually escape_ends
ends "$started" 0

# A compositor that has stopped answering blocks the swap, and SIGTERM must still end the program.
start blocked show fern
kill -STOP "$compositor"
stands_still() {
    before=$(frame_count blocked)
    sleep 1
    [ "$(frame_count blocked)" -eq "$before" ]
}
eventually stands_still
kill "$started"
ends "$started" 143
