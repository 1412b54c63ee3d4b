#!/bin/sh
# Interrupts, checkpoints, and failures that must leave no broken file.
# shellcheck source=tests/cli/signals.sh
. "$(dirname "$0")/signals.sh"

ln -s /dev/full full.png

# A render saves after its first round. One that then fails to write its picture leaves the
# checkpoint, so each such run gets at least a round further, and none gets past the last.
resumes() {
    ok render "$@" -o whole.png
    for _ in 1 2; do
        refused 1 "No space left" render "$@" --checkpoint saved -o full.png
        [ -s saved ] || fail "nothing was saved"
    done
    cp saved earlier.saved
    ok render "$@" --checkpoint saved -o resumed.png
    expect_same whole.png resumed.png
    [ ! -e saved ] || fail "the checkpoint outlived its render"
}

# These pieces pile up, so that the cut is thinned, and made afresh for each of eight rounds.
printf 'map %s = s(0.95) r(%s) t(%s)\n' a 10 0,0 b 0 1,0 c -30 0,1 d 0 1,1 >pile.frond
resumes pile.frond --size 64x48 --spp 700
resumes l-bush --size 91x67 --tile 32
set -- fern --size 64x48 --spp 90000 # two rounds
resumes "$@"
refused 1 "of another render" render "$@" --seed 9 --checkpoint earlier.saved -o no.png
head -c -1 earlier.saved >short
refused 1 "damaged" render "$@" --checkpoint short -o no.png
refused 1 "not a checkpoint" render fern --checkpoint whole.png -o no.png
refused 2 "--time" render fern --time 1 --checkpoint saved -o no.png
refused 2 "file of its own" render fern --checkpoint no.png -o no.png

# A pipe holds less than half of this poster, so the render waits midway until the rest is read.
mkfifo pipe.pfm
set -- render fern --size 600x500 --spp 4 --tile 100
stall() {
    start "$@" -o pipe.pfm
    exec 3<pipe.pfm
    dd bs=1 count=1 status=none <&3 >part.pfm
}
ok "$@" -o whole.pfm
stall "$@" --checkpoint saved
send INT
cat <&3 >>part.pfm
ends 130
expect_equal "$(wc -c <part.pfm)" "$(wc -c <whole.pfm)"
expect_different whole.pfm part.pfm
cmp -n 240000 whole.pfm part.pfm || fail "the finished tiles are not in the picture"
ok "$@" --checkpoint saved -o resumed.pfm
expect_same whole.pfm resumed.pfm

# One signal waits for the picture to be written. A second does not, and the first sets the status.
stall "$@"
send TERM
await grep -q "a second signal would lose" "$stderr"
sleep 1.2 # past the second after which a render with nothing to save gives up
is_running || fail "one signal was enough"
send INT
ends 143
exec 3<&-

# stopped SIGNAL STATUS OUT: signals an endless render once it has a new checkpoint.
endless='render pile.frond --size 64x48 --spp 5e8'
has_saved() {
    [ "$(cksum saved 2>/dev/null)" != "$before" ]
}
stopped() {
    before=$(cksum saved 2>/dev/null || true)
    # shellcheck disable=SC2086
    start $endless --checkpoint saved -o "$3"
    await has_saved
    send "$1"
    ends "$2"
}
spp_of() {
    grep -a '^spp ' "$1" | cut -d ' ' -f 2
}

# Ctrl-C writes what there is. A kill spares the earlier file, and leaves a checkpoint to go on from.
stopped INT 130 pile.png
expect_message "holds what was drawn so far"
cp pile.png earlier.png
stopped KILL 137 pile.png
stopped TERM 143 pile.png
expect_message "left as it was"
stopped TERM 143 new.png
identify pile.png new.png >/dev/null || fail "a picture is broken"
is_true "$(spp_of new.png) > $(spp_of pile.png)" || fail "the samples did not add up"

# Files that may not grow, a full device and a closed pipe.
cp saved earlier.saved
cramped 2 refused 1 "cannot write" render fern --size 200x150 -o pile.png
# shellcheck disable=SC2086
cramped 2 refused 1 "cannot write 'saved'" $endless --checkpoint saved -o no.png
expect_same earlier.png pile.png
expect_same earlier.saved saved
refused 1 "No space left" render fern --size 200x150 --tile 64 -o full.png
unread render fern --size 64x48 -o -

# A stored checkpoint has three of four tiles, and some of the samples of the last. Its model lights
# the four quarters with weights of 1, 2, 3 and 4.
printf 'map %s = s(0.5) t(%s) weight %s\n' a 0,0 1 b 0.5,0 2 c 0,0.5 3 d 0.5,0.5 4 >quarters.frond
cp "$TESTS/frozen/quarters.checkpoint" saved
ok render quarters.frond --center 0.5,0.5 --width 1 --size 64x64 --tile 32 --spp 300000 \
    --checkpoint saved --stats - -o thawed.pfm
expect_json '.samples < 0.5 * 64 * 64 * 300000'
tail -c 16384 thawed.pfm | od -An -tf4 -w4 -v | awk '
    { sum[int((NR - 1) / 32) % 2 + 2 * int((NR - 1) / 2048)] += $1; total += $1 }
    END { for (i = 0; i < 4; i++) if ((10 * sum[i] / total - i - 1) ^ 2 > 1e-3) exit 1 }' ||
    fail "the frozen quarters' masses are wrong"
expect_no_litter
