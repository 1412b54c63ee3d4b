#!/bin/sh
# Runs the examples of the README and the manual, as tools/examples finds them, on small pictures.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
root=$TESTS/..

# A later option replaces an earlier one. A failure is noted in a file, since a pipe would hide it.
mkdir bin tools given
cat >bin/frond <<END
#!/bin/sh
echo "frond \$*" >>"$scratch/ran"
[ \$# -gt 0 ] || set -- view
case \$1 in
render) set -- "\$@" --size 48x32 --spp 4 ;;
film) set -- "\$@" --size 32x32 --spp 1 --range 0-1 ;;
view | show) set -- "\$@" --size 64x48 --frames 3 ;;
esac
"$FROND" "\$@" || { echo "frond \$*" >>"$scratch/failed" && exit 1; }
END
ln -s ../bin/frond tools/run
# A farm gets one part.
for farm in farm-parallel farm-slurm; do
    # shellcheck disable=SC2016 # the wrapper expands them
    printf '#!/bin/sh\nkind=$1\nshift 2\nexec "$TESTS/../tools/%s" "$kind" 1 "$@"\n' $farm >tools/$farm
    ln -s ../tools/$farm bin/frond-$farm
done

# Programs that the tests do not install are stand-ins, which take what they are given.
for program in mpv dot sbatch; do printf '#!/bin/sh\nwc -c\n' >"bin/$program"; done
chmod +x bin/* tools/*

# The files that examples take the reader to have.
maps='map a = s(0.5)
map b = s(0.5) t(0, 0.5)
map c = s(0.5) r(45) t(0, 1)
map d = s(0.5) r(-45) t(0, 1)'
echo "$maps" >given/mine.frond
printf '%s\nkey 0 width 4\nkey 4 width 1\n' "$maps" >given/zoom.frond
echo 'play fern' >given/hall.playlist
cp "$root/models/l-plant-opposite.frond" given/plant.frond
printf 'fern {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 0 1 .5\n}\n' >given/fractint.ifs
printf 'Penrose1 {\nAngle 10\nAxiom F\nF=F+F--F+F\n}\n' >given/fractint.l
ok render fern --size 32x32 -o given/poster.png
cp given/poster.png given/fern-001.png

# A model that only gives settings, keys or sets gets four maps to go with them.
# shellcheck disable=SC2317 # the script from tools/examples calls it
example_file() {
    case $1 in
    *.playlist) frond show --check "$1" ;;
    line-*)
        { grep -qE '^(map|lsystem|julia|mandelbrot)' "$1" || echo "$maps"; } >"$1.frond"
        grep -vx '\.\.\.' "$1" >>"$1.frond"
        frond render "$1.frond" -o "$1.png"
        if grep -q '^key ' "$1"; then frond film "$1.frond" -o "$1.y4m"; fi
        ;;
    esac
}

PATH=$PWD/bin:$PATH
FROND=$PWD/bin/frond
export PARALLEL_HOME="$scratch"
for page in "$root/README.md" "$root"/docs/*.md "$root"/docs/*/*.md; do
    name=${page#"$root"/}
    echo "$name"
    mkdir -p "$name"
    cp given/* "$name"
    ln -s "$PWD/tools" "$name/tools"
    "$root/tools/examples" "$page" >script
    # shellcheck source=/dev/null
    (cd "$name" && . "$OLDPWD/script") </dev/null >/dev/null
    [ ! -e "$scratch/failed" ] || fail "in $name: $(cat "$scratch/failed")"
done

grep -q '^frond render tree' "$scratch/ran" || fail "the README's example did not run"
[ -s docs/tutorial.md/flight.mp4 ] || fail "the tutorial did not reach its flight"
echo "$(wc -l <"$scratch/ran") commands ran"
