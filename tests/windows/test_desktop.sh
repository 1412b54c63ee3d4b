#!/bin/sh
# A double click, a dropped file, the editor, and a machine without OpenGL 4.3.
# shellcheck source=tests/windows/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/cli/editor.sh
. "$TESTS/cli/editor.sh"

# open_from_desktop [FILE]
open_from_desktop() {
    : >"$FROND_UI_MAP"
    wine "$HELPERS/launch.exe" "\"$(windows_path "$UNZIPPED/frond.exe")\"${1:+ \"$(windows_path "$1")\"}" >"$messages" 2>&1 &
    viewer=$!
}

no_console() {
    ! xdotool search --onlyvisible --class conhost
}

open_from_desktop
window_find ' - Frond$'
eventually place Gallery/All
eventually no_console
click Gallery/Search
xdotool type koch
xdotool key Return
eventually titled 'Koch curve'
xdotool key n
eventually retitled 'Koch curve - Frond'
view_stop

# What is saved goes beside the file that was dropped.
mkdir 'Été 北京'
model='Été 北京/mon modèle.frond'
printf 'title "Mine"\r\nmap a = s(0.5)\r\nmap b = s(0.5) t(0.5, 0)\r\nmap c = s(0.5) t(0, 0.5)\r\n' >"$model"
open_from_desktop "$model"
window_find '^Mine - Frond$'
click toolbar/Edit
pull piece/a -60 0
xdotool key ctrl+s
eventually grep -q '^map a = s(0.5) t(-0\.[0-9]*, 0).$' "$model"
click toolbar/Export
choose Export/picture/Size 2
click 'Export/picture/Save a picture'
eventually test -s 'Été 北京/mon_modèle-001.png'

# Edits outlive a kill.
click toolbar/Edit
click Edit/Add
edits_are_kept() {
    grep -rq --exclude='*.tmp' '^map d' "$WINEPREFIX"/drive_c/users/*/AppData/Local/Frond/unsaved
}
eventually edits_are_kept
pkill -9 -f '^Z:.*frond.exe .*mon mod'
wait "$viewer" || :
open_from_desktop "$model"
window_find '^Mine - Frond$'
click recover/Restore
eventually place toolbar/Save
xdotool key Escape
click unsaved/Save
viewer_ends
grep -q '^map d' "$model" || fail "the edits were not restored"

printf 'play fern\n' >hall.playlist
wine cmd /c "$(windows_path "$UNZIPPED/frond-show.cmd")" hall.playlist --size 64x48 --frames 3 --stats frames.jsonl
expect_equal "$(wc -l <frames.jsonl)" 3

# A gamepad library must stay loaded, since a thread of its own may outlive the window.
WINEDEBUG=-all,+loaddll ok view cantor --size 64x48 --frames 1
for library in xinput1_4 dinput8; do
    expect_equal "$(grep -iF "$library.dll" "$stderr" | grep -oE 'Loaded|Unloaded' | xargs)" Loaded
done

# The message waits in a box if there is no terminal to print it in.
export MESA_GL_VERSION_OVERRIDE=3.3
refused 1 'OpenGL 4.3' render fern -o no.png
open_from_desktop
window_find '^Frond cannot go on$'
xdotool key Return
got=0
wait "$viewer" || got=$?
viewer=
expect_equal "$got" 1
