#!/bin/sh
# Bad models, files and devices give status 1, and bad usage 2, each with its cause and no output.
# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

# bad_model MESSAGE LINE...
bad_model() {
    message=$1
    shift
    printf '%s\n' "$@" >m.frond
    refused 1 "$message" render m.frond -o out.png
    refused 1 "$message" info m.frond
    rm m.frond
}

maps='map a = s(0.5)
map b = s(0.5) t(1, 0)'
bad_model 'm.frond:3:' "$maps" 'map c = s(0.5,, 2)'
expect_message '^'
bad_model "did you mean 'ratio'?" 'let ratio = 0.5' 'map a = s(ration)'
expect_message 'm.frond:2:11:'
bad_model 'empty' "$maps" 'language a+ & b+'
bad_model 'start' "$maps" 'language a* | b*'
bad_model 'diverges' 'map a = s(0.9)' 'map big = s(2) t(1, 0)'
expect_message "map 'big'"

refused 1 "did you mean 'fern'?" render frn -o out.png
refused 1 'missing.frond' render ./missing.frond -o out.png
refused 1 'missing.map' render tree --palette missing.map -o out.png
refused 1 'nothing' render tree --set nothing=1 -o out.png
refused 1 'no usable device' render tree --device 'no such card' -o out.png
refused 1 'limit' render tree --spp 1e12 -o out.png

# These would take days if they were found only after rendering.
refused 1 'nowhere/out.png' render tree --time 1e6 -o nowhere/out.png
mkdir folder.png
refused 1 'folder.png' render tree --time 1e6 -o folder.png
rmdir folder.png

(
    export GALLIUM_DRIVER=softpipe LIBGL_ALWAYS_SOFTWARE=1
    refused 1 'OpenGL 4.3' render tree --device 0 -o out.png
    expect_message softpipe
    refused 1 'OpenGL 4.3' doctor --device 0
)

refused 2 "did you mean 'render'?" rendre tree
refused 2 'missing' render -o out.png
refused 2 '-o' render tree
refused 2 'unexpected' render tree fern -o out.png
refused 2 'out.jpg' render tree -o out.jpg
refused 2 'did you mean --size?' render tree --szie 10x10 -o out.png
refused 2 'needs a value' render tree -o out.png --spp
refused 2 'does not take --json' render tree --json -o out.png
for option in size=0x10 size=100 spp=-1 spp=nan seed=-1 time=0 width=0 center=1 bits=12 set=k \
    set=k=0,5 background=plaid; do
    refused 2 "--${option%%=*}" render tree "--$option" -o out.png
done

expect_equal "$(ls -A)" ''
