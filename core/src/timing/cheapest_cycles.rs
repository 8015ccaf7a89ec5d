//! For each edge of a strongly connected component, the least `rho·tokens − delay` of a cycle through it.
//!
//! Shifted by Howard's potential, this cost is at least 0 on every edge and unchanged on every cycle, so
//! Dijkstra's algorithm applies. It is used in two ways. One search from the tail of an edge finds the
//! cheapest way back, and ends early if that is short. Two full searches, to and from a *pivot*, find for
//! all edges at once the cheapest cycle through the pivot, which can then be deleted. The first suits a
//! circuit, whose cycles are short; the second a dataflow graph, whose cycles are long but all pass a few
//! firings. The two take turns with equal work, so that neither can cost much more than the better one.
//! Where only cycles below a limit are sought, the pivot lies on the slowest cycle that is left, and the
//! search ends once that is fast enough: a flow shop then needs about one pivot for each busy machine.

use super::EventGraph;
use super::rate::Part;
use crate::Number;
use crate::algebra::{Scalar, Width, with_width};
use crate::budget::Budget;
use crate::graph::{Components, Derived, Dijkstra};
use crate::spectral::critical_cycle;

/// The work of following one edge, with its share of the heap.
const EDGE_WORK: u64 = 20;
/// A pivot costs as much as following each edge this often: two searches, and new components.
const PIVOT_PASSES: u64 = 3;

/// Says of an arc whether its slack is wanted.
pub(super) type Wanted<'a> = &'a dyn Fn(usize) -> bool;

/// The cheapest cycles that are known in one component. Their costs bound the slacks from above.
pub(super) trait CheapestCycles {
    /// Makes the bound of each wanted arc exact if its slack is below `ceiling`, which falls with the
    /// least bound, but not below `floor`. Returns the arcs for which the budget was not enough. The
    /// wanted arcs must only get fewer from call to call.
    fn search(
        &mut self,
        floor: &Number,
        ceiling: &mut Number,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Vec<usize>;
    /// The least bound of a wanted arc, or +∞.
    fn least(&self, wanted: Wanted<'_>) -> Number;
    /// Calls `found` with each wanted arc whose bound is at most `limit`, and that bound.
    fn up_to(&self, limit: &Number, wanted: Wanted<'_>, found: &mut dyn FnMut(usize, Number));
    /// The arcs of a cheapest cycle through `arc`, from effect to cause, if that lies in this component.
    fn through(&self, arc: usize) -> Option<Vec<u32>>;
}

/// Starts with the cycles that touch the component's own bottleneck. `rho` is of the scaled delays.
/// O(E log N).
pub(super) fn of<'a>(
    events: &'a EventGraph,
    part: &'a Part,
    rho: &Number,
) -> Box<dyn CheapestCycles + 'a> {
    let (delays, tokens) = (
        events.delays.select(&part.arcs),
        events.tokens.select(&part.arcs),
    );
    let (ratio, potential) = (&part.certificate.mean, &part.certificate.potential);
    // Costs are counted in 1/`unit` of a scaled delay, which makes them integers.
    let unit = rho.denominator().lcm(&ratio.denominator());
    let factors = [
        rho.times(&unit),
        unit.clone(),
        unit.over(&ratio.denominator()),
    ];
    let terms = factors.iter().zip([&tokens, &delays, potential]);
    let bound = terms.fold(Number::ZERO, |sum, (factor, values)| {
        let factor = factor.abs().max(Number::ONE);
        sum.plus(&factor.times(&values.magnitude().max(Number::ONE)))
    });
    let bound = bound.times(&(2 * part.graph.node_count() + 2).into());
    with_width!(Width::holding(&bound), T => {
        let [per_token, per_delay, per_potential] = factors.each_ref().map(T::from_number);
        let (delays, tokens) = (delays.at_width::<T>(), tokens.at_width::<T>());
        let potential = potential.at_width::<T>();
        let cost = |(edge, (tail, head)): (usize, (usize, usize))| {
            let shift = potential[tail].minus(&potential[head]).times(&per_potential);
            tokens[edge].times(&per_token).minus(&delays[edge].times(&per_delay)).plus(&shift)
        };
        let mut cycles = Cycles {
            events,
            part,
            costs: part.graph.edges().enumerate().map(cost).collect(),
            best: vec![T::from_number(&bound); part.arcs.len()],
            // Every cycle has a token, and so costs at least `rho` less the component's ratio.
            exact: T::from_number(&rho.minus(ratio).times(&unit)),
            is_exhausted: vec![false; part.graph.node_count()],
            rho: rho.clone(),
            unit: unit.times(&events.scale),
            bound,
        };
        cycles.start();
        Box::new(cycles)
    })
}

struct Cycles<'a, T> {
    events: &'a EventGraph,
    part: &'a Part,
    costs: Vec<T>,
    /// For each edge, the cost of the cheapest closed walk through it that is known.
    best: Vec<T>,
    /// No wanted edge lies on an unknown cheaper cycle that costs less than this.
    exact: T,
    /// For each node, whether all cycles through it are known.
    is_exhausted: Vec<bool>,
    /// Of the scaled delays.
    rho: Number,
    /// The cost of a delay of 1.
    unit: Number,
    /// Every path, and every pair of paths with an edge between them, costs less.
    bound: Number,
}

/// A strongly connected subgraph, and the same reversed. The origins of both are edges of the part.
struct Piece([Derived; 2]);

impl Piece {
    fn new(forward: Derived) -> Piece {
        let backward = within(&forward, forward.graph.reversed());
        Piece([forward, backward])
    }
}

/// A graph made from `outer`, with the origins that its edges have there.
fn within(outer: &Derived, mut inner: Derived) -> Derived {
    for edge in &mut inner.origins {
        *edge = outer.origins[*edge as usize];
    }
    inner
}

/// The strong components that have a cycle.
fn components(kept: &Derived) -> Vec<Derived> {
    let components = Components::of(&kept.graph);
    let extract = |id| within(kept, components.extract(&kept.graph, id));
    components
        .cyclic(&kept.graph)
        .into_iter()
        .map(extract)
        .collect()
}

impl<T: Scalar> Cycles<'_, T> {
    fn start(&mut self) {
        let graph = &self.part.graph;
        self.exhaust(graph.head(self.part.cycle[0] as usize));
        // There may be more bottlenecks, and no search is needed to find them.
        for critical in components(&graph.filter_edges(|_, edge| self.costs[edge] == T::ZERO)) {
            for edge in critical.origins {
                self.best[edge as usize] = T::ZERO;
            }
        }
    }

    /// The edges that cost less than `limit`, and can lie on a cycle that is not yet known.
    fn unexplored(&self, limit: &T) -> Derived {
        let is_left =
            |tail: usize, edge: usize| !self.is_exhausted[tail] && self.costs[edge] < *limit;
        self.part.graph.filter_edges(is_left)
    }

    /// Learns of all cycles through `node`, so that no later search needs to pass it.
    fn exhaust(&mut self, node: usize) {
        let bound = T::from_number(&self.bound);
        self.pivot(&Piece::new(self.unexplored(&bound)), node, &bound);
        self.is_exhausted[node] = true;
    }

    /// Settles the nodes that `source` reaches for less than `radius`, the nearest first, until `visit`
    /// says no. Returns the number of edges that it followed.
    fn explore(
        &self,
        Derived { graph, origins }: &Derived,
        paths: &mut Dijkstra<T>,
        (source, radius): (usize, &T),
        mut visit: impl FnMut(usize, &T) -> bool,
    ) -> u64 {
        let mut work = 0;
        paths.offer(source, T::ZERO);
        while let Some((node, cost)) = paths.settle() {
            if !visit(node, &cost) {
                break;
            }
            for edge in graph.out_edges(node) {
                let offer = cost.plus(&self.costs[origins[edge] as usize]);
                if offer < *radius {
                    paths.offer(graph.head(edge), offer);
                }
                work += 1;
            }
        }
        work
    }

    /// Learns of all cycles through `node` that cost less than `limit`.
    fn pivot(&mut self, Piece(graphs): &Piece, node: usize, limit: &T) {
        let [from, to] = graphs.each_ref().map(|graph| {
            let mut paths = Dijkstra::new(graph.graph.node_count());
            self.explore(graph, &mut paths, (node, limit), |_, _| true);
            paths
        });
        for ((tail, head), &edge) in graphs[0].graph.edges().zip(&graphs[0].origins) {
            if let (Some(there), Some(back)) = (from.cost(tail), to.cost(head)) {
                let cost = there.plus(&self.costs[edge as usize]).plus(back);
                self.lower(edge as usize, cost);
            }
        }
    }

    fn lower(&mut self, edge: usize, cost: T) {
        if cost < self.best[edge] {
            self.best[edge] = cost;
        }
    }

    /// Searches the way back for the `open` edges of a piece, tail by tail, and closes them. Stops when
    /// it has followed more edges than `allowance`.
    fn ways_back(&mut self, piece: &Piece, open: &mut [bool], limit: &T, allowance: u64) {
        let Piece([Derived { graph, origins }, backward]) = piece;
        // Edges in series lie on the same cycles, so one search serves them all.
        let is_in_series = |node: usize| {
            node > 0
                && graph.out_edges(node).len() == 1
                && backward.graph.out_edges(node).len() == 1
        };
        let series = |edge: usize| {
            let next = |&edge: &usize| {
                is_in_series(graph.head(edge)).then(|| graph.out_edges(graph.head(edge)).start)
            };
            std::iter::successors(Some(edge), next).map(|edge| origins[edge] as usize)
        };
        let (mut paths, mut work) = (Dijkstra::new(graph.node_count()), 0);
        for tail in (0..graph.node_count()).filter(|&node| !is_in_series(node)) {
            // Only a way back that beats the known cycle and the limit is of use.
            let (mut heads, mut radius) = (Vec::new(), T::ZERO);
            for edge in graph.out_edges(tail) {
                let known = series(edge).filter(|&edge| std::mem::take(&mut open[edge]));
                if let Some(known) = known.map(|edge| &self.best[edge]).max() {
                    radius =
                        radius.max(known.min(limit).minus(&self.costs[origins[edge] as usize]));
                    heads.push((graph.head(edge), edge));
                }
            }
            if heads.is_empty() {
                continue;
            }
            // The edges of one tail are sorted by their heads.
            let mut missing = heads.len();
            work += 1 + self.explore(backward, &mut paths, (tail, &radius), |node, _| {
                let first = heads.partition_point(|&(head, _)| head < node);
                missing -= heads[first..].partition_point(|&(head, _)| head == node);
                missing > 0
            });
            for (head, edge) in heads {
                if let Some(back) = paths.cost(head) {
                    let cost = back.plus(&self.costs[origins[edge] as usize]);
                    series(edge).for_each(|edge| self.lower(edge, cost.clone()));
                }
            }
            paths.clear();
            if work > allowance {
                break;
            }
        }
    }

    /// The edge whose head is the next pivot, or `None` if no cycle of the piece costs less than `limit`.
    fn next_pivot(&self, Piece([forward, backward]): &Piece, limit: &T) -> Option<usize> {
        let Derived { graph, origins } = forward;
        let arcs = Vec::from_iter(origins.iter().map(|&edge| self.part.arcs[edge as usize]));
        let tokens = self.events.tokens.select(&arcs);
        let mut edges = Vec::from_iter(0..arcs.len() as u32);
        if limit.to_number() < self.bound {
            let slowest;
            let delays = self.events.delays.select(&arcs);
            (slowest, edges) =
                critical_cycle(graph, &delays, Some(&tokens), &mut Budget::new(u64::MAX));
            // Every cycle has a token, and so costs at least `rho` less the ratio of the slowest.
            let least = self.rho.minus(&slowest.mean).over(&self.events.scale);
            if least.times(&self.unit) >= limit.to_number() {
                return None;
            }
        }
        // The edges with tokens meet all cycles, so the pivot is the busiest node that one of them enters.
        let marked = edges
            .into_iter()
            .filter(|&edge| !tokens.is_zero(edge as usize));
        let degrees =
            |node: usize| graph.out_edges(node).len() * backward.graph.out_edges(node).len();
        marked
            .map(|edge| edge as usize)
            .max_by_key(|&edge| degrees(graph.head(edge)))
    }

    /// The edges of the wanted arcs.
    fn edges<'s>(&'s self, wanted: Wanted<'s>) -> impl Iterator<Item = usize> + 's {
        (0..self.costs.len()).filter(move |&edge| wanted(self.part.arcs[edge] as usize))
    }

    /// A number of units that need not be in range, as the nearest one that is.
    fn in_range(&self, units: Number) -> T {
        T::from_number(&units.min(self.bound.clone()))
    }
}

impl<T: Scalar> CheapestCycles for Cycles<'_, T> {
    fn search(
        &mut self,
        floor: &Number,
        ceiling: &mut Number,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Vec<usize> {
        let mut limit = self.in_range(ceiling.times(&self.unit).ceil());
        if limit <= self.exact {
            return Vec::new();
        }
        let mut open = vec![false; self.costs.len()];
        for edge in self.edges(wanted) {
            open[edge] = self.best[edge] > self.exact && self.best[edge] > self.costs[edge];
        }
        // No edge of a cycle costs more than the cycle.
        let mut pieces = components(&self.unexplored(&limit));
        let mut unknown = Vec::new();
        while let Some(piece) = pieces.pop() {
            let is_open = |piece: &Derived, open: &[bool]| {
                piece.origins.iter().any(|&edge| open[edge as usize])
            };
            if !is_open(&piece, &open) {
                continue;
            }
            // The work of both methods is paid ahead; the last way back can pass its share by one search.
            let share = PIVOT_PASSES * piece.graph.size();
            if !budget.afford(2 * share * EDGE_WORK * Width::cost(&self.bound)) {
                let edges = piece.origins.iter().map(|&edge| edge as usize);
                unknown.extend(edges.filter(|&edge| open[edge]));
                continue;
            }
            let piece = Piece::new(piece);
            self.ways_back(&piece, &mut open, &limit, share);
            let forward = &piece.0[0];
            let edge = is_open(forward, &open).then(|| self.next_pivot(&piece, &limit));
            let Some(edge) = edge.flatten() else {
                continue;
            };
            let node = forward.graph.head(edge);
            if 4 * forward.graph.size() < self.part.graph.size() {
                self.pivot(&piece, node, &limit);
            } else {
                // For a large piece it costs little more to serve all later searches too.
                self.exhaust(self.part.graph.head(forward.origins[edge] as usize));
                *ceiling = self.least(wanted).clamp(floor.clone(), ceiling.clone());
                limit = self.in_range(ceiling.times(&self.unit).ceil());
            }
            let rest = forward.graph.filter_edges(|tail, _| tail != node);
            pieces.extend(components(&within(forward, rest)));
        }
        if unknown.is_empty() {
            self.exact = limit;
        }
        let arc = |edge: usize| self.part.arcs[edge] as usize;
        unknown.into_iter().map(arc).collect()
    }

    fn least(&self, wanted: Wanted<'_>) -> Number {
        let least = self.edges(wanted).map(|edge| &self.best[edge]).min();
        least.map_or(Number::INF, |cost| cost.to_number().over(&self.unit))
    }

    fn up_to(&self, limit: &Number, wanted: Wanted<'_>, found: &mut dyn FnMut(usize, Number)) {
        let limit = self.in_range(limit.times(&self.unit).floor());
        for edge in self.edges(wanted).filter(|&edge| self.best[edge] <= limit) {
            let slack = self.best[edge].to_number().over(&self.unit);
            found(self.part.arcs[edge] as usize, slack);
        }
    }

    fn through(&self, arc: usize) -> Option<Vec<u32>> {
        let Part { graph, arcs, .. } = self.part;
        let edge = arcs.iter().position(|&other| other as usize == arc)?;
        let (tail, head) = graph.edges().nth(edge)?;
        // The cheapest way from the head back to the tail, as the last step into each node.
        let (mut paths, mut steps) = (
            Dijkstra::new(graph.node_count()),
            vec![(0, 0); graph.node_count()],
        );
        paths.offer(head, self.costs[edge].clone());
        while let Some((node, cost)) = paths.settle().filter(|(node, _)| *node != tail) {
            for step in graph.out_edges(node) {
                let offer = cost.plus(&self.costs[step]);
                if offer <= self.best[edge] && paths.offer(graph.head(step), offer) {
                    steps[graph.head(step)] = (node, arcs[step]);
                }
            }
        }
        let (mut cycle, mut node) = (vec![arcs[edge]], tail);
        while node != head {
            cycle.push(steps[node].1);
            node = steps[node].0;
        }
        cycle.reverse();
        Some(cycle)
    }
}
