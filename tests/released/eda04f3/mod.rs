//! What commit eda04f3 added. `test_python.py` does for the Python package what these do for Rust.

mod command;
mod library;
