//! The `mpx` command.

fn main() -> std::process::ExitCode {
    mpx::cli::main()
}
