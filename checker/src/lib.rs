//! Verifies the results of mpx against an instance. This crate uses none of mpx's code and believes nothing that it is
//! handed: a wrong certificate can make it refuse a right value, but never accept a wrong one.
//!
//! | file | verifies | from |
//! |---|---|---|
//! | `system.rs` | components, deadlock | the graph alone |
//! | `rates.rs` | `rho`, critical edges, cycle times, bottleneck, slack | a [`Potential`] for each component |
//! | `orbit.rs` | transient, period | an [`Expansion`] of the orbit into [`Progression`]s |
//! | `run.rs` | missed due dates and latest times; it also gives a system its [`Run`] | the definitions |
//! | `schedule.rs` | steady start, schedules, latency | the definitions |
//! | `definitions/` | every other quantity of a small matrix | its [`Definitions`] |
//!
//! ```
//! use mpx_checker::{Effort, Expansion, Progression, Refusal, System, verify_orbit};
//!
//! // x_0(n) = max(0, n − 1001) and x_1(n) = n.
//! let number = |value: i32| num_rational::BigRational::from_integer(value.into());
//! let entries = [(0, 0, number(0)), (0, 1, number(-1000)), (1, 1, number(1))];
//! let system = System::of_matrix(entries.into(), vec![Some(number(0)); 2])?;
//! let line = |value: i64, gain: i64| Progression::new(vec![Some(value.into())], gain.into());
//! let nodes = vec![vec![line(0, 0)?, line(-1000, 1)?], vec![line(1, 1)?]];
//! let expansion = Expansion { from: 1, nodes };
//!
//! let effort = Effort::new(100_000, &|| false);
//! let orbit = verify_orbit(&system, &expansion, &1001_u32.into(), &effort)?;
//! assert_eq!(orbit.transient, Ok(()));
//! assert_eq!(orbit.period(&1_u8.into(), &effort), Ok(()));
//! let orbit = verify_orbit(&system, &expansion, &1000_u32.into(), &effort)?;
//! assert!(matches!(orbit.transient, Err(Refusal::Wrong(_))));
//! # Ok::<(), Refusal>(())
//! ```

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod definitions;
mod flow_shop;
mod int;
mod orbit;
mod progression;
mod rates;
mod refusal;
mod run;
mod schedule;
mod system;

pub use definitions::{Definitions, Extended};
pub use flow_shop::Shop;
pub use int::Int;
pub use orbit::{Expansion, Orbit, Stepper, verify_orbit};
pub use progression::{Progression, Ray};
pub use rates::{Potential, Rates};
pub use refusal::{Checked, Effort, Refusal};
pub use run::{Date, Run};
pub use system::{Edge, System};
