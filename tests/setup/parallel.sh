# shellcheck shell=bash
# Sourced from the repository root. The search tests run shards under GNU parallel, and take graphs from nauty.

mpx_missing=()
# moreutils has a different program of the same name.
parallel --version 2>/dev/null | grep -q 'GNU parallel' || mpx_missing+=(parallel)
command -v geng >/dev/null || command -v nauty-geng >/dev/null || mpx_missing+=(nauty)

if [ "${#mpx_missing[@]}" -gt 0 ]; then
    echo "installing ${mpx_missing[*]}" >&2
    mpx_sudo=()
    [ "$(id -u)" -eq 0 ] || mpx_sudo=(sudo)
    if ! { "${mpx_sudo[@]}" apt-get update -qq &&
        "${mpx_sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${mpx_missing[@]}"; } >/dev/null; then
        echo "could not install ${mpx_missing[*]}: put GNU parallel, geng and directg on PATH for the search tests" >&2
        return 1
    fi
fi
unset mpx_missing mpx_sudo
