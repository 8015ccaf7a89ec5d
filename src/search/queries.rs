//! The SMT engine's loop over graphs. The solver answers for one graph at a time, and for all weights on it.
//!
//! Sparse graphs are the cheap ones and hold most extremes, so graphs are taken by rising number of edges, loops
//! included. Their order is fixed, so a graph's number says which shard it belongs to and whether a resumed run has done
//! it. Nothing that the solver finds is believed until the exact engine has judged it.

use std::collections::{BTreeSet, VecDeque};
use std::iter::Peekable;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::graphs::{self, bits, orderly};
use super::run::Run;
use super::settings::Search;
use super::tally::{Ending, Tally};
use crate::Error;
use crate::claims::Status;
use crate::solver::{Coverage, Examined, Horizon, Hunt, Solver, SolverError};

/// With neither a budget nor a time limit, how long a better violation is sought once there is one. This counts time,
/// since the cost of a query varies a thousandfold with the graph.
const MILLIS_AFTER_VIOLATION: u64 = 8000;

fn failure(error: SolverError) -> Error {
    Error::Invalid(error.to_string())
}

fn solver(search: &Search) -> Result<Solver, SolverError> {
    search
        .solver
        .clone()
        .map_or_else(|| Solver::locate(None), Ok)
}

fn hunt(search: &Search, horizon: Option<u64>, solver: &Solver) -> Result<Hunt, SolverError> {
    Hunt::new(&search.claim, search.nodes, horizon, search.weights, solver)
}

fn all_graphs(search: &Search) -> impl Iterator<Item = (Vec<u64>, bool)> {
    let loopless = graphs::stream(search.nodes, search.graphs.as_ref());
    WithLoops::new(search.nodes, search.graphs.is_none(), loopless)
}

/// What a complete run covers, in words, and whether no instance at all meets the claim's condition.
pub(super) fn scope(search: &Search) -> Result<(String, bool), Error> {
    let solver = solver(search).map_err(failure)?;
    let graphs = all_graphs(search).map(|(rows, _)| bits::edges(&rows).collect());
    let Horizon {
        value,
        is_never_met,
    } = Horizon::choose(
        &search.claim,
        search.nodes,
        search.horizon,
        search.weights,
        (graphs, search.graphs.is_none()),
        &solver,
    )
    .map_err(failure)?;
    let graphs = search.space().describe_graphs();
    let weights = hunt(search, value, &solver).map_err(failure)?.space();
    let scope = format!("{graphs}, with every set of loops, and {weights}");
    Ok((scope, is_never_met))
}

/// Loopless graphs with their sets of loops, by rising number of edges in all.
struct WithLoops<Loopless: Iterator> {
    nodes: usize,
    /// Whether the graphs are canonical, so that sets of loops can be taken up to automorphism.
    canonical: bool,
    loopless: Peekable<Loopless>,
    /// The loopless graphs that have `edges` edges with some number of loops.
    window: VecDeque<Vec<u64>>,
    edges: usize,
    /// The place in `window`, and the next set of loops there.
    position: usize,
    loops: Option<u128>,
}

impl<Loopless: Iterator<Item = Vec<u64>>> WithLoops<Loopless> {
    fn new(nodes: usize, canonical: bool, loopless: Loopless) -> Self {
        // A lone node needs its loop, so there is always at least one edge.
        let (window, loopless) = (VecDeque::new(), loopless.peekable());
        WithLoops {
            nodes,
            canonical,
            loopless,
            window,
            edges: 1,
            position: 0,
            loops: None,
        }
    }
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
                        self.window
                            .retain(|rows| bits::edge_count(rows) + self.nodes >= self.edges);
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
                .take_if(|next| *next >> self.nodes != 0)
                .is_some()
                || loops == 0
            {
                self.position += 1;
            }
            if !self.canonical || orderly::loops_are_canonical(rows, loops as u64) {
                let graph = rows
                    .iter()
                    .enumerate()
                    .map(|(node, row)| row | loops as u64 & 1 << node);
                return Some((graph.collect(), loops == 0 || self.nodes == 1));
            }
        }
    }
}

/// The search's horizon is the one in force, be it the user's or the default.
pub(super) fn run(run: &mut Run) -> Result<Ending, Error> {
    let (search, outer_stop) = (run.search, run.stop);
    let hunt = solver(search)
        .and_then(|solver| hunt(search, search.horizon, &solver))
        .map_err(failure)?;
    let resumed = run.state.queries.clone();
    let mut jobs = (0..)
        .zip(all_graphs(search))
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
            violated_since =
                violated_since.or_else(|| run.state.tally.has_violation().then(Instant::now));
            let early = if violated_since
                .zip(patience)
                .is_some_and(|(since, most)| since.elapsed() >= most)
            {
                abandoned.store(true, Ordering::Relaxed);
                Some(Ending::Violation)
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
                let beat = run
                    .state
                    .tally
                    .best()
                    .and_then(|verdict| verdict.ratio.clone());
                running.insert(number);
                scope.spawn(move || {
                    let edges: Vec<_> = bits::edges(&rows).collect();
                    // A worker that panics must still answer, or the loop would wait for ever.
                    let examine =
                        std::panic::AssertUnwindSafe(|| hunt.examine(&edges, beat.as_ref(), stop));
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
    let statuses = examined
        .candidates
        .iter()
        .map(|instance| run.consider(instance))
        .collect::<Result<Vec<_>, _>>()?;
    let open = match examined.coverage {
        Coverage::Stopped => {
            run.unfinished.evaluated += examined.queries;
            return Ok(false);
        }
        // A solver that Ctrl-C has reached may answer `unknown`, and a resumed run should ask it again.
        Coverage::Unknown(_) if (run.stop)() => return Ok(false),
        Coverage::Unknown(reason) => Some(reason),
        Coverage::Violated if !statuses.contains(&Status::Violated) => {
            Some("the exact engine did not confirm the solver's violation".into())
        }
        Coverage::Clean | Coverage::Violated => None,
    };
    let (evaluated, undecided, graphs) = (examined.queries, open.is_some().into(), first.into());
    run.state.tally.absorb(&Tally {
        evaluated,
        undecided,
        undecided_reason: open,
        graphs,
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
            let (graphs, first): (Vec<_>, Vec<_>) =
                WithLoops::new(nodes, canonical, graphs::stream(nodes, None)).unzip();
            assert_eq!(graphs.iter().collect::<BTreeSet<_>>().len(), count);
            assert_eq!(
                (graphs.len(), first.iter().filter(|&&first| first).count()),
                (count, loopless)
            );
            assert!(graphs.iter().map(|rows| bits::edge_count(rows)).is_sorted());
        }
    }
}
