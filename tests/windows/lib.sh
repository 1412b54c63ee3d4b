# shellcheck shell=sh
# Sourced by the tests that tools/check-windows runs. FROND runs the unzipped program under Wine,
# LINUX_FROND is the build for Linux, and HELPERS has a program for each .c file of this folder.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
: "${LINUX_FROND:?}" "${UNZIPPED:?}" "${HELPERS:?}"

# windows_path PATH: with a drive and backslashes.
windows_path() {
    printf 'Z:%s' "$(readlink -m "$1" | tr / '\134')"
}

# within LEVELS A B: the root mean square of two pictures' difference.
within() {
    gap=$(awk "BEGIN { print 255 * $(difference "$2" "$3" -alpha off) }")
    is_true "$gap <= $1" || fail "$2 is $gap levels from $3"
    echo "$2: $gap"
}
