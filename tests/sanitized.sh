#!/bin/sh
# Runs a test of a sanitizer build. A sanitizer's usual exit status is 1, which tests expect of bad
# input, and scripts do not look at every status. So it gets its own, and any report fails the test.
set -eu
reports=$(mktemp -d)
trap 'rm -rf "$reports"' EXIT
options=exitcode=99:log_path=$reports/report
# With the usual 256 MB of freed memory held back, tests spend a third of their time on page faults.
options_of_asan=detect_leaks=1:quarantine_size_mb=32
# The leak check guesses where glibc keeps the thread-local data of a driver that is loaded late, and
# crashes when it guesses wrong.
export ASAN_OPTIONS="$options_of_asan:intercept_tls_get_addr=0:$options"
export UBSAN_OPTIONS="print_stacktrace=1:$options"

status=0
"$@" || status=$?
for report in "$reports"/*; do
    [ -e "$report" ] || continue
    cat "$report" >&2
    status=99
done
exit "$status"
