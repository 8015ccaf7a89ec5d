# shellcheck shell=bash

# mpx_install PACKAGE...: says which of the system's packages it is about to install, and installs them.
mpx_install() {
    [ $# -gt 0 ] || return 0
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
    echo "about to install with apt-get, as root: $*" >&2
    if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "$@"; } >/dev/null; then
        echo "could not install $*: install that another way, and run this again" >&2
        return 1
    fi
}
