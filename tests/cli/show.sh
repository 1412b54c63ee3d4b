# shellcheck shell=sh
# Sourced after window.sh by tests of `frond show`, which runs with probe.c preloaded.
: "${scratch:?}" "${frames:?}" "${messages:?}"
probe_log=$scratch/probe.log
reset=$scratch/reset
cc -shared -fPIC -o "$scratch/probe.so" "$TESTS/cli/probe.c" -ldl

# show_start ARGUMENT...
show_start() {
    : >"$frames"
    : >"$probe_log"
    PROBE_LOG=$probe_log PROBE_RESET=$reset LD_PRELOAD=$scratch/probe.so \
        ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0 \
        "$FROND" show --stats - "$@" >"$frames" 2>"$messages" &
    viewer=$!
    eventually test -s "$frames"
    show_focus
}

show_focus() {
    window_find ' - Frond$'
    point 60 40
}

# SIGTERM ends even a locked show, with status 0.
show_stop() {
    kill "$viewer"
    wait "$viewer" || fail "the show ended with status $?: $(cat "$messages")"
    viewer=
}

logged() {
    grep -qF -- "$1" "$messages"
}
