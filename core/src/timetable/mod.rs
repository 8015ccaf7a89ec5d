//! Periodic timetables: whether one can be run, whether it is stable, and how far a delay spreads.
//!
//! The model is that of Goverde, *Railway timetable stability analysis using max-plus system theory*
//! (2007). A [`Timetable`] has a period T, a time t for each event, and activities with minimum times.
//! Its [`Network`] holds the activities that pass a delay on, each with
//!
//! ```text
//! scheduled = t_to − t_from + tokens·T          buffer = scheduled − minimum.
//! ```
//!
//! No event comes early, so a delay z spreads as z_to(k) = max(0, z_from(k − tokens) − buffer).
//!
//! ```
//! use mpx_core::timetable::{Activity, Event, Network, Rules, Timetable};
//!
//! // A train leaves Town at :00 and Lake at :30, every hour. It needs 27 minutes out and 29 back.
//! let events = vec![Event::new("Town", 0), Event::new("Lake", 30)];
//! let timetable = Timetable::new(60, events, vec![Activity::new(0, 1, 27), Activity::new(1, 0, 29)])?;
//! let network = Network::new(timetable, &Rules::default(), &Default::default())?;
//! let stability = network.stability().expect("it can be run");
//! assert_eq!(stability.min_cycle_time(), 56.into());
//! assert_eq!(stability.margin(), 2.into());
//!
//! // Ten minutes late at Town: then 7 at Lake, and 6, 3 and 2 in the hours after.
//! let spread = stability.propagation(&[(0, 10.into())])?;
//! assert_eq!(spread.harm.total_delay.to_string(), "28");
//! assert_eq!(spread.harm.periods.to_string(), "3");
//! # Ok::<(), mpx_core::Error>(())
//! ```

mod buffers;
mod front;
mod network;
mod plan;
mod propagation;
mod stability;

pub use network::{Network, Process, Rules, USUAL_TYPES};
pub use plan::{Activity, Event, Timetable};
pub use propagation::{Harm, Late, Propagation};
pub use stability::Stability;
