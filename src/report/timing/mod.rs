//! Reports on timed event graphs.
