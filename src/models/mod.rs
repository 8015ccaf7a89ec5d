//! Full Reversal and named families.
