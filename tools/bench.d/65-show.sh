# shellcheck shell=sh
# One round of the default show, with its changes of item; see bench_show.c.

# shows SIZE FPS SECONDS
shows() {
    heading "The default show at $1, --fps $2, $3 s an item" item resolution "95% ms" "fade 95% ms" \
        "most ms" "most CPU ms"
    bench_show --size "$1" --fps "$2" --seconds "$3" ${device:+--device "$device"} >show.txt
    while read -r line; do
        # shellcheck disable=SC2086 # one column a word
        row $line
    done <show.txt
}

if [ -n "$FULL" ]; then seconds=20; else seconds=3; fi
if grep -q '^Device .*llvmpipe' doctor.txt; then
    shows 640x360 15 $seconds
else
    shows 1920x1080 60 $seconds
    shows 3840x2160 60 $seconds
fi
