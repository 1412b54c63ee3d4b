#!/bin/sh
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

column() {
    tail -n +2 "$stdout" | cut -d, -f"$1" | paste -sd' '
}

# every CONDITION: there are rows, and awk finds it true of each.
every() {
    awk -F, "NR > 1 && !($1) { bad = 1 } END { exit bad || NR < 2 }" "$stdout" || fail "not $1"
}

ok orbit cantor --cycles 12
expect_equal "$(column 2)" "2 1 2 3 6 9 18 30 56 99 186 335"
ok orbit cantor --cycles 20
expect_output "20,52377,1047540"
ok orbit cantor --period 12
expect_equal "$(wc -l <"$stdout")" $((12 * 335 + 1))
ok orbit cantor --period 2
expect_equal "$(column 2-3)" "(a b),0.25 (b a),0.75"

# No two b together: the Lucas numbers count the periodic words.
printf 'map a = s(1/3)\nmap b = s(1/3) t(2/3, 0)\n' >maps
{ cat maps && echo 'language (a | a b)*'; } >golden.frond
ok orbit golden.frond --cycles 8
expect_equal "$(column 2)" "1 1 1 1 2 2 4 5"
# Even runs of b: the fixed point of b is one cycle, though its paths have length 2.
{ cat maps && echo 'language (a | b b)*'; } >even.frond
ok orbit even.frond --cycles 5
expect_equal "$(column 2)" "2 0 1 1 2"
ok orbit even.frond --period 3
expect_equal "$(column 2)" "(a b b) (b b a) (b a b)"

ok orbit cantor --address "b (a b)"
expect_equal "$(column 1-)" "b (a b),0.75,0,0"
ok orbit sierpinski --point 0.5,0 --steps 4
expect_equal "$(column 1)" "a b b b b a a a"
ok orbit tree --point 0,0.3 --steps 3
expect_equal "$(column 1)" "a b a"
ok orbit fern --point 0,0.2 --steps 1
expect_equal "$(column 1)" "a"

# The shadow is an exact orbit, and stays within the bound, which is at most twice the noise.
ok orbit quad-gasket --shift 0.2147,0.0353 --noise 1e-4 --steps 200
# shellcheck disable=SC2016 # these are awk's fields
{
    every '$7 <= $8 * 1.0001 && $8 > 1e-5 && $8 <= 2e-4'
    awk -F, 'NR > 2 && (2 * x - (map == "se") - $5) ^ 2 > 1e-24 { exit 1 } { x = $5; map = $2 }' "$stdout" ||
        fail "the shadow is no orbit"
}

# x / 2 +- 1 is uniform on [-2, 2], so its mean square is 4/3; backward iteration settles.
printf 'map a = s(0.5) t(1, 0)\nmap b = s(0.5) t(-1, 0)\n' >halves.frond
ok orbit halves.frond --steps 40000 --from 5,0
awk -F, 'NR > 60 { n++; sum += $3 ^ 2; if (n > 1 && ($5 - last) ^ 2 > 1e-24) exit 1; last = $5 }
    END { exit (sum / n - 4 / 3) ^ 2 > 0.002 }' "$stdout" || fail "wrong iteration"
# The chain with the arcsine density: its mean is 1/2 and its mean square 3/8.
printf 'map down(x) = u * x with u ~ uniform(0, 1)\nmap up(x) = x + u * (1 - x) with u ~ uniform(0, 1)\n' >chain.frond
ok orbit chain.frond --steps 4000 --from 0.3
expect_output "step,map,forward_x,backward_x"
awk -F, 'NR > 99 { n++; sum += $3; squares += $3 ^ 2; if (n > 1 && ($4 - last) ^ 2 > 1e-24) exit 1; last = $4 }
    END { exit (sum / n - 1 / 2) ^ 2 > 0.001 || (squares / n - 3 / 8) ^ 2 > 0.001 }' "$stdout" ||
    fail "wrong chain"
refused 1 "need affine maps" orbit chain.frond --period 2
ok orbit tree --steps 30 -o tree.csv
tail -n 1 tree.csv | awk -F, '{ exit ($3 - $5) ^ 2 + ($4 - $6) ^ 2 > 1e-24 }' || fail "the ends differ"

refused 1 "does not allow" orbit tree --address "a (c)"
refused 1 "one group" orbit tree --address "(c) a"
refused 1 "not within" orbit cantor --point 0.5,0
refused 1 "limit" orbit cantor --period 40
refused 1 "the limit for this model is 63" orbit cantor --cycles 100
refused 1 "no maps" orbit mandelbrot
refused 2 "X,Y for this model" orbit cantor --point 0.5
refused 2 "only one of" orbit cantor --cycles 3 --period 3
