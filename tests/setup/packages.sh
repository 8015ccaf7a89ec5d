# shellcheck shell=bash
# Sourced from the repository root. Installs the Debian packages that the ignored tests need and the machine lacks.
# Set MPX_CHROMIUM to use a browser that is not on PATH.

# shellcheck source=tests/setup/apt.sh
source tests/setup/apt.sh

mpx_browser() {
    command -v "${MPX_CHROMIUM:-chromium}" || command -v chromium-browser || command -v google-chrome
}

mpx_missing_packages() {
    has() { command -v "$1" >/dev/null; }
    # The reports are opened by a browser, in a wide font and a narrow one, and by Graphviz and groff.
    mpx_browser >/dev/null || echo chromium
    has fc-list || echo fontconfig
    [ -n "$(fc-list 'DejaVu Sans' 2>/dev/null)" ] || echo fonts-dejavu-core
    [ -n "$(fc-list 'Roboto Condensed' 2>/dev/null)" ] || echo fonts-roboto-unhinted
    has dot || echo graphviz
    has groff || echo groff-base
    # TeX sets the fragments for a paper.
    has pdflatex || echo texlive-latex-base
    kpsewhich tikz.sty >/dev/null 2>&1 || echo texlive-pictures
    # The search runs its shards under GNU parallel (moreutils has another of that name) and takes graphs from nauty.
    [[ $(parallel --version 2>/dev/null) == 'GNU parallel'* ]] || echo parallel
    has geng || has nauty-geng || echo nauty
    # An older z3 and an unrelated solver show that the queries are plain SMT-LIB.
    has z3 && [ "$(command -v z3)" != "${MPX_TEST_CURRENT_Z3:-}" ] || echo z3
    has cvc5 || echo cvc5
    has coqc || echo coq
    python3 -c 'import ensurepip' 2>/dev/null || echo python3-venv
    python3 -c 'import pip' 2>/dev/null || echo python3-pip
}

mapfile -t mpx_missing < <(mpx_missing_packages)
mpx_install "${mpx_missing[@]}" || return 1
MPX_CHROMIUM=$(mpx_browser)
export MPX_CHROMIUM
unset mpx_missing
