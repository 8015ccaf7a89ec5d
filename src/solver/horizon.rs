//! The horizon of an SMT search, which is the largest right side that it covers.
//!
//! A fixed default would leave a bound such as 2N² with nothing below it. So the default follows the right side on a plain
//! instance. Where that instance is outside the space, the solver is asked for the least right side of one that is inside.

use std::time::{Duration, Instant};

use mpx_smt::{Conjecture, Coverage, Expr, Hunt, Judgement, Violation};

use super::{Solver, SolverError, translate};
use crate::algebra::{InstanceBuilder, Number};
use crate::analysis::{Analysis, Options};
use crate::claims::{Claim, Status};

/// How far the default lies above the right side that it follows.
const MARGIN: u64 = 8;
const LARGEST: u64 = Hunt::LARGEST_HORIZON as u64;
/// The queries and graphs that are spent on finding an instance, and the queries on then finding a smaller right side.
const MOST_QUERIES: u64 = 500;
const MOST_GRAPHS: usize = 5000;
const QUERIES_TO_IMPROVE: u64 = 40;
/// A dense graph can have more critical subgraphs than anyone would wait for.
const MOST_TIME: Duration = Duration::from_secs(20);

type Edges = Vec<(usize, usize)>;

pub(crate) struct Horizon {
    pub(crate) value: Option<u64>,
    /// Whether the solver has shown that no instance meets the condition, within the horizon or beyond it.
    pub(crate) is_never_met: bool,
}

impl Horizon {
    /// `given`, or else the default of a claim that is unrolled. `graphs` are those of the search, and come with whether
    /// they are all graphs of their size.
    pub(crate) fn choose(
        claim: &Claim,
        nodes: usize,
        given: Option<u64>,
        weights: Option<(i64, i64)>,
        (graphs, are_all): (impl Iterator<Item = Edges>, bool),
        solver: &Solver,
    ) -> Result<Horizon, SolverError> {
        let conjecture = translate::conjecture(claim)?;
        let limited = |value| Horizon {
            value,
            is_never_met: false,
        };
        if given.is_some() || !conjecture.needs_horizon() {
            return Ok(limited(given));
        }
        // This refuses too many nodes before an instance of that size is built.
        Hunt::new(conjecture, nodes, Some(0), None, solver.clone())?;
        let (right_side, applies) = on_a_ring(claim, nodes);
        let usual = right_side.saturating_add(MARGIN);
        if usual > LARGEST || (applies && are_all && weights.is_none()) {
            return Ok(limited(Some(usual)));
        }

        let mut probe = Probe {
            claim,
            nodes,
            weights,
            solver,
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
                Some(found) if found == usual => return Ok(limited(Some(usual))),
                Some(found) => {
                    least = Some(found);
                    allowance = allowance.min(probe.queries + QUERIES_TO_IMPROVE);
                }
                None => {}
            }
        }
        let value = Some(least.map_or(usual, |least| LARGEST.min(least + MARGIN)));
        Ok(Horizon {
            value,
            is_never_met,
        })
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
    claim: &'a Claim,
    nodes: usize,
    weights: Option<(i64, i64)>,
    solver: &'a Solver,
    start: Instant,
    queries: u64,
}

impl Probe<'_> {
    fn is_late(&self) -> bool {
        self.start.elapsed() >= MOST_TIME
    }

    /// `Violated` for yes and `Clean` for no: the question is put as a claim that every such instance violates.
    fn ask(&mut self, edges: &Edges, horizon: Option<u64>) -> Result<Coverage, SolverError> {
        let number = |value: u64| Expr::number(crate::BigInt::from(value).into());
        let mut condition = self
            .claim
            .condition()
            .map_or(Ok(number(1)), translate::expression)?;
        let mut title = format!("no instance meets the condition of {}", self.claim.text());
        if let Some(horizon) = horizon {
            condition =
                condition.and(!number(horizon).less(translate::expression(self.claim.right())?));
            title += &format!(" within the horizon {horizon}");
        }
        let question = Conjecture::excluding(
            Violation::Above,
            &title,
            number(1),
            number(0),
            Some(condition),
        )?;
        // Counts past the unrolled depth are left open, so no depth is needed unless the powers must be periodic.
        let depth = match horizon {
            _ if !question.needs_periodic_powers() => 0,
            Some(horizon) => horizon as usize,
            None => {
                return Ok(Coverage::Unknown(
                    "the condition itself needs a horizon".into(),
                ));
            }
        };
        let range = self.weights.map(|(least, largest)| least..=largest);
        let hunt = Hunt::new(
            question,
            self.nodes,
            Some(depth),
            range,
            self.solver.clone(),
        )?;
        let examined = hunt.examine(edges, None, &|_| Judgement::new(true, None), &|| {
            self.is_late()
        })?;
        self.queries += examined.queries;
        Ok(examined.coverage)
    }

    /// The least horizon from `low` to `high` that admits an instance on this graph, by doubling and then bisection.
    fn least_right_side(
        &mut self,
        edges: &Edges,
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
