//! Timed event graphs: railways, production lines, circuits and dataflow graphs.
//!
//! An [`Arc`] runs from cause to effect, which is the other way round from the edges of an
//! [`Instance`](crate::Instance). With x(k) = v for k ≤ 0, round k ≥ 1 of an event happens at
//!
//! ```text
//! x_to(k) = max over the arcs into `to` of (x_from(k − tokens) + delay).
//! ```
//!
//! An event with no arc into it stays at its `v`, as if it had a loop of delay 0 with one token.
//!
//! ```
//! use mpx_core::Options;
//! use mpx_core::timing::{Arc, EventGraph, Timing};
//!
//! // Two trains shuttle between two stations, 25 minutes out and 20 back.
//! let graph = EventGraph::new(2, [Arc::new(0, 1, 25, 1), Arc::new(1, 0, 20, 1)])?;
//! let timing = Timing::new(graph, &Options::default());
//! let schedule = timing.schedule().expect("every cycle has a token");
//! assert_eq!(schedule.rho().to_string(), "45/2");
//! assert_eq!(schedule.bottleneck().events, [0, 1]);
//! # Ok::<(), mpx_core::Error>(())
//! ```

mod cheapest_cycles;
mod column;
mod dataflow;
mod due;
mod first_order;
mod flow_shop;
mod graph;
mod model;
mod next_cycles;
mod notation;
mod rate;
mod ratio;
mod reduced;
mod run;
mod schedule;
mod serialize;
mod setup;
mod slack;
mod waits;

pub use column::Column;
#[doc(hidden)]
pub use dataflow::Refusal;
pub use dataflow::{Actor, Channel, Dataflow, Phases};
pub use due::Miss;
pub use flow_shop::FlowShop;
#[doc(hidden)]
pub use graph::MAX_TOKENS;
pub use graph::{Arc, Cycle, EventGraph};
pub use model::Origin;
pub use next_cycles::NextCycle;
#[doc(hidden)]
pub use notation::exact_decimal;
pub use notation::{Notation, TimeUnit};
pub use ratio::{CycleRatio, max_cycle_ratio, min_cycle_ratio};
pub use reduced::PeriodicSchedule;
pub use run::{Date, Initial};
pub use schedule::{Schedule, Timing};
