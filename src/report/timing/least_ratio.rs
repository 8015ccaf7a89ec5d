//! What `mpx timing --min-plus` says of an event graph.

use serde::{Serialize, Serializer};

use super::pictures::drawing;
use super::route::{CELL, Route, say_deadlock};
use crate::plural::counted;
use crate::report::declared::{
    self, Block, Column, Declared, Field, RowKind, View, count, fact, integer, list, nodes, text,
    time,
};
use crate::report::network::Network;
use crate::report::wording::label;
use crate::report::{Only, Origin};
use crate::timing::{Cycle, CycleRatio, EventGraph, Notation, Schedule, Timing};

/// The least ratio of delay to tokens of a cycle, and that cycle. It serializes as the JSON of
/// `mpx timing --min-plus`.
///
/// ```
/// use mpx::report::timing::LeastRatioReport;
/// use mpx::report::{Format, Only, Reportable};
/// use mpx::timing::{Arc, EventGraph, Timing};
///
/// let graph = EventGraph::new(1, [Arc::new(0, 0, 9, 2), Arc::new(0, 0, 7, 1)])?;
/// let (timing, only) = (Timing::new(graph, &Default::default()), Only::default());
/// assert!(LeastRatioReport::new(&timing, &only).render(Format::Json)?.contains(r#""rho":"9/2""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct LeastRatioReport<'a> {
    graph: &'a EventGraph,
    /// Or the deadlock.
    least: Result<CycleRatio, &'a Cycle>,
    only: &'a Only,
    origin: Origin,
}

impl<'a> LeastRatioReport<'a> {
    /// Finds the ratio.
    pub fn new(timing: &'a Timing, only: &'a Only) -> Self {
        LeastRatioReport {
            graph: timing.graph(),
            least: timing.schedule().map(Schedule::least_ratio),
            only,
            origin: Origin::default(),
        }
    }

    /// Says where the graph came from.
    #[must_use]
    pub fn with_origin(mut self, origin: Origin) -> Self {
        self.origin = origin;
        self
    }

    fn deadlock(&self) -> Option<&'a Cycle> {
        self.least.as_ref().err().copied()
    }

    fn cycle(&self) -> Option<&Cycle> {
        self.least.as_ref().ok()?.cycle.as_ref()
    }

    fn route(&self) -> Option<Route<'_>> {
        Some(Route::new(self.graph, self.cycle()?))
    }
}

impl Declared for LeastRatioReport<'_> {
    const SUBJECT: &'static str = "event graph";
    const TITLE: &'static str = "Least cycle ratios";

    fn fields() -> Vec<Field<Self>> {
        let (field, heading) = (Field::<Self>::new, Field::<Self>::heading);
        let (plain, quantity) = (Column::<Self>::plain, Column::<Self>::quantity);
        vec![
            heading("events", |r| Some(integer(r.graph.event_count()))),
            heading("labels", |r| Some(list(r.graph.labels()?, text)))
                .when(|r| r.graph.labels().is_some()),
            heading("semiring", |_| Some(text("min-plus"))),
            heading("deadlock", |r| Some(nodes(&r.deadlock()?.events)))
                .columns([plain("deadlock", |r| {
                    Some(text(Route::new(r.graph, r.deadlock()?).stops(CELL)))
                })])
                .says(|r, view| Some(say_deadlock(r.graph, r.deadlock()?, view))),
            field("rho", |r| Some(time(r.least.as_ref().ok()?.ratio.clone())))
                .alias("eigenvalue")
                .always()
                .says(|r, view| {
                    let text = match r.least.as_ref().ok()? {
                        CycleRatio { cycle: None, .. } => "inf: the arcs form no cycle".into(),
                        CycleRatio { ratio, .. } => view.headline(ratio),
                    };
                    Some(vec![fact("least ratio", text)])
                }),
            field("bottleneck", |r| Some(r.route()?.datum()))
                .columns([
                    plain("bottleneck", |r| Some(text(r.route()?.stops(CELL)))),
                    quantity("bottleneck.delay", |r| Some(time(r.cycle()?.delay.clone()))),
                    quantity("bottleneck.tokens", |r| {
                        Some(count(r.cycle()?.tokens.clone()))
                    }),
                ])
                .says(|r, view| {
                    let mut said = r.route()?.facts("cycle", view);
                    said.push(fact("", r.route()?.sums(view)));
                    Some(said)
                }),
        ]
    }

    fn row_kinds() -> Vec<RowKind<Self>> {
        let events = Column::<Self>::plain("events", |r| Some(integer(r.graph.event_count())));
        vec![RowKind::new("", [events])]
    }

    fn name(&self) -> Option<&str> {
        self.graph.name()
    }

    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn selected(&self) -> &Only {
        self.only
    }

    fn shape(&self) -> String {
        let (events, arcs) = (self.graph.event_count(), self.graph.arc_count());
        format!("{}, {}", counted(events, "event"), counted(arcs, "arc"))
    }

    fn label(&self, event: usize) -> String {
        label(self.graph.labels(), event)
    }

    fn notation(&self) -> Notation {
        self.graph.notation()
    }

    fn is_failure(&self) -> bool {
        self.least.is_err()
    }

    fn blocks(&self, view: &View) -> Vec<Block<'_>> {
        let network = view.is_page.then(|| self.network()).flatten();
        Vec::from_iter(network.map(|network| Block::Figures(vec![network.figure()])))
    }

    fn network(&self) -> Option<Network<'_>> {
        let (marked, caption) = match &self.least {
            Ok(least) => (
                "cycle of the least ratio",
                format!("least ratio {}; bold is its cycle", least.ratio),
            ),
            Err(_) => ("deadlock", "bold is a deadlock".to_owned()),
        };
        Some(drawing(
            self.graph,
            self.cycle().or(self.deadlock()),
            marked,
            caption,
        ))
    }
}

impl Serialize for LeastRatioReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        declared::serialize(self, serializer)
    }
}
