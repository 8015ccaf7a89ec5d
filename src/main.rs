//! The `mpx` command.

// The command line is a module of the library, so that the Python package can run it too. Clippy also
// compiles it here, outside the library, which shows that it uses only what the library makes public.
#[cfg(clippy)]
mod cli;
#[cfg(not(clippy))]
use mpx::cli;
#[cfg(clippy)]
use mpx::*;

fn main() -> std::process::ExitCode {
    cli::main()
}
