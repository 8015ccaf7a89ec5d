//! `--disturb` and `--starts`, which `mpx exact` and `mpx timing` share.
