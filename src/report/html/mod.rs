//! One self-contained page of pictures.
//!
//! The page holds its style and its figures inline and has no script, and its content security
//! policy forbids loading anything, so it reads the same offline and years later.

mod axis;
mod bounds;
mod exact;
mod excerpt;
mod geometry;
mod graph;
mod layout;
mod markup;
mod orbit;
mod svg;

pub(crate) use exact::{page, section};
pub(crate) use excerpt::Network;
pub(crate) use markup::{Section, document, facts, figures, paragraph, table};
pub(crate) use orbit::Orbit;
