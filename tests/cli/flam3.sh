# shellcheck shell=sh
# Sourced after lib.sh by the tests that compare Frond's pictures with those of flam3-render.

# picture_gap FILE REFERENCE: the mean difference after a slight blur, in thousandths of the
# reference's mean level.
picture_gap() {
    convert "$1" "$2" -alpha off -blur 0x1 \( -clone 0,1 -compose difference -composite \) \
        -delete 0 -format '%[fx:(mean.r + mean.g + mean.b)] ' info: |
        awk '{ printf "%d", ($1 > 0.003 ? 1000 * $2 / $1 : 99999) }'
}

# flam3_draw FLAME PICTURE
flam3_draw() {
    env in="$1" out="$2" nthreads=1 verbose=0 isaac_seed=1 transparency=0 flam3-render \
        >flam3.log 2>&1 || fail "flam3-render refused $1: $(cat flam3.log)"
}

# A palette element that runs from red through green to blue.
palette_write() {
    awk 'BEGIN {
        for (i = 0; i < 256; i++)
            printf "<color index=\"%d\" rgb=\"%d %d %d\"/>\n", i, 255 - i, i < 128 ? 2 * i : 510 - 2 * i, i
    }'
}
