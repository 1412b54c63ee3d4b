#!/bin/sh
# However a film ends, each file under its final name is whole, and an earlier one is unharmed.
# shellcheck source=tests/cli/signals.sh
. "$(dirname "$0")/signals.sh"

set -- film l-koch --size 33x21

has_two_frames() {
    [ "$(wc -l <"$stdout")" -ge 2 ]
}

# stopped SIGNAL STATUS ARGUMENT...: signals an endless film, and sets `frames` to how many it drew.
stopped() {
    stopped_signal=$1 stopped_status=$2
    shift 2
    start "$@" --frames 9999999 --stats -
    await has_two_frames
    send "$stopped_signal"
    ends "$stopped_status"
    frames=$(wc -l <"$stdout")
}

echo old >old
for name in old.y4m old.mp4 old.webm old.gif old0.png; do cp old $name; done

# An interrupted video is the film up to there, and goes beside a file that has its name.
for ending in y4m mp4 webm gif; do
    stopped INT 130 "$@" -o new.$ending
    expect_message "'new.$ending' holds frames 0 to $((frames - 1))"
    ok "$@" --frames "$frames" -o whole.$ending
    expect_same whole.$ending new.$ending
    for number in 1 2; do
        stopped TERM 143 "$@" -o old.$ending
        expect_message "'old.partial-$number.$ending' holds"
        expect_equal "$(ffprobe -v error -count_frames -show_entries stream=nb_read_frames \
            -of csv=p=0 old.partial-$number.$ending)" "$frames"
    done
    stopped KILL 137 "$@" -o old.$ending
    stopped KILL 137 "$@" -o no.$ending
done

# Numbered frames are whole or absent, and a rerun goes on from them.
mkdir cut killed whole
stopped INT 130 "$@" -o cut/%d.png
expect_equal "$(find cut -type f | wc -l)" "$frames"
ok "$@" --frames $((frames + 1)) -o cut/%d.png --stats -
expect_json ".frame == $frames"
expect_equal "$(wc -l <"$stdout")" 1
stopped KILL 137 "$@" -o killed/%d.png
rm -f killed/.frond-* # a frame has this name for an instant before its own
ok "$@" --frames "$(find killed -type f | wc -l)" -o whole/%d.png
diff -r killed whole || fail "a kill left a wrong frame"

# Full disks and closed pipes. The limits of the MP4 are in its header, frames and index.
set -- film l-bush --size 160x90 --frames 20
cramped 2 refused 1 "File too large" "$@" -o old%d.png
cramped 100 refused 1 "File too large" "$@" -o old.y4m
ok "$@" -o whole.mp4
size=$(wc -c <whole.mp4)
for blocks in 1 $((size / 1024)) $(((size - 1) / 512)); do
    cramped "$blocks" refused 1 "ffmpeg" "$@" -o old.mp4
done
ln -s /dev/full full.y4m
refused 1 "No space left" "$@" -o full.y4m
if "$FROND" "$@" -o - >/dev/full 2>"$stderr"; then fail "a full disk passed for success"; fi
expect_message "No space left"
unread "$@" -o -

# Stand-ins for ffmpeg.
mkdir bin
path=$PATH
stand_in() {
    printf '#!/bin/sh\nfor last; do :; done\n%s\n' "$1" >bin/ffmpeg
    chmod +x bin/ffmpeg
    PATH=$PWD/bin:$path
}
set -- film l-koch --size 33x21 --frames 2
# shellcheck disable=SC2016
copy='cat >"$last"' discard='cat >/dev/null' to_film='>"$last"'
stand_in "$copy"
ok "$@" -o 'a b;c.mp4'
expect_equal "$(head -c 17 'a b;c.mp4')" "YUV4MPEG2 W34 H22"
stand_in "$copy; exit 3"
refused 1 "ffmpeg failed with status 3" "$@" -o old.mp4
stand_in "$discard"
refused 1 "ffmpeg wrote nothing" "$@" -o old.mp4
for ending in mp4 webm gif; do
    for kept in 3 32 500 -1; do
        stand_in "$discard; head -c $kept whole.$ending $to_film"
        refused 1 "could not write the whole film" "$@" -o old.$ending
    done
done
stand_in 'exit 0'
refused 1 "ffmpeg stopped" "$@" --size 320x200 -o old.mp4
PATH=$path
env PATH=/nowhere "$FROND" "$@" -o old.mp4 2>"$stderr" && fail "no ffmpeg was needed"
expect_message "needs ffmpeg"

for name in old.y4m old.mp4 old.webm old.gif old0.png; do expect_same old $name; done
expect_no_litter
