#!/bin/sh
# Colours come back from each kind of video as they went in, at a small size and at one that is tagged
# BT.709.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

for ending in mp4 webm gif; do
    for size in 64x48 1280x720; do
        for color in '255 0 0' '0 255 0' '40 90 200'; do
            # shellcheck disable=SC2086 # three numbers
            ok film cantor --size $size --frames 2 --spp 1 --center 99,99 -o flat.$ending \
                --background "$(printf '#%02x%02x%02x' $color)"
            got=$(ffmpeg -v error -i flat.$ending -frames:v 1 -f rawvideo -pix_fmt rgb24 - |
                tail -c 3 | od -An -tu1)
            echo "$got $color" | awk '{ exit !(NF == 6 &&
                ($1 - $4) ^ 2 <= 9 && ($2 - $5) ^ 2 <= 9 && ($3 - $6) ^ 2 <= 9) }' ||
                fail "$color came back from $ending as $got at $size"
        done
    done
done
expect_equal "$(ffprobe -v error -show_entries stream=codec_name,color_range,color_space \
    -of csv=p=0 flat.mp4)" h264,tv,bt709
# x264 notes its settings in the stream.
grep -aq 'crf=16' flat.mp4 || fail "the quality was not set"

# --seconds gives the length, and a GIF is the right way up, at any size.
set -- film tree --size 65x49 --fps 10 --spp 8
for video in gif,gif webm,vp9; do
    ok "$@" --seconds 0.5 -o "short.${video%,*}"
    expect_equal "$(ffprobe -v error -count_frames -show_entries stream=codec_name,nb_read_frames \
        -of csv=p=0 "short.${video%,*}")" "${video#*,},5"
done
ok "$@" --frames 1 -o first%d.png
error=$(convert 'short.gif[0]' first0.png -alpha off -compose difference -composite \
    -format '%[fx:int(255 * mean)]' info:)
[ "$error" -le 2 ] || fail "the GIF is $error levels from the frame"
refused 2 "both give the film's length" "$@" --seconds 1 --frames 10 -o never.gif
