//! An orbit as a maximum of periodic lines, best mean first.
//!
//! x_i(n) is the weight of a heaviest walk from i whose tokens, its *length*, add up to n. Take the
//! walks that pass a stratum and no earlier one. No cycle open to them beats the stratum's mean, and
//! at its components of cyclicity d they can be lengthened by any large multiple of d at exactly
//! that mean. So Dijkstra's algorithm on (node, length mod d) gives a [`Term`]: for each residue, a
//! line that bounds these walks at every length and that they attain from some length on. The walks
//! that no term covers yet lie below one more line, the *envelope*. An [`Inquiry`] reads the terms
//! as they come, and says which nodes still need more. Nothing else is kept.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::network::{Inputs, TimedGraph, memory_cost};
use super::peeling::{Critical, Peeling, Rate};
use super::rows::{LABEL_WORK, extend, settle};
use crate::algebra::{Number, Scalar, Width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::{Digraph, NONE};
use crate::spectral::Label;

/// A line is evaluated in machine integers at times up to this, and down to its negative.
pub(super) const LATEST: u64 = 1 << 32;

/// Why a computation did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// Its integers are too narrow.
    Overflow,
    /// It needs more work or memory than it may have.
    Budget,
}

/// Fails unless `T` holds integers up to `bound`.
pub(super) fn fits<T: Scalar>(bound: &Number) -> Result<(), Stop> {
    if Width::holding(bound) > T::WIDTH {
        return Err(Stop::Overflow);
    }
    Ok(())
}

/// Evaluates an expression at ever wider integers, for as long as it gives [`Stop::Overflow`].
macro_rules! widening {
    ($name:ident => $body:expr) => {
        widening!($name => $body; i64, i128, $crate::algebra::Wide)
    };
    ($name:ident => $body:expr; $($type:ty),*) => {{
        let mut result = Err($crate::dynamics::terms::Stop::Overflow);
        $(if matches!(result, Err($crate::dynamics::terms::Stop::Overflow)) {
            type $name = $type;
            result = $body;
        })*
        result.ok()
    }};
}
pub(super) use widening;

/// A time of any size, as a multiple of `modulus` and a residue.
pub(super) fn split(time: &Number, modulus: usize) -> (Number, usize) {
    let multiple = time.over(&modulus.into()).floor().times(&modulus.into());
    let residue = time.minus(&multiple).as_count().unwrap_or(0);
    (multiple, residue as usize)
}

/// The walks through the critical components of one cyclicity in one stratum.
pub(super) struct Term<'a, T> {
    pub(super) rate: &'a Rate<T>,
    pub(super) components: &'a [Critical],
    penalty: u64,
}

impl<T: Scalar> Term<'_, T> {
    /// Whether a walk of this length is known to attain the line of a label in its residue. None that
    /// is shorter than the label's does.
    pub(super) fn attains(&self, label: &Label<T>, length: u64) -> bool {
        length == label.length.0 || length >= label.length.0 + self.penalty
    }

    /// The last length at which the line of a label may not be attained, or 0.
    pub(super) fn last_gap(&self, label: &Label<T>) -> u64 {
        (label.length.0 + self.penalty).saturating_sub(self.components[0].cyclicity as u64)
    }
}

/// A question about some nodes of an orbit. Gains are Q·weight − P·length, for the rate P/Q.
pub(super) trait Inquiry<T> {
    /// Takes the best gain of a term's walks from `node`, for each residue of their length.
    fn read(&mut self, node: usize, term: &Term<'_, T>, row: &[Label<T>], budget: &mut Budget);

    /// Takes the rows of a term at its own nodes, and says whether it can be left out at all nodes.
    fn can_skip(&mut self, _: &Term<'_, T>, _: &Rows<T>) -> bool {
        false
    }

    /// Takes a bound on the gain of all walks from `node` that no term has covered, and says whether
    /// that makes the later terms needless there. It must if the bound is −∞.
    fn is_answered(&mut self, node: usize, rate: &Rate<T>, gain: &T, budget: &Budget) -> bool;

    /// Takes the length of the longest walk from `node` that touches no cycle, and the weight of the
    /// heaviest such. No others are left.
    fn finish(&mut self, node: usize, longest: Option<(u64, T)>);
}

/// The rows of some nodes.
pub(super) type Rows<T> = [(u32, Vec<Label<T>>)];

/// Computes terms and envelopes on what is left of a graph.
pub(super) struct Expansion<'a, T: Scalar> {
    whole: &'a TimedGraph,
    reversed: Digraph,
    weights: Cow<'a, [T]>,
    pub(super) inputs: Inputs<T>,
    peeling: Peeling,
    /// The row of each node in the table that is being filled, or [`NONE`].
    rows: Vec<u32>,
    memory_cost: u64,
    /// Bounds on the weights and inputs, on the tokens of an edge, and on the gains and the
    /// denominators so far.
    magnitude: Number,
    most_tokens: Number,
    gains: Number,
    denominators: Number,
}

impl<'a, T: Scalar> Expansion<'a, T> {
    /// No input is larger than `magnitude`, or later than the most tokens of an edge.
    pub(super) fn new(
        whole: &'a TimedGraph,
        peeling: &Peeling,
        magnitude: &Number,
        inputs: impl FnOnce() -> Inputs<T>,
    ) -> Result<Expansion<'a, T>, Stop> {
        let nodes = whole.graph.node_count();
        let magnitude = whole.weights.magnitude().max(magnitude.clone());
        fits::<T>(&magnitude.times(&(nodes + 2).into()))?;
        Ok(Expansion {
            whole,
            reversed: whole.graph.reversed().graph,
            weights: whole.weights.at_width(),
            inputs: inputs(),
            peeling: peeling.clone(),
            rows: vec![NONE; nodes],
            memory_cost: memory_cost(&whole.graph),
            magnitude,
            most_tokens: whole.most_tokens().into(),
            gains: Number::ONE,
            denominators: Number::ONE,
        })
    }

    /// Feeds the inquiry until it has its answer at all of the `open` nodes.
    pub(super) fn run(
        &mut self,
        inquiry: &mut impl Inquiry<T>,
        mut open: Vec<bool>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut envelope_states = self.keep_reached(&open);
        // The states of the terms since the last envelope. Before any term, one is of no use.
        let mut term_states: Option<u64> = None;
        while let Some(mut stratum) = self.peeling.next_stratum(budget) {
            let modulus = stratum.components.last().map_or(1, |last| last.cyclicity);
            let rate = self.rate(&stratum.mean, modulus)?;
            // An envelope may spare all later terms, and costs no more than those since the last one.
            let coming = work([2, modulus as u64, stratum.size()]);
            if term_states.is_some_and(|past| past.saturating_add(coming) >= 2 * envelope_states) {
                let mut nodes = self.peeling.order.clone();
                nodes.retain(|&node| self.peeling.alive[node as usize]);
                for (&node, label) in nodes
                    .iter()
                    .zip(self.table(&nodes, &rate, 1, None, budget)?)
                {
                    let node = node as usize;
                    open[node] =
                        open[node] && !inquiry.is_answered(node, &rate, &label.weight, budget);
                }
                (envelope_states, term_states) = (self.keep_reached(&open), None);
                (stratum.components).retain(|part| self.peeling.alive[part.nodes[0] as usize]);
            }
            let states = term_states.get_or_insert(0);
            for components in (stratum.components).chunk_by(|a, b| a.cyclicity == b.cyclicity) {
                let penalty = components.iter().map(|part| part.penalty).fold(0, u64::max);
                let term = Term {
                    rate: &rate,
                    components,
                    penalty,
                };
                *states += self.feed(inquiry, &term, &open, budget)?;
            }
            self.peeling.remove(self.whole, &stratum, budget);
        }
        for (node, longest) in self.longest_walks().into_iter().enumerate() {
            if open[node] {
                inquiry.finish(node, longest);
            }
        }
        Ok(())
    }

    /// A mean as a rate, if `T` holds its tables, the comparison of their lines with all earlier
    /// ones, and their values up to [`LATEST`]. A best walk visits each state at most twice.
    fn rate(&mut self, mean: &Number, modulus: usize) -> Result<Rate<T>, Stop> {
        let denominator = mean.denominator();
        let numerator = mean.abs().times(&denominator).plus(&Number::ONE);
        let edge = (self.magnitude.times(&denominator)).plus(&numerator.times(&self.most_tokens));
        let edges = Number::from(2 * self.rows.len() + 2).times(&modulus.into());
        let shift = self.peeling.potential.times(&denominator).times(&2.into());
        let gains = (edge.times(&edges).plus(&shift)).max(self.gains.clone());
        self.denominators = denominator.max(self.denominators.clone());
        fits::<T>(&gains.times(&self.denominators).times(&2.into()))?;
        fits::<T>(&gains.plus(&numerator.times(&LATEST.into())))?;
        self.gains = gains;
        Ok(Rate::of(mean))
    }

    /// The nodes that are left and that walks from these `nodes` reach, or `backwards`, come from.
    fn reached(&mut self, mut nodes: Vec<u32>, backwards: bool) -> Vec<u32> {
        let graph = if backwards {
            &self.reversed
        } else {
            &self.whole.graph
        };
        nodes.iter().for_each(|&node| self.rows[node as usize] = 0);
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            for &head in graph.successors(node as usize) {
                if self.peeling.alive[head as usize] && self.rows[head as usize] == NONE {
                    self.rows[head as usize] = 0;
                    nodes.push(head);
                }
            }
            next += 1;
        }
        nodes
            .iter()
            .for_each(|&node| self.rows[node as usize] = NONE);
        nodes
    }

    /// Removes the nodes that no `open` node reaches, and returns the cost of an envelope, in states.
    fn keep_reached(&mut self, open: &[bool]) -> u64 {
        let is_root = |&node: &u32| open[node as usize] && self.peeling.alive[node as usize];
        let kept = self.reached((0..open.len() as u32).filter(is_root).collect(), false);
        self.peeling.alive.fill(false);
        kept.iter()
            .for_each(|&node| self.peeling.alive[node as usize] = true);
        (kept.len() + open.len() / 16) as u64
    }

    /// Finds the best walks from the term's nodes, then the best walks that lead to those, and hands
    /// them to the inquiry. Returns how many states that took.
    fn feed(
        &mut self,
        inquiry: &mut impl Inquiry<T>,
        term: &Term<'_, T>,
        open: &[bool],
        budget: &mut Budget,
    ) -> Result<u64, Stop> {
        let modulus = term.components[0].cyclicity;
        let own = term.components.iter().flat_map(|part| &part.nodes).copied();
        let after = self.reached(own.clone().collect(), false);
        let after = self.peeling.in_order(after);
        let labels = self.table(&after, term.rate, modulus, None, budget)?;
        let row = |node: u32| {
            let place = |node: &u32| self.peeling.place[*node as usize];
            let row = after.partition_point(|other| place(other) < place(&node));
            (node, labels[row * modulus..][..modulus].to_vec())
        };
        let (ends, states): (Vec<_>, _) = (own.clone().map(row).collect(), labels.len());
        drop(labels);
        if inquiry.can_skip(term, &ends) {
            return Ok(states as u64);
        }
        let before = self.reached(own.collect(), true);
        let before = self.peeling.in_order(before);
        let labels = self.table(&before, term.rate, modulus, Some(&ends), budget)?;
        for (&node, row) in before.iter().zip(labels.chunks(modulus)) {
            if open[node as usize] && row.iter().any(|label| label.weight.is_finite()) {
                inquiry.read(node as usize, term, row, budget);
            }
        }
        Ok((states + labels.len()) as u64)
    }

    /// For each of the `nodes` and each residue, the best walk among them and the shortest such. The
    /// walks end in the given labels, or else in the inputs. No cycle among the nodes beats the rate.
    fn table(
        &mut self,
        nodes: &[u32],
        rate: &Rate<T>,
        modulus: usize,
        ends: Option<&Rows<T>>,
        budget: &mut Budget,
    ) -> Result<Vec<Label<T>>, Stop> {
        let (graph, tokens) = (&self.whole.graph, &self.whole.tokens);
        let size: usize = (nodes.iter())
            .map(|&node| 1 + graph.out_edges(node as usize).len())
            .sum();
        let states = work([nodes.len() as u64, modulus as u64]);
        let cost = Width::cost(&self.gains).isqrt()
            * if nodes.len() > self.rows.len() / 8 {
                self.memory_cost
            } else {
                1
            };
        // Dijkstra's algorithm queues about as many labels as it keeps.
        if (modulus > 1 && work([states, 2 * Width::bytes(&self.gains) + 16]) > MAX_TABLE_BYTES)
            || !budget.afford(work([
                2 * LABEL_WORK,
                size as u64,
                modulus as u64 + 4,
                cost,
            ]))
        {
            return Err(Stop::Budget);
        }
        let mut labels = vec![Label::<T>::NONE; states as usize];
        (nodes.iter().zip(0..)).for_each(|(&node, row)| self.rows[node as usize] = row);
        for (node, row) in ends.into_iter().flatten() {
            labels[self.rows[*node as usize] as usize * modulus..][..modulus].clone_from_slice(row);
        }
        let mut done = 0;
        for (part, piece) in self.peeling.parts(nodes) {
            // Edges that leave a part lead to rows that are final.
            let (earlier, own) = labels.split_at_mut(done * modulus);
            let own = &mut own[..part.len() * modulus];
            for (&node, row) in part.iter().zip(own.chunks_mut(modulus)) {
                let inputs = ends.map_or(self.inputs.of(node as usize), |_| &[]);
                for ((input, time), residue) in inputs.iter().zip(0..).zip((0..modulus).cycle()) {
                    if input.is_finite() {
                        let (weight, length) = (rate.gain(input, time), Reverse(time as u64));
                        row[residue].improve(Label { weight, length });
                    }
                }
                for edge in graph.out_edges(node as usize) {
                    let head = self.rows[graph.head(edge)] as usize;
                    if head < done {
                        let gain = rate.gain(&self.weights[edge], tokens[edge].into());
                        extend(
                            row,
                            &earlier[head * modulus..][..modulus],
                            &gain,
                            tokens[edge],
                        );
                    }
                }
            }
            if let Some(piece) = piece {
                settle(piece, rate, own, cost, budget).ok_or(Stop::Budget)?;
            }
            done += part.len();
        }
        nodes
            .iter()
            .for_each(|&node| self.rows[node as usize] = NONE);
        Ok(labels)
    }

    /// Once no cycle is left: the length of the longest walk from each node, and the weight of the
    /// heaviest such.
    fn longest_walks(&self) -> Vec<Option<(u64, T)>> {
        let graph = &self.whole.graph;
        let mut longest: Vec<Option<(u64, T)>> = vec![None; graph.node_count()];
        let nodes = self.peeling.order.iter().map(|&node| node as usize);
        for node in nodes.filter(|&node| self.peeling.alive[node]) {
            let extend = |edge: usize| {
                let (length, weight) = longest[graph.head(edge)].as_ref()?;
                Some((
                    length + u64::from(self.whole.tokens[edge]),
                    weight.plus(&self.weights[edge]),
                ))
            };
            let input =
                (self.inputs.of(node).iter().enumerate()).rfind(|(_, input)| input.is_finite());
            let input = input.map(|(time, weight)| (time as u64, weight.clone()));
            longest[node] = graph.out_edges(node).map(extend).fold(input, Option::max);
        }
        longest
    }
}

/// For each node of a finite `mean`, the weight less that mean for each token of a heaviest walk to an
/// end, among the nodes of the same mean. No cycle among those may beat it.
pub(super) fn heaviest_to<'a>(
    whole: &TimedGraph,
    peeling: &Peeling,
    mean: impl Fn(u32) -> &'a Number,
    is_end: impl Fn(u32) -> bool,
) -> Vec<Number> {
    let mut nodes = peeling.order.clone();
    nodes.retain(|&node| mean(node).is_finite());
    nodes.sort_by_key(|&node| mean(node));
    let same_mean = |&a: &u32, &b: &u32| mean(a) == mean(b);
    let classes: Vec<_> = (nodes.chunk_by(same_mean))
        .map(|class| (mean(class[0]), class))
        .collect();
    widening!(T => by_classes::<T>(whole, peeling, &classes, &is_end)).expect("it has no limit")
}

fn by_classes<T: Scalar>(
    whole: &TimedGraph,
    peeling: &Peeling,
    classes: &[(&Number, &[u32])],
    is_end: &dyn Fn(u32) -> bool,
) -> Result<Vec<Number>, Stop> {
    let mut weights = vec![Number::NEG_INF; peeling.order.len()];
    let mut inputs = Inputs::new((0..weights.len() as u32).map(|node| is_end(node).into()));
    (0..weights.len()).for_each(|node| inputs.of_mut(node).fill(T::ZERO));
    let mut expansion = Expansion::new(whole, peeling, &Number::ZERO, || inputs)?;
    for (mean, nodes) in classes {
        let rate = expansion.rate(mean, 1)?;
        let labels = expansion.table(nodes, &rate, 1, None, &mut Budget::new(u64::MAX))?;
        for (&node, label) in nodes.iter().zip(labels) {
            weights[node as usize] = label.weight.to_number().over(&mean.denominator());
        }
    }
    Ok(weights)
}
