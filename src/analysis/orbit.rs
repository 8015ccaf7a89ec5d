//! The orbit of the whole system.
