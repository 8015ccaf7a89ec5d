//! Timed event graphs.
