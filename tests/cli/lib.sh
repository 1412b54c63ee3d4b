# shellcheck shell=sh
# Sourced by each test, which then runs in an empty folder of its own. FROND names the program, and
# TESTS is set to the tests' folder. The first check that fails ends the test.
set -eu
FROND=$(readlink -f "${FROND:?must name the program to test}")
TESTS=$(dirname "$(dirname "$(readlink -f "$0")")")
export FROND TESTS
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/work"
cd "$scratch/work"
export XDG_STATE_HOME="$scratch/state"

# What the last expect_status printed.
stdout=$scratch/stdout
stderr=$scratch/stderr
last=

# A program that runs in the background, and the file of what it prints to standard error.
viewer=
messages=$scratch/messages

fail() {
    echo "FAILED: $*" >&2
    if [ -n "$last" ]; then
        printf 'after: frond %s\n' "$last" >&2
        head -c 2000 "$stderr" >&2
    fi
    exit 1
}

# expect_status STATUS ARGUMENT...
expect_status() {
    wanted=$1
    shift
    last=$*
    got=0
    "$FROND" "$@" >"$stdout" 2>"$stderr" || got=$?
    [ "$got" -eq "$wanted" ] || fail "status $got, not $wanted"
}

# ok ARGUMENT...
ok() {
    expect_status 0 "$@"
}

# The last command's standard error, or its standard output, holds this text.
expect_message() {
    grep -qF -- "$1" "$stderr" || fail "no message with: $1"
}

expect_output() {
    grep -qF -- "$1" "$stdout" || fail "no output with: $1"
}

# expect_json FILTER: jq finds it true of the last command's standard output.
expect_json() {
    jq -e "$1" "$stdout" >/dev/null || fail "not $1 in $(head -c 2000 "$stdout")"
}

# refused STATUS TEXT ARGUMENT...
refused() {
    refused_status=$1
    refused_text=$2
    shift 2
    expect_status "$refused_status" "$@"
    expect_message "$refused_text"
}

expect_equal() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

expect_same() {
    cmp -s "$1" "$2" || fail "$1 and $2 differ"
}

expect_different() {
    [ -s "$1" ] || fail "$1 is missing"
    [ -s "$2" ] || fail "$2 is missing"
    if cmp -s "$1" "$2"; then fail "$1 and $2 are the same"; fi
}

# is_true CONDITION: of numbers, in awk's terms.
is_true() {
    awk "BEGIN { exit !($1) }"
}

# expect_true CONDITION WHAT
expect_true() {
    is_true "$1" || fail "$2: not $1"
}

# difference A B [OPERATOR...]: the root mean square of two pictures' difference, from 0 to 1, after
# these operators of ImageMagick.
difference() {
    convert "$@" -compose difference -composite -evaluate pow 2 -format '%[fx:sqrt(mean)]' info:
}

# eventually COMMAND...: it succeeds within a minute or so, and before the viewer ends. Its words
# are expanded only once, so a pattern or a substitution that may change belongs in a function.
eventually() {
    deadline=$(($(date +%s) + 90))
    until "$@" >/dev/null 2>&1; do
        [ -z "$viewer" ] || kill -0 "$viewer" 2>/dev/null ||
            fail "the viewer ended before $*: $(cat "$messages")"
        [ "$(date +%s)" -lt "$deadline" ] || fail "never true: $*"
        sleep 0.05
    done
}
