#!/bin/sh
# Nothing harms an earlier file or leaves litter, and ffmpeg gets what it should.
# shellcheck source=tests/windows/lib.sh
. "$(dirname "$0")/lib.sh"

outputs() {
    find out -type f | sort | xargs
}

only_has() {
    expect_equal "$(outputs)" "$*"
}

is_tidied() {
    [ "$(outputs)" = out/old.png ]
}

is_sampling() {
    grep -q '^progress' "$messages"
}

# start ARGUMENT...: returns when it is under way.
start() {
    : >"$messages"
    "$FROND" "$@" --progress 2>"$messages" &
    viewer=$!
    eventually is_sampling
}

# ends SIGNAL STATUS: Wine makes Ctrl-C of SIGINT.
ends() {
    kill -s "$1" "$viewer"
    got=0
    wait "$viewer" || got=$?
    viewer=
    expect_equal "$got" "$2"
}

mkdir out
ok render koch --size 32x32 -o out/old.png
cp out/old.png earlier.png
start render fern --size 64x64 --time 100 -o out/old.png
ends KILL 137
eventually is_tidied
expect_same out/old.png earlier.png

refused 1 'no such file' render nothing -o out/old.png
mkdir out/folder.png
refused 1 'Is a directory' render fern -o out/folder.png
mkfifo release
wine "$HELPERS/launch.exe" hold out/old.png <release >held &
exec 3>release
eventually grep -q held held
refused 1 "cannot write 'out/old.png'" render fern --size 32x32 -o out/old.png
exec 3>&-
wait $!
expect_same out/old.png earlier.png
only_has out/old.png

# A shell's background job ignores SIGINT unless it is told otherwise.
: >"$messages"
env --default-signal=INT "$FROND" render fern --size 64x64 --time 100 -o out/old.png --progress 2>"$messages" &
viewer=$!
eventually is_sampling
ends INT 130
expect_equal "$(identify -format %w out/old.png)" 64
only_has out/old.png

set -- film fern --size 16x8 --frames 3 --spp 1 -o 'out/a b.gif'
cp "$HELPERS/ffmpeg.exe" .
refused 1 'needs ffmpeg' "$@"
mkdir 'my tools'
mv ffmpeg.exe 'my tools'
WINEPATH=$(windows_path 'my tools')
export WINEPATH
ok "$@"
expect_equal "$(wc -c <'out/a b.gif')" $((3 * 16 * 8 * 4 + 1))
grep -qxF 'vflip,split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=dither=sierra2_4a:new=1' \
    arguments.txt || fail "ffmpeg got: $(cat arguments.txt)"
cp 'out/a b.gif' earlier.gif
touch fail
refused 1 'ffmpeg failed with status 3' "$@" --frames 2
expect_same 'out/a b.gif' earlier.gif
only_has 'out/a b.gif' out/old.png
