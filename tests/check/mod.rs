//! The cross-check by certificate, which needs no solver. `checker/tests` holds the checker against damaged certificates.

mod command;
mod random;
