#!/bin/sh
# The help agrees with what the commands take, and the man page and bash completion with the help.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
root=$TESTS/..

options_listed() {
    sed -n 's/^  \(-., \)\{0,1\}--\([a-z-]*\).*/\2/p' "$stdout" | sort -u
}

# The names in the rows of the tables of options and settings.
names_defined() {
    sed -n '/^const Option option_table/,/{0}};/s/^    {"\([a-z-][a-z-]*\)".*/\1/p' "$root/src/app/options.c"
    sed -n 's/^SETTING([A-Z_]*, \([a-z_]*\),.*/\1/p' "$root/src/model/settings_table.h" | tr _ -
}

refused 2 'frond view mine.frond' mine.frond
ok --help
commands=$(sed -n '/^Usage/,/^MODEL/s/^  \([a-z][a-z]*\) .*/\1/p' "$stdout")
expect_equal "$(options_listed | grep -vx version)" "$(names_defined | sort -u)"

# Where the help gives plain choices, a wrong value's message gives the same.
choices=$(sed -n 's/^  \(--[a-z]*\) \([a-z0-9]*|[a-z0-9|]*\)\( .*\)\{0,1\}$/\1=\2/p' "$stdout")
[ "$(echo "$choices" | wc -l)" -ge 8 ] || fail "too few choices: $choices"
for choice in $choices; do
    case $choice in
    --to=*) refused 2 "takes ${choice#*=}," convert fern --to nonesuch ;;
    --projection=*)
        refused 2 "takes $(echo "${choice#*=}" | sed 's/|/ or /')," film fern -o x.y4m --projection no
        ;;
    *) refused 2 "takes ${choice#*=}," render fern "${choice%=*}" nonesuch ;;
    esac
done

"$root/tools/package/write-pages" "$FROND"
LC_ALL=C.UTF-8 MANWIDTH=200 man --warnings -l frond.1.gz >page 2>"$stderr"
[ ! -s "$stderr" ] || fail "the man page has warnings: $(cat "$stderr")"

# completes WORD...: what bash would offer for the last word, sorted, on one line.
completes() {
    # shellcheck disable=SC2016 # bash expands these
    bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _frond "$1" "${!#}"
        printf "%s\n" "${COMPREPLY[@]}"' "$root/tools/package/completion.bash" "$FROND" "$@" |
        LC_ALL=C sort | paste -sd ' '
}

for command in $commands; do
    grep -q "^ *frond $command\\b" page || fail "the man page lacks $command"
    ok "$command" --help
    for option in $(options_listed); do
        grep -qE -- "^ *(-., )?--$option( |\$)" page || fail "the man page lacks --$option"
    done
    expect_equal "$(completes "$command" -)" "$(options_listed | sed 's/^/--/' | LC_ALL=C sort | paste -sd ' ')"
done
grep -q 'Fill the monitor\.' page || fail "the man page lacks what options mean"

mkdir folder
cd folder
printf 'one {\n.5 0 0 .5 0 0 1\n}\ntwo {\n.5 0 0 .5 0 0 1\n}\n' >'fern book.ifs'
expect_equal "$(completes d)" 'derive doctor'
expect_equal "$(completes help co)" 'collage compare convert'
expect_equal "$(completes render fern)" 'fern fern book.ifs fern-3d'
expect_equal "$(completes render --size 9x9 -q meng)" menger
expect_equal "$(completes compare fern meng)" menger
expect_equal "$(completes merge f)" 'fern book.ifs'
expect_equal "$(completes render tree -o f)" 'fern book.ifs'
expect_equal "$(completes render tree --size '')" ''
expect_equal "$(completes render tree --method '')" 'chaos escape hutchinson'
expect_equal "$(completes render tree --style =)" 'glow solid traced'
expect_equal "$(completes render tree --style = g)" glow
expect_equal "$(completes render tree --background '')" 'dark paper sky transparent'
expect_equal "$(completes view tree --palette s)" 'spectrum stone sunset'
expect_equal "$(completes convert tree --to l)" lrifs
expect_equal "$(completes render --seed = 1 tree --set '')" 'angle= k='
expect_equal "$(completes info 'fern book.ifs' --entry '')" 'one two'
