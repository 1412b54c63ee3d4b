#!/bin/sh
# A show goes round and round under resizes and visitors, and nothing may grow.
# It lasts at least SOAK_SECONDS and SOAK_SCENES, which tools/soak raises.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/show.sh
. "$TESTS/cli/show.sh"

# Disturbances stop at the rest. Rounds are compared at the mark, when the calm is all that is on, in
# a window so small that what is measured is what the show has kept. The item that is being opened
# just then is a small one too.
cat >soak.playlist <<END
seconds ${SOAK_PACE:-0.3}
idle 0.2
play menger
play ./missing.frond
play tree
    morph angle = 30, 60
play l-bush
play julia-rabbit
play iterates-disc
play escape-dragon
${SOAK_MORE:-}
play cantor
    title "Rest"
    seconds 1000
play cantor
    title "Calm"
    fade 0
    seconds 0.5
play cantor
    title "Mark"
    fade 0
    seconds 0.1
play cantor
    fade 0
    seconds 0.1
END

marks() {
    grep -c ' Mark - Frond$' "$probe_log" || :
}

marked_after() {
    [ "$(marks)" -gt "$1" ]
}

# The sizes come round again, and the first is the largest.
disturb() {
    case $(($1 % 8)) in
    0) xdotool windowsize "$window" 320 200 ;;
    1) xdotool key w Left ;;
    2) xdotool windowsize "$window" $((90 + $1 % 97)) $((70 + $1 % 89)) ;;
    3) xdotool mousedown 1 mousemove --window "$window" $((20 + $1 % 50)) 30 mouseup 1 click 4 ;;
    4) xdotool key h p i Escape x ;;
    5) xdotool windowsize "$window" 201 133 ;;
    esac
}

# With a cache that others have partly filled, the shader compiler might first be paged in late.
export MESA_SHADER_CACHE_DIR="$scratch/shaders"
show_start soak.playlist --locked --size 320x200 --fps 10 --spp 4
started=$(date +%s)
turn=0
while [ "$(marks)" -lt 4 ] || [ "$(wc -l <"$probe_log")" -lt "${SOAK_SCENES:-0}" ] ||
    [ $(($(date +%s) - started)) -lt "${SOAK_SECONDS:-0}" ]; do
    round=$(marks)
    xdotool windowsize "$window" 320 200
    until titled Rest || titled Calm || marked_after "$round"; do
        kill -0 "$viewer" 2>/dev/null || fail "the show ended: $(tail "$messages")"
        disturb "$turn"
        turn=$((turn + 1))
        sleep "${SOAK_PACE:-0.3}"
    done
    xdotool windowsize "$window" 48 32
    if titled Rest; then xdotool key u; fi
    eventually marked_after "$round"
done
show_stop

jq -es 'any(.visitor) and any(.fade > 0 and .fade < 1) and any(.width == 201)' "$frames" \
    >/dev/null || fail "no visitor, fade or resize reached the show"
[ "$(grep -c 'is skipped' "$messages")" -ge "$(marks)" ] || fail "the broken item was not logged"
if logged 'new window'; then fail "the device failed: $(cat "$messages")"; fi

# Shaders are compiled on first use and kept, so their count may settle over the first half. The first
# round only warms up: the second context compiles the first item's shaders only for the second. A
# sanitizer holds on to freed memory, and finds leaks by itself. Resident memory includes pages of
# files, which a busy system takes back, so only its rise counts.
if ldd "$FROND" | grep -q libasan; then sanitized=1; else sanitized=0; fi
awk -v seconds=$(($(date +%s) - started)) -v sanitized=$sanitized '
    $6 == "Mark" && warm++ {
        programs[++rounds] = $1; objects[rounds] = $2; memory[rounds] = $3
        anonymous[rounds] = $4; heap[rounds] = $5
    }
    END {
        low = high = anonymous[1]
        for (i = 1; i <= rounds; i++) {
            printf "round %d: %d programs, %d other objects, %d KiB resident, %d anonymous, %d of heap in use\n",
                i, programs[i], objects[i], memory[i], anonymous[i], heap[i]
            if (objects[i] > most_early && i > (rounds + 1) / 2) grown = "OpenGL objects"
            if (objects[i] > most_early) most_early = objects[i]
            if (anonymous[i] < low) low = anonymous[i]
            if (anonymous[i] > high) high = anonymous[i]
            if (memory[i] > 1.05 * memory[1] && !sanitized) grown = "resident memory"
        }
        printf "%d scenes in %d s; anonymous memory within %.1f%%\n", NR, seconds, 100 * (high / low - 1)
        if (programs[rounds] > programs[int((rounds + 1) / 2)] + 2) grown = "programs"
        if (high > 1.05 * low && !sanitized) grown = "anonymous memory"
        if (!objects[1]) grown = "nothing that the probe saw"
        if (grown) print "FAILED: growth in " grown
        exit grown != ""
    }' "$probe_log"
