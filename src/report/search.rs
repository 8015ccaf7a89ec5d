//! The results of a search, for people and as LaTeX.
