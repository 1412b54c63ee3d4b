#!/bin/sh
# Growth analysis in `info`, and growth equivalence in `compare`.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# system NAME LINE...
system() {
    name=$1
    shift
    printf '%s\n' 'lsystem {' 'steps 2' "$@" '}' >"$name.frond"
}

system fibonacci 'axiom b' 'a -> ab' 'b -> a' 'z -> zzz'
ok info fibonacci.frond --json
expect_json '.growth | .lengths[:6] == [1,1,2,3,5,8] and .recurrence == [1,1]'
expect_json '.growth | .symbols == ["b","a"] and .initial == [1,0] and .matrix == [[0,1],[1,1]]'
expect_json '.growth.rate - (1 + (5 | sqrt)) / 2 | fabs < 1e-9'
ok info fibonacci.frond
expect_output 'f(n) = f(n-1) + f(n-2) for n >= 2'

# Each of the 3 x 4^n segments adds four turns, so f(n) = 7 x 4^n.
system snowflake 'axiom F++F++F' 'F -> F-F++F-F'
ok info snowflake.frond --json
expect_json '.growth | .recurrence == [4] and .equal_growth == [["F"],["+","-"]]'
expect_json '.growth.reduced | .matrix == [[4,4],[0,1]] and .rules[1] == "F -> F+F++F+F"'

system tables 'axiom a' 'table {' 'a -> aa' '}' 'table {' 'a -> aaa' '}'
ok info tables.frond --json
expect_json '.growth | .lengths[:5] == [1,2,6,12,36] and .recurrence == [0,6]'

# The mean of every outcome, listed one by one with its probability.
system chance 'axiom a' 'a -> ab : 0.25' 'a -> b : 0.75' 'b -> aa : 0.1' 'b -> : 0.9'
ok info chance.frond --json
# shellcheck disable=SC2016
expect_json 'def rules: {a: [["ab", 0.25], ["b", 0.75]], b: [["aa", 0.1], ["", 0.9]]};
    def rewrite: if .[0] == "" then . else
        rules[.[0][:1]][] as $r | [.[0][1:], .[1] * $r[1]] | rewrite | [$r[0] + .[0], .[1]] end;
    def after($n): if $n == 0 then . else rewrite | after($n - 1) end;
    .growth.lengths as $f | all(range(5); . as $n |
        [["a", 1] | after($n) | (.[0] | length) * .[1]] | add - $f[$n] | fabs < 1e-12)'

system double 'axiom a' 'a -> aa'
system thirds 'axiom x' 'x -> y || xy || yyx' 'y -> xxxxx : 0.4' 'y -> : 0.6'
ok compare double.frond thirds.frond --json
expect_json '.growth == "equivalent"'
system late 'axiom A(0)' 'A(n) : n < 70 -> A(n + 1) A(n + 1)' 'A(n) : n >= 70 -> A(n)'
ok compare double.frond late.frond --json
expect_json '.growth == "different" and .first_difference == 71'

# One symbol more in 2^70, which doubles would not see.
system plain 'axiom ab' 'a -> aa'
system extra 'axiom aB(0)' 'a -> aa' 'B(n) : n < 69 -> B(n + 1)' 'B(n) : n >= 69 -> cc'
ok compare plain.frond extra.frond --json
expect_json '.growth == "different" and .first_difference == 70'

system context 'axiom a' 'a -> aa' 'b < a -> a'
ok compare double.frond context.frond --json
expect_json '.growth == "undecided" and .steps_compared > 10'
ok compare fibonacci.frond context.frond --json
expect_json '.first_difference == 1 and .lengths == [1,2]'
