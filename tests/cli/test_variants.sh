#!/bin/sh
# Files give one result however they were saved; slips get a message that names them.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
export LC_ALL=C

nbsp=$(printf '\302\240')
forms='bom utf16 utf16be utf32 latin1 dos crlf cr tabs trailing unended ctrl_z pasted'

# saved_as FORM: rewrites standard input.
# shellcheck disable=SC1111,SC1112 # the curly quotes are meant
saved_as() {
    case $1 in
    bom) printf '\357\273\277' && cat ;;
    utf16) sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16 ;;
    utf16be) iconv -f UTF-8 -t UTF-16BE ;;
    utf32) iconv -f UTF-8 -t UTF-32 ;;
    latin1) iconv -f UTF-8 -t ISO-8859-1 ;;
    dos) sed 's/$/\r/' | iconv -f UTF-8 -t CP437 ;;
    crlf) sed 's/$/\r/' ;;
    cr) tr '\n' '\r' ;;
    tabs) sed -E '/["{]|GIMP/!s/ +/\t/g' ;;
    trailing) sed 's/$/ \t/' && printf '\n \n' ;;
    unended) head -c -1 ;;
    ctrl_z) cat && printf '\032map { 1 2 3\n' ;;
    pasted) sed -E "s/->/→/g; s/-/−/g; /\"/!s/'/’/g; /\"/!s/ /$nbsp/g; s/\"([^\"(]*)\"/“\\1”/g" ;;
    esac
}

# outcome FILE: prints all that Frond makes of it.
outcome() {
    case $1 in
    *.[mM][aA][pP] | *.[gG][gG][rR]) ok render koch --size 16x8 --spp 4 --palette "$1" -o - ;;
    *.[iI][fF][sS] | *.[lL] | *.[aA][iI][fF][sS])
        ok list "$1" && cp "$stdout" entries && cat entries
        ok convert "$1" --entry "$(sed -n 2p entries)" --to frond
        ;;
    *leaf* | *twig*) ok convert "$1" --to frond ;;
    *rules*) ok info "$1" --json ;;
    *) ok convert "$1" --to dot ;;
    esac
    [ ! -s "$stderr" ] || fail "a warning"
    cat "$stdout"
}

mkdir 'mes modèles'
cp "$TESTS"/samples/* .
for sample in maps.frond rules.frond shapes.ifs curves.l tiles.aifs leaf.csv twig.txt dusk.map tide.ggr; do
    outcome $sample >expected
    # Each palette takes a render, so those get all the slips at once.
    case $sample in *.map | *.ggr) tried='utf16 dos' ;; *) tried=$forms ;; esac
    for form in $tried; do
        variant="mes modèles/$form ${sample%.*}.$(echo "${sample#*.}" | tr '[:lower:]' '[:upper:]')"
        if [ "$tried" = "$forms" ]; then
            saved_as "$form" <$sample >"$variant"
        else
            saved_as tabs <$sample | saved_as unended | saved_as "$form" >"$variant"
        fi
        expect_different $sample "$variant"
        outcome "$variant" >got
        cmp -s expected got || fail "$variant gives another result: $(diff -a expected got)"
    done
    case $sample in *.frond) ;; *) continue ;; esac
    for arrow in '::=' '-->' '⟶'; do
        sed "s/->/$arrow/" $sample >arrows-$sample
        outcome arrows-$sample >got
        expect_same expected got
    done
done

# Turkish has a decimal comma, as German does, and its I is not the capital of i.
mkdir locales
localedef -f ISO-8859-1 -i de_DE "$PWD/locales/de_DE"
localedef -f ISO-8859-9 -i tr_TR "$PWD/locales/tr_TR"
export LOCPATH="$PWD/locales"
expect_equal "$(LC_ALL=tr_TR locale decimal_point)$(LC_ALL=de_DE locale decimal_point)" ,,
tr '[:lower:]' '[:upper:]' <curves.l >LOUD.L
for sample in LOUD.L rules.frond shapes.ifs tide.ggr; do
    outcome $sample >expected
    for LC_ALL in de_DE tr_TR no_SUCH.locale C.UTF-8; do outcome $sample >got && expect_same expected got; done
    LC_ALL=C
done

for entry in "DÜRER'S TWIG" "Dürer’s twig"; do
    ok convert shapes.ifs --entry "$entry" --to frond
    expect_output "title \"Dürer's twig\""
done
ok render koch --size 8x6 --center -1,0 -o typed.png
ok render koch --size 8×6 --center −1,0 -o 'mes modèles/collé.PNG'
expect_same typed.png 'mes modèles/collé.PNG'

# A model finds its palette beside itself.
cp dusk.map 'mes modèles/crépuscule 2.map'
printf 'map a = s(0.5)\nmap b = a t(1, 0)\npalette "crépuscule 2.map"\n' | saved_as latin1 >'mes modèles/m'
ok render 'mes modèles/m' --size 4x4 -o beside.png

# slip STATUS MESSAGE TEXT
slip() {
    printf '%b\n' "$3" >slip
    refused "$1" "$2" convert slip --to frond
}
maps='map a = s(0.5)\nmap b = a t(1, 0)\n'

comma='decimal comma'
slip 0 "$comma" 'map a = s(0,5)'
slip 0 "$comma" 'map a = s(0.5) t(0,5, 1)'
slip 0 "$comma" 'x {\nAngle 6\nAxiom F@0,5F\n}'
for text in 'map a = r(22,5)' 'let k = 0,5' "${maps}camera width 2,5" "${maps}camera center 0,5, 1" \
    'julia(-0,8, 0,156)' 'map f(x) = 0,5 * x' 'map f(x, y) = (0,5 * x, y)' \
    'map f(x) = u with u ~ uniform(0, 0,5)' 'lsystem {\naxiom F(0,5)\n}' \
    'lsystem {\naxiom F\nangle 22,5\n}' 'lsystem {\naxiom A(1)\nA(x) : x > 0,5 -> F\n}' \
    'x {\n0,5 0,0 0,0 0,5 0,0 0,0 1,0\n}'; do
    slip 1 "$comma" "$text"
done
for text in 'map a = s(0, 0.5) t(0,5) t(1,2,3) t(0,5, 1.0)' 'x {\n1,0,0,0,0,0,1\n}'; do
    printf '%b\n' "$text" >plain
    ok convert plain --to frond
    [ ! -s "$stderr" ] || fail "a warning about: $text"
done
tr . , <tide.ggr >comma.ggr
refused 1 "$comma" render koch --palette comma.ggr -o no.png
refused 2 "$comma" render koch --width 2,5 -o no.png
refused 2 "$comma" film koch --fps 29,97 -o no.y4m
refused 2 "$comma" info tree --set k=0,5

while read -r meant text; do
    slip 1 "did you mean '$meant'?" "$(printf '%s' "$text" | sed 's/^+/map a = s(0.5)\\n/')"
done <<'END'
language +langauge a*
weight map a = s(0.5) wieght 2
color map a = s(0.5) weight 2 colour "#fff"
color +set A = point(0, 0) colour "#fff"
with map f(x) = x / 2 wiht u ~ uniform(0, 1)
uniform map f(x) = u with u ~ unifrom(0, 1)
sqrt let k = sqr(2)
segment +show segmnet(0,0, 1,1)
sheet +matrix H = [{a}]\nshow shet(H)
tensor +matrix H = tensr([{a}], [{a}])
initial +automaton {\nintial p\np -> p : a\n}
escape +method escpe
paper +background papr
center +camera centre 0, 0
width +key 0 widht 2
lsystem lsytem {\naxiom F\nF -> FF\n}
axiom lsystem {\naxoim F\n}
step lsystem {\naxiom F\njitter stpe 1\n}
hidden lsystem {\naxiom F\nvector F = (1, 0) hiden\n}
interpret lsystem {\naxiom F\nintepret F -> FF\n}
and lsystem {\naxiom A(1)\nA(x) : x > 0 adn x < 2 -> F\n}
Angle x {\nAngel 6\nAxiom F\n}
END
refused 2 "did you mean 'render'?" rendre koch
for option in --sise -size –size −−size; do
    refused 2 "did you mean --size?" render koch $option 8x8 -o no.png
done
refused 2 "did you mean 'hutchinson'?" render koch --method hutchison -o no.png
refused 2 "did you mean 'turtle'?" convert koch --to tutle
refused 1 "did you mean 'ember'?" render koch --palette embre -o no.png
refused 1 "did you mean 'dusk.map'?" render koch --palette dusk.mpa -o no.png
refused 1 "did you mean 'Gasket'?" info shapes.ifs --entry gaskit
refused 1 "did you mean 'k'?" info tree --set kk=1
refused 1 "did you mean 'fern'?" info fren
refused 1 "did you mean 'sierpinski'?" info sierpinsky.frond
refused 1 "did you mean 'shapes.ifs'?" info SHAPES.IFS
refused 1 "did you mean 'crépuscule 2.map'?" list 'mes modèles/crepuscule 2.map'
