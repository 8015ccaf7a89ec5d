# shellcheck shell=bash
# Sourced from the repository root. Puts a current z3 (library and executable, from the z3-solver wheel) under target/,
# and exports what `cargo build --features z3` and the solver tests need. A z3 that is on PATH already stays first, so
# that the tests meet an old one too where the machine has it.

mpx_z3_version=5.5.0
mpx_z3_home="$PWD/target/z3-$mpx_z3_version"

if [ ! -x "$mpx_z3_home/bin/z3" ]; then
    echo "about to install with pip, under target/: z3-solver $mpx_z3_version" >&2
    mkdir -p target
    # Install beside the final place and rename, so that an interrupted run leaves nothing that looks complete.
    mpx_z3_partial=$(mktemp -d "$mpx_z3_home.XXXXXX")
    if ! PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
        --target "$mpx_z3_partial" "z3-solver==$mpx_z3_version.0"; then
        rm -rf "$mpx_z3_partial"
        echo "could not install the z3-solver wheel: the solver tests need python3 with pip" >&2
        return 1
    fi
    chmod +x "$mpx_z3_partial/bin/z3"
    rm -rf "$mpx_z3_home"
    mv "$mpx_z3_partial" "$mpx_z3_home"
fi

export PATH="$PATH:$mpx_z3_home/bin"
export MPX_TEST_CURRENT_Z3="$mpx_z3_home/bin/z3"
export Z3_NO_PKG_CONFIG=1
export Z3_SYS_Z3_VERSION="$mpx_z3_version"
export Z3_LIBRARY_PATH_OVERRIDE="$mpx_z3_home/z3/lib"
export LD_LIBRARY_PATH="$mpx_z3_home/z3/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
unset mpx_z3_version mpx_z3_home mpx_z3_partial
