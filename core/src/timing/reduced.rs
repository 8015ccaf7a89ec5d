//! Longest walks in reduced delays, delay − C · tokens: schedules, latencies and the steady start.
//!
//! If C is at least the ratio of every cycle, no cycle is positive, and the longest walks exist.
//! Howard's method leaves a potential on each strongly connected component. Raised from one component
//! to the next, these give a p with p_to ≥ p_from + reduced delay on every arc. What an arc lacks to
//! equality is a cost of 0 or more, so Dijkstra's algorithm finds the longest walks.

use super::EventGraph;
use super::rate::Rates;
use super::waits::Waits;
use crate::Number;
use crate::algebra::{Scalar, Width, with_width};
use crate::graph::{Digraph, Dijkstra};

/// Times s such that event i can run at s_i + k · `cycle_time` in every round k.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodicSchedule {
    /// The time from one round to the next.
    pub cycle_time: Number,
    /// The least such s with no entry below 0.
    pub earliest: Vec<Number>,
    /// The greatest such s with no entry above the largest earliest one.
    pub latest: Vec<Number>,
}

/// A graph without a deadlock, and its rates.
#[derive(Clone, Copy)]
pub(super) struct Solved<'a> {
    pub(super) events: &'a EventGraph,
    pub(super) waits: &'a Waits,
    pub(super) rates: &'a Rates,
}

impl Solved<'_> {
    /// For a `cycle_time` of at least `rho`.
    pub(super) fn schedule(self, cycle_time: &Number) -> PeriodicSchedule {
        let paces = [self.pace(cycle_time)];
        with_width!(self.width(&paces), T => {
            let reduced = Reduced::<T>::new(self, &paces, |_| 0);
            let (earliest, tails) = (reduced.longest_to_each(), reduced.longest_from_each());
            let end = earliest.iter().max().expect("a graph has an event");
            let time = |time: &T| time.to_number().over(&paces[0].unit);
            PeriodicSchedule {
                cycle_time: cycle_time.clone(),
                latest: tails.iter().map(|tail| time(&end.minus(tail))).collect(),
                earliest: earliest.iter().map(time).collect(),
            }
        })
    }

    /// The longest walk, or −∞, for a `cycle_time` of at least `rho`.
    pub(super) fn latency(self, from: usize, to: usize, cycle_time: &Number) -> Number {
        let paces = [self.pace(cycle_time)];
        with_width!(self.width(&paces), T => {
            let walks = Reduced::<T>::new(self, &paces, |_| 0).longest_from([from]);
            walks[to].to_number().over(&paces[0].unit)
        })
    }

    /// An s with least entry 0 such that x(k) = s + k · `cycle_time` obeys the recurrence for k ≥ 0.
    pub(super) fn steady_start(self) -> Vec<Number> {
        let Solved {
            events,
            waits,
            rates,
        } = self;
        // Events of one cycle time form a class. Arcs never lead to a class of a shorter cycle time.
        let cycle_times = rates.cycle_time(events, waits);
        let mut distinct: Vec<&Number> = cycle_times.iter().collect();
        distinct.sort_unstable();
        distinct.dedup();
        let class = |time| distinct.partition_point(|&other| other < time);
        let classes: Vec<usize> = cycle_times.iter().map(class).collect();
        let paces: Vec<Pace> = distinct.iter().map(|time| self.pace(time)).collect();

        // Within a class, the longest walks from its critical cycles are an eigenvector: each event
        // has an arc that it waits for exactly, and so has each event of those cycles.
        let roots = rates.parts.iter().filter_map(|part| {
            let arc = part.arcs[part.cycle[0] as usize];
            let root = events.ends[arc as usize].0 as usize;
            (part.certificate.mean.over(&events.scale) == cycle_times[root]).then_some(root)
        });
        let mut start: Vec<Number> = with_width!(self.width(&paces), T => {
            let walks = Reduced::<T>::new(self, &paces, |event| classes[event]).longest_from(roots);
            let time = |(walk, &class): (&T, &usize)| walk.to_number().over(&paces[class].unit);
            walks.iter().zip(&classes).map(time).collect()
        });

        // Each class is moved as a whole, to the first time at which none of it is before 0 or ahead
        // of a cause in round 0. Causes in other classes have shorter cycle times, so they stay ahead.
        let mut order: Vec<usize> = (0..start.len()).collect();
        order.sort_by_key(|&event| classes[event]);
        for members in order.chunk_by(|&a, &b| classes[a] == classes[b]) {
            let ready = |(cause, arc): (usize, usize)| {
                let rounds = cycle_times[cause].times(&events.token_count(arc).into());
                start[cause].minus(&rounds).plus(&events.delay(arc))
            };
            let lack = |&event: &usize| {
                let outside = waits
                    .causes(event)
                    .filter(|&(cause, _)| classes[cause] != classes[event]);
                outside
                    .map(ready)
                    .fold(Number::ZERO, Number::max)
                    .minus(&start[event])
            };
            let shift = members.iter().map(lack).fold(Number::NEG_INF, Number::max);
            members
                .iter()
                .for_each(|&event| start[event] = start[event].plus(&shift));
        }
        start
    }

    fn pace(self, cycle_time: &Number) -> Pace {
        let scaled = cycle_time.times(&self.events.scale);
        let per_delay = scaled.denominator();
        Pace {
            per_token: scaled.times(&per_delay),
            unit: per_delay.times(&self.events.scale),
            per_delay,
        }
    }

    /// Holds every potential, and the cost and the length of every path, at each of these paces.
    fn width(self, paces: &[Pace]) -> Width {
        let largest =
            |term: fn(&Pace) -> Number| paces.iter().map(term).fold(Number::ONE, Number::max);
        let (per_delay, per_token) = (
            largest(|pace| pace.per_delay.clone()),
            largest(|pace| pace.per_token.abs()),
        );
        let [delay, tokens] =
            [&self.events.delays, &self.events.tokens].map(|all| all.magnitude().max(Number::ONE));
        let arc = delay.times(&per_delay).plus(&tokens.times(&per_token));
        let potentials = self.rates.parts.iter().fold(Number::ZERO, |sum, part| {
            let certificate = &part.certificate;
            sum.plus(&certificate.potential.magnitude())
                .plus(&certificate.mean.denominator())
        });
        let paths = arc.times(&self.events.event_count().into());
        Width::holding(&paths.plus(&potentials.times(&per_delay)).times(&8.into()))
    }
}

/// A cycle time, in a unit that makes the reduced delays integers: `per_delay` · scaled delay −
/// `per_token` · tokens.
struct Pace {
    per_delay: Number,
    per_token: Number,
    /// So many make a time of 1.
    unit: Number,
}

/// The reduced delays of a graph, and a potential that no arc exceeds.
struct Reduced<'a, T> {
    /// From effects to causes.
    graph: &'a Digraph,
    /// For each edge; −∞ between events of different paces.
    delays: Vec<T>,
    potential: Vec<T>,
}

impl<'a, T: Scalar> Reduced<'a, T> {
    /// O(N + E). No event's pace is below its own cycle time, and those of one component are the same.
    fn new(solved: Solved<'a>, paces: &[Pace], pace_of: impl Fn(usize) -> usize) -> Self {
        let Solved {
            events,
            waits,
            rates,
        } = solved;
        let (graph, components) = (&waits.graph, &rates.components);
        let factors = |pace: &Pace| [&pace.per_delay, &pace.per_token].map(T::from_number);
        let factors: Vec<[T; 2]> = paces.iter().map(factors).collect();
        let (delays, tokens) = (events.delays.at_width::<T>(), events.tokens.at_width::<T>());
        let reduced = |((effect, cause), &arc): ((usize, usize), &u32)| {
            let ([per_delay, per_token], arc) = (&factors[pace_of(effect)], arc as usize);
            match pace_of(effect) == pace_of(cause) {
                true => delays[arc]
                    .times(per_delay)
                    .minus(&tokens[arc].times(per_token)),
                false => T::BOTTOM,
            }
        };
        let delays: Vec<T> = graph.edges().zip(&waits.arcs).map(reduced).collect();

        // A potential for a component's own ratio serves for any longer cycle time. Rounded down to
        // the new unit it still does, as the reduced delays are integers.
        let mut potential = vec![T::ZERO; graph.node_count()];
        for part in &rates.parts {
            let members = components.members(part.id);
            let [per_delay, _] = &factors[pace_of(members[0] as usize)];
            let old_unit = T::from_number(&part.certificate.mean.denominator());
            for (&event, value) in members
                .iter()
                .zip(part.certificate.potential.at_width::<T>().iter())
            {
                potential[event as usize] = value.times(per_delay).over(&old_unit);
            }
        }
        // Causes have lower numbers than effects, so each component is raised above all that precede it.
        for id in 1..components.count() {
            let members = components.members(id).iter().map(|&event| event as usize);
            let mut rise = T::ZERO;
            for event in members.clone() {
                for edge in graph
                    .out_edges(event)
                    .filter(|&edge| delays[edge].is_finite())
                {
                    let ready = potential[graph.head(edge)].plus(&delays[edge]);
                    rise = rise.max(ready.minus(&potential[event]));
                }
            }
            members.for_each(|event| potential[event] = potential[event].plus(&rise));
        }
        Reduced {
            graph,
            delays,
            potential,
        }
    }

    /// For each event, the longest walk to it from one of the `sources`, or −∞.
    fn longest_from(&self, sources: impl IntoIterator<Item = usize>) -> Vec<T> {
        let mut lengths = vec![T::BOTTOM; self.potential.len()];
        sources
            .into_iter()
            .for_each(|source| lengths[source] = T::ZERO);
        self.forwards(lengths)
    }

    /// For each event, the longest walk that ends there.
    fn longest_to_each(&self) -> Vec<T> {
        self.forwards(vec![T::ZERO; self.potential.len()])
    }

    /// For each event, the longest walk that starts there. Against the arcs, the potential is negated.
    fn longest_from_each(&self) -> Vec<T> {
        let potential: Vec<T> = self
            .potential
            .iter()
            .map(|value| T::ZERO.minus(value))
            .collect();
        extend(
            self.graph,
            &self.delays,
            &potential,
            vec![T::ZERO; potential.len()],
        )
    }

    fn forwards(&self, lengths: Vec<T>) -> Vec<T> {
        let reversed = self.graph.reversed();
        let delay = |&edge: &u32| self.delays[edge as usize].clone();
        let delays: Vec<T> = reversed.origins.iter().map(delay).collect();
        extend(&reversed.graph, &delays, &self.potential, lengths)
    }
}

/// Extends walks of these `lengths` along the edges, as far as that makes any longer. No edge weighs
/// more than the `potential` rises along it. O(E · log N).
fn extend<T: Scalar>(
    graph: &Digraph,
    weights: &[T],
    potential: &[T],
    mut lengths: Vec<T>,
) -> Vec<T> {
    let count = graph.node_count();
    let mut search = Dijkstra::new(count);
    // A node is pending while its walk is longer than when its edges were last scanned.
    let (mut is_pending, mut pending) = (vec![true; count], count);
    // One plain pass does for the nodes whose own walk stays the longest, which then need no queue.
    let mut first_pass = 0..count;
    while pending > 0 {
        let (node, is_final) = match first_pass.next() {
            Some(node) => (node, false),
            None => (search.settle().expect("a pending node is queued").0, true),
        };
        if !std::mem::take(&mut is_pending[node]) {
            continue;
        }
        pending -= 1;
        for edge in graph.out_edges(node) {
            let (head, length) = (
                graph.head(edge),
                lengths[node].plus(&weights[edge]).settled(),
            );
            if length <= lengths[head] {
                continue;
            }
            // Along an edge that costs nothing, as on a critical cycle, the head is next in any case.
            let cost = potential[head].minus(&length);
            match is_final && potential[node].plus(&weights[edge]) == potential[head] {
                true => search.offer_last(head, cost),
                false => _ = search.offer(head, cost),
            }
            pending += usize::from(!std::mem::replace(&mut is_pending[head], true));
            lengths[head] = length;
        }
    }
    lengths
}
