# shellcheck shell=sh
# Sourced by tools that fetch Debian's packages without installing them. They set `work` to a folder,
# and define `die`.
: "${work:?}"

# Prints the release and the address of each of this machine's Debian sources, whichever format they have.
own_sources() {
    codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
        awk -v own="^($codename|(old)*stable|testing|unstable|sid)(-security)?\$" '
            $1 ~ own && $2 == "main" && !seen[$1]++ { print $1, $3 }'
}

# apt_configure TYPES: an apt that believes that nothing is installed, and keeps the machine's proxy
# settings. Its sources come on standard input, as own_sources prints them.
apt_configure() {
    keys=/usr/share/keyrings/debian-archive-keyring.gpg
    mkdir -p "$work/state/lists/partial" "$work/archives/partial" "$work/sources"
    touch "$work/state/status"
    while read -r suite address; do
        printf 'Types: %s\nURIs: %s\nSuites: %s\nComponents: main\nSigned-By: %s\n\n' \
            "$1" "$address" "$suite" $keys
    done >"$work/sources/debian.sources"
    if [ ! -s "$work/sources/debian.sources" ] || [ ! -e $keys ]; then
        die "apt has no Debian mirror on this machine"
    fi
    cat >"$work/apt.conf" <<END
#clear APT::Update;
#clear APT::Default-Release;
APT { Install-Recommends "false"; Sandbox::User "$(id -un)"; };
Acquire { Languages "none"; Retries "3"; };
Dir {
    Cache "$work";
    State "$work/state" { status "$work/state/status"; };
    Etc { SourceList "/dev/null"; SourceParts "$work/sources"; };
};
END
}

private_apt() {
    apt-get --config-file "$work/apt.conf" --quiet=2 --yes "$@"
}
