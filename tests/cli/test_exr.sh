#!/bin/sh
# OpenEXR files as pictures and as skies, and skies that cannot be read.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/levels.sh
. "$TESTS/cli/levels.sh"

printf 'show box(0.9, 0.9, -0.2, 1.3, 1.3, 0.2)\nmaterial ground color "#fff"\nground 0\n' >block.frond

# An .exr is linear, as another program reads it, and serves as a sky.
ok render block.frond --sky '#808080' --sun none --ground none --size 40x21 --eye 0,0,5 --target 0,0,9 -o grey.exr
ffmpeg -v error -i grey.exr -f rawvideo -pix_fmt gbrapf32le grey.raw
expect_equal "$(wc -c <grey.raw)" $((40 * 21 * 16))
expect_true "($(od -An -tf4 -N 4 grey.raw) - 0.2159) ^ 2 < 1e-6" "linear grey"
expect_true "$(tail -c 4 grey.raw | od -An -tf4) == 1" "alpha"
ok render block.frond --sky grey.exr --size 9x9 --eye 9,1,0 --target 9,0,0 --spp 40 --channel light -o floor.pfm
expect_true "($(middle floor.pfm) - 0.2159) ^ 2 < 1e-4" "a floor under it"
ok render fern --size 32x32 --background transparent -o fern.exr
ffmpeg -v error -i fern.exr -pix_fmt rgba64be fern-exr.png
ok render fern --size 32x32 --background transparent -o fern.png
convert fern-exr.png -alpha extract a.png
convert fern.png -alpha extract b.png
expect_true "$(apart a.png b.png) < 1" "the fern's alpha"

# A bad sky is refused before a device is opened, and leaves the earlier picture alone.
cp fern.png kept.png
head -c 300 "$TESTS/samples/noon.hdr" >short.hdr
head -c $(($(wc -c <grey.exr) - 20)) grey.exr >short.exr
cp fern.png picture.hdr
printf '#?RADIANCE\n\n-Y 90000 +X 90000\n' >huge.hdr
for case in 'missing.hdr|No such file' 'short.hdr|cut short' 'short.exr|cut short' \
    'picture.hdr|neither a Radiance' 'huge.hdr|past the limit'; do
    refused 1 "${case#*|}" render block.frond --sky "${case%|*}" --device nonesuch -o kept.png
    expect_message "${case%|*}"
done
expect_same fern.png kept.png
