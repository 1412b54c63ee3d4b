# shellcheck shell=sh
# What a user waits for with no options: bundled models of each kind, the slowest among them.

heading "A picture at the defaults" model seconds
for model in fern tiling-penrose l-bush mandelbrot seahorse formula-silk flame-julian flame-frost \
    flame-tree menger cathedral hydrangea escape-sponge; do
    row "$model" "$(seconds render "$model" -o out.png)"
done

needs convert
convert -size 4096x2048 gradient:'#48f-#fda' sky.hdr
printf '%s\n' 'let x = 0' 'show box(x, 0, 0, x + 1, 1, 1)' 'camera eye 2, 1, 5 target 1.5, 0.5, 0' \
    'key 0 set x = 0' 'key 2 set x = 2' >morph.frond
heading "A morph of 60 frames at 320x180" sky seconds
for sky in day sky.hdr; do
    row $sky "$(seconds frond film morph.frond ${device:+--device "$device"} --sky $sky --frames 60 \
        --size 320x180 --spp 40 -o out.y4m)"
done
