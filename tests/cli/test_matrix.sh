#!/bin/sh
# Matrices through the program: a stored sample, the sheet, and errors.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ok info "$TESTS/frozen/matrix.frond" --json
expect_json '.states == 2 and (.bounds.max[1] - 1.80474 | fabs) < 1e-5'
ok info matrix-tree --json
expect_json '.maps == 8 and .bounds.min[1] < -1.8 and .bounds.max[0] > 2.4'

# bad_matrix MESSAGE LINE...
bad_matrix() {
    wanted_text=$1
    shift
    printf '%s\n' 'map a = s(0.5)' 'map b = s(0.5) t(1, 0)' "$@" >m.frond
    refused 1 "$wanted_text" info m.frond
}

bad_matrix "m.frond:3:8: the matrix 'H' is periodic" 'matrix H = [{} {a}; {b} {}]'
bad_matrix "m.frond:3:12: size mismatch" 'matrix H = union([{a}], [{a} {}; {} {b}])'
bad_matrix "is square" 'matrix H = [{a} {b}]'
bad_matrix "this row has 1" 'matrix H = [{a} {b}; {a}]'
bad_matrix "no row or column 3" 'matrix H = [{a} {b}; {a} {}]' 'show H[3,1]'
bad_matrix "empty" 'matrix H = [{a} {b}; {} {a}]' 'show H[2,1]'
bad_matrix "did you mean 'tensor'" 'matrix H = tensro([{a}], [{b}])'
bad_matrix "256x256, past the limit" 'matrix H = [{a} {b}; {} {a}]' 'matrix G = shuffle(H, H, H, H, H, H, H, H)'
bad_matrix "past the limit" 'matrix H = compose([{a b}], [{a b}], [{a b}])' 'matrix G = compose(H, H, H, H, H, H, H)'
