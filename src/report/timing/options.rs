//! A run and the questions about it in the user's words, which the command line and Python share.

use super::selection::{Latency, TimingSelection};
use crate::Error;
use crate::formats::{DateTable, Time};
use crate::timing::{EventGraph, Initial};

/// The flags of `mpx timing` that name events and times, before the graph is known. An event is given by
/// its name, or else by its number from 1.
///
/// ```
/// use mpx::formats::read_event_graphs;
/// use mpx::report::timing::{RunOptions, TimingReport, TimingSelection};
/// use mpx::timing::Timing;
///
/// let table = "from,to,delay (min),tokens\ncut,drill,3,0\ndrill,cut,5,2\n";
/// let graph = read_event_graphs(table, &Default::default())?.graphs.remove(0)?;
/// let mut run = RunOptions::default();
/// run.cycle_time = Some("1 h".parse()?);
/// run.latency = Some("drill,cut".into());
/// let (graph, selection) = run.apply(graph, TimingSelection::default())?;
/// let timing = Timing::new(graph, &Default::default());
/// assert!(mpx::json::to_string(&TimingReport::new(&timing, &selection)?).contains(r#""latency":"-115""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// How the run starts, in place of the graph's own start.
    pub initial: Option<Initial>,
    /// The events that are late in round 1, and by how much.
    pub late: Vec<(String, Time)>,
    /// No event comes before its entry.
    pub release: Option<DateTable>,
    /// No event may come after its entry.
    pub due: Option<DateTable>,
    /// That of the schedule and the latency, in place of `rho`.
    pub cycle_time: Option<Time>,
    /// `FROM,TO`: two events, or actors of a dataflow graph.
    pub latency: Option<String>,
}

impl RunOptions {
    /// The graph with this run, and the selection with these questions.
    ///
    /// # Errors
    /// If the graph has no such event, or a time does not suit it. The message names the flag.
    pub fn apply(
        &self,
        mut graph: EventGraph,
        mut selection: TimingSelection,
    ) -> Result<(EventGraph, TimingSelection), Error> {
        // Whoever writes one time as a decimal reads all as decimals.
        let times = self.late.iter().map(|late| &late.1).chain(&self.cycle_time);
        let mut times = times.chain(
            self.release
                .iter()
                .chain(&self.due)
                .flat_map(DateTable::times),
        );
        let mut notation = graph.notation();
        notation.is_decimal |= times.any(|time| time.notation().is_decimal);
        graph = graph.with_notation(notation);
        if let Some(initial) = self.initial {
            graph = graph.with_initial(initial);
        }
        for (event, delay) in &self.late {
            let event = graph.event_named(event).map_err(about("--late"))?;
            let delay = delay.beside(graph.notation()).map_err(about("--late"))?;
            graph = graph.with_late(event, delay).map_err(about("--late"))?;
        }
        if let Some(table) = &self.release {
            let dates = table.releases(&graph).map_err(about("--release"))?;
            graph = graph.with_releases(dates).map_err(about("--release"))?;
        }
        if let Some(table) = &self.due {
            selection = selection.with_due(table.due(&graph).map_err(about("--due"))?);
        }
        if let Some(time) = &self.cycle_time {
            selection = selection.with_cycle_time(
                time.beside(graph.notation())
                    .map_err(about("--cycle-time"))?,
            );
        }
        if let Some(ends) = &self.latency {
            selection.latency = Some(latency(&graph, ends).map_err(about("--latency"))?);
        }
        Ok((graph, selection))
    }
}

fn about<E: std::fmt::Display>(flag: &'static str) -> impl Fn(E) -> Error {
    move |cause| Error::Invalid(format!("{flag}: {cause}"))
}

/// A name may hold commas, so each one is tried.
fn latency(graph: &EventGraph, text: &str) -> Result<Latency, Error> {
    let splits = text
        .match_indices(',')
        .map(|(comma, _)| between(graph, text[..comma].trim(), text[comma + 1..].trim()));
    let (found, refused): (Vec<_>, Vec<_>) = splits.partition(Result::is_ok);
    if found.len() > 1 {
        return Err(Error::Invalid(format!(
            "{text:?} names two events in more than one way; give their numbers"
        )));
    }
    let first = found.into_iter().chain(refused).next();
    first.unwrap_or_else(|| {
        Err(Error::Invalid(format!(
            "give two events, as FROM,TO, and not {text:?}"
        )))
    })
}

fn between(graph: &EventGraph, from: &str, to: &str) -> Result<Latency, Error> {
    let firings = |name: &str| {
        let actor = graph.actors()?.iter().find(|actor| actor.name == name)?;
        Some(actor.events.clone())
    };
    let (from, lead) = match firings(from) {
        // An event is the end of a firing, which starts its execution time earlier.
        Some(events) => (events.start, graph.duration(events.start)),
        None => (graph.event_named(from)?, None),
    };
    let to = firings(to).map_or_else(|| graph.event_named(to), |events| Ok(events.end - 1))?;
    Ok(Latency { from, to, lead })
}
