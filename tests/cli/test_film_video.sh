#!/bin/sh
# Colours come back from an MP4 as they went in, at a small size and at one that is tagged BT.709.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

for size in 64x48 1280x720; do
    for color in '255 0 0' '0 255 0' '40 90 200'; do
        # shellcheck disable=SC2086 # three numbers
        ok film cantor --size $size --frames 2 --spp 1 --center 99,99 -o flat.mp4 \
            --background "$(printf '#%02x%02x%02x' $color)"
        got=$(ffmpeg -v error -i flat.mp4 -frames:v 1 -f rawvideo -pix_fmt rgb24 - |
            tail -c 3 | od -An -tu1)
        echo "$got $color" | awk '{ exit !(NF == 6 &&
            ($1 - $4) ^ 2 <= 9 && ($2 - $5) ^ 2 <= 9 && ($3 - $6) ^ 2 <= 9) }' ||
            fail "$color came back as $got at $size"
    done
done
expect_equal "$(ffprobe -v error -show_entries stream=codec_name,color_range,color_space \
    -of csv=p=0 flat.mp4)" h264,tv,bt709
# x264 notes its settings in the stream.
grep -aq 'crf=16' flat.mp4 || fail "the quality was not set"
