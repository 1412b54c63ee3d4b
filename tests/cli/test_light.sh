#!/bin/sh
# The world's light as options, statements and files.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# apart A B: the root mean square of two pictures' difference after a slight blur, in levels.
apart() {
    convert "$1" "$2" -alpha off -blur 0x1 -compose difference -composite -evaluate pow 2 \
        -format '%[fx:255 * sqrt(mean)]' info:
}

holds() {
    awk "BEGIN { exit !($1) }" || fail "$2: not $1"
}

# middle FILE: the value in the middle of a .pfm of 9 x 9.
middle() {
    tail -c $((41 * 4)) "$1" | od -An -tf4 -N 4
}

# A model with no settings gets the world's light, and each option changes its picture.
grep '^map' "$TESTS/../models/menger.frond" >sponge.frond
set -- render sponge.frond --size 40x30 --spp 40
ok "$@" -o plain.png
ok "$@" --light world --sky day --ground auto --background sky -o spelt.png
holds "$(apart plain.png spelt.png) == 0" "the defaults"
while read -r name value; do
    ok "$@" "--$name" "$value" -o option.png
    holds "$(apart plain.png option.png) > 0.05" "--$name $value"
    { cat sponge.frond && echo "$name $value" | sed 's/#.*/"&"/'; } >stated.frond
    ok render stated.frond --size 40x30 --spp 40 -o stated.png
    holds "$(apart stated.png option.png) == 0" "the statement $name $value"
    ok render option.png -o again.png
    expect_same option.png again.png
done <<'END'
light lamp
style traced
sun 1,1,1
sun none
sun-size 40
sky sunset
sky overcast
sky night
sky studio
sky #fc8
sky none
ground none
ground -0.5
bounces 0
denoise off
roughness 0.3
metal 1
emission 1
translucency 0.5
END
ok "$@" --background transparent -o clear.png
expect_equal "$(convert clear.png -format '%[fx:p{0,0}.a] %[fx:p{20,12}.a]' info:)" '0 1'

refused 2 "did you mean 'sunset'" "$@" --sky sunsett -o no.png
refused 2 'X,Y,Z or none' "$@" --sun 1,2 -o no.png
refused 2 'needs a solid' render fern --channel light -o no.pfm
refused 2 'needs a solid' "$@" --light lamp --channel light -o no.pfm
for case in "material zz metal 1|no map, set" "material a metal 2|from 0 to 1" \
    "material metal 1|first names" "material 3 metal 1|only an L-system" \
    "material a a metal 1|already has" "material a metal 1 shine 2|'roughness'"; do
    { cat sponge.frond && echo "${case%|*}"; } >bad.frond
    refused 1 "${case#*|}" render bad.frond -o no.png
    expect_message bad.frond:21:
done

# The sample's upper half has a luminance of 0.3755. Its sun is 45 degrees up toward +x, and gives a
# white floor 2.37 more. Only from there does the block shade the floor at x = 0.
cp "$TESTS/samples/noon.hdr" sky.hdr
printf 'show box(0.9, 0.9, -0.2, 1.3, 1.3, 0.2)\nmaterial ground color "#fff"\nground 0\nsky "sky.hdr"\n' >block.frond
mkdir elsewhere
for case in 0:0.3755 3:2.75 5:2.75; do
    (cd elsewhere && ok render ../block.frond --size 9x9 --eye "${case%:*},0.5,0.01" --target "${case%:*},0,0" \
        --fov 2 --bounces 0 --spp 2000 --seed "${case%:*}" --channel light -o ../floor.pfm)
    holds "($(middle floor.pfm) / ${case#*:} - 1) ^ 2 < 0.06 ^ 2" "the floor at x = ${case%:*}"
done

# An .exr is linear, as another program reads it, and serves as a sky.
ok render block.frond --sky '#808080' --sun none --ground none --size 40x21 --eye 0,0,5 --target 0,0,9 -o grey.exr
ffmpeg -v error -i grey.exr -f rawvideo -pix_fmt gbrapf32le grey.raw
expect_equal "$(wc -c <grey.raw)" $((40 * 21 * 16))
holds "($(od -An -tf4 -N 4 grey.raw) - 0.2159) ^ 2 < 1e-6" "linear grey"
holds "$(tail -c 4 grey.raw | od -An -tf4) == 1" "alpha"
ok render block.frond --sky grey.exr --size 9x9 --eye 9,1,0 --target 9,0,0 --spp 40 --channel light -o floor.pfm
holds "($(middle floor.pfm) - 0.2159) ^ 2 < 1e-4" "a floor under it"
ok render fern --size 32x32 --background transparent -o fern.exr
ffmpeg -v error -i fern.exr -pix_fmt rgba64be fern-exr.png
ok render fern --size 32x32 --background transparent -o fern.png
convert fern-exr.png -alpha extract a.png
convert fern.png -alpha extract b.png
holds "$(apart a.png b.png) < 1" "the fern's alpha"

# A bad sky is refused before a device is opened, and leaves the earlier picture alone.
cp plain.png kept.png
head -c 300 sky.hdr >short.hdr
head -c $(($(wc -c <grey.exr) - 20)) grey.exr >short.exr
cp plain.png picture.hdr
printf '#?RADIANCE\n\n-Y 90000 +X 90000\n' >huge.hdr
for case in 'missing.hdr|No such file' 'short.hdr|cut short' 'short.exr|cut short' \
    'picture.hdr|neither a Radiance' 'huge.hdr|past the limit'; do
    refused 1 "${case#*|}" "$@" --sky "${case%|*}" --device nonesuch -o kept.png
    expect_message "${case%|*}"
done
expect_same plain.png kept.png
[ ! -e no.png ] || fail "a refused render wrote a file"

# Tiles agree with the whole, and shards with the tiles.
for style in solid traced; do
    set -- render menger --eye 0.5,0.5,1.1 --target 0.42,0.45,0.5 --fov 70 --size 120x70 --method escape --spp 4 --style $style
    ok "$@" -o whole.png
    ok "$@" --tile 64 -o tiled.png
    holds "$(apart whole.png tiled.png) < 0.5" "$style in tiles"
    for ending in png exr; do
        for i in 0 1; do ok "$@" --tile 64 --shard $i/2 -o $i.$ending.shard; done
        ok merge 0.$ending.shard 1.$ending.shard -o merged.$ending
    done
    expect_same tiled.png merged.png
    ok "$@" --tile 64 -o tiled.exr
    expect_same tiled.exr merged.exr
done
refused 1 "only for a .exr" merge 0.exr.shard 1.exr.shard -o no.png

# The faces of a panorama share one exposure. Here the eye is under a roof, and a uniform sky shows
# in each of the four faces around it.
echo 'show box(-1, 0.3, -1, 1, 0.4, 1) | box(-1, -0.4, -1, 1, -0.3, 1) | box(-1, -0.3, -1, 1, 0.3, -0.9)' >porch.frond
ok film porch.frond --eye 0,0,-0.6 --target 0,0,0 --sky '#555' --sun none --bounces 0 --fog 0 --bloom 0 \
    --projection equirect --size 128x64 --frames 1 --spp 40 -o round%d.png
levels=$(convert round0.png -format '%[fx:255*p{64,32}.g] %[fx:255*p{38,32}.g] %[fx:255*p{90,32}.g]' info:)
# shellcheck disable=SC2086 # three numbers
set -- $levels
holds "($1 - $2) ^ 2 < 4 && ($1 - $3) ^ 2 < 4 && $1 > 110" "the sky all round, which is 77 in the open"

# Absorption brings out the walls of a dense glow, and pale colours are darkened on paper.
detail() {
    convert "$1" -colorspace gray \( +clone -blur 0x3 \) -compose difference -composite -format '%[fx:mean]' info:
}
set -- render menger --eye 0.5,0.5,0.95 --target 0.42,0.45,0.5 --fov 70 --size 160x90 --style glow
ok "$@" -o absorbed.png
ok "$@" --absorption 0 -o fog.png
holds "$(detail absorbed.png) > 1.3 * $(detail fog.png)" "the glow's detail"
ok "$@" --tile 64 -o tiled.png
holds "$(apart absorbed.png tiled.png) < 6" "a glow in tiles"
for darken in 0 1; do ok render fern --size 64x64 --background paper --darken $darken -o $darken.png; done
holds "$(convert 1.png -format '%[fx:1-mean.g]' info:) > 1.2 * $(convert 0.png -format '%[fx:1-mean.g]' info:)" "the fern's ink"
ok render fern --size 64x64 --background paper --palette '#ff8 #8ff' --darken 0.5 -o pale.png
ok render pale.png -o again.png
holds "$(apart pale.png again.png) < 0.5" "a stored palette, which is darkened only once"

# Stored pictures keep their look, and an old one takes a sun on request. An old checkpoint of a
# bundled model goes on with that model and its look as they were.
for name in solid glow paper world; do
    ok render "$TESTS/frozen/$name.png" -o again.png
    holds "$(apart "$TESTS/frozen/$name.png" again.png) < 1" "$name.png"
done
ok render "$TESTS/frozen/solid.png" --sun 1,1,1 -o again.png
holds "$(apart "$TESTS/frozen/solid.png" again.png) > 20" "a sun for an old picture"
cp "$TESTS/frozen/solid-tiles.checkpoint" old.checkpoint
ok render menger --size 96x64 --spp 8000 --tile 32 --checkpoint old.checkpoint -o resumed.png
holds "$(apart "$TESTS/frozen/solid-tiles.png" resumed.png) < 1" "the resumed picture"
