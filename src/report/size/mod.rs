//! What `mpx size` says of a front, as text, JSON, CSV and HTML.
//!
//! ```
//! use mpx::report::size::SizeReport;
//! use mpx::report::{Format, Reportable};
//! use mpx::size::{Front, Request, Vary};
//! use mpx::timing::{Arc, EventGraph};
//!
//! let graph = EventGraph::new(1, [Arc::new(0, 0, 9, 2)])?;
//! let request = Request::default().with_vary(Vary::All).with_max_cost(1);
//! let front = Front::of(graph, &request, &Default::default())?;
//! let json = SizeReport::new(&front).render(Format::Json)?;
//! assert!(json.contains(r#"{"cost":"1","rho":"3","choice":[1]}"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod fields;
mod findings;
mod plot;
mod words;

pub use findings::SizeReport;
