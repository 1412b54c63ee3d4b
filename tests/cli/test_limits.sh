#!/bin/sh
# Each limit in docs/commands.md lets a model at it through, and names itself to one past it.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/large.sh
. "$TESTS/cli/large.sh"

# No refusal may need more than 768 MB. AddressSanitizer reserves terabytes of addresses, so there
# it keeps the cap itself, with room for its own tables.
if ASAN_OPTIONS=help=1 "$FROND" --version 2>&1 | grep -q AddressSanitizer; then
    export ASAN_OPTIONS="${ASAN_OPTIONS:+$ASAN_OPTIONS:}hard_rss_limit_mb=1536"
else
    # shellcheck disable=SC3045 # dash, bash and BusyBox all have it
    ulimit -v 786432
fi

while read -r kind most message; do
    large "$kind" "$most" >model
    ok convert model --to frond
    large "$kind" $((most + 1)) >model
    refused 1 "limit of $message" convert model --to frond
done <<'END'
maps 4096 4096 maps
rows 4096 4096 maps
entries 100000 100000 entries
lets 4096 4096 lets
keys 10000 10000 keys
nesting 199 200 levels
repeats 10000 10000 repeats
states 16384 16384 states
sets 16384 16384 sets
vertices 256 256 vertices
formulas 64 64 formula maps
rules 16384 16384 rules
tables 64 64 tables
symbols 131071 262144 symbols
END

# past LIMIT [ARGUMENT...]: of the model on standard input.
past() {
    cat >model
    limit=$1
    shift
    [ $# -gt 0 ] || set -- info
    refused 1 "$limit" "$@" model
    expect_message limit
}

with_maps() {
    three_maps && printf '%b\n' "$1"
}

# nested N OPENER MIDDLE CLOSER
nested() {
    times_over "$1" "$2" && printf %s "$3" && times_over "$1" "$4"
}

refused 1 "limit of 16 MiB" info /dev/zero
refused 1 "limit of 16 MiB" render koch --palette /dev/zero -o no.png
refused 2 "limit of 65536 pixels a side" render koch --size 65537x1 -o no.png
refused 1 "samples" render koch --size 65536x65536 --spp 1e12 -o no.png
large terms 1050000 | past "2097152 names, numbers and symbols"
echo "let $(times_over 256 x) = 1" | past "255 bytes"
echo "map a = t(1$(times_over 768 ', 1'))" | past "768 numbers"
{ printf 'let k = ' && nested 100000 '(' 1 ')'; } | past "200 levels"
{ printf 'let k = ' && nested 100000 - 1 ''; } | past "200 levels"
{ three_maps && printf 'language ' && nested 100000 '' a '*'; } | past "200 levels"
{ three_maps && printf 'matrix M = ' && nested 100000 'union(' '[{a}]' ', [{b}])'; } | past "200 levels"
echo "map f(x) = x$(times_over 2048 +x)" | past "4096 numbers and operations"
echo "map f(x) = x with v ~ uniform(0, 1)$(times_over 16 ', u@ ~ uniform(0, 1)')" | past "16 random numbers"
{ large lets 257 && echo "key 0$(times_over 257 ' set k@ = 1')"; } | past "256 lets"

# Short texts whose automata explode.
with_maps 'language .{30} a .*' | past "65536 states"
with_maps 'language ((a|b){10000}){10000}' | past "262144 states"
with_maps 'language (((()*){9999}){9999}){9999}' | past "262144 states"
with_maps 'language shuffle(shuffle((a{97})*, (b{89})*), (c{83})*)' | past "262144 states"
with_maps 'language (.{97})* & (.{89})* & (.{83})* & (.{79})*' | past "65536 states"
with_maps 'language (.?){10000} a .*' | past "60000000 steps"
with_maps 'language (a|b)* c{10000} c{10000}' | past "limit of 16384"
{ large maps 4096 && echo 'language .{300} .*'; } | past "1048576 transitions"
{ large maps 4096 && echo 'language m0* .{130}'; } | past "524288"
matrix='matrix A = [{a b} {c}; {a} {b c}]\nmatrix B ='
with_maps "$matrix tensor(A, A, A, A, A, A, A, A)" | past 128x128
with_maps "$matrix shuffle(A, A, A, A, A, A, A, A)" | past 128x128
with_maps "$matrix compose(A$(times_over 20 ', A'))" | past 131072
with_maps "matrix A = [{a}]\nmatrix B = compose(A$(times_over 32 ', A'))" | past "32 maps"
with_maps "$matrix tensor(A, A, A, A, A)\nshow sheet(B)" | past 16x16
with_maps "$matrix tensor(A, A, A, A, A)\nmatrix C = union(B$(times_over 400 ', B'))" | past "2097152 words"

# Words that explode. The largest steps follow from lengths of 2^n, or 2^(n+1) - 1.
system() {
    echo | in_block "$1"
}
system 'axiom F\nF -> FF' | past "fits is 29" derive --steps 30
system 'axiom F\nF -> F' | past "fits is 100000" info --steps 100001
system 'axiom F\nF -> FF' | past 1e100 info --steps 1000
system 'axiom F\njitter step 0.1\nF -> F+F' | past "fits is 27" info --steps 1000
system 'axiom F\nangle 91\nF -> F+F+F+F+F' | past "2e9 strokes" render --steps 100 -o no.png
system "axiom AF\nA < F -> FF\nF -> $(times_over 4000 F)" | past "256 MiB" info --steps 9
system "axiom F(1$(times_over 12 ', 1'))" | past "12 parameters"
system "axiom F\n$(times_over 65 A) < F -> F" | past "64 symbols"
{ echo 'x {' && echo 'Angle 4' && echo 'Axiom F' &&
    times_over 4097 'F=C@\n' && echo '}'; } | past "4096 symbols"
