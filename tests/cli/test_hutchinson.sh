#!/bin/sh
# The start shapes of Hutchinson iterates, and what is refused.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# iterate SHAPE OUTPUT
iterate() {
    ok render iterates-square --steps 1 --size 64x64 --shape "$1" -o "$2"
}

# One L in a margin, three ways, and in the stored spelling.
ell='rectangle 3,3 4,6 rectangle 3,5 6,6'
convert -size 10x10 xc:white +antialias -fill black -draw "$ell" dark.png
convert -size 10x10 xc:black +antialias -fill white -draw "$ell" light.png
convert -size 10x10 xc:none +antialias -fill black -draw "$ell" clear.png
iterate 'mask 4x4 p10a2p2a2' spelled.pfm
for name in dark light clear; do
    iterate "$name.png" "$name.pfm"
    expect_same spelled.pfm "$name.pfm"
done
iterate square square.pfm
expect_different spelled.pfm square.pfm

# A model finds its shape beside it, and its picture does without the file.
mkdir models
mv dark.png models/ell.png
printf 'map a = s(1/2)\nmap b = s(1/2) t(1, 1)\nmethod hutchinson\nshape "ell.png"\n' >models/m.frond
ok render models/m.frond --size 64x64 -o first.png
rm -r models
ok render first.png -o second.png
expect_same first.png second.png

convert -size 8x8 xc:white blank.png
head -c 60 light.png >cut.png
refused 1 'blank' render fern --shape blank.png -o out.png
refused 1 'cut.png' render fern --shape cut.png -o out.png
refused 1 'absent.png' render fern --shape absent.png -o out.png
refused 2 "did you mean 'disc'" render fern --shape disk -o out.png
refused 2 'breaks off' render fern --shape 'mask 2x2 p3' -o out.png
refused 2 'more than' render fern --shape 'mask 2x2 p5' -o out.png
refused 2 'whole number' render fern --steps 1.5 -o out.png
refused 2 'whole number' render fern --steps -1 -o out.png

# Heavy overlap finishes, and owns up.
for i in 0 1 2 3 4 5 6 7; do
    echo "map m$i = s(0.9) t(cos($i * 45), sin($i * 45))"
done >crowd.frond
ok render crowd.frond --method hutchinson --steps 500 --size 96x96 --spp 1 -o crowd.png
expect_message 'overlapping pieces'
