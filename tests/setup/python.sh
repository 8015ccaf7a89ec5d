# shellcheck shell=bash
# Sourced from the repository root. Makes target/python, an environment with what the tests of the Python package use.

mpx_packages=(pytest numpy scipy pandas networkx nbclient ipykernel mypy)
if [ "$(cat target/python/installed 2>/dev/null)" != "${mpx_packages[*]}" ]; then
    echo "about to install with pip, under target/: ${mpx_packages[*]}" >&2
    python3 -m venv target/python || return 1
    target/python/bin/pip install --quiet --disable-pip-version-check --no-compile "${mpx_packages[@]}" || return 1
    echo "${mpx_packages[*]}" >target/python/installed
fi
unset mpx_packages
