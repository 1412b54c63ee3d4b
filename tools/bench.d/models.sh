# shellcheck shell=sh
# The systems that Frond and flam3 both draw, written for each from one table.

# The first line is the window's center and width. Each other line is a map as in a Fractint file,
# and may end with the maps that are allowed to follow it, as 0s and 1s.
model_table() {
    case $1 in
    fern) printf '%s\n' '0.24 5 11' '0 0 0 0.16 0 0 0.01' '0.85 0.04 -0.04 0.85 0 1.6 0.85' \
        '0.2 -0.26 0.23 0.22 0 1.6 0.07' '-0.15 0.28 0.26 0.24 0 0.44 0.07' ;;
    triangle) printf '%s\n' '0.5 0.43 1.1' '0.5 0 0 0.5 0 0 1' '0.5 0 0 0.5 0.5 0 1' \
        '0.5 0 0 0.5 0.25 0.4330127 1' ;;
    dragon) printf '%s\n' '0.42 0.17 1.65' '0.5 -0.5 0.5 0.5 0 0 1' '-0.5 -0.5 0.5 -0.5 1 0 1' ;;
    spiral) printf '%s\n' '0 4.8 16' '0.787879 -0.424242 0.242424 0.859848 1.758647 1.408065 0.895652' \
        '-0.121212 0.257576 0.151515 0.053030 -6.721654 1.377236 0.052174' \
        '0.181818 -0.136364 0.090909 0.181818 6.086107 1.568035 0.052174' ;;
    # Tony Hanmer's sq441, from Fractint: the images overlap heavily.
    overlap) printf '%s\n' '0 5 13' '-0.25 0 0 0.75 4.5 -0.25 3' '0.25 0 0 -0.75 -4.5 10.25 3' \
        '0.75 0 0 0.25 -1.5 -0.75 3' '0.5 0 0 0.5 0 2.5 4' '-0.25 0 0 0.75 4.5 -0.25 3' \
        '-0.5 0 0 0.5 0 2.5 4' '-0.75 0 0 -0.25 1.5 10.75 3' '-0.75 0 0 -0.25 -1.5 1.75 3' ;;
    recurrent) printf '%s\n' '0.5 0.5 1.1' '0.5 0 0 0.5 0 0 1 1 1 1 0' '0.5 0 0 0.5 0.5 0 1 1 1 0 1' \
        '0.5 0 0 0.5 0 0.5 1 1 0 1 1' '0.5 0 0 0.5 0.5 0.5 1 0 1 1 1' ;;
    esac
}

# model_write NAME: writes NAME.frond.
model_write() {
    model_table "$1" | awk '
        NR == 1 { print "camera center " $1 ", " $2 " width " $3; next }
        {
            printf "map m%d = m(%s, %s, %s, %s, %s, %s) weight %s\n", NR, $1, $2, $3, $4, $5, $6, $7
            for (i = 8; i <= NF; i++)
                if ($i) moves = moves sprintf("s%d -> s%d : m%d 1\n", NR, i - 6, i - 6)
        }
        END { if (moves) printf "automaton {\n%s}\n", moves }' >"$1.frond"
}

# flam3_draw NAME QUALITY: 1024 x 1024 on two threads, with flam3's costly filters off. Its y runs
# down, and it lists a matrix by columns.
flam3_draw() {
    model_table "$1" | awk -v quality="$2" '
        NR == 1 {
            printf "<flame size=\"1024 1024\" center=\"%s %s\" scale=\"%s\" quality=\"%s\"", $1, -$2, 1024 / $3, quality
            print " supersample=\"1\" filter=\"0\" estimator_radius=\"0\" brightness=\"4\" palette=\"15\">"
            next
        }
        {
            chaos = ""
            for (i = 8; i <= NF; i++) chaos = chaos (i > 8 ? " " : "") $i
            printf "<xform weight=\"%s\" color=\"%s\" linear=\"1\" coefs=\"%.9g %.9g %.9g %.9g %.9g %.9g\"%s/>\n",
                $7, (NR - 2) / 3, $1, -$3, -$2, $4, $5, -$6, chaos == "" ? "" : " chaos=\"" chaos "\""
        }
        END { print "</flame>" }' >in.flam3
    env in=in.flam3 out=flam3.png nthreads=2 verbose=0 flam3-render
}

# flam3_seconds NAME: the whole process at quality 1000. Without --full, that is read off the line
# through two lower qualities.
flam3_seconds() {
    if [ ! -s "$1.seconds" ] && [ -n "$FULL" ]; then
        once flam3_draw "$1" 1000 >"$1.seconds" || return 1
    elif [ ! -s "$1.seconds" ]; then
        low=$(once flam3_draw "$1" 10) && high=$(once flam3_draw "$1" 60) || return 1
        calc %.1f "$low + ($high - $low) * 990 / 50" >"$1.seconds"
    fi
    cat "$1.seconds"
}

flam3_note() {
    [ -n "$FULL" ] || echo "  flam3 is extrapolated from qualities 10 and 60; --full runs it at 1000."
}
