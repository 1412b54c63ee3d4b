#!/bin/sh
# Opening and saving, and that edits are never lost without a question.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
screen=1000x640
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/editor.sh
. "$TESTS/cli/editor.sh"

# model TITLE
model() {
    printf 'title "%s"\nmap a = s(0.5)\nmap b = s(0.5) t(0.5, 0)\nmap c = s(0.5) t(0, 0.5)\n' "$1"
}

# edit: adds the map d.
edit() {
    if gone Edit/Add >/dev/null; then click toolbar/Edit; fi
    click Edit/Add
    eventually place Edit/map/d
}

# answer DIALOG BUTTON
answer() {
    click "$1/$2"
    eventually gone "$1/$2"
}

has_d() {
    grep -q '^map d' "$1"
}

edits_are_kept() {
    grep -rq '^map d' "$XDG_STATE_HOME/frond/unsaved"
}

# A temporary file is not offered back.
edits_are_recoverable() {
    grep -rq --exclude='*.tmp' '^map d' "$XDG_STATE_HOME/frond/unsaved"
}

model First >own.frond
mkdir 'a folder'
model Other >'a folder/Ölbaum 树.frond'
editor_start own.frond --spp 2

# Every way of leaving asks first.
edit
xdotool key Escape
answer unsaved Cancel
xdotool key n
eventually place unsaved/Save
xdotool key Escape
eventually gone unsaved/Save
xdotool key ctrl+o
click 'open/file/a folder'
click 'open/file/Ölbaum 树.frond'
answer unsaved Discard
eventually titled Other
if has_d own.frond || edits_are_kept; then fail "discarded edits were kept"; fi
edit
click toolbar/File
click 'toolbar/File/recent 2'
answer unsaved Save
eventually titled First
has_d 'a folder/Ölbaum 树.frond' || fail "the edits were not saved on leaving"

# A file that changes under unsaved edits is neither read nor overwritten unasked.
edit
model Theirs >own.frond
xdotool key ctrl+s
answer changed Cancel
titled First || fail "the file was read over the edits"
xdotool key ctrl+s
answer changed 'Save a copy'
has_d own-001.frond || fail "the copy lacks the edits"
model Theirs | expect_same - own.frond
model Theirs >own-001.frond
eventually titled Theirs
edit
echo '# theirs' >>own-001.frond
click toolbar/Save
answer changed Overwrite
has_d own-001.frond || fail "the file was not overwritten"

xdotool key ctrl+shift+s
click save/file/own.frond
click save/Save
answer taken 'Another name'
eventually place save/Name
xdotool key ctrl+a
xdotool type 'mine'
xdotool key Return
eventually has_d mine.frond
model Theirs | expect_same - own.frond

# A save that fails keeps the window and the edits.
click Edit/Add
xdotool key ctrl+shift+s
eventually place save/Name
xdotool key ctrl+a
xdotool type 'missing/x'
xdotool key Return
eventually grep -q 'missing/x.frond' "$messages"
xdotool key Escape
answer unsaved Discard
viewer_ends

# After a crash the edits are offered back, for that model or where none is named.
editor_start own.frond --spp 2
edit
eventually edits_are_recoverable
editor_kill
editor_start own.frond --spp 2
answer recover Later
view_stop
editor_start koch
eventually place toolbar/File
view_stop
editor_start --spp 1
answer recover Restore
eventually titled Theirs
save
has_d own.frond || fail "the edits were not restored"
if edits_are_kept; then fail "saved edits are still kept"; fi
view_stop

# A signal leaves them too, and they may be discarded. The frozen sample is of a bundled model.
editor_start sierpinski --spp 2
edit
kill "$viewer"
viewer_ends
editor_start sierpinski --spp 2
answer recover Discard
if edits_are_kept; then fail "discarded edits are still kept"; fi
cp "$TESTS/frozen/unsaved.txt" "$XDG_STATE_HOME/frond/unsaved/0.txt"
click toolbar/File
click 'toolbar/File/unsaved 1'
answer recover Restore
eventually titled Recovered
save
says sierpinski-001.frond 'title "Recovered"'

# The clipboard, the gallery, and a file's entries.
click toolbar/File
click 'toolbar/File/Copy the text'
xdotool key F3
eventually place Gallery/julia-spirals
gone Gallery/cantor >/dev/null || fail "the gallery does not start with the models of the show"
tile_is_stored() {
    # shellcheck disable=SC2046 # four numbers
    set -- $(place Gallery/arcades)
    import -window "$window" -crop "$3x$(($4 - 26))+$(($1 - $3 / 2))+$(($2 - $4 / 2))" +repage tile.png
    [ "$(convert tile.png "$TESTS/../docs/images/gallery/arcades.jpg" -alpha off -scale '8x6!' \
        -compose difference -composite -format '%[fx:mean < 0.03]' info:)" = 1 ]
}
eventually tile_is_stored
click Gallery/L-systems
eventually place Gallery/l-anabaena
gone Gallery/arcades >/dev/null || fail "the gallery's L-systems have other models"
click Gallery/Search
xdotool type 'HILB'
eventually gone Gallery/l-anabaena
click Gallery/l-hilbert
eventually retitled 'Recovered - Frond'
xdotool key ctrl+v
eventually titled Recovered
xdotool key F3
click Gallery/All
click Gallery/Search
xdotool type fern
xdotool key Return
eventually titled "Barnsley's fern"
xdotool key ctrl+n
save
says new-001.frond 'title "A new model"'
xdotool key ctrl+shift+n
eventually titled 'A new solid'
click toolbar/Look
eventually place Look/Light
click toolbar/File
click toolbar/File/New
eventually titled 'A new model'
click toolbar/File
click 'toolbar/File/New in 3D'
eventually titled 'A new solid'
view_stop

editor_start "$TESTS/samples/shapes.ifs" --gallery --spp 2
ok list "$TESTS/samples/shapes.ifs"
entry=$(sed -n 2p "$stdout")
eventually place "Gallery/$entry"
tile_is_drawn() {
    # shellcheck disable=SC2046 # four numbers
    set -- $(place "Gallery/$entry")
    import -window "$window" -crop "120x90+$(($1 - 60))+$(($2 - 60))" +repage tile.png
    [ "$(convert tile.png -format '%[fx:standard_deviation > 0.05]' info:)" = 1 ]
}
eventually tile_is_drawn
click "Gallery/$entry"
eventually titled "$entry"
xdotool key F3
eventually place Gallery/All
xdotool key Escape
click 'toolbar/?'
eventually listed help/edit
view_stop
