#!/bin/sh
# Reloading, changing what is on show, and saving it.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"

# model TITLE WIDTH
model() {
    cat <<END
title "$1"
let k = 1 / 2 # the ratio
let lean = 0.25
map a = s(k)
map b = s(k) t(0.5, 0)
map c = s(k) t(lean, 0.5)
camera center 0.5, 0.5  width $2
END
}

model First 2 >own.frond
view_start own.frond
drag 1 20 0
view_save own
model Second 2 >own.frond
eventually titled Second
view_save own
holds 'near(center_x, 0.3) && near(width, 2)'

# A broken save shows its error over the last good model, whose keys still work.
echo 'map d = s(0.5) wobble(3)' >>own.frond
eventually grep -q 'own.frond:8:16' "$messages"
xdotool key bracketleft l bracketright bracketright
view_save own
grep -qx 'let k = 0.49 # the ratio' "$saved" || fail "k was not lowered"
grep -qx 'let lean = 0.27' "$saved" || fail "lean was not raised"
holds 'near(center_x, 0.3)'

# Saved by renaming. What the file changes wins; the rest is kept.
model Third 1.5 | sed 's/0.25/0.1/' >own.new
mv own.new own.frond
eventually titled Third
view_save own
holds 'near(center_x, 0.5) && near(width, 1.5)'
grep -qx 'let k = 0.49 # the ratio' "$saved" || fail "k was lost"
grep -qx 'let lean = 0.1' "$saved" || fail "the file's lean was overruled"

# screenshot_check STEM: the screenshot is the window, the saved view and a render of its stored options.
screenshot_check() {
    xdotool key x
    view_save "$1"
    eventually screen_alike "$1-001.png" 0.0001
    ok render "$saved" --size 200x150 -o view.png
    alike "$1-001.png" view.png 0.03 || fail "off by $(difference "$1-001.png" view.png)"
    ok render "$1-001.png" -o stored.png
    alike "$1-001.png" stored.png 0.03 || fail "off by $(difference "$1-001.png" stored.png)"
    ok render "$1" --size 200x150 -o home.png
    if alike "$1-001.png" home.png 0.06; then fail "the screenshot is of the first view"; fi
}

xdotool key i p o
drag 1 -15 10
ln -s own.frond own
screenshot_check own
grep -q '^palette "' "$saved" || fail "no palette was saved"
grep -qx 'coloring map' "$saved" || fail "no coloring was saved"
xdotool key h
eventually screen_unlike own-001.png 0.03
xdotool key h F12
eventually test -s own-002.png
eventually screen_alike own-001.png 0.0001
echo '?' >>own.frond
eventually screen_unlike own-001.png 0.02
view_stop

view_start menger
xdotool key i
drag 1 25 10
screenshot_check menger
view_stop

# The entries of a Fractint file, passing over one that is broken.
cat >set.ifs <<END
one {
 .5 0 0 .5 0 0 .5
 .5 0 0 .5 1 1 .5
}
bad {
 .5 0 0 .5
}
two {
 .5 0 0 .5 0 0 .2
 .5 0 0 .5 1 0 .3
 .4 .1 0 .5 0 1 .5
}
END
view_start set.ifs
xdotool key n
eventually titled two
view_save two
grep -qx 'map c = m(0.4, 0.1, 0, 0.5, 0, 1) weight 0.5' "$saved" || fail "$(cat "$saved")"
xdotool key n
eventually titled one
view_stop
