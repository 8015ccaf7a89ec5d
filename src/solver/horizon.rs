//! The horizon of an SMT search, which is the largest right side that it covers.
//!
//! A fixed default would leave a bound such as 2N² with nothing below it. So the default follows the right side on a plain
//! instance. Where that instance is outside the space, the solver is asked for the least right side of one that is inside.

use std::time::{Duration, Instant};

use mpx_smt::{Coverage, Edge, Judgement};

use super::{Hunt, SolverError, translate};
use crate::algebra::{InstanceBuilder, Number};
use crate::analysis::{Analysis, Options};
use crate::claims::{Claim, Status};

/// How far the default lies above the right side that it follows.
const MARGIN: u64 = 8;
const LARGEST: u64 = mpx_smt::Hunt::LARGEST_HORIZON as u64;
/// The queries and graphs that are spent on finding an instance, and the queries on then finding a smaller right side.
const MOST_QUERIES: u64 = 500;
const MOST_GRAPHS: usize = 5000;
const QUERIES_TO_IMPROVE: u64 = 40;
/// A dense graph can have more critical subgraphs than anyone would wait for.
const MOST_TIME: Duration = Duration::from_secs(20);

impl Hunt<'_> {
    /// Gives a claim that is unrolled, and has no horizon, the default one. `graphs` are those of the search, and
    /// `is_unconfined` says that they are all graphs of their size, with all real weights.
    ///
    /// Returns whether the solver has shown that no instance meets the condition, within the horizon or beyond it.
    pub(crate) fn choose_horizon(
        &mut self,
        graphs: impl Iterator<Item = Vec<Edge>>,
        is_unconfined: bool,
    ) -> Result<bool, SolverError> {
        if self.horizon.is_some() || !translate::conjecture(self.claim)?.needs_horizon() {
            return Ok(false);
        }
        let (right_side, applies) = on_a_ring(self.claim, self.nodes);
        let usual = right_side.saturating_add(MARGIN);
        self.horizon = Some(usual);
        if usual > LARGEST || (applies && is_unconfined) || self.claim.objective().is_some() {
            return Ok(false);
        }

        let mut probe = Probe {
            hunt: self,
            start: Instant::now(),
            queries: 0,
        };
        let (mut least, mut is_never_met, mut allowance) = (None, true, MOST_QUERIES);
        for (count, edges) in graphs.enumerate() {
            if count >= MOST_GRAPHS || probe.queries >= allowance || probe.is_late() {
                is_never_met = false;
                break;
            }
            if probe.ask(&edges, None)? == Coverage::Clean {
                continue;
            }
            is_never_met = false;
            match probe.least_right_side(&edges, usual, least.map_or(LARGEST, |least| least - 1))? {
                Some(found) if found == usual => return Ok(false),
                Some(found) => {
                    least = Some(found);
                    allowance = allowance.min(probe.queries + QUERIES_TO_IMPROVE);
                }
                None => {}
            }
        }
        self.horizon = Some(least.map_or(usual, |least| LARGEST.min(least + MARGIN)));
        Ok(is_never_met)
    }
}

/// The right side on a ring with a critical loop and a free one, rounded up, and whether the claim applies there.
fn on_a_ring(claim: &Claim, nodes: usize) -> (u64, bool) {
    let mut ring = InstanceBuilder::new(nodes);
    for node in 0..nodes {
        ring.integer_edge(node, (node + 1) % nodes, -1);
    }
    ring.integer_edge(0, 0, 0);
    ring.integer_edge(1 % nodes.max(1), 1 % nodes.max(1), -1);
    let measure = || {
        let instance = ring.build().ok()?;
        let analysis = Analysis::new(&instance, &Options::default()).ok()?;
        let component = analysis.components().first()?;
        let value =
            (claim.right()).evaluate(&mut |quantity| Some(component.value(quantity).clone()));
        let steps = value
            .exact()
            .filter(|right| right.is_finite())?
            .ceil()
            .max(Number::ZERO);
        let applies = component.judge(claim).status != Status::NotApplicable;
        Some((steps.as_count().unwrap_or(u64::MAX), applies))
    };
    measure().unwrap_or((2 * nodes as u64, false))
}

/// Asks whether a graph has an instance that meets the condition.
struct Probe<'a> {
    hunt: &'a Hunt<'a>,
    start: Instant,
    queries: u64,
}

impl Probe<'_> {
    fn is_late(&self) -> bool {
        self.start.elapsed() >= MOST_TIME
    }

    /// `Violated` for yes and `Clean` for no.
    fn ask(&mut self, edges: &[Edge], horizon: Option<u64>) -> Result<Coverage, SolverError> {
        let claim = self.hunt.claim;
        let mut title = format!("no instance meets the condition of {}", claim.text());
        let mut demand = translate::integer(1);
        if let Some(horizon) = horizon {
            demand = !translate::integer(horizon).less(translate::expression(claim.right())?);
            title += &format!(" within the horizon {horizon}");
        }
        // Counts past the unrolled depth are left open, so no depth is needed unless the powers must be periodic.
        let hunt = self.hunt.for_instance(&title, demand, |question| {
            match question.needs_periodic_powers() {
                true => horizon,
                false => Some(0),
            }
        });
        let hunt = match hunt {
            Err(_) if horizon.is_none() => {
                return Ok(Coverage::Unknown(
                    "the condition itself needs a horizon".into(),
                ));
            }
            hunt => hunt?,
        };
        let examined = hunt.examine(edges, None, &|_| Judgement::new(true, None), &|| {
            self.is_late()
        })?;
        self.queries += examined.queries;
        Ok(examined.coverage)
    }

    /// The least horizon from `low` to `high` that admits an instance on this graph, by doubling and then bisection.
    fn least_right_side(
        &mut self,
        edges: &[Edge],
        mut low: u64,
        mut high: u64,
    ) -> Result<Option<u64>, SolverError> {
        let (mut least, mut next) = (None, low);
        while low <= high {
            if self.ask(edges, Some(next))? == Coverage::Violated {
                (least, high) = (Some(next), next - 1);
            } else {
                low = next + 1;
            }
            next = least.map_or(high.min(2 * next), |_| low.midpoint(high));
        }
        Ok(least)
    }
}
