//! The cheapest tokens, buffers or pallets for a cycle time, with proof that nothing cheaper will do.
//!
//! A bottleneck or a deadlock stays until one of the resources on it grows, so each choice that is too
//! slow gives a constraint on every better one. One search over such constraints serves event graphs,
//! dataflow graphs and flow shops.
//!
//! ```
//! use mpx_core::size::{Front, Request, Target};
//! use mpx_core::timing::{Arc, Column, EventGraph};
//!
//! // Two trains shuttle, 25 minutes out and 20 back. Another at the first station costs 3.
//! let graph = EventGraph::new(2, [Arc::new(0, 1, 25, 1), Arc::new(1, 0, 20, 1)])?;
//! let graph = graph.with_column(Column::new("cost", ["3", ""]));
//! let request = Request::default().with_target(Target::CycleTime(10.into()));
//! let front = Front::of(graph, &request, &Default::default())?;
//! let point = &front.points()[0];
//! assert_eq!((&point.cost, &point.rho, point.amount(0)), (&9.into(), &9.into(), 3));
//! assert!(front.is_complete());
//! # Ok::<(), mpx_core::Error>(())
//! ```

mod branch;
mod constraint;
mod cover;
mod dataflow;
mod firings;
mod flow_shop;
mod front;
mod model;
mod network;
mod point;
mod program;
mod request;
mod route;
mod search;
mod simplex;
mod tokens;

pub use front::Front;
pub use point::{Bottleneck, Point, Progress};
pub use request::{Request, Target, Vary};
