#!/bin/sh
# What one system stores, the other takes up.
# shellcheck source=tests/windows/lib.sh
. "$(dirname "$0")/lib.sh"

ln -s /dev/full full.png
printf 'map %s = s(0.95) r(%s) t(%s)\n' a 10 0,0 b 0 1,0 c -30 0,1 d 0 1,1 >pile.frond

# pass FROM TO
pass() {
    for model in fern tetrahedron flame-julian l-bush; do
        "$1" render $model --size 64x48 --spp 8 --palette ice --tile 32 -o first.png
        "$2" render first.png -o again.png
        within 2 again.png first.png
        "$1" render $model --size 64x48 --spp 8 --palette ice --tile 32 --shard 0/2 -o 0.shard
        "$2" render $model --size 64x48 --spp 8 --palette ice --tile 32 --shard 1/2 -o 1.shard
        "$2" merge 0.shard 1.shard -o merged.png
        "$1" render $model --size 64x48 --spp 8 --palette ice --tile 32 --shard 1/2 -o 1.shard
        "$1" merge 0.shard 1.shard -o unmixed.png
        within 2 merged.png unmixed.png
    done

    # A render that cannot write its picture leaves its checkpoint.
    set -- "$@" pile.frond --size 64x48 --spp 700
    from=$1 to=$2
    shift 2
    "$from" render "$@" -o whole.png
    if "$from" render "$@" --checkpoint saved -o full.png 2>/dev/null; then fail "a full disk passed"; fi
    [ -s saved ] || fail "nothing was saved"
    if "$to" render "$@" --seed 9 --checkpoint saved -o no.png 2>"$stderr"; then fail "it was not read"; fi
    expect_message 'of another render'
    "$to" render "$@" --checkpoint saved -o resumed.png
    within 2 resumed.png whole.png
}

pass "$LINUX_FROND" "$FROND"
pass "$FROND" "$LINUX_FROND"

# Either slash and either line end serve on both.
mkdir -p hall/models
cp "$TESTS/frozen/automaton.frond" 'hall/models/arbre 树.frond'
cp "$TESTS/samples/dusk.map" hall/models
printf 'play "models/arbre 树.frond"\npalette "models/dusk.map"\n' >hall/linux.playlist
printf 'play "models\\arbre 树.frond"\r\npalette "models\\dusk.map"\r\n' >hall/windows.playlist
for program in "$LINUX_FROND" "$FROND"; do
    for playlist in hall/linux.playlist hall/windows.playlist "$TESTS/frozen/show.playlist"; do
        "$program" show --check "$playlist" | grep -q 'seconds a round$' || fail "$program refused $playlist"
    done
done
