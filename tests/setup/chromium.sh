# shellcheck shell=bash
# The programs that check the reports: Chromium opens the HTML page, Graphviz reads the DOT output
# and groff the man page. What is not on PATH is installed from the system's packages.
# Set MPX_CHROMIUM to use a browser that lives elsewhere.

mpx_find_chromium() {
    command -v chromium || command -v chromium-browser || command -v google-chrome || true
}

mpx_missing=()
[ -n "${MPX_CHROMIUM:-$(mpx_find_chromium)}" ] || mpx_missing+=(chromium)
command -v dot >/dev/null || mpx_missing+=(graphviz)
command -v groff >/dev/null || mpx_missing+=(groff-base)
if [ "${#mpx_missing[@]}" -gt 0 ]; then
    echo "installing ${mpx_missing[*]}" >&2
    mpx_as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" -eq 0 ] || mpx_as_root=(sudo "${mpx_as_root[@]}")
    if ! { "${mpx_as_root[@]}" apt-get update -qq &&
        "${mpx_as_root[@]}" apt-get install -qq -y --no-install-recommends \
            "${mpx_missing[@]}" fonts-dejavu-core >/dev/null; }; then
        echo "the tests need ${mpx_missing[*]}: install that and run them again" >&2
        return 1
    fi
fi
MPX_CHROMIUM=${MPX_CHROMIUM:-$(mpx_find_chromium)}
export MPX_CHROMIUM
