//! The SMT engine's loop over graphs. The solver answers for one graph at a time, and for all weights on it.
//!
//! Sparse graphs are the cheap ones and hold most extremes, so graphs are taken by rising number of edges, loops
//! included. Their order is fixed, so a graph's number says which shard it belongs to and whether a resumed run has done
//! it. Nothing that the solver finds is believed until the exact engine has judged it.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::iter::Peekable;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::graphs::{self, bits, orderly};
use super::run::Run;
use super::settings::Search;
use super::space::Space;
use super::tally::{Ending, Tally};
use super::witness::Witness;
use crate::Error;
use crate::algebra::Number;
use crate::claims::Verdict;
use crate::solver::{Coverage, Hunt, Solver, SolverError};

/// With neither a budget nor a time limit, how long a better instance is sought once there is a violation, or once a
/// maximum can no longer be proved. This counts time, since the cost of a query varies a thousandfold with the graph.
const MILLIS_AFTER_VIOLATION: u64 = 8000;

fn failure(error: SolverError) -> Error {
    Error::Invalid(error.to_string())
}

fn hunt(search: &Search) -> Result<Hunt<'_>, SolverError> {
    let space = search.matrices();
    let mut class = mpx_smt::Class::default();
    (class.symmetric, class.rank) = (search.symmetric, search.rank);
    for (from, to) in space
        .pattern
        .iter()
        .flat_map(|pattern| bits::edges(&pattern.fixed))
    {
        let weight = space
            .fixed(from, to)
            .map(|fixed| Number::fraction(fixed.into(), space.unit().into()));
        class
            .fixed
            .extend(weight.and_then(|weight| Some(((from, to), weight.to_rational()?))));
    }
    Ok(Hunt {
        claim: &search.claim,
        nodes: search.nodes,
        horizon: search.horizon,
        weights: search.weights.map(|(low, high)| low..=high),
        class,
        solver: search
            .solver
            .clone()
            .map_or_else(|| Solver::locate(None), Ok)?,
    })
}

fn all_graphs<'a>(space: &Space<'a>) -> WithLoops<Box<dyn Iterator<Item = Vec<u64>> + Send + 'a>> {
    let loops_where = |holds: fn((bool, bool)) -> bool| {
        (0..space.nodes).filter(move |&node| holds(space.edge_rule(node, node)))
    };
    WithLoops {
        required: loops_where(|(required, _)| required).fold(0, |set, node| set | 1 << node),
        optional: loops_where(|(required, allowed)| allowed && !required).collect(),
        canonical: space.is_up_to_isomorphism(),
        loopless: graphs::stream(space).peekable(),
        window: VecDeque::new(),
        edges: 0,
        position: 0,
        loops: None,
    }
}

/// What a complete run covers, in words, and whether no instance at all meets the claim's condition.
pub(super) fn scope(search: &Search) -> Result<(String, bool), Error> {
    let (mut hunt, space) = (hunt(search).map_err(failure)?, search.matrices());
    let graphs = all_graphs(&space).map(|(rows, _)| bits::edges(&rows).collect());
    let is_confined = search.graphs.is_some()
        || search.weights.is_some()
        || search.pattern.is_some()
        || search.symmetric
        || search.rank.is_some();
    let is_never_met = hunt.choose_horizon(graphs, !is_confined).map_err(failure)?;
    let matrices = space.describe(search.rank, "", "every set of loops");
    let weights = hunt.space().map_err(failure)?;
    Ok((format!("{matrices}, and {weights}"), is_never_met))
}

/// Loopless graphs with their sets of loops, by rising number of edges in all.
struct WithLoops<Loopless: Iterator> {
    /// The set of nodes that always have a loop, and the nodes that may have one.
    required: u64,
    optional: Vec<usize>,
    /// Whether the graphs are canonical, so that sets of loops can be taken up to automorphism.
    canonical: bool,
    loopless: Peekable<Loopless>,
    /// The loopless graphs that have `edges` edges with some number of optional loops.
    window: VecDeque<Vec<u64>>,
    edges: usize,
    /// The place in `window`, and the next set of places in `optional` there.
    position: usize,
    loops: Option<u128>,
}

impl<Loopless: Iterator<Item = Vec<u64>>> Iterator for WithLoops<Loopless> {
    /// The graph, and whether it is the first on its loopless graph.
    type Item = (Vec<u64>, bool);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let Some(rows) = self.window.get(self.position) else {
                match self
                    .loopless
                    .next_if(|rows| bits::edge_count(rows) <= self.edges)
                {
                    Some(rows) => self.window.push_back(rows),
                    None if self.window.is_empty() && self.loopless.peek().is_none() => {
                        return None;
                    }
                    None => {
                        (self.edges, self.position) = (self.edges + 1, 0);
                        self.window.retain(|rows| {
                            bits::edge_count(rows) + self.optional.len() >= self.edges
                        });
                    }
                }
                continue;
            };
            let loops = self
                .loops
                .unwrap_or((1 << (self.edges - bits::edge_count(rows))) - 1);
            // The next larger number with as many ones.
            let carried = loops + (loops & loops.wrapping_neg());
            self.loops =
                (loops != 0).then(|| carried | (loops ^ carried) >> (2 + loops.trailing_zeros()));
            if self
                .loops
                .take_if(|next| *next >> self.optional.len() != 0)
                .is_some()
                || loops == 0
            {
                self.position += 1;
            }
            let looped = bits::members(loops as u64)
                .fold(self.required, |set, place| set | 1 << self.optional[place]);
            if !self.canonical || orderly::loops_are_canonical(rows, looped) {
                let graph = rows
                    .iter()
                    .enumerate()
                    .map(|(node, row)| row | looped & 1 << node);
                return Some((graph.collect(), loops == 0));
            }
        }
    }
}

/// The search's horizon is the one in force, be it the user's or the default.
pub(super) fn run(run: &mut Run) -> Result<Ending, Error> {
    let (search, outer_stop) = (run.search, run.stop);
    let hunt = hunt(search).map_err(failure)?;
    let resumed = run.state.queries.clone();
    let mut jobs = (0..)
        .zip(all_graphs(&search.matrices()))
        .filter(|(number, _)| {
            *number >= resumed.next
                && search.shard.pieces_until_turn(*number) == 0
                && !resumed.done.contains(number)
        })
        .peekable();
    let patience = search
        .default_effort(MILLIS_AFTER_VIOLATION)
        .map(Duration::from_millis);
    let abandoned = AtomicBool::new(false);
    let stop = || abandoned.load(Ordering::Relaxed) || outer_stop();
    let (sender, answers) = mpsc::channel();
    std::thread::scope(|scope| {
        let (mut running, mut interrupted, mut violated_since) = (BTreeSet::new(), false, None);
        let ending = loop {
            let tally = &run.state.tally;
            let is_unprovable = search.claim.objective().is_some() && tally.undecided > 0;
            violated_since = violated_since
                .or_else(|| (tally.has_violation() || is_unprovable).then(Instant::now));
            let early = if violated_since
                .zip(patience)
                .is_some_and(|(since, most)| since.elapsed() >= most)
            {
                abandoned.store(true, Ordering::Relaxed);
                Some(if is_unprovable {
                    Ending::Budget
                } else {
                    Ending::Violation
                })
            } else if interrupted || stop() {
                Some(Ending::Interrupted)
            } else {
                (run.allowance() == 0).then_some(Ending::Budget)
            };
            while early.is_none() && running.len() < run.pool.current_num_threads() {
                let Some((number, (rows, first))) = jobs.next() else {
                    break;
                };
                let (hunt, stop, sender) = (&hunt, &stop, sender.clone());
                let tally = &run.state.tally;
                let (best, look_beyond) = (tally.best().cloned(), !tally.beyond_horizon);
                running.insert(number);
                scope.spawn(move || {
                    // A worker that panics must still answer, or the loop would wait for ever.
                    let examine = std::panic::AssertUnwindSafe(|| {
                        examine(search, hunt, &rows, best, look_beyond, stop)
                    });
                    sender.send((number, first, std::panic::catch_unwind(examine)))
                });
            }
            if running.is_empty() {
                break Ok(early
                    .filter(|_| interrupted || jobs.peek().is_some())
                    .unwrap_or(Ending::Covered));
            }
            let Ok((number, first, answer)) = answers.recv_timeout(Duration::from_millis(200))
            else {
                run.report(None);
                continue;
            };
            running.remove(&number);
            match answer.map(|answer| record(run, answer, first)) {
                Ok(Ok(true)) => run.state.queries.finish(number, search),
                Ok(Ok(false)) => interrupted = true,
                Ok(Err(error)) => break Err(error),
                Err(_) => {
                    break Err(Error::Invalid(
                        "this is a fault in mpx: a query to the solver failed".into(),
                    ));
                }
            }
            run.report(None);
        };
        abandoned.store(true, Ordering::Relaxed);
        ending
    })
}

/// The answer for one graph.
struct Examined {
    /// What the solver found, as the exact engine judges it.
    witnesses: Vec<Witness>,
    coverage: Coverage,
    queries: u64,
    beyond_horizon: bool,
}

/// Searches one graph for a better instance than `best`. With `look_beyond`, a graph without a violation is also asked
/// whether the horizon has left out any of its instances.
fn examine(
    search: &Search,
    hunt: &Hunt,
    rows: &[u64],
    best: Option<Verdict>,
    look_beyond: bool,
    stop: super::settings::Stop,
) -> Result<Examined, SolverError> {
    let (edges, witnesses, mut queries) = (
        bits::edges(rows).collect::<Vec<_>>(),
        RefCell::new(Vec::new()),
        0,
    );
    let judge = |instance| {
        let witness = Witness::judged(&search.claim, instance, search.rank).ok()?;
        witnesses.borrow_mut().push(witness.clone());
        Some(witness.verdict().clone())
    };
    let mut coverage = hunt.examine(&edges, best.as_ref(), &judge, stop, &mut queries)?;
    let is_asked =
        look_beyond && (coverage == Coverage::Clean || search.claim.objective().is_some());
    let beyond_horizon = !(is_asked && hunt.horizon_covers(&edges, stop, &mut queries)?);
    if is_asked && beyond_horizon && stop() {
        coverage = Coverage::Stopped;
    }
    Ok(Examined {
        witnesses: witnesses.into_inner(),
        coverage,
        queries,
        beyond_horizon,
    })
}

/// Takes in the answer for one graph; false if it was stopped before its end.
fn record(
    run: &mut Run,
    answer: Result<Examined, SolverError>,
    first: bool,
) -> Result<bool, Error> {
    let examined = match answer {
        Ok(examined) => examined,
        Err(error) => {
            // Ctrl-C reaches a solver process too, and may kill it a moment before it is noticed here.
            std::thread::sleep(Duration::from_millis(100));
            return if (run.stop)() {
                Ok(false)
            } else {
                Err(failure(error))
            };
        }
    };
    for witness in &examined.witnesses {
        run.state.tally.leaders.enter(witness);
    }
    let open = match examined.coverage {
        Coverage::Stopped => {
            run.unfinished.evaluated += examined.queries;
            return Ok(false);
        }
        // A solver that Ctrl-C has reached may answer `unknown`, and a resumed run should ask it again.
        Coverage::Unknown(_) if (run.stop)() => return Ok(false),
        Coverage::Unknown(reason) => Some(reason),
        Coverage::Clean | Coverage::Violated => None,
    };
    let search_has_horizon = run.search.horizon.is_some();
    let (evaluated, undecided, graphs) = (examined.queries, open.is_some().into(), first.into());
    run.state.tally.absorb(&Tally {
        evaluated,
        undecided,
        undecided_reason: open,
        graphs,
        beyond_horizon: examined.beyond_horizon && search_has_horizon,
        ..Tally::default()
    });
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of the five graphs on three nodes, the ring and the complete graph have 4 sets of loops up to symmetry, the
    /// two-way path has 6, and the other two have no symmetry and so 8.
    #[test]
    fn every_set_of_loops_comes_once_and_sparse_graphs_first() {
        for (nodes, canonical, count, loopless) in [
            (1, true, 1, 1),
            (2, true, 3, 1),
            (3, true, 30, 5),
            (3, false, 40, 5),
            (4, false, 83 * 16, 83),
        ] {
            let mut all = all_graphs(&Space {
                nodes,
                ..Space::default()
            });
            all.canonical = canonical;
            let (graphs, first): (Vec<_>, Vec<_>) = all.unzip();
            assert_eq!(graphs.iter().collect::<BTreeSet<_>>().len(), count);
            assert_eq!(
                (graphs.len(), first.iter().filter(|&&first| first).count()),
                (count, loopless)
            );
            assert!(graphs.iter().map(|rows| bits::edge_count(rows)).is_sorted());
        }
    }
}
