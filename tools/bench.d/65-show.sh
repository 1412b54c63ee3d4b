# shellcheck shell=sh
# The host's share of live frames: one round of the default show with its changes of item, and
# flights that come to rest. See bench_show.c and bench_frames.c. On a machine that has no GPU they
# run on AMD's driver with no device behind it, where only the host takes time; see signal_fences.c.

timed() {
    program=$(command -v "$1")
    shift
    if grep -q '^Device .*llvmpipe' doctor.txt; then
        LD_PRELOAD=${build:?}/bench/libsignal_fences.so "${root:?}/tools/with-driver" amd:navi21 \
            "$program" "$@" 2>log || { tail log >&2 && return 1; }
    else
        "$program" "$@" ${device:+--device "$device"}
    fi
}

if [ -n "$FULL" ]; then seconds=12; else seconds=4; fi
for size in 1920x1080 3840x2160; do
    heading "The default show at $size, $seconds s an item" item resolution "95% ms" "fade 95% ms" \
        "most ms" "most CPU ms"
    timed bench_show --size $size --seconds $seconds >show.txt
    while read -r line; do
        # shellcheck disable=SC2086 # one column a word
        row $line
    done <show.txt

    heading "Flying at $size, and coming to rest" model "median ms" "95% ms" "most ms" "CPU ms" \
        "resting ms" resolution spp
    for model in escape-fern escape-sponge menger fern maple julia-spirals formula-silk flame-domes; do
        timed bench_frames $model 60 $((60 * seconds)) --size $size >frames.txt
        # shellcheck disable=SC2046 # one column a word
        row $model $(cat frames.txt)
    done
done
