//! The bridge to the SMT crate.
