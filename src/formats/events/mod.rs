//! Readers of timed event graphs.
