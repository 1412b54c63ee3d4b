#!/bin/sh
# Wine starts the program every time, so that a failure of another test is the program's own.
# shellcheck source=tests/windows/lib.sh
. "$(dirname "$0")/lib.sh"

# Linux puts the heap at a random place. One this large would often cover addresses that Wine needs,
# if its preloader had not reserved them.
export MALLOC_TOP_PAD_=200000000
for _ in $(seq 100); do
    ok --version
    expect_equal "$(cat "$stderr")" ''
done
