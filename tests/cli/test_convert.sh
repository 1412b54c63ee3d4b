#!/bin/sh
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

refused 2 "convert needs --to frond|" convert tree
refused 2 "did you mean 'dot'?" convert tree --to dott
refused 1 "only an IFS has an automaton" convert mandelbrot --to dot -o none.dot
[ ! -e none.dot ] || fail "a failed conversion left a file"

# same_info A B FILTER: the two models agree on this part of their description.
same_info() {
    expect_equal "$("$FROND" info "$1" --json --steps 3 | jq -ce "$3")" \
        "$("$FROND" info "$2" --json --steps 3 | jq -ce "$3")"
}

printf 'dust {\n.5 0 0 .5 0 0 .25\n.3 .1 0 .4 1 2 .75\n}\n' >dust.ifs
ok convert dust.ifs --to frond -o dust.frond
grep -q '^map .* weight 0.75' dust.frond || fail "no weight"
same_info dust.ifs dust.frond '[.bounds, .dimension]'
printf 'Flake {\nAngle 6\nAxiom F--F--F\nF=F+F--F+F\n}\n' >flake.l
ok convert flake.l --to frond -o flake.frond
same_info flake.l flake.frond '[.bounds, .segments]'
# An entry may have the name of a statement.
sed s/Flake/key/ flake.l >key.l
same_info flake.l key.l '[.bounds, .segments]'
ok convert "$TESTS/frozen/picture.png" --to frond -o picture.frond
same_info "$TESTS/frozen/picture.png" picture.frond '[.bounds, .dimension]'
ok convert tree --set angle=30 --to frond
expect_output "let angle = 30"
expect_output "# Prusinkiewicz"

# (a|b)* (c|d)*, in reading order.
ok convert tree --to dot
expect_equal "$(grep -e '->' "$stdout" | tr -d '\n')" \
    '  start0 -> n0;  n0 -> n0 [label="a, b"];  n0 -> n1 [label="c, d"];  n1 -> n1 [label="c, d"];'
expect_equal "$(grep -c doublecircle "$stdout")" 2

cat >odd.frond <<'END'
title "a \"]; b \\N &lt; \\"
map a = s(0.5)
map b = s(0.5) t(1, 0)
automaton {
  initial p
  final q
  p -> p : a 0.25
  p -> q : b 0.75
  q -> q : a b
}
END
ok convert odd.frond --to dot
expect_output 'label="a \"]; b \\N &amp;lt; \\";'
expect_output 'n0 [label="p"];'
expect_output 'n1 [label="q", shape=doublecircle];'
expect_output 'n0 -> n1 [label="b 0.75"];'
if command -v dot >/dev/null; then
    dot -Tsvg "$stdout" | grep -qF 'a &quot;]; b \N &amp;lt; \</text>' || fail "the title changed"
fi

ok convert citadel --to dot
expect_output 'n0 [label="Keep", shape=doublecircle];'
expect_output 'start1 -> n1;'
ok convert dust.ifs --to dot
expect_output 'start0 -> n0;'

ok convert l-koch --to lrifs -o koch.frond
ok info koch.frond --json
expect_json '.kind == "ifs" and (.dimension - 1.26186 | fabs) < 1e-5'
ok convert l-snowflake --to vector -o vector.frond
ok convert vector.frond --to turtle -o turtle.frond
ok info turtle.frond --steps 4 --json
expect_json '.segments == 768'
