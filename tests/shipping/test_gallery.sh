#!/bin/sh
# Every bundled model draws something, without a warning, and has a thumbnail.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"

ok list
expect_equal "$(wc -l <"$stdout")" "$(find "$TESTS/../models" -maxdepth 1 -name '*.frond' | wc -l)"
names=$(cat "$stdout")
for name in $names; do
    ok render "$name" --size 48x48 --spp 4 -o "$name.png"
    [ ! -s "$stderr" ] || fail "$name has a warning"
    [ "$(convert "$name.png" -format %k info:)" -gt 1 ] || fail "$name is blank"
    expect_equal "$(identify -format %wx%h "$TESTS/../docs/images/gallery/$name.jpg")" 400x300
done
