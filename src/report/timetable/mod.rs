//! What `mpx timetable` says of a periodic timetable, as text, JSON, CSV and HTML.
//!
//! ```
//! use mpx::Number;
//! use mpx::report::timetable::{TimetableReport, TimetableSelection};
//! use mpx::report::{Format, Reportable};
//! use mpx::timetable::{Activity, Event, Network, Rules, Timetable};
//!
//! let timetable = Timetable::new(60, vec![Event::new("Town", 0)], vec![Activity::new(0, 0, 54)])?;
//! let network = Network::new(timetable, &Rules::default(), &Default::default())?;
//! let selection = TimetableSelection::default().with_late("Town", Number::from(10));
//! let report = TimetableReport::new(network, &selection)?;
//! assert!(mpx::json::to_string(&report).contains(r#""late":[[1,0,"10"],[1,1,"4"]]"#));
//! assert!(report.render(Format::Text)?.contains("90% of the period"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod delays;
mod facts;
mod fields;
mod findings;
mod names;
mod pictures;
mod selection;
mod tables;

pub use findings::TimetableReport;
pub use selection::TimetableSelection;
