//! Proofs in Coq of the values of one instance.
