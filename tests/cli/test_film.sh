#!/bin/sh
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

keys=$TESTS/frozen/keys.frond

# small ARGUMENT...: a film of tiny frames.
small() {
    ok film --size 33x21 --spp 4 --fps 2 "$@"
}

# lumas FILE: the first frame of a Y4M of 64x32, as "x y luma" for each pixel.
lumas() {
    tail -n +3 "$1" | head -c 2048 | od -An -v -tu1 -w1 |
        awk '{ print (NR - 1) % 64, int((NR - 1) / 64), $1 }'
}

# spot FILE: the left, right, top and bottom of what is lit there.
spot() {
    lumas "$1" | awk '$3 > 24 { if (!n++) { l = r = $1; t = $2 }
        if ($1 < l) l = $1; if ($1 > r) r = $1; b = $2 } END { print l, r, t, b }'
}

# shot MODEL FRAME ARGUMENT...: draws one frame on black, to shot.y4m.
shot() {
    shot_model=$1 shot_frame=$2
    shift 2
    ok film "$shot_model" --range "$shot_frame" --size 64x32 --background black --bloom 0 \
        --palette '#fff #fff' -o shot.y4m "$@"
}

# A film runs to its last key, and a frame alone equals that frame of the whole.
small "$keys" -o 'a%%%02d.png' --stats stats
expect_equal "$(echo a*.png)" "a%00.png a%01.png a%02.png a%03.png a%04.png a%05.png"
expect_different a%01.png a%02.png
small "$keys" -o b%d.png --range 3
expect_same a%03.png b3.png
for model in fern menger l-bush julia-rabbit; do
    small $model -o $model%d.png --frames 4 --shutter 0.5 --subframes 2
    small $model -o alone%d.png --range 3-3 --shutter 0.5 --subframes 2
    expect_same "$model"3.png alone3.png
    expect_different "$model"0.png alone3.png
done

# A rerun draws only what is missing, cut short or out of date.
rm a%01.png
head -c -20 b3.png >a%03.png
small "$keys" -o 'a%%%02d.png' --stats stats
expect_equal "$(jq -sc 'map(select(.ms > 0 and .samples > 0).frame)' stats)" "[1,3]"
expect_same a%03.png b3.png
small "$keys" -o b%d.png --range 3 --set angle=10
expect_different a%03.png b3.png

# redrawn FRAMES ARGUMENT...: a run with these options draws that list of frames anew.
redrawn() {
    redrawn_frames=$1
    shift
    small tetrahedron --style glow --range 1 -o again%d.png --stats stats "$@"
    expect_equal "$(jq -sc 'map(.frame)' stats)" "$redrawn_frames"
}
for options in '' '--shutter 0.5' '--shutter 1' '--shutter 1 --subframes 2' '--projection dome' \
    '--projection equirect' ''; do
    # shellcheck disable=SC2086
    redrawn '[1]' $options && redrawn '[]' $options
done

# Stored frames open as stills. The first kind did not say how it was filmed, so it is redrawn.
for kind in 1 2; do
    ok render "$TESTS/frozen/frame-$kind.png" -o thawed.png
    expect_equal "$(compare -fuzz 25% -metric AE thawed.png "$TESTS/frozen/frame-$kind.png" null: 2>&1)" 0
done
cp "$TESTS/frozen/frame-1.png" old3.png
ok film "$keys" --size 48x32 --fps 2 --range 3 -o old%d.png --stats stats
expect_equal "$(jq .frame stats)" 3

# Y4M rounds the chroma planes of odd sizes up.
small "$keys" -o film.y4m --frames 3
header="YUV4MPEG2 W33 H21 F2:1 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED"
expect_equal "$(head -n 1 film.y4m)" "$header"
expect_equal "$(wc -c <film.y4m)" $((${#header} + 1 + 3 * (6 + 33 * 21 + 2 * 17 * 11)))
small "$keys" -o - --frames 3
expect_same "$stdout" film.y4m
ok film "$keys" -o - --frames 1 --size 2x2 --center 99,99 --background '#f00' --fps 29.97
expect_output F30000:1001
expect_equal "$(tail -c 6 "$stdout" | od -An -tu1 | xargs)" "81 81 81 81 90 240"

# A square of side 1 from the origin. Halfway from width 64 to 4 the width is 16, and the corner
# stays a quarter of the way across.
printf 'let x = 0\n' >square
for corner in 'a 0 0' 'b 0.5 0' 'c 0 0.5' 'd 0.5 0.5'; do
    echo "$corner" | awk '{ print "map " $1 " = s(0.5) t(" $2 " + x / 2, " $3 ")" }' >>square
done
{ cat square && printf 'key 0 center 16, 0 width 64\nkey 2 center 1, 0 width 4\n'; } >zoom.frond
shot zoom.frond 30 --stroke 0
expect_equal "$(spot shot.y4m)" "16 19 12 15"
shot zoom.frond 60 --stroke 0
expect_equal "$(spot shot.y4m)" "16 31 0 15"

# It slides 2 units a second through x = 0, at 4 pixels a unit; an open shutter smears it.
{ cat square && echo 'camera center 0, 0 width 16'; } >slide.frond
for time in 0 1 2 3 4; do echo "key $time set x = 2 * $time - 4"; done >>slide.frond
shot slide.frond 5 --fps 2 --stroke 0
expect_equal "$(spot shot.y4m)" "36 39 12 15"
shot slide.frond 2 --fps 1 --stroke 0 --shutter 1 --subframes 4
expect_equal "$(spot shot.y4m)" "29 38 12 15"

# A small solid, 45 degrees to the right of the line of sight and 30 above it.
{
    for factor in 'a 1, 1, 1' 'b 1, -1, -1' 'c -1, 1, -1' 'd -1, -1, 1'; do
        echo "map ${factor%% *} = t(${factor#* }) s(0.5)"
    done
    echo 'let side = 15 * cos(30) * sin(45)'
    echo 'key 0 eye -side, -7.5, side target -side, -7.5, 0'
} >beacon.frond
# near X Y: the middle of what is lit is within a pixel of there.
near() {
    spot shot.y4m | awk -v x="$1" -v y="$2" '{ exit !(NF == 4 &&
        (($1 + $2 + 1) / 2 - x) ^ 2 <= 1 && (($3 + $4 + 1) / 2 - y) ^ 2 <= 1) }' ||
        fail "$(spot shot.y4m) is not about $1, $2"
}
shot beacon.frond 0 --projection equirect
near 40 10.67
shot beacon.frond 0 --projection dome
near 39.2 10.1

for name in a.png %s.png %n%d.png %d%d.png %4d.png %.png; do
    refused 2 "for the frame's number" film fern -o "$name"
done
for range in 3-1 -1 1-2x x ''; do
    refused 2 "--range takes" film fern -o x.y4m --range "$range"
done
refused 2 "names no film format" film fern -o x.avi
refused 2 "last frame, which is 75" film "$keys" -o x.y4m --range 76-80
refused 2 "--shutter takes" film fern -o x.y4m --shutter 180
refused 2 "decimal comma" film fern -o x.y4m --shutter 0,5
refused 2 "did you mean 'equirect'" film menger -o x.y4m --projection equirekt
refused 2 "does not take --time" film fern -o x.y4m --time 1
refused 2 "needs a 3D view" film fern -o x.y4m --projection dome
refused 1 "limit of 10000000 frames" film fern -o x.y4m --frames 1e9
refused 1 "device's limit" film fern -o x.y4m --size 60000x60000
(
    export GALLIUM_DRIVER=llvmpipe LIBGL_ALWAYS_SOFTWARE=1
    refused 1 "in this shape, that is about 2896x2896" film fern --live -o x.y4m --size 8000x8000
)
refused 1 "in this shape, that is about 8192x8192" film fern -o x.y4m --size 9000x9000
refused 1 "cannot write 'none/0.png'" film fern -o none/%d.png

# bad_keys MESSAGE LINE...
bad_keys() {
    message=$1
    shift
    { cat square && printf '%s\n' "$@"; } >bad.frond
    refused 1 "$message" film bad.frond -o x.y4m
}
bad_keys "bad.frond:7:5: " 'key 2' 'key 1'
bad_keys "did you mean 'width'" 'key 0 widht 2'
bad_keys "no 'let y'" 'key 0 set y = 1'
bad_keys "'set x = VALUE'" 'key 0 x = 1'
bad_keys "cannot change palette" 'key 0 palette "ember"'
bad_keys "not both" 'key 0 width 1' 'key 1 eye 1, 2, 3'
[ ! -e x.y4m ] || fail "a refused film left a file"
