//! Realizers and the paper's path reductions.
