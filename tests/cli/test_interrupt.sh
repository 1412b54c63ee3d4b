#!/bin/sh
# Interrupts, checkpoints, and failures that must leave no broken file.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# signal_once_saved SIGNAL STATUS ARGUMENT...: signals a render once it has a new checkpoint.
signal_once_saved() {
    signal=$1
    wanted=$2
    shift 2
    last="render $* (then $signal)"
    before=$(cksum saved 2>/dev/null || true)
    "$FROND" render "$@" --checkpoint saved 2>"$stderr" &
    while [ "$(cksum saved 2>/dev/null)" = "$before" ] && kill -0 $! 2>/dev/null; do sleep 0.02; done
    kill -s "$signal" $! || fail "it ended too soon"
    got=0
    wait $! || got=$?
    expect_equal "$got" "$wanted"
}

# resumes OUT SPP ARGUMENT...: first raises SPP until the render outlasts its first checkpoint.
# The margin allows for a machine that becomes twice as fast as other tests end.
resumes() {
    out=$1
    spp=$2
    shift 2
    while ok render "$@" --spp "$spp" --stats stats -o "whole-$out" &&
        jq -e '.ms < 5000' stats >/dev/null; do
        spp=$(jq "$spp * ([6000 / .ms, 30] | min) | ceil" stats)
    done
    signal_once_saved INT 130 "$@" --spp "$spp" -o "$out"
    expect_message "holds what was drawn so far"
    identify "$out" >/dev/null || fail "$out is broken"
    expect_different "whole-$out" "$out"
    refused 1 "of another render" render "$@" --spp "$spp" --seed 9 --checkpoint saved -o "$out"
    head -c -1 saved >short
    refused 1 "damaged" render "$@" --spp "$spp" --checkpoint short -o "$out"
    ok render "$@" --spp "$spp" --checkpoint saved -o "$out"
    expect_same "whole-$out" "$out"
    [ ! -e saved ] || fail "the checkpoint outlived its render"
}

# Five rounds at least, since a signal in the last one lets the render finish.
resumes fern.png 40000 fern --size 200x150
resumes tiles.pfm 1000 fern --size 200x150 --tile 40

# A kill spares the earlier file, and leaves a checkpoint to go on from.
cp fern.png earlier.png
signal_once_saved KILL 137 fern --size 200x150 --spp 5e7 -o fern.png
signal_once_saved TERM 143 fern --size 200x150 --spp 5e7 -o fern.png
expect_message "left as it was"
signal_once_saved TERM 143 fern --size 200x150 --spp 5e7 -o new.png
identify new.png >/dev/null || fail "new.png is broken"
expect_same earlier.png fern.png
refused 1 "not a checkpoint" render fern --checkpoint fern.png -o no.png
refused 2 "--time" render fern --time 1 --checkpoint saved -o no.png
refused 2 "file of its own" render fern --checkpoint no.png -o no.png

# Files that may not grow, a full device and a closed pipe.
ok render fern --size 200x150 --shard 0/1 -o all.png.shard
cp all.png.shard earlier.shard
cp saved earlier.saved
(
    ulimit -f 2
    export MESA_SHADER_CACHE_DISABLE=true
    refused 1 "cannot write" render fern --size 200x150 -o fern.png
    refused 1 "cannot write" render fern --size 200x150 --shard 0/1 -o all.png.shard
    refused 1 "cannot write" merge all.png.shard -o fern.png
    refused 1 "cannot write" merge all.png.shard -o no.png
    refused 1 "cannot write" render fern --size 200x150 --spp 5e7 --checkpoint saved -o no.png
)
expect_same earlier.png fern.png
expect_same earlier.shard all.png.shard
expect_same earlier.saved saved
ln -s /dev/full full.png
refused 1 "No space left" merge all.png.shard -o full.png
{ "$FROND" render fern --spp 1 -o - 2>"$stderr" || touch noticed; } | true
[ -e noticed ] || fail "a closed pipe passed for success"
expect_equal "$(find . -name 'no.png' -o -name '.frond-*')" ""
