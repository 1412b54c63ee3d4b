#!/bin/sh
# The world's light as options, statements and files.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/levels.sh
. "$TESTS/cli/levels.sh"

# A model with no settings gets the world's light, and each option changes its picture.
grep '^map' "$TESTS/../models/menger.frond" >sponge.frond
set -- render sponge.frond --size 40x30 --spp 40
ok "$@" -o plain.png
ok "$@" --light world --sky day --ground auto --background sky -o spelt.png
expect_true "$(apart plain.png spelt.png) == 0" "the defaults"
while read -r name value; do
    ok "$@" "--$name" "$value" -o option.png
    expect_true "$(apart plain.png option.png) > 0.05" "--$name $value"
    { cat sponge.frond && echo "$name $value" | sed 's/#.*/"&"/'; } >stated.frond
    ok render stated.frond --size 40x30 --spp 40 -o stated.png
    expect_true "$(apart stated.png option.png) == 0" "the statement $name $value"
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
[ ! -e no.png ] || fail "a refused render wrote a file"

# The sample's upper half has a luminance of 0.3755. Its sun is 45 degrees up toward +x, and gives a
# white floor 2.37 more. Only from there does the block shade the floor at x = 0.
cp "$TESTS/samples/noon.hdr" sky.hdr
printf 'show box(0.9, 0.9, -0.2, 1.3, 1.3, 0.2)\nmaterial ground color "#fff"\nground 0\nsky "sky.hdr"\n' >block.frond
mkdir elsewhere
for case in 0:0.3755 3:2.75 5:2.75; do
    (cd elsewhere && ok render ../block.frond --size 9x9 --eye "${case%:*},0.5,0.01" --target "${case%:*},0,0" \
        --fov 2 --bounces 0 --spp 2000 --seed "${case%:*}" --channel light -o ../floor.pfm)
    expect_true "($(middle floor.pfm) / ${case#*:} - 1) ^ 2 < 0.06 ^ 2" "the floor at x = ${case%:*}"
done

# Tiles agree with the whole, and shards with the tiles.
for style in solid traced; do
    set -- render menger --eye 0.5,0.5,1.1 --target 0.42,0.45,0.5 --fov 70 --size 120x70 --method escape --spp 4 --style $style
    ok "$@" -o whole.png
    ok "$@" --tile 64 -o tiled.png
    expect_true "$(apart whole.png tiled.png) < 0.5" "$style in tiles"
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
expect_true "($1 - $2) ^ 2 < 4 && ($1 - $3) ^ 2 < 4 && $1 > 110" "the sky all round, which is 77 in the open"

# Absorption brings out the walls of a dense glow, and pale colours are darkened on paper.
detail() {
    convert "$1" -colorspace gray \( +clone -blur 0x3 \) -compose difference -composite -format '%[fx:mean]' info:
}
set -- render menger --eye 0.5,0.5,0.95 --target 0.42,0.45,0.5 --fov 70 --size 160x90 --style glow
ok "$@" -o absorbed.png
ok "$@" --absorption 0 -o fog.png
expect_true "$(detail absorbed.png) > 1.3 * $(detail fog.png)" "the glow's detail"
ok "$@" --tile 64 -o tiled.png
expect_true "$(apart absorbed.png tiled.png) < 6" "a glow in tiles"
for darken in 0 1; do ok render fern --size 64x64 --background paper --darken $darken -o $darken.png; done
expect_true "$(convert 1.png -format '%[fx:1-mean.g]' info:) > 1.2 * $(convert 0.png -format '%[fx:1-mean.g]' info:)" "the fern's ink"
ok render fern --size 64x64 --background paper --palette '#ff8 #8ff' --darken 0.5 -o pale.png
ok render pale.png -o again.png
expect_true "$(apart pale.png again.png) < 0.5" "a stored palette, which is darkened only once"

# Stored pictures keep their look, and an old one takes a sun on request. An old checkpoint of a
# bundled model goes on with that model and its look as they were.
for name in solid glow paper world; do
    ok render "$TESTS/frozen/$name.png" -o again.png
    expect_true "$(apart "$TESTS/frozen/$name.png" again.png) < 1" "$name.png"
done
ok render "$TESTS/frozen/solid.png" --sun 1,1,1 -o again.png
expect_true "$(apart "$TESTS/frozen/solid.png" again.png) > 20" "a sun for an old picture"
cp "$TESTS/frozen/solid-tiles.checkpoint" old.checkpoint
ok render menger --size 96x64 --spp 8000 --tile 32 --checkpoint old.checkpoint -o resumed.png
expect_true "$(apart "$TESTS/frozen/solid-tiles.png" resumed.png) < 1" "the resumed picture"
