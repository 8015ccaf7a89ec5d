//! Goes through the cases of a graph, and asks in each for a violation or a better ratio.
//!
//! The first question is for either, so a case that has neither costs one query. A case counts as clean only once a
//! question that includes every violation has been answered `unsat`. A model is never believed: the caller's exact
//! judge says what it is worth.

use std::ops::RangeInclusive;

use num_rational::BigRational;
use num_traits::Signed;

use super::case::Case;
use super::class::Class;
use super::expr::{Conjecture, Expr};
use super::graph::{EdgeSet, Graph, MOST_NODES};
use super::quantity::Quantity;
use super::question::{Goal, Question, Space, listed};
use crate::logic::rational;
use crate::solver::Answer;
use crate::system::{Edge, components, validate};
use crate::{Error, Solver, Stop, System};

/// The most critical subgraphs that are tried on one graph, times its number of cycles, which bounds the memory.
const MOST_UNIONS: usize = 4_000_000;
/// The most questions for a better ratio in one case. The supremum is often not attained.
const MOST_ROUNDS: usize = 8;

/// What an exact computation says of the claim on a system that the solver found.
#[derive(Clone, Debug)]
pub struct Judgement {
    violated: bool,
    ratio: Option<BigRational>,
}

impl Judgement {
    /// `ratio` is left/right, or `None` if that is infinite or a side is negative.
    pub fn new(violated: bool, ratio: Option<BigRational>) -> Judgement {
        Judgement { violated, ratio }
    }
}

/// How much of the space on one graph was covered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Proved: no system in the space violates the claim.
    Clean,
    /// One of the systems found violates it.
    Violated,
    /// No violation was found, but a part of the space is not covered, for the reason given.
    Unknown(String),
    /// The caller's stop came first.
    Stopped,
}

/// The result for one graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Examined {
    /// The systems that the solver found, as the judge saw them.
    pub systems: Vec<System>,
    /// What was proved.
    pub coverage: Coverage,
    /// How many queries were put.
    pub queries: u64,
}

/// A search for violations of one claim. It can be shared between threads.
#[derive(Clone, Debug)]
pub struct Hunt {
    space: Space,
    solver: Solver,
}

impl Hunt {
    /// The largest horizon of a claim that is unrolled.
    pub const LARGEST_HORIZON: usize = 1000;

    /// The search over all real weights and finite vectors on graphs of `nodes` nodes. With a `horizon` it is over those
    /// for which the right side is at most that, and with `weights` over the integers in that range.
    ///
    /// # Errors
    /// If there are over 16 nodes, or the horizon is over 1000, or is missing though [`Conjecture::needs_horizon`].
    pub fn new(
        claim: Conjecture,
        nodes: usize,
        horizon: Option<usize>,
        weights: Option<RangeInclusive<i64>>,
        solver: Solver,
    ) -> Result<Hunt, Error> {
        if nodes > MOST_NODES {
            return Err(Error::Unencodable(format!(
                "it takes graphs of at most {MOST_NODES} nodes"
            )));
        }
        if claim.needs_horizon() && horizon.is_none_or(|horizon| horizon > Self::LARGEST_HORIZON) {
            return Err(Error::Unencodable(format!(
                "the claim needs the system unrolled, and so a horizon of at most {}",
                Self::LARGEST_HORIZON
            )));
        }
        Ok(Hunt {
            space: Space {
                claim,
                horizon,
                weights,
                class: Class::default(),
            },
            solver,
        })
    }

    /// The same search, confined to `class`.
    pub fn within(mut self, class: Class) -> Hunt {
        self.space.class = class;
        self
    }

    /// What [`Coverage::Clean`] speaks of, such as "all real weights and finite vectors whose right side is at most 12".
    pub fn space(&self) -> String {
        let numbers = match &self.space.weights {
            Some(range) => format!(
                "all integer weights and vectors in {}..{}",
                range.start(),
                range.end()
            ),
            None => "all real weights and finite vectors".into(),
        };
        match self.space.horizon {
            Some(horizon) if self.space.claim.needs_periodic_powers() => {
                format!("{numbers} whose right side and matrix transient are at most {horizon}")
            }
            Some(horizon) => format!("{numbers} whose right side is at most {horizon}"),
            None => numbers,
        }
    }

    /// Searches the strongly connected graph of `edges` for a violation, and for ratios above `record`. `judge` says what
    /// a system is worth. There is a query or more for each union of cycles, of which there can be exponentially many.
    ///
    /// # Errors
    /// If the graph is not strongly connected, or the solver fails.
    pub fn examine(
        &self,
        edges: &[Edge],
        record: Option<BigRational>,
        judge: &dyn Fn(&System) -> Judgement,
        stop: Stop,
    ) -> Result<Examined, Error> {
        self.each_case(edges, stop, record, |run, case| run.search(case, judge))
    }

    /// Asks whether the horizon leaves out a system on this graph that the claim applies to. [`Coverage::Clean`] proves
    /// that it does not, so that [`Hunt::examine`] speaks of all systems. Nothing follows from any other answer.
    ///
    /// # Errors
    /// Those of [`Hunt::examine`].
    pub fn look_beyond_horizon(&self, edges: &[Edge], stop: Stop) -> Result<Examined, Error> {
        self.each_case(edges, stop, None, |run, case| {
            let question = self.question(case, Goal::Beyond);
            let answer = question.ask(&self.solver, stop, &mut run.result.queries)?;
            if !matches!(answer, Answer::Unsat) {
                run.leave_open("a system may lie beyond the horizon".into());
            }
            Ok(run.result.coverage == Coverage::Clean)
        })
    }

    fn question<'a>(&'a self, case: &'a Case, goal: Goal) -> Question<'a> {
        Question {
            space: &self.space,
            case,
            goal,
            settled: false,
            pinned: None,
        }
    }

    /// Whether no matrix on this graph has the class's rank. If one has, so has the one of equal weights, whose factors
    /// have the same finite entries. So one query can spare those of all cases.
    fn is_above_rank(&self, graph: &Graph, stop: Stop, queries: &mut u64) -> Result<bool, Error> {
        let rank @ Some(_) = self.space.class.rank else {
            return Ok(false);
        };
        let zero = || Expr::number(rational(0));
        let space = Space {
            claim: Conjecture::new("any product of factors", zero(), zero(), None)?,
            horizon: None,
            weights: None,
            class: Class {
                rank,
                ..Class::default()
            },
        };
        let case = Case::new(graph, graph.all_edges());
        let question = Question {
            space: &space,
            ..self.question(&case, Goal::Applies)
        };
        Ok(matches!(
            question.ask(&self.solver, stop, queries)?,
            Answer::Unsat
        ))
    }

    /// Calls `visit` on the cases of a graph for as long as it returns true.
    fn each_case(
        &self,
        edges: &[Edge],
        stop: Stop,
        record: Option<BigRational>,
        visit: impl Fn(&mut Run, &Case) -> Result<bool, Error>,
    ) -> Result<Examined, Error> {
        let mut run = Run {
            hunt: self,
            stop,
            outside: record.clone(),
            record,
            result: Examined {
                systems: Vec::new(),
                coverage: Coverage::Clean,
                queries: 0,
            },
        };
        let Some(graph) = connected(edges)? else {
            run.leave_open("a graph has too many edges or paths to list".into());
            return Ok(run.result);
        };
        if self.is_above_rank(&graph, stop, &mut run.result.queries)? {
            return Ok(run.result);
        }
        let Space { claim, class, .. } = &self.space;
        if class.fixed.is_empty()
            && !claim.mentions(|quantity| !matches!(quantity, Quantity::Shape(_)))
        {
            // The weights do not matter, so equal ones will do.
            visit(&mut run, &Case::new(&graph, graph.all_edges()))?;
            return Ok(run.result);
        }
        for (count, case) in Case::all(&graph, class).enumerate() {
            if count * graph.cycles.len() > MOST_UNIONS {
                run.leave_open("a graph has too many critical subgraphs to list".into());
                break;
            }
            if let Some(case) = case
                && !visit(&mut run, &case)?
            {
                break;
            }
        }
        Ok(run.result)
    }

    /// Whether the encoding counts `system`, whose critical graph is `critical_edges`, as a violation within the space;
    /// `None` if the solver cannot tell. It puts the query of [`Hunt::examine`] with the weights pinned, so that the
    /// encoding can be tested against an exact computation.
    ///
    /// # Errors
    /// If the system is reducible or its vector not finite, or the solver fails.
    pub fn covers_violation(
        &self,
        system: &System,
        critical_edges: &[Edge],
    ) -> Result<Option<bool>, Error> {
        let edges: Vec<Edge> = system.edges().iter().map(|(edge, _)| *edge).collect();
        let Some(graph) = connected(&edges)? else {
            return Ok(None);
        };
        let is_critical = |edge: &usize| critical_edges.contains(&edges[*edge]);
        let critical = (0..edges.len())
            .filter(is_critical)
            .fold(0, |set: EdgeSet, edge| set | 1 << edge);
        let inside = graph
            .cycles
            .iter()
            .filter(|cycle| cycle.edges & !critical == 0);
        let is_union = critical != 0 && inside.fold(0, |set, cycle| set | cycle.edges) == critical;
        if !is_union || system.vector().len() != graph.nodes || system.vector().contains(&None) {
            return Err(Error::Invalid(
                "the vector must be finite, and the critical edges a union of cycles".into(),
            ));
        }
        let case = Case::new(&graph, critical);
        let question = Question {
            pinned: Some(system),
            ..self.question(&case, Goal::Violated)
        };
        Ok(match question.ask(&self.solver, &|| false, &mut 0)? {
            Answer::Sat(_) => Some(true),
            Answer::Unsat => Some(false),
            Answer::Unknown(_) | Answer::Stopped => None,
        })
    }
}

/// The graph of `edges`, or `None` if it is too large.
fn connected(edges: &[Edge]) -> Result<Option<Graph>, Error> {
    let nodes = edges
        .iter()
        .map(|&(from, to)| from.max(to).saturating_add(1))
        .max()
        .unwrap_or(0);
    validate(nodes, edges.iter().copied())?;
    if nodes > edges.len()
        || components(nodes, edges)
            .first()
            .is_none_or(|(members, _)| members.len() < nodes)
    {
        return Err(Error::Invalid("the graph is not strongly connected".into()));
    }
    Ok(Graph::new(nodes, edges))
}

/// The ratio to ask for next. Asked only to beat `record`, a solver does so by a hair, with ever longer numbers. So the
/// target is the next hundredth, or has two digits if it is smaller, and after a success it can `leap` further.
fn next_target(record: &BigRational, leap: bool) -> BigRational {
    let least = record.abs() * rational(8 + u8::from(leap)) / rational(8);
    let mut scale = rational(100);
    while least.is_positive() && &least * &scale < rational(10) {
        scale *= rational(10);
    }
    ((least * &scale).floor() + rational(1)) / scale
}

/// The state of the search on one graph.
struct Run<'a> {
    hunt: &'a Hunt,
    stop: Stop<'a>,
    /// The best ratio on other graphs.
    outside: Option<BigRational>,
    /// The ratio to beat.
    record: Option<BigRational>,
    result: Examined,
}

impl Run<'_> {
    fn leave_open(&mut self, reason: String) {
        if self.result.coverage == Coverage::Clean {
            self.result.coverage = Coverage::Unknown(reason);
        }
    }

    /// Searches one case, and returns whether to go on to the next.
    fn search(&mut self, case: &Case, judge: &dyn Fn(&System) -> Judgement) -> Result<bool, Error> {
        let mut question = self.hunt.question(case, Goal::Violated);
        let (mut rounds, mut leap) = (MOST_ROUNDS, false);
        loop {
            let is_broken = self.result.coverage == Coverage::Violated;
            let target = self.record.as_ref().map(|record| next_target(record, leap));
            question.goal = match target.clone() {
                None if is_broken => return Ok(false),
                _ if is_broken && rounds == 0 => return Ok(true),
                _ if rounds == 0 => Goal::Violated,
                None => Goal::Applies,
                Some(target) if is_broken => Goal::ViolatedAndAtLeast(target),
                Some(target) => Goal::ViolatedOrAtLeast(target),
            };
            let is_last = question.goal == Goal::Violated;
            rounds = rounds.saturating_sub(1);
            let answer = match (self.stop)() {
                true => Answer::Stopped,
                false => question.ask(&self.hunt.solver, self.stop, &mut self.result.queries)?,
            };
            let open = |reason: &str| {
                let (edges, critical) = (listed(&case.graph.edges), listed(&case.critical_ends()));
                format!("{reason}, on the graph {edges} with the critical edges {critical}")
            };
            match answer {
                Answer::Stopped => {
                    self.result.coverage = if is_broken {
                        Coverage::Violated
                    } else {
                        Coverage::Stopped
                    };
                    return Ok(false);
                }
                Answer::Unsat if leap && !is_last => leap = false,
                Answer::Unsat => return Ok(true),
                Answer::Unknown(reason) if is_last => {
                    self.leave_open(open(&reason));
                    return Ok(true);
                }
                Answer::Unknown(_) => rounds = 0,
                Answer::Sat(values) => {
                    let system = self.hunt.space.class.system(case.graph, &values)?;
                    let Judgement { violated, ratio } = judge(&system);
                    self.result.systems.push(system);
                    leap = ratio.is_some() && ratio >= target;
                    if violated && (!is_broken || ratio.is_none()) {
                        // A violation outranks any ratio that this graph has shown without one.
                        self.result.coverage = Coverage::Violated;
                        self.record =
                            ratio.map(|ratio| self.outside.clone().unwrap_or_default().max(ratio));
                    } else if leap && violated == is_broken {
                        self.record = ratio;
                    } else if !is_last {
                        rounds = 0;
                    } else {
                        self.leave_open(open(
                            "the solver's instance is no violation, as can happen when a count of steps is past the horizon",
                        ));
                        if std::mem::replace(&mut question.settled, true) {
                            return Ok(true);
                        }
                    }
                }
            }
        }
    }
}
