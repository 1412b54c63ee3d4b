#!/bin/sh
# What people paste and type gives the right picture, or a message that says what to write.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# block NAME LINE...
block() {
    block_name=$1
    shift
    { echo 'lsystem {' && printf '  %s\n' "$@" && echo '}'; } >"$block_name.frond"
}

# The share of a picture that is not its background, in hundredths.
covered() {
    convert "$1" -alpha off -colorspace gray -threshold 12% -format '%[fx:int(100 * mean)]' info:
}

expect_silence() {
    [ ! -s "$stderr" ] || fail "there is a message"
}

# A system in which nothing draws can be derived, but is no picture.
block silent 'axiom P' 'angle 60' 'P -> Q-P-Q' 'Q -> P+Q+P'
for output in never.png never.svg; do
    refused 1 "silent.frond:2:9: nothing in this system draws" render silent.frond -o $output
    expect_message "add the line 'draw P Q'"
done
echo 'play silent.frond' >silent.playlist
refused 1 "add the line 'draw P Q'" show --check silent.playlist
ok derive silent.frond --steps 1
expect_output Q-P-Q
expect_silence
printf 'Mute {\nAngle 4\nAxiom x\nx=x+g\n}\n' >mute.l
refused 1 "Fractint's turtle draws only F and D" render mute.l -o never.png
block late 'axiom A' 'A -> FA'
ok render late.frond --steps 0 --size 16x16 -o late.png
expect_message "nothing is drawn at step 0"

# Widths in other units fit the picture, and the factor that the warning gives makes a tree of them.
for roll in '' '/(90)'; do
    block wide 'axiom A(1, 12)' 'steps 7' "A(l, w) -> !(w)F(l)${roll}[+(35)A(l*0.8, w*0.7)][-(30)A(l*0.7, w*0.7)]"
    set -- render wide.frond --size 96x96 --spp 8 --background black --light lamp
    ok "$@" -o ball.png
    stroke=$(sed -n 's/.*add --stroke \([0-9.]*\),.*/\1/p' "$stderr")
    if [ "$(covered ball.png)" -lt 25 ] || [ "$(covered ball.png)" -gt 75 ]; then
        fail "the camera does not fit the widths"
    fi
    ok "$@" --stroke "$stroke" -o tree.png
    expect_silence
    [ "$(covered tree.png)" -lt 20 ] || fail "the tree is still a ball"
    [ "$(convert tree.png -fuzz 8% -trim -format '%[fx:max(w, h)]' info:)" -gt 70 ] || fail "the tree is small"
done

# Each stored text draws as its translation does, and again from its picture.
for file in leaf.csv twig.txt tiles.aifs; do
    set -- --size 48x48 --spp 4
    ok render "$TESTS/frozen/$file" "$@" -o direct.png
    expect_silence
    [ "$(covered direct.png)" -gt 1 ] || fail "$file is blank"
    ok convert "$TESTS/frozen/$file" --to frond -o converted.frond
    ok render converted.frond "$@" -o converted.png
    ok render direct.png -o again.png
    expect_equal "$(identify -format '%# ' converted.png again.png)" "$(identify -format '%# ' direct.png direct.png)"
done
ok derive "$TESTS/frozen/twig.txt" --steps 1 --set R=0.25
expect_output 'F(1)[+A(0.25)]'
ok list "$TESTS/frozen/tiles.aifs"
expect_equal "$(cat "$stdout")" "$(printf 'Twin dragon\nCrossed dust')"
ok info "$TESTS/frozen/tiles.aifs" --entry 2 --json
expect_json '.title == "Crossed dust" and (.dimension - (2 | log) / (3 | log) | fabs) < 1e-9'

# Tiles have flat colours, which differ, at any depth. Escape time draws the same graph.
cat >squares.aifs <<'END'
$dim=2
A=(1|[1,0])*(1|[0,1])/2*A
END
for view in '--center 1,1 --width 2' '--center 0.5,0.5 --width 0.0000019073486328125'; do
    # shellcheck disable=SC2086 # several options
    ok render squares.aifs --size 256x256 --bloom 0 $view -o squares.png
    rough=$(convert squares.png -crop 24x24+100+68 -format '%[fx:int(255 * standard_deviation.g)]' info:)
    [ "$rough" -le 3 ] || fail "a tile varies by $rough levels"
    colors=$(convert squares.png -scale 8x8 -depth 4 -format %k info:)
    [ "$colors" -ge 35 ] || fail "64 tiles have only $colors colours"
done
ok render squares.aifs --method escape --center 1,1 --width 1.9 --size 32x32 -o escape.png
expect_equal "$(covered escape.png)" 100

# The names of CSS are colours wherever one is asked for.
printf 'map a = s(0.5) color Tomato\nmap b = a t(1, 0) color "teal"\nbackground navy\n' >named.frond
printf 'map a = s(0.5) color "#ff6347"\nmap b = a t(1, 0) color "#008080"\nbackground "#000080"\n' >hex.frond
block leaves "axiom F'F" 'colors saddlebrown, forestgreen'
block digits "axiom F'F" 'colors "#8b4513" "#228b22"'
while IFS='|' read -r named hex; do
    eval "ok render $named --size 24x24 --spp 4 -o named.png"
    eval "ok render $hex --size 24x24 --spp 4 -o hex.png"
    expect_equal "$(identify -format %# named.png)" "$(identify -format %# hex.png)"
done <<'END'
named.frond|hex.frond
leaves.frond|digits.frond
fern --palette 'gold RebeccaPurple'|fern --palette '#ffd700 #639'
menger --sky skyblue|menger --sky '#87ceeb'
END
refused 2 "did you mean 'crimson'?" render fern --background crimsn -o never.png
echo 'map a = s(0.5) color orchd' >slip.frond
refused 1 "did you mean 'orchid'?" info slip.frond
