//! By how much the delay of an arc can grow before `rho` does.
//!
//! That is the least `rho·tokens − delay` of a cycle through the arc. Shifted by Howard's potential,
//! this cost is at least 0 on every arc and unchanged on every cycle, so Dijkstra's algorithm finds the
//! cheapest way back. Three facts spare most of the searches: arcs in series lie on the same cycles;
//! an arc on a cycle of cost 0 has no slack; and in a component of ratio λ every cycle costs at least
//! `rho − λ`, because it has a token.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::EventGraph;
use super::rate::{Part, Rates};
use crate::algebra::{Scalar, Width, with_width};
use crate::budget::Budget;
use crate::graph::{Components, Digraph};
use crate::{Number, Reason, Value};

/// The work of following one edge, with its share of the heap.
const EDGE_WORK: u64 = 20;

/// Says which slacks are wanted, and takes them.
trait Wanted {
    /// The slack of an arc is wanted only if it is below this.
    fn limit(&self, arc: usize) -> Number;
    fn record(&mut self, arc: usize, slack: &Number);
}

impl Wanted for Vec<Value> {
    fn limit(&self, _: usize) -> Number {
        Number::INF
    }

    fn record(&mut self, arc: usize, slack: &Number) {
        self[arc] = slack.clone().into();
    }
}

/// The slack of each arc, or no value where the budget has ended. O(N · E · log N) at worst.
pub(super) fn all(events: &EventGraph, rates: &Rates, budget: &mut Budget) -> Vec<Value> {
    let mut slacks = vec![Value::from(Number::INF); events.ends.len()];
    for &arc in rates.parts.iter().flat_map(|part| &part.arcs) {
        slacks[arc as usize] = Value::Absent(Reason::OverBudget);
    }
    search(events, rates, &mut slacks, budget);
    slacks.truncate(events.arc_count());
    slacks
}

/// The arcs of least slack so far. Of a dataflow graph's arcs between two actors, only one counts.
struct Least<'a> {
    events: &'a EventGraph,
    count: usize,
    bottleneck: HashSet<[usize; 2]>,
    /// By rising slack.
    found: Vec<(usize, Number)>,
}

impl Least<'_> {
    fn key(&self, arc: usize) -> [usize; 2] {
        let (to, from) = self.events.ends[arc];
        match self.events.actors() {
            Some(_) => [from, to].map(|event| self.events.actor_of(event as usize)),
            None => [arc, arc],
        }
    }
}

impl Wanted for Least<'_> {
    fn limit(&self, arc: usize) -> Number {
        let key = self.key(arc);
        if arc >= self.events.arc_count() || self.bottleneck.contains(&key) {
            return Number::NEG_INF;
        }
        let rival = self.found.iter().find(|(other, _)| self.key(*other) == key);
        let rival = rival.or(self.found.get(self.count - 1));
        rival.map_or(Number::INF, |(_, slack)| slack.clone())
    }

    fn record(&mut self, arc: usize, slack: &Number) {
        if *slack < self.limit(arc) {
            let mut found = std::mem::take(&mut self.found);
            found.retain(|(other, _)| self.key(*other) != self.key(arc));
            found.push((arc, slack.clone()));
            found.sort_by(|a, b| (&a.1, a.0).cmp(&(&b.1, b.0)));
            found.truncate(self.count);
            self.found = found;
        }
    }
}

/// Up to `count` ≥ 1 arcs of least finite slack outside the bottleneck, unless the budget ends.
pub(super) fn least(
    events: &EventGraph,
    rates: &Rates,
    count: usize,
    budget: &mut Budget,
) -> Option<Vec<(usize, Number)>> {
    let (bottleneck, found) = (HashSet::new(), Vec::new());
    let mut least = Least {
        events,
        count,
        bottleneck,
        found,
    };
    least.bottleneck = rates
        .bottleneck
        .arcs
        .iter()
        .map(|&arc| least.key(arc))
        .collect();
    search(events, rates, &mut least, budget).then_some(least.found)
}

/// Gives `wanted` each slack that is below its limit. Returns whether the budget was enough.
fn search(
    events: &EventGraph,
    rates: &Rates,
    wanted: &mut impl Wanted,
    budget: &mut Budget,
) -> bool {
    let rho = &rates.parts[0].certificate.mean;
    rates.parts.iter().all(|part| {
        let (delays, tokens) = (events.delays.select(&part.arcs), events.tokens.select(&part.arcs));
        let (ratio, potential) = (&part.certificate.mean, &part.certificate.potential);
        // Costs are counted in 1/`unit` of a scaled delay, which makes them integers.
        let unit = rho.denominator().lcm(&ratio.denominator());
        let factors = [rho.times(&unit), unit.clone(), unit.over(&ratio.denominator())];
        let terms = factors.iter().zip([&tokens, &delays, potential]);
        let bound = terms.fold(Number::ZERO, |sum, (factor, values)| {
            sum.plus(&factor.abs().max(Number::ONE).times(&values.magnitude().max(Number::ONE)))
        });
        let bound = bound.times(&(2 * part.graph.node_count() + 2).into());
        with_width!(Width::holding(&bound), T => {
            let [per_token, per_delay, per_potential] = factors.each_ref().map(T::from_number);
            let (delays, tokens, potential) = (delays.at_width::<T>(), tokens.at_width::<T>(), potential.at_width::<T>());
            let cost = |(edge, (tail, head)): (usize, (usize, usize))| {
                let shift = potential[tail].minus(&potential[head]).times(&per_potential);
                tokens[edge].times(&per_token).minus(&delays[edge].times(&per_delay)).plus(&shift)
            };
            let costs = Costs {
                part,
                costs: part.graph.edges().enumerate().map(cost).collect(),
                unit: unit.times(&events.scale),
                least: rho.minus(ratio).over(&events.scale),
                bound,
            };
            costs.search(wanted, budget)
        })
    })
}

/// The costs of the edges of one part.
struct Costs<'a, T> {
    part: &'a Part,
    costs: Vec<T>,
    /// The cost of a delay of 1.
    unit: Number,
    /// No slack in the part is below this.
    least: Number,
    /// Every path and cycle costs less.
    bound: Number,
}

impl<T: Scalar> Costs<'_, T> {
    fn search(&self, wanted: &mut impl Wanted, budget: &mut Budget) -> bool {
        let (graph, costs) = (&self.part.graph, &self.costs);
        let reversed = graph.reversed();
        let reversed_costs: Vec<T> = reversed
            .origins
            .iter()
            .map(|&edge| costs[edge as usize].clone())
            .collect();
        let critical = Components::of(&graph.filter_edges(|_, edge| costs[edge] == T::ZERO).graph);
        let root = graph.head(self.part.cycle[0] as usize);
        let is_in_series = |node: usize| {
            node != root
                && graph.out_edges(node).len() == 1
                && reversed.graph.out_edges(node).len() == 1
        };
        let series = |edge: usize| {
            let next = |&edge: &usize| {
                is_in_series(graph.head(edge)).then(|| graph.out_edges(graph.head(edge)).start)
            };
            std::iter::successors(Some(edge), next).map(|edge| self.part.arcs[edge] as usize)
        };
        let mut paths = Paths::new(graph.node_count(), T::from_number(&self.bound));

        // Nodes on cheap detours from the critical cycle go first, so that the limits fall early.
        let mut detours = vec![T::ZERO; graph.node_count()];
        for (graph, costs) in [(graph, costs), (&reversed.graph, &reversed_costs)] {
            paths.run(graph, costs, root, |node, cost| {
                detours[node] = detours[node].plus(cost);
                true
            });
        }
        let mut tails: Vec<usize> = (0..graph.node_count())
            .filter(|&node| !is_in_series(node))
            .collect();
        tails.sort_by_key(|&node| &detours[node]);

        for tail in tails {
            // The edges whose slack may be wanted, each with the cost that the way back must stay below.
            let mut open = Vec::new();
            for edge in graph.out_edges(tail) {
                let limit = series(edge)
                    .map(|arc| wanted.limit(arc))
                    .fold(Number::NEG_INF, Number::max);
                if costs[edge] == T::ZERO
                    && critical.containing(tail) == critical.containing(graph.head(edge))
                {
                    series(edge).for_each(|arc| wanted.record(arc, &Number::ZERO));
                } else if limit > self.least {
                    let limit =
                        T::from_number(&limit.times(&self.unit).ceil().min(self.bound.clone()));
                    open.push((edge, limit.minus(&costs[edge])));
                }
            }
            let Some(radius) = open.iter().map(|(_, radius)| radius).max() else {
                continue;
            };
            let mut missing = open.len();
            let work = paths.run(&reversed.graph, &reversed_costs, tail, |node, cost| {
                // The edges of one tail are sorted by their heads.
                let first = open.partition_point(|(edge, _)| graph.head(*edge) < node);
                for (edge, _) in open[first..]
                    .iter()
                    .take_while(|(edge, _)| graph.head(*edge) == node)
                {
                    let slack = cost.plus(&costs[*edge]).to_number().over(&self.unit);
                    series(*edge).for_each(|arc| wanted.record(arc, &slack));
                    missing -= 1;
                }
                missing > 0 && cost < radius
            });
            if !budget.afford(work * EDGE_WORK * Width::cost(&self.bound)) {
                return false;
            }
        }
        true
    }
}

/// Dijkstra's algorithm for many short searches, each of which costs only what it visits.
struct Paths<T> {
    costs: Vec<T>,
    /// The cost of a node that is not reached.
    unreached: T,
}

impl<T: Scalar> Paths<T> {
    fn new(nodes: usize, unreached: T) -> Paths<T> {
        Paths {
            costs: vec![unreached.clone(); nodes],
            unreached,
        }
    }

    /// Calls `visit` with the nodes by rising cost from `source`, until it says no. Returns the
    /// number of edges that it followed.
    fn run(
        &mut self,
        graph: &Digraph,
        costs: &[T],
        source: usize,
        mut visit: impl FnMut(usize, &T) -> bool,
    ) -> u64 {
        let (mut reached, mut work) = (vec![source], 0);
        let mut heap = BinaryHeap::from([(Reverse(T::ZERO), source)]);
        self.costs[source] = T::ZERO;
        while let Some((Reverse(cost), node)) = heap.pop() {
            if cost > self.costs[node] {
                continue;
            }
            if !visit(node, &cost) {
                break;
            }
            for edge in graph.out_edges(node) {
                let (offer, head) = (cost.plus(&costs[edge]), graph.head(edge));
                if offer < self.costs[head] {
                    self.costs[head] = offer.clone();
                    heap.push((Reverse(offer), head));
                    reached.push(head);
                }
                work += 1;
            }
        }
        reached
            .into_iter()
            .for_each(|node| self.costs[node] = self.unreached.clone());
        work
    }
}
