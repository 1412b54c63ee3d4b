#!/bin/sh
# Each kind of model draws as on Linux, from and to awkward paths, and the zip is whole.
# shellcheck source=tests/windows/lib.sh
. "$(dirname "$0")/lib.sh"

folder='Été à 北京'
mkdir "$folder"
for model in fern menger escape-fern iterates-disc l-bush maple julia-spirals formula-nautilus chain-queue \
    flame-julian tiling-penrose; do
    cp "$UNZIPPED/models/$model.frond" "$folder/modèle 树.frond"
    set -- --size 160x120 --spp 16 --seed 1
    "$LINUX_FROND" render $model "$@" -o linux.png
    ok render "$(windows_path "$folder/modèle 树.frond")" "$@" -o "$folder\\$model 图.png"
    within 2 "$folder/$model 图.png" linux.png
done

# A chaotic formula follows other orbits under another C library, so only its noise can agree.
set -- render formula-silk --size 96x96 --center 0,0 --width 4.4 --spp 4000
"$LINUX_FROND" "$@" -o linux.png
ok "$@" -o silk.png
within 2 silk.png linux.png

# Other programs' files, a panorama beside its model, and an EXR that goes there and back.
cp "$TESTS/frozen/swirl.flame" "$TESTS/frozen/tiles.aifs" "$TESTS/samples/noon.hdr" "$folder"
printf 'map a = s(0.5)\nmap b = s(0.5) t(1, 0, 1)\nsky "noon.hdr"\n' >"$folder/lit.frond"
ok render fern --size 64x32 -o "$folder/sky.exr"
sed s/noon.hdr/sky.exr/ "$folder/lit.frond" | iconv -t UTF-16 >"$folder/wide.frond"
for file in swirl.flame tiles.aifs lit.frond wide.frond; do
    "$LINUX_FROND" render "$folder/$file" --size 96x64 --spp 16 -o linux.png
    ok render "$folder\\$file" --size 96x64 --spp 16 -o "$file.png"
    within 2 "$file.png" linux.png
done

# Past the 260 characters that Windows usually allows.
long=$(printf 'a-folder-with-a-long-name-%s/' 1 2 3 4 5 6 7 8 9 10 11 12)
mkdir -p "$long"
ok convert fern --to frond -o "$(windows_path "$long/m.frond")"
ok render "${long}m.frond" --size 32x32 -o "${long}m.png"
expect_equal "$(identify -format %w "$long/m.png")" 32
refused 1 "did you mean 'modèle 树.frond'" info "$folder\\modele 树.frond"

# Pipes pass bytes unchanged, and the null device is no file.
ok render fern --size 64x64 -o file.png
"$FROND" render fern --size 64x64 -o - | "$FROND" render - -o - | expect_same - file.png
ok render fern --size 8x8 --stats NUL -o null.png
[ ! -e NUL ] || fail "NUL became a file"

# The library, through its header and import library.
x86_64-w64-mingw32-gcc-posix -I"$UNZIPPED/library" "$UNZIPPED/docs/examples/render.c" \
    -L"$UNZIPPED/library" -lfrond -o render.exe
WINEPATH=$(windows_path "$UNZIPPED") wine render.exe tiling-penrose spp 4 >library.pam
"$LINUX_FROND" render tiling-penrose --size 320x240 --spp 4 -o linux.png
within 2 library.pam linux.png

# It needs only what Windows has, and carries the terms of all else.
for file in frond.exe frond.dll libgmp-10.dll; do
    x86_64-w64-mingw32-objdump -p "$UNZIPPED/$file"
done >headers
expect_equal "$(sed -n 's/.*DLL Name: //p' headers | sort -uf | xargs)" \
    'GDI32.dll KERNEL32.dll libgmp-10.dll msvcrt.dll OPENGL32.dll SHELL32.dll USER32.dll'
grep -q NvOptimusEnablement headers || fail "it does not ask for NVIDIA's GPU"
grep -q AmdPowerXpressRequestHighPerformance headers || fail "it does not ask for AMD's GPU"
x86_64-w64-mingw32-windres -i "$UNZIPPED/frond.exe" -O rc >resources
ok --version
for resource in '"GLFW_ICON"' "\"FileVersion\", \"$(cut -d ' ' -f 2 "$stdout")\"" RT_MANIFEST; do
    grep -qF "$resource" resources || fail "the program lacks $resource"
done
while read -r name _; do
    [ -s "$UNZIPPED/licences/$name.txt" ] || fail "the licence of $name is missing"
done <"$UNZIPPED/licences/versions.txt"
ls "$UNZIPPED"/licences/gmp-source/gmp_*.orig.tar.* "$UNZIPPED/docs/tutorial.md" "$UNZIPPED/LICENSE"
