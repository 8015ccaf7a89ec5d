//! Times that repeat with a fixed gain in each step: the steady start, schedules and latencies.
//!
//! For a cycle time C, an edge has the reduced weight `weight − C·tokens`. Schedules and latencies are longest walks in
//! those weights.

use std::collections::VecDeque;

use num_rational::BigRational;

use crate::int::Int;
use crate::refusal::{Checked, Effort, confirm};
use crate::system::{Edge, System};

impl System {
    /// Confirms that the least entry of `start` is 0, and that x(n) = `start` + n · `slopes` obeys the recurrence for n ≥ 1.
    /// Two lines stay in order if they are so at step 1 and the higher is no slower.
    pub fn steady_start(&self, start: &[BigRational], slopes: &[BigRational]) -> Checked {
        let is_whole = [start.len(), slopes.len()] == [self.node_count(); 2];
        confirm(
            is_whole && start.iter().min() == Some(&BigRational::default()),
            || "it needs an entry for each node, of which the least is 0".into(),
        )?;
        let system = self.holding(start.iter().chain(slopes));
        let integers =
            |list: &[BigRational]| Vec::from_iter(list.iter().map(|number| system.integer(number)));
        let (start, slopes) = (integers(start), integers(slopes));
        (0..start.len()).try_for_each(|node| {
            let own = (&start[node] + &slopes[node], &slopes[node]);
            let offer = |edge: &Edge| {
                let cause = &start[edge.to] + &(&slopes[edge.to] * (1 - edge.tokens));
                (&cause + &edge.weight, &slopes[edge.to])
            };
            let offers = || system.leaving(node).map(offer);
            let holds = offers().all(|offer| offer.0 <= own.0 && offer.1 <= own.1)
                && offers().any(|offer| offer == own);
            confirm(holds, || format!("node {} leaves it", node + 1))
        })
    }

    /// Confirms the least times of 0 or more that obey the reduced weights, and the greatest that are nowhere above the largest
    /// of those.
    pub fn schedule(
        &self,
        cycle_time: &BigRational,
        earliest: &[BigRational],
        latest: &[BigRational],
    ) -> Checked {
        confirm(
            [earliest.len(), latest.len()] == [self.node_count(); 2],
            || "a time is missing".into(),
        )?;
        let system = self.holding(earliest.iter().chain(latest).chain([cycle_time]));
        let end = earliest.iter().max().cloned().unwrap_or_default();
        let heads = Vec::from_iter(earliest.iter().map(|time| system.integer(time)));
        let tails = Vec::from_iter(latest.iter().map(|time| system.integer(&(&end - time))));
        let cycle_time = system.integer(cycle_time);
        confirm(system.are_longest(&heads, &cycle_time, true), || {
            "these are not the earliest times".into()
        })?;
        confirm(system.are_longest(&tails, &cycle_time, false), || {
            "these are not the latest times".into()
        })
    }

    /// Whether these are the longest walks to each node from any node. No walk is longer if no edge adds to one, and each is the
    /// length of a walk if edges that hold with equality lead to its node from a node at 0.
    fn are_longest(&self, walks: &[Int], cycle_time: &Int, is_forwards: bool) -> bool {
        let zero = Int::from(0);
        let mut is_reached = Vec::from_iter(walks.iter().map(|walk| *walk == zero));
        let mut pending = Vec::from_iter((0..walks.len()).filter(|&node| is_reached[node]));
        while let Some(node) = pending.pop() {
            for (next, weight) in self.steps(node, cycle_time, is_forwards) {
                let offer = &walks[node] + &weight;
                if offer > walks[next] {
                    return false;
                } else if offer == walks[next] && !std::mem::replace(&mut is_reached[next], true) {
                    pending.push(next);
                }
            }
        }
        !is_reached.contains(&false) && walks.iter().all(|walk| *walk >= zero)
    }

    /// Confirms the longest walk in reduced weights from a cause to an effect, where `None` is −∞. It raises a node whenever
    /// an edge allows it. If a cycle were positive that would never end, and the work would run out.
    pub fn latency(
        &self,
        cycle_time: &BigRational,
        [from, to]: [usize; 2],
        stated: Option<&BigRational>,
        effort: &Effort,
    ) -> Checked {
        confirm(from.max(to) < self.node_count(), || {
            "there is no such node".into()
        })?;
        let system = self.holding([cycle_time].into_iter());
        let (cycle_time, mut pending) = (system.integer(cycle_time), VecDeque::from([from]));
        let (mut walks, mut is_pending) = (
            vec![None; self.node_count()],
            vec![false; self.node_count()],
        );
        walks[from] = Some(Int::from(0));
        while let Some(node) = pending.pop_front() {
            is_pending[node] = false;
            effort.spend(system.entering[node].len() + 1, 30 * cycle_time.cost())?;
            for (next, weight) in system.steps(node, &cycle_time, true) {
                let offer = walks[node].as_ref().map(|walk| walk + &weight);
                if offer > walks[next] {
                    walks[next] = offer;
                    pending
                        .extend((!std::mem::replace(&mut is_pending[next], true)).then_some(next));
                }
            }
        }
        let derived = walks[to].as_ref().map(|walk| system.rational(walk));
        confirm(derived.as_ref() == stated, || {
            "the checker derives another longest walk".into()
        })
    }

    /// The effects of a node, or else its causes, each with the reduced weight of the edge.
    fn steps<'a>(
        &'a self,
        node: usize,
        cycle_time: &'a Int,
        is_forwards: bool,
    ) -> impl Iterator<Item = (usize, Int)> + 'a {
        let edges = if is_forwards {
            &self.entering[node]
        } else {
            &self.leaving[node]
        };
        edges.iter().map(move |&index| {
            let edge = &self.edges[index];
            (
                if is_forwards { edge.from } else { edge.to },
                &edge.weight - &(cycle_time * edge.tokens),
            )
        })
    }
}
