//! An orbit as a maximum of periodic lines, best mean first.
//!
//! x_i(n) is the weight of a heaviest walk of length n from i. Take the walks that pass a stratum and
//! no earlier one. No cycle open to them beats the stratum's mean, and at a critical class of
//! cyclicity d they can be lengthened by any large multiple of d at exactly that mean. So a search
//! for the best gain on the states (node, length mod d) gives a [`Term`]: for each node and residue, a
//! line that bounds these walks at every length, and that they *attain* from some length on.
//!
//! The walks that no term covers yet lie below one more line at each node, the *envelope*. A
//! [`Visitor`] gets the terms as they come, and says from the envelope which nodes need no more. No
//! term is kept.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::class::CriticalClass;
use super::decomposition::Decomposition;
use super::rate::Rate;
use super::rows::{LABEL_WORK, extend, settle};
use crate::algebra::{Number, Scalar, Width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::dynamics::recurrence::{Contraction, Inputs, Start, TimedGraph, memory_cost};
use crate::dynamics::widening::{LATEST, Stop, fits, widening};
use crate::graph::{Digraph, NONE};
use crate::spectral::Label;

/// The walks through the critical classes of one cyclicity in one stratum.
pub(crate) struct Term<'a, T> {
    pub(crate) rate: &'a Rate<T>,
    pub(crate) critical: &'a [CriticalClass],
    penalty: u64,
}

impl<T: Scalar> Term<'_, T> {
    /// Whether a walk of this length is known to attain the line of a label in its residue. None that
    /// is shorter than the label's does.
    pub(crate) fn attains(&self, label: &Label<T>, length: u64) -> bool {
        length == label.length.0 || length >= label.length.0 + self.penalty
    }

    /// The last length at which the line of a label may not be attained, or 0.
    pub(crate) fn last_gap(&self, label: &Label<T>) -> u64 {
        (label.length.0 + self.penalty).saturating_sub(self.critical[0].cyclicity as u64)
    }
}

/// Reads what it wants to know about some nodes of an orbit from their terms.
pub(crate) trait Visitor<T> {
    /// Takes the *row* of `node` in a term: for each residue of the length, the best gain of a walk and
    /// the length of the shortest such walk.
    fn visit_term(
        &mut self,
        node: usize,
        term: &Term<'_, T>,
        row: &[Label<T>],
        budget: &mut Budget,
    );

    /// Takes the rows of a term at its own nodes, and says whether it can be left out at all nodes.
    fn can_skip(&mut self, _: &Term<'_, T>, _: &Rows<T>) -> bool {
        false
    }

    /// Takes a bound on the gain of all walks from `node` that no term has covered, and says whether
    /// that makes the later terms needless there. It must if the bound is −∞.
    fn visit_envelope(&mut self, node: usize, rate: &Rate<T>, gain: &T, budget: &Budget) -> bool;

    /// Takes the length of the longest walk from `node` that touches no cycle, and the weight of the
    /// heaviest such. No others are left.
    fn visit_paths(&mut self, node: usize, longest: Option<(u64, T)>);
}

/// The rows of some nodes.
pub(crate) type Rows<T> = [(u32, Vec<Label<T>>)];

/// Computes terms and envelopes on what is left of a graph.
pub(crate) struct Expansion<'a, T: Scalar> {
    whole: &'a TimedGraph,
    reversed: Digraph,
    weights: Cow<'a, [T]>,
    pub(crate) inputs: Inputs<T>,
    decomposition: Decomposition,
    /// The row of each node in the table that is being filled, or [`NONE`].
    rows: Vec<u32>,
    memory_cost: u64,
    /// Bounds the weights and the inputs.
    pub(crate) magnitude: Number,
    most_tokens: Number,
    /// No line is evaluated in `T` at a later time.
    horizon: Number,
    /// Bounds on the gains and on the denominators of all terms so far.
    gains: Number,
    denominators: Number,
}

impl<'a, T: Scalar> Expansion<'a, T> {
    /// For the orbit of the branch nodes from this start. `decomposition` is that of their graph.
    pub(crate) fn of_orbit(
        contraction: &'a Contraction,
        decomposition: &Decomposition,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Expansion<'a, T>, Stop> {
        let (magnitude, count) = contraction.input_size(start).ok_or(Stop::Budget)?;
        let inputs = || contraction.inputs(start);
        let expansion = Expansion::new(&contraction.reduced, decomposition, &magnitude, inputs)?;
        budget.charge(work([LABEL_WORK, count, Width::cost(&magnitude)]));
        Ok(expansion)
    }

    /// No input is larger than `magnitude`. They are made only once `T` is known to hold them.
    pub(crate) fn new(
        whole: &'a TimedGraph,
        decomposition: &Decomposition,
        magnitude: &Number,
        inputs: impl FnOnce() -> Inputs<T>,
    ) -> Result<Expansion<'a, T>, Stop> {
        let nodes = whole.graph.node_count();
        let magnitude = whole.weights.magnitude().max(magnitude.clone());
        fits::<T>(&magnitude.times(&(nodes + 2).into()))?;
        let inputs = inputs();
        Ok(Expansion {
            horizon: (LATEST + whole.total_tokens() + inputs.latest()).into(),
            whole,
            reversed: whole.graph.reversed().graph,
            weights: whole.weights.at_width(),
            inputs,
            decomposition: decomposition.clone(),
            rows: vec![NONE; nodes],
            memory_cost: memory_cost(&whole.graph),
            magnitude,
            most_tokens: whole.most_tokens().into(),
            gains: Number::ONE,
            denominators: Number::ONE,
        })
    }

    /// Feeds the visitor until it has its answer at all of the `open` nodes.
    pub(crate) fn run(
        &mut self,
        visitor: &mut impl Visitor<T>,
        mut open: Vec<bool>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut envelope_states = self.keep_reached(&open);
        // The states that the terms since the last envelope took. No envelope is of use before a term.
        let mut term_states: Option<u64> = None;
        while let Some(mut stratum) = self.decomposition.next_stratum(budget) {
            let modulus = stratum.critical.last().map_or(1, |last| last.cyclicity);
            let rate = self.rate(&stratum.mean, modulus)?;
            // An envelope may spare all later terms. It is computed once the terms since the last one,
            // with the coming ones, cost more than it does, so envelopes at most double the work.
            let coming = work([2, modulus as u64, stratum.size()]);
            if term_states.is_some_and(|past| past.saturating_add(coming) >= 2 * envelope_states) {
                let mut nodes = self.decomposition.order.clone();
                nodes.retain(|&node| self.decomposition.alive[node as usize]);
                for (&node, label) in nodes
                    .iter()
                    .zip(self.table(&nodes, &rate, 1, None, budget)?)
                {
                    let node = node as usize;
                    open[node] =
                        open[node] && !visitor.visit_envelope(node, &rate, &label.weight, budget);
                }
                (envelope_states, term_states) = (self.keep_reached(&open), None);
                (stratum.critical).retain(|part| self.decomposition.alive[part.nodes[0] as usize]);
            }
            let states = term_states.get_or_insert(0);
            for critical in (stratum.critical).chunk_by(|a, b| a.cyclicity == b.cyclicity) {
                let penalty = critical.iter().map(|part| part.penalty).fold(0, u64::max);
                let term = Term {
                    rate: &rate,
                    critical,
                    penalty,
                };
                *states += self.feed(visitor, &term, &open, budget)?;
            }
            self.decomposition.remove(self.whole, &stratum, budget);
        }
        for (node, longest) in self.longest_walks().into_iter().enumerate() {
            if open[node] {
                visitor.visit_paths(node, longest);
            }
        }
        Ok(())
    }

    /// A mean as a rate, if `T` holds its tables, the comparison of their lines with all earlier
    /// ones, and their values up to the horizon.
    fn rate(&mut self, mean: &Number, modulus: usize) -> Result<Rate<T>, Stop> {
        let denominator = mean.denominator();
        let numerator = mean.abs().times(&denominator).plus(&Number::ONE);
        let edge = (self.magnitude.times(&denominator)).plus(&numerator.times(&self.most_tokens));
        // A best walk visits each state at most twice: before and after its first critical node.
        let edges = Number::from(2 * self.rows.len() + 2).times(&modulus.into());
        let shift = self
            .decomposition
            .potential
            .times(&denominator)
            .times(&2.into());
        let input = numerator.times(&self.inputs.latest().into());
        let gains = (edge.times(&edges).plus(&shift).plus(&input)).max(self.gains.clone());
        self.denominators = denominator.max(self.denominators.clone());
        fits::<T>(&gains.times(&self.denominators).times(&2.into()))?;
        fits::<T>(&gains.plus(&numerator.times(&self.horizon)))?;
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
        // `rows` is free between tables, and marks the nodes that have been met.
        nodes.iter().for_each(|&node| self.rows[node as usize] = 0);
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            for &head in graph.successors(node as usize) {
                if self.decomposition.alive[head as usize] && self.rows[head as usize] == NONE {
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
        let is_root = |&node: &u32| open[node as usize] && self.decomposition.alive[node as usize];
        let kept = self.reached((0..open.len() as u32).filter(is_root).collect(), false);
        self.decomposition.alive.fill(false);
        kept.iter()
            .for_each(|&node| self.decomposition.alive[node as usize] = true);
        (kept.len() + open.len() / 16) as u64
    }

    /// Finds the best walks from the term's nodes, then the best walks that lead to those, and hands
    /// them to the visitor. Returns how many states that took.
    fn feed(
        &mut self,
        visitor: &mut impl Visitor<T>,
        term: &Term<'_, T>,
        open: &[bool],
        budget: &mut Budget,
    ) -> Result<u64, Stop> {
        let modulus = term.critical[0].cyclicity;
        let own = term.critical.iter().flat_map(|part| &part.nodes).copied();
        let after = self.reached(own.clone().collect(), false);
        let after = self.decomposition.in_order(after);
        let labels = self.table(&after, term.rate, modulus, None, budget)?;
        let row = |node: u32| {
            let place = |node: &u32| self.decomposition.place[*node as usize];
            let row = after.partition_point(|other| place(other) < place(&node));
            (node, labels[row * modulus..][..modulus].to_vec())
        };
        let (ends, states): (Vec<_>, _) = (own.clone().map(row).collect(), labels.len());
        drop(labels);
        if visitor.can_skip(term, &ends) {
            return Ok(states as u64);
        }
        let before = self.reached(own.collect(), true);
        let before = self.decomposition.in_order(before);
        let labels = self.table(&before, term.rate, modulus, Some(&ends), budget)?;
        for (&node, row) in before.iter().zip(labels.chunks(modulus)) {
            if open[node as usize] && row.iter().any(|label| label.weight.is_finite()) {
                visitor.visit_term(node as usize, term, row, budget);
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
        let is_large = nodes.len() > self.rows.len() / 8;
        let cost =
            Width::cost(&self.gains).div_ceil(3) * if is_large { self.memory_cost } else { 1 };
        // Dijkstra's algorithm queues about as many labels as it keeps.
        let bytes = work([states, 2 * Width::bytes(&self.gains) + 16]);
        let sweep = work([2 * LABEL_WORK, size as u64, modulus as u64 + 4, cost]);
        if (modulus > 1 && bytes > MAX_TABLE_BYTES) || !budget.afford(sweep) {
            return Err(Stop::Budget);
        }
        let mut labels = vec![Label::<T>::NONE; states as usize];
        (nodes.iter().zip(0..)).for_each(|(&node, row)| self.rows[node as usize] = row);
        for (node, row) in ends.into_iter().flatten() {
            labels[self.rows[*node as usize] as usize * modulus..][..modulus].clone_from_slice(row);
        }
        let mut done = 0;
        for (part, class) in self.decomposition.parts(nodes) {
            // Edges that leave a part lead to rows that are final.
            let (earlier, own) = labels.split_at_mut(done * modulus);
            let own = &mut own[..part.len() * modulus];
            for (&node, row) in part.iter().zip(own.chunks_mut(modulus)) {
                if ends.is_none() {
                    self.inputs.of_node(node as usize, |time, input| {
                        let (weight, length) = (rate.gain(input, time as i64), Reverse(time));
                        row[time as usize % modulus].improve(Label { weight, length });
                    });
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
            if let Some(class) = class {
                settle(class, rate, own, cost, budget).ok_or(Stop::Budget)?;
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
        let nodes = self.decomposition.order.iter().map(|&node| node as usize);
        for node in nodes.filter(|&node| self.decomposition.alive[node]) {
            let extend = |edge: usize| {
                let (length, weight) = longest[graph.head(edge)].as_ref()?;
                Some((
                    length + u64::from(self.whole.tokens[edge]),
                    weight.plus(&self.weights[edge]),
                ))
            };
            let mut input = None;
            self.inputs.of_node(node, |time, weight| {
                input = input.take().max(Some((time, weight.clone())));
            });
            longest[node] = graph.out_edges(node).map(extend).fold(input, Option::max);
        }
        longest
    }
}

/// For each node of a finite `mean`, the weight less that mean for each token of a heaviest walk to an
/// end, among the nodes of the same mean. No cycle among those may beat it.
pub(crate) fn heaviest_to<'a>(
    whole: &TimedGraph,
    decomposition: &Decomposition,
    mean: impl Fn(u32) -> &'a Number,
    is_end: impl Fn(usize) -> bool,
) -> Vec<Number> {
    let mut nodes = decomposition.order.clone();
    nodes.retain(|&node| mean(node).is_finite());
    nodes.sort_by_key(|&node| mean(node));
    let mut weights = vec![Number::NEG_INF; decomposition.order.len()];
    let found = widening!(T => (|| {
        let ends = || Inputs::<T>::zero_at(decomposition.order.len(), &is_end);
        let mut expansion = Expansion::new(whole, decomposition, &Number::ZERO, ends)?;
        for group in nodes.chunk_by(|&a, &b| mean(a) == mean(b)) {
            let rate = expansion.rate(mean(group[0]), 1)?;
            let labels = expansion.table(group, &rate, 1, None, &mut Budget::new(u64::MAX))?;
            for (&node, label) in group.iter().zip(labels) {
                weights[node as usize] = label.weight.to_number().over(&rate.denominator.to_number());
            }
        }
        Ok(())
    })());
    found.expect("it has no limit");
    weights
}
