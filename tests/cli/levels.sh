# shellcheck shell=sh
# Sourced after lib.sh by the tests that measure light.

# apart A B: the root mean square of two pictures' difference after a slight blur, in levels.
apart() {
    awk "BEGIN { print 255 * $(difference "$1" "$2" -alpha off -blur 0x1) }"
}

# middle FILE: the value in the middle of a .pfm of 9 x 9.
middle() {
    tail -c $((41 * 4)) "$1" | od -An -tf4 -N 4
}
