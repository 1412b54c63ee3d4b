#!/bin/sh
# The manual's links lead somewhere, and it leaves out no page, command or bundled model.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
root=$TESTS/..

anchors() {
    sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\n-'
}

for page in "$root/README.md" "$root"/docs/*.md "$root"/docs/*/*.md; do
    # A link could reach only the first of two headings with one anchor.
    repeated=$(anchors "$page" | sort | uniq -d)
    [ -z "$repeated" ] || fail "$page has more than one heading for #$repeated"
    grep -v '^    ' "$page" | grep -oE '\]\([^):]+\)' | sed 's/^](//; s/)$//' >links
    while IFS='#' read -r file anchor; do
        target=${page%/*}/${file:-${page##*/}}
        [ -e "$target" ] || fail "$page links to $file, which is missing"
        [ -z "$anchor" ] || anchors "$target" | grep -qx -- "$anchor" ||
            fail "$page links to $file#$anchor, which is missing"
    done <links
done
for page in "$root"/docs/*.md "$root"/docs/*/*.md; do
    grep -qF "(${page#"$root"/})" "$root/README.md" || fail "the README does not list $page"
done

ok --help
sed -n '/^Usage/,/^MODEL/s/^  \([a-z][a-z]*\) .*/\1/p' "$stdout" >commands
grep -qx render commands || fail "the help names no commands"
while read -r command; do
    grep -q "^| \`frond $command\\b" "$root/docs/commands.md" || fail "commands.md lacks $command"
done <commands

for word in title caption; do
    expect_equal "$(grep -LE "^$word \".{4,110}\"\$" "$root"/models/*.frond)" ""
done
"$root/tools/gallery-page" | cmp -s - "$root/docs/gallery.md" ||
    fail "docs/gallery.md is out of date; run tools/pictures gallery page"
