#!/bin/sh
# Pictures and films from the window, keys, and the sliders of a show.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
screen=1000x640
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/editor.sh
. "$TESTS/cli/editor.sh"

cat >own.frond <<END
let k = 0.5
map a = s(k)
map b = s(k) t(0.5, 0)
map c = s(k) t(0, 0.5)
camera center 0.5, 0.5  width 4
END

editor_start own.frond
xdotool key p
click toolbar/Export
choose Export/picture/Size 2
click 'Export/picture/Save a picture'
eventually grep -qx own-001.png "$frames"
expect_equal "$(identify -format %wx%h own-001.png)" 1000x640
xdotool key i
eventually screen_alike own-001.png 0.01
xdotool key i

# The window answers while a film is drawn, and a cancelled one leaves nothing.
click Export/film/Seconds 0.99
click 'Export/film/Save a film'
eventually place Export/progress
view_save own
click Export/Cancel
eventually gone Export/Cancel
expect_equal "$(echo own-*)" own-001.png

# Two keys, 250 pixels and so one unit apart.
click 'Export/Add this view as a key'
point 400 600
xdotool mousedown 1 mousemove_relative -- -250 0 mouseup 1
view_save own
click 'Export/Add this view as a key'
save
says own.frond 'key 0 center 0.5, 0.5 width 4 roll 0'
says own.frond 'key 3 center 1.5, 0.5 width 4 roll 0'
click Export/Time 0.5
view_save own
holds 'center_x > 0.95 && center_x < 1.05'
click 'Export/key 1/Go'
view_save own
holds 'near(center_x, 0.5)'
hover 'Export/key 2/seconds'
xdotool keydown ctrl click 1 keyup ctrl
xdotool type 0.1
xdotool key Return
save
says own.frond 'key 0.1 center 1.5.*'
choose Export/film/Size 3
choose Export/film/Format y4m
click 'Export/film/Save a film'
eventually grep -qx own-001.y4m "$frames"
expect_equal "$(ffprobe -v error -count_frames -show_entries stream=width,nb_read_frames -of csv=p=0 own-001.y4m)" 640,4
click 'Export/key 1/Remove'
save
expect_equal "$(grep -c '^key' own.frond)" 1
view_stop

# An export that fails says why.
search_path=/nowhere
editor_start koch
click toolbar/Export
click 'Export/film/Save a film'
eventually grep -q 'needs ffmpeg' "$messages"
view_stop

ok render fern --size 64x64 --time 0.7 --progress --quiet -o fern.png
says "$stderr" 'progress rendering 0\.[0-9]{3}'

# A locked show offers its sliders and nothing else.
# shellcheck source=tests/cli/show.sh
. "$TESTS/cli/show.sh"
sed -i '/^key/d' own.frond
printf 'fade 0\nplay own.frond\ntitle ""\nslider k from 0.2 to 0.6 "Größe"\n' >own.playlist
show_start own.playlist --size 1000x640 --locked --spp 8
eventually place sliders/k/Größe
sleep 2
last_frame '.zoom == 1' || fail "an item with a slider did not stay in frame"
click sliders/k/Größe 0.01
eventually last_frame .visitor
ok render own.frond --set k=0.2 --size 1000x640 --spp 8 -o small.png
ok render own.frond --set k=0.6 --size 1000x640 --spp 8 -o large.png
shows() {
    import -window "$window" screen.png
    alike 'screen.png[560x500+0+0]' "$1[560x500+0+0]" 0.01
}
eventually shows small.png
pull sliders/k/Größe 250 0
eventually shows large.png
xdotool key F2 F3 ctrl+o ctrl+s h
eventually listed help/move
expect_equal "$(cut -d ' ' -f 5- "$FROND_UI_MAP" | grep -vc '^sliders/\|^help/[mc]\|^notice/')" 0
show_stop

printf 'play own.frond\nslider q\n' >bad.playlist
refused 1 "has no let 'q' for its slider" show bad.playlist --check
printf 'play own.frond\nslider k\nslider k\n' >bad.playlist
refused 1 "bad.playlist:3:8: 'k' already has a slider" show bad.playlist --check
printf 'play own.frond\nslider k 0 1\n' >bad.playlist
refused 1 "'from', or a label in quotes" show bad.playlist --check
ok show "$TESTS/frozen/sliders.playlist" --check
