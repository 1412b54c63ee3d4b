#!/bin/sh
# derive: words, seeds and limits.
# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

ok derive l-fibonacci --steps 5
expect_equal "$(cat "$stdout")" abaababa
ok derive l-plant-delayed --steps 2 --set R=3 --set D=1
expect_equal "$(cat "$stdout")" 'F(3)[+A(0)][-A(0)]F(3)F(1)[+A(1)][-A(1)]F(1)A(0)'

# A seed keeps its word from one release to the next.
ok derive "$TESTS/frozen/lsystem.frond"
expect_equal "$(cat "$stdout")" 'F(1)[+F(2)[+A(0,4)]f(1)]f(0.5)e'
ok derive "$TESTS/frozen/lsystem.frond" --seed 3
expect_equal "$(cat "$stdout")" 'F(1)[+F(2)[+A(0,4)]f(1)]f(0.5)c'

refused 1 'the largest step that fits is 14' derive l-koch --steps 40
refused 1 'not an L-system' derive tree --steps 1
refused 2 'does not take --size' derive l-koch --size 9x9
printf 'lsystem {\naxiom AA\nA -> AAAA\nA < A -> AAAA\n}\n' >context.frond
refused 2 'needs --steps' derive context.frond
refused 1 '256 MiB; the largest step that fits is 11' derive context.frond --steps 30
