#!/bin/sh
# Flame and gradient files as a user meets them, and the warning of a single point.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
export LC_ALL=C

cp "$TESTS/samples/embers.flame" "$TESTS/samples/shores.ugr" .

ok list embers.flame
expect_equal "$(tr '\n' , <"$stdout")" Coil,Tiles,Dome,
ok info embers.flame --json
expect_json '.title == "Coil" and .space == 2 and .maps == 3 and .dimension == null'
ok info embers.flame --entry tiles --json
expect_json '.title == "Tiles" and .maps == 2 and .dimension != null'
ok info embers.flame --entry 3 --json
expect_json '.title == "Dome" and .space == 3 and .maps == 3'
refused 1 "did you mean 'Dome'?" info embers.flame --entry Dame

# A converted flame draws the same, and can be edited.
for entry in Coil Tiles Dome; do
    ok convert embers.flame --entry $entry --to frond -o $entry.frond
    ok render embers.flame --entry $entry --size 32x24 --spp 4 -o flame.pfm
    ok render $entry.frond --size 32x24 --spp 4 -o $entry.pfm
    expect_same flame.pfm $entry.pfm
done
sed 's/swirl(0.3)/swirl(0.6)/' Coil.frond >edited.frond
ok render edited.frond --size 32x24 --spp 4 -o edited.pfm
expect_different Coil.pfm edited.pfm

# saved_as FORM: rewrites standard input.
saved_as() {
    case $1 in
    bom) printf '\357\273\277' && cat ;;
    crlf) sed 's/$/\r/' ;;
    cr) tr '\n' '\r' ;;
    utf16) sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16 ;;
    utf16be) iconv -f UTF-8 -t UTF-16BE ;;
    latin1) iconv -f UTF-8 -t ISO-8859-1 ;;
    esac
}

sed 's/Coil/Fougère/' embers.flame >accented.flame
sed 's/Low tide/Marée/' shores.ugr >accented.ugr
ok convert accented.flame --to frond -o expected.frond
grep -q '^title "Fougère"' expected.frond || fail "no title"
for form in bom crlf cr utf16 utf16be latin1; do
    saved_as $form <accented.flame >SAVED.FLAM3
    ok convert SAVED.FLAM3 --entry Fougère --to frond -o $form.frond
    expect_same expected.frond $form.frond
    saved_as $form <accented.ugr >saved.gradient
    ok list saved.gradient
    expect_equal "$(tr '\n' , <"$stdout")" 'Marée,Reef (night),'
done

ok render Tiles.frond --size 32x24 --spp 4 --palette 'shores.ugr:Reef (night)' -o named.png
ok render Tiles.frond --size 32x24 --spp 4 --palette saved.gradient:2 -o numbered.png
ok render Tiles.frond --size 32x24 --spp 4 --palette shores.ugr -o first.png
expect_same named.png numbered.png
expect_different named.png first.png
refused 1 "shores.ugr has no entry '3'" render Tiles.frond --palette shores.ugr:3 -o never.png
refused 1 "use it with --palette" render shores.ugr -o never.png

# Were an entity or the DTD loaded, there would be a second map, or another title.
xform='<xform weight="1" coefs=".5 0 0 .5 1 0" linear="1"/>'
echo "$xform" >more.xml
echo '<!ENTITY outer "loaded">' >outer.dtd
cat >entities.flame <<END
<!DOCTYPE flame SYSTEM "$PWD/outer.dtd" [
<!ENTITY inner "loaded"><!ENTITY more SYSTEM "$PWD/more.xml">
]>
<flame name="&inner; &outer;">$xform &more;
<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="more.xml"/></flame>
END
ok info entities.flame --json
expect_json '.title == "&inner; &outer;" and .maps == 1'

while IFS='|' read -r edit message; do
    sed "$edit" embers.flame >bad.flame
    refused 1 "bad.flame:$message" render bad.flame -o never.png
done <<'END'
s/swirl=/swirly=/|3:75: unknown variation 'swirly'; did you mean 'swirl'?
s/chaos="1 2 0"/chaos="0 0 0"/|3:94: this row of xaos adds up to 0
/<xform/d|2:1: this flame has no transforms
5,$d|2:1: the file is damaged or cut short
s/FFB040/FFB04/|7:3: this palette is damaged
END
[ ! -e never.png ] || fail "a refused flame left a picture"
sed 's/julian_power=/julian_twist=/' embers.flame >odd.flame
ok info odd.flame
expect_message "odd.flame:4:"
expect_message "parameter 'julian_twist' is left out"

# Formulas that were meant for radians.
echo 'map f(x, y) = (sin(1.4 * y) - cos(-2.3 * x), sin(2.4 * x) - cos(-2.1 * y))' >degrees.frond
ok render degrees.frond --size 16x16 --spp 1 -o point.png
expect_message "the attractor is a single point"
expect_message "put the line 'angles radians' above them"
{ echo 'angles radians' && cat degrees.frond; } >radians.frond
ok info radians.frond --json
expect_json '.bounds.max[0] - .bounds.min[0] > 2'
[ ! -s "$stderr" ] || fail "a warning"
echo 'map f(x, y) = (atan2(x, 2 + y) / 360, sign(y + 3) / 4)' >inverse.frond
ok info inverse.frond
expect_message "a single point, at (0, 0.25); angles are in degrees"
echo 'map f(x, y) = (abs(x) / 4 + 3, floor(x) / 2)' >still.frond
ok info still.frond
expect_message "the attractor is a single point, at (4, "
if grep -q radians "$stderr"; then fail "a hint of radians, with no angle in the model"; fi

# A transform with no variation to sum passes its point on in Fractorium, and gives 0 in flam3.
for case in 'EMBER-1.0|linear(1)' 'FLAM3-3.1|linear(0)'; do
    printf '<flame version="%s"><xform weight="1" blur="1" coefs="1 0 0 1 0 0"/>
        <xform weight="1" pre_sinusoidal="1" coefs="1 0 0 1 1 0"/></flame>' "${case%|*}" >bare.flame
    ok convert bare.flame --to frond
    expect_output "pre_sinusoidal(1) ${case#*|}"
done

{
    echo '<flame><xform weight="1" blur="1" coefs="1 0 0 1 0 0"/>'
    yes '<symmetry kind="0"/>' | head -n 100
    echo '</flame>'
} >noisy.flame
ok info noisy.flame
expect_equal "$(grep -c 'kind 0 is' "$stderr")" 20

echo '<flame size="8 8" scale="4" palette="3"><xform weight="1" julia="1"/></flame>' >numbered.flame
flam3_palettes=absent.xml ok info numbered.flame
expect_message "palette 3 is left out, since 'absent.xml' cannot be read"

# These maps stretch z, but the walkers start at z = 0 and stay there. A distance of 0 adds nothing.
cat >tilted.flame <<'END'
<flame size="32 24" scale="8" cam_pitch="0.4" cam_persp="-0.2" new_linear="1">
  <xform weight="1" julia="1.05" perspective="0.01" perspective_dist="0"/>
</flame>
END
ok info tilted.flame --json
expect_json '.bounds.max[1] - .bounds.min[1] == 0 and .bounds.max[0] > 1'
