//! mpx
