# shellcheck shell=sh
# Scripted flights through the sponge, around a plant and a flame, and into flat sets; see bench_flight.c.

# flights SIZE FPS PATH...
flights() {
    size=$1 fps=$2
    shift 2
    heading "Flight at $size, --fps $fps" path "95% ms" "median ms" resolution "host ms" SSIM \
        "holes %" "16 spp ms"
    for path; do
        bench_flight "$size" "$fps" "$path" ${device:+"$device"} >"$path.txt"
        # shellcheck disable=SC2046 # one column a word
        row "$path" $(cat "$path.txt")
    done
}

flights 640x360 20 outside inside deep
row "deep over inside, 16 spp" "$(calc %.2f "$(cut -d' ' -f7 deep.txt) / $(cut -d' ' -f7 inside.txt)")"
flights 1280x720 20 inside plant flame dive julia
if grep -q '^Device .*llvmpipe' doctor.txt; then
    flights 1280x720 15 inside
else
    flights 1920x1080 60 outside inside deep plant flame dive julia
fi
