//! One self-contained page of pictures.
//!
//! The page holds its style and its figures inline and has no script, and its content security
//! policy forbids loading anything, so it reads the same offline and years later.

pub(crate) mod axis;
pub(crate) mod bounds;
pub(crate) mod chart;
mod excerpt;
pub(crate) mod geometry;
pub(crate) mod graph;
mod layout;
mod markup;
mod orbit;
pub(crate) mod svg;

pub(crate) use markup::{Section, document, facts, figures, folded, heading, paragraph, table};
pub(crate) use orbit::Orbit;
