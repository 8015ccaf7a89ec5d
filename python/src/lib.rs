//! The module `mpx._core`, which passes calls and numbers between Python and the library.

#[pyo3::pymodule(name = "_core")]
mod module {
    #[pyo3::pyfunction]
    fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
        mpx::cli::run(arguments)
    }
}
