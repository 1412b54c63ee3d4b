# shellcheck shell=sh
# Peak resident memory. A real GPU's own memory is not counted.

peak() {
    /usr/bin/time -f %M -o peak.txt frond render ${device:+--device "$device"} "$1" --quiet \
        --size 1920x1080 --spp "$2" -o out.png || return 1
    calc %.0f "$(cat peak.txt) / 1024"
}

needs /usr/bin/time
heading 'Peak memory in MiB, 1920x1080' model 'spp 10' 'spp 200' 'spp 2000'
for model in fern flame-julian; do
    few=$(peak $model 10)
    some=$(peak $model 200)
    many=$(peak $model 2000)
    row $model "$few" "$some" "$many"
done
