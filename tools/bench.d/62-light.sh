# shellcheck shell=sh
# The world's light: its cost in a moving frame (see bench_light.c), and stills beside Mandelbulber.

heading 'A moving frame at 1280x720' view 'lamp, ms' 'world, ms' ratio
moving_row() {
    label=$1
    shift
    bench_light "$@" ${device:+--device "$device"} >moving.txt
    # shellcheck disable=SC2046 # one column a word
    row "$label" $(cat moving.txt)
}
inside='--eye 0.5,0.5,0.95 --target 0.42,0.45,0.5 --fov 70'
moving_row 'outside the sponge' menger
# shellcheck disable=SC2086 # several options
moving_row 'inside it' menger $inside
for model in maple lantern-halls thicket; do moving_row $model $model; done

needs mandelbulber2 convert /usr/bin/time

# processor COMMAND...: the least processor seconds of three runs of the whole process.
processor() {
    for _ in 1 2 3; do
        /usr/bin/time -f '%U %S' -o used "$@" >log 2>&1 || { cat log >&2 && return 1; }
        awk '{ print $1 + $2 }' used
    done | sort -n | head -n 1
}

# The same view. Mandelbulber's sponge reaches from -1 to 1, and its z is up.
cat >sponge.fract <<'END'
# Mandelbulber settings file
# version 2.20
# only modified parameters
[main_parameters]
formula_1 7;
image_width 640;
image_height 360;
camera 0 -0.9 0;
target -0.16 0 -0.1;
camera_top 0 0 1;
fov 70;
ambient_occlusion_enabled true;
END
export XDG_CONFIG_HOME="$PWD" QT_QPA_PLATFORM=offscreen
peer() {
    processor env HOME="$PWD" mandelbulber2 -n -C -f png -O "ambient_occlusion_mode=$1" -o peer.png sponge.fract
}
screen_space=$(peer 2)
ray_traced=$(peer 1)

# shellcheck disable=SC2086 # several options
set -- frond render menger $inside --size 640x360 --quiet ${device:+--device "$device"}
heading 'Inside the sponge at 640x360' picture 'processor s' "the peer's" 'times faster' 'RMS levels'

# still_row LABEL PEER_SECONDS CONVERGED COMMAND...
still_row() {
    label=$1 theirs=$2 converged=$3
    shift 3
    ours=$(processor "$@" -o out.png)
    row "$label" "$ours" "$theirs" "$(calc %.1f "$theirs / $ours")" \
        "$(calc %.1f "$(convert out.png "$converged" -compose difference -composite -evaluate pow 2 \
            -format '%[fx:255 * sqrt(mean)]' info:)")"
}
"$@" --spp 2560 --seed 1 -o solid.png
for spp in 40 400; do still_row "solid, --spp $spp" "$screen_space" solid.png "$@" --spp $spp; done
set -- "$@" --style traced --bounces 2
"$@" --spp 2560 --seed 1 -o traced.png
for spp in 400 1000; do still_row "traced, --spp $spp" "$ray_traced" traced.png "$@" --spp $spp; done
