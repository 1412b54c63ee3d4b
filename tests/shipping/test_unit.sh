#!/bin/sh
# The systemd unit of exhibitions, as `systemctl enable` links it and as its command line runs.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"
unit=$TESTS/../tools/package/frond-show.service

value() {
    sed -n "s/^$1=//p" "$unit"
}

# Every user's systemd reaches default.target, whatever the desktop.
value WantedBy | grep -qw default.target || fail "a minimal desktop would not start the unit"
expect_equal "$(value Restart) $(value StartLimitIntervalSec)" "always 0"

mkdir bin
cat >bin/frond <<'END'
#!/bin/sh
echo "$DISPLAY $# $*"
END
chmod +x bin/frond

# started [NAME=VALUE...]: systemd turns $$ into $, and splits a lone variable into words as sh does.
started() {
    env -i PATH="$PWD/bin:$PATH" "$@" sh -c "$(value ExecStart | sed 's/\$\$/$/g')"
}

expect_equal "$(started FROND_SHOW=)" ":0 2 show --locked"
expect_equal "$(started DISPLAY=:7 FROND_SHOW='hall.playlist --monitor 1')" \
    ":7 5 show --locked hall.playlist --monitor 1"
