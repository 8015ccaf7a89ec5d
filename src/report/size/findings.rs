//! One front, with the names of the places where something can grow.

use std::collections::HashMap;

use crate::Number;
use crate::report::wording::label;
use crate::report::{Only, Origin};
use crate::size::{Front, Point, Vary};
use crate::timing::{EventGraph, Timing};

/// What `mpx size` says of one system. It serializes as the JSON of that command.
#[derive(Debug)]
pub struct SizeReport<'a> {
    pub(super) front: &'a Front,
    pub(super) graph: &'a EventGraph,
    pub(super) only: Only,
    pub(super) origin: Origin,
    /// Of each place that can grow. No two are the same.
    names: HashMap<usize, String>,
}

impl<'a> SizeReport<'a> {
    /// The report on this front.
    pub fn new(front: &'a Front) -> SizeReport<'a> {
        SizeReport {
            front,
            graph: front.graph(),
            only: Only::default(),
            origin: Origin::default(),
            names: names(front),
        }
    }

    /// Says where the system came from.
    #[must_use]
    pub fn with_origin(mut self, origin: Origin) -> Self {
        self.origin = origin;
        self
    }

    /// Leaves out the fields that are not named, but for `front` and `complete`.
    #[must_use]
    pub fn with_only(mut self, only: Only) -> Self {
        self.only = only;
        self
    }

    /// Whether a choice adds tokens to arcs, and is no list of sizes.
    pub(super) fn adds_tokens(&self) -> bool {
        matches!(self.front.vary(), Vary::Priced | Vary::All)
    }

    pub(super) fn place_name(&self, place: usize) -> &str {
        &self.names[&place]
    }

    /// The arcs that get tokens, or else all places, each with its amount.
    pub(super) fn entries(&self, point: &Point) -> Vec<(usize, u64)> {
        match self.adds_tokens() {
            true => point.amounts.clone(),
            false => (self
                .front
                .places()
                .map(|place| (place, point.amount(place))))
            .collect(),
        }
    }

    /// An amount at its place, in words.
    pub(super) fn entry(&self, name: &str, amount: u64) -> String {
        match self.adds_tokens() {
            // The names of unnamed events are numbers too.
            true if self.graph.labels().is_none() => format!("+{amount} on {name}"),
            true => format!("+{amount} {name}"),
            false => format!("{name}={amount}"),
        }
    }

    /// The cycle time of an event graph as it is, which is +∞ with a deadlock.
    pub(super) fn present_rho(&self) -> Option<Number> {
        let timing = self
            .adds_tokens()
            .then(|| Timing::new(self.graph.clone(), &Default::default()))?;
        Some(
            timing
                .schedule()
                .map_or(Number::INF, |schedule| schedule.rho()),
        )
    }

    /// Each of these points with the cycle time before it: that of the last one, or of the graph as it is.
    pub(super) fn with_earlier<'p>(
        &self,
        points: impl IntoIterator<Item = &'p Point>,
    ) -> impl Iterator<Item = (&'p Point, Option<Number>)> {
        let mut earlier = self.present_rho();
        points.into_iter().map(move |point| {
            let rho = earlier.replace(point.rho.clone());
            (point, rho.filter(|rho| rho.is_finite() && *rho > point.rho))
        })
    }
}

/// Parallel arcs, and channels of one name, are told apart by their numbers.
fn names(front: &Front) -> HashMap<usize, String> {
    let graph = front.graph();
    let name = |place: usize| match (graph.dataflow(), graph.flow_shop()) {
        (Some(dataflow), _) => dataflow.channels()[place].name.clone(),
        (_, Some(_)) if front.vary() == Vary::Pallets => "pallets".into(),
        (_, Some(shop)) => shop.machines()[place].clone(),
        _ => {
            let ends = [graph.arc(place).from, graph.arc(place).to];
            ends.map(|event| label(graph.labels(), event)).join(" → ")
        }
    };
    let (count, noun) = match (graph.dataflow(), graph.flow_shop()) {
        (Some(dataflow), _) => (dataflow.channels().len(), "channel"),
        (_, Some(_)) => (0, "machine"),
        _ => (graph.arc_count(), "arc"),
    };
    let mut uses = HashMap::new();
    (0..count).for_each(|place| *uses.entry(name(place)).or_insert(0) += 1);
    let distinct = |place| match name(place) {
        name if uses.get(&name) > Some(&1) => (place, format!("{name} ({noun} {})", place + 1)),
        name => (place, name),
    };
    front.places().map(distinct).collect()
}
