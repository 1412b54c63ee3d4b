#!/bin/sh
# A frame that is past the device's buffers is drawn in tiles, and looks like one that is not.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# alike TILED WHOLE LEVELS: no block of a 32 x 32 grid differs by more, so no tile has its own exposure.
alike() {
    worst=$(convert "$1" "$2" -alpha off -scale '32x32!' -compose difference -composite \
        -format '%[fx:int(255 * maxima)]' info:)
    [ "$worst" -le "$3" ] || fail "$1 is $worst levels from $2"
    [ "$(convert "$1" -scale '32x32!' -format %k info:)" -gt 20 ] || fail "$1 is blank"
}

set -- film sierpinski --shutter 0.5 --subframes 2 --frames 1 --spp 1
ok "$@" --size 4096x2160 -o tiled%d.png
expect_equal "$(identify -format %wx%h tiled0.png)" 4096x2160
ok "$@" --size 3840x2025 -o whole%d.png
alike tiled0.png whole0.png 12

# With so few samples, these are like a poster and not like a smaller frame.
for model in formula-silk 'menger --light lamp'; do
    # shellcheck disable=SC2086 # a model and its options
    set -- $model --size 4096x2160 --spp 1
    ok film "$@" --frames 1 -o tiled%d.png
    ok render "$@" -o poster.png
    alike tiled0.png poster.png 12
done

printf 'lsystem {\naxiom !(0.4)F[&F+F][^F-F]F\n}\n' >tubes.frond
set -- film tubes.frond --projection dome --frames 1 --spp 1
ok "$@" --size 3300x3300 -o tiled%d.png
ok "$@" --size 1024x1024 -o whole%d.png
alike tiled0.png whole0.png 12

refused 1 "pixels for --live" film fern --live --size 4096x2160 -o never.y4m
refused 1 "past the limit of 67108864 pixels" film fern --size 16000x9000 -o never.y4m
