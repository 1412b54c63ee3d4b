#!/bin/sh
# `cmake --install` and the Debian package, unpacked into a scratch folder.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
# shellcheck source=tests/cli/window.sh
. "$TESTS/cli/window.sh"
# shellcheck source=tests/shipping/works.sh
. "$TESTS/shipping/works.sh"
build=$(dirname "$FROND")

holds_everything() {
    for file in include/frond.h bin/frond bin/frond-farm-parallel bin/frond-farm-slurm share/man/man1/frond.1.gz \
        share/bash-completion/completions/frond share/icons/hicolor/256x256/apps/frond.png \
        lib/systemd/user/frond-show.service share/doc/frond/README.md share/doc/frond/docs/language.md; do
        [ -s "$1/$file" ] || fail "$1 lacks $file"
    done
    desktop-file-validate "$1/share/applications/frond.desktop" >"$stdout"
    [ ! -s "$stdout" ] || fail "$(cat "$stdout")"
}

# library_works PREFIX: the example builds outside the tree with pkg-config, and gets the program's pixels.
library_works() {
    pc=$(find "$1" -name frond.pc)
    library=$(dirname "$pc")/../libfrond.so
    cp "$1/share/doc/frond/docs/examples/render.c" example.c
    # shellcheck disable=SC2046 # a word a flag
    cc -std=c99 -Wall -Wextra -pedantic -Werror example.c -o example \
        $(PKG_CONFIG_LIBDIR=$(dirname "$pc") pkg-config --cflags --libs frond)
    LD_LIBRARY_PATH=$(dirname "$library") ./example fern palette ember >example.pam
    "$1/bin/frond" render fern --palette ember --size 320x240 -o program.png
    expect_equal "$(compare -metric AE example.pam program.png null: 2>&1)" 0

    nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exported
    grep -oE '\bfrond_[a-z_]+\(' "$1/include/frond.h" | tr -d '(' | sort -u >declared
    expect_same exported declared
    nm -D --undefined-only "$library" | awk '{ sub(/@.*/, "", $2); print $2 }' >imported
    grep -qx eglMakeCurrent imported || fail "nm lists no imports"
    expect_equal "$(grep -xE '_?exit|signal|__sysv_signal|sigaction|mallopt|stderr|puts|printf|setlocale|glfw.*' imported)" ""
    expect_equal "$(readelf -d "$library" | grep -i glfw)" ""
}

DESTDIR=$scratch/staged cmake --install "$build" --prefix /opt/frond >/dev/null
holds_everything "$scratch/staged/opt/frond"
library_works "$scratch/staged/opt/frond"
FROND=$scratch/staged/opt/frond/bin/frond
if ! command -v dpkg-shlibdeps >/dev/null; then
    echo "no dpkg-shlibdeps, so no package"
    works_anywhere
    exit
fi
ok list

cpack --config "$build/CPackConfig.cmake" -B "$PWD" >"$stdout" || fail "$(cat "$stdout")"
dpkg-deb --field frond_*.deb Depends | tr ',|' '\n' | awk '{ print $1 }' >depends
for package in libc6 libglfw3 libegl1 libgl1-mesa-dri fonts-dejavu-core; do
    grep -qx "$package" depends || fail "the package does not depend on $package"
done
dpkg-deb --field frond_*.deb Recommends | grep -qw ffmpeg || fail "apt would not bring ffmpeg along"
dpkg-deb --extract frond_*.deb unpacked
holds_everything unpacked/usr
library_works "$PWD/unpacked/usr"
[ -s unpacked/usr/share/doc/frond/copyright ] || fail "the package has no copyright"
FROND=$PWD/unpacked/usr/bin/frond
works_anywhere
