//! SMT-LIB encodings of max-plus transients, and solver drivers.
