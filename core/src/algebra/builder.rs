//! Collects edges and scales their weights, once, to integers.

use std::collections::HashSet;

use super::{Instance, Integers, Number, Scalar, Semiring, Weight, Width, with_width};
use crate::Error;
use crate::graph::Digraph;

/// Node and edge indices are `u32`, with room left for markers.
const MAX_INDEX: usize = (u32::MAX / 2) as usize;
/// The longest common denominator, in bits.
const MAX_SCALE_BITS: u64 = 200_000;
/// What the common denominator may add to the weights in all, in bits.
const MAX_TOTAL_BITS: u64 = 1 << 30;

/// The tail and the head of an edge.
type Ends = (u32, u32);

/// Builds an [`Instance`] edge by edge, in time and memory proportional to the edges.
///
/// ```
/// let mut builder = mpx_core::InstanceBuilder::new(2);
/// builder.edge(0, 1, 5.into()).edge(1, 0, 2.into()).edge(0, 1, 7.into());
/// assert_eq!(builder.build()?.weight(0, 1), 7.into()); // the heaviest of parallel edges
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct InstanceBuilder {
    nodes: usize,
    semiring: Semiring,
    /// The ends of each edge. An index too large for `u32` is kept as `u32::MAX`.
    ends: Vec<Ends>,
    numerators: Vec<i64>,
    /// Shorter than `numerators` where the last denominators are 1.
    denominators: Vec<i64>,
    /// The edges whose weight is no fraction of `i64`, in order; their numerator is 0.
    big: Vec<(usize, Number)>,
}

impl InstanceBuilder {
    /// A max-plus system on `nodes` nodes with no edge yet.
    pub fn new(nodes: usize) -> InstanceBuilder {
        InstanceBuilder {
            nodes,
            semiring: Semiring::MaxPlus,
            ends: Vec::new(),
            numerators: Vec::new(),
            denominators: Vec::new(),
            big: Vec::new(),
        }
    }

    /// Sets the semiring. Edge weights are given in the user's sign; for min-plus,
    /// [`build`](Self::build) negates them, so the lightest of parallel edges counts.
    pub fn semiring(&mut self, semiring: Semiring) -> &mut InstanceBuilder {
        self.semiring = semiring;
        self
    }

    /// Adds the edge `tail → head`, unless its weight is −∞.
    pub fn edge(&mut self, tail: usize, head: usize, weight: Weight) -> &mut InstanceBuilder {
        self.number_edge(tail, head, weight.into());
        self
    }

    /// Changes the number of nodes, for readers that learn it last.
    #[doc(hidden)]
    pub fn set_node_count(&mut self, nodes: usize) {
        self.nodes = nodes;
    }

    /// Turns every edge so far round.
    #[doc(hidden)]
    pub fn transpose(&mut self) {
        self.ends
            .iter_mut()
            .for_each(|ends| *ends = (ends.1, ends.0));
    }

    /// Makes room for `edges` more edges.
    #[doc(hidden)]
    pub fn reserve(&mut self, edges: usize) {
        self.ends.reserve_exact(edges);
        self.numerators.reserve_exact(edges);
    }

    /// Adds an edge of integer weight, with no allocation of its own.
    #[inline]
    #[doc(hidden)]
    pub fn integer_edge(&mut self, tail: usize, head: usize, weight: i64) {
        let index = |node: usize| u32::try_from(node).unwrap_or(u32::MAX);
        self.ends.push((index(tail), index(head)));
        self.numerators.push(weight);
    }

    /// [`edge`](Self::edge) without the detour through big rationals. An infinite weight is no edge.
    #[inline]
    pub fn number_edge(&mut self, tail: usize, head: usize, weight: Number) {
        match weight.as_small() {
            Some((numerator, denominator)) => {
                if denominator != 1 {
                    self.denominators.resize(self.ends.len(), 1);
                    self.denominators.push(denominator);
                }
                self.integer_edge(tail, head, numerator);
            }
            None if weight.is_finite() => {
                self.big.push((self.ends.len(), weight));
                self.integer_edge(tail, head, 0);
            }
            None => {}
        }
    }

    /// The instance, with a vector of zeros.
    ///
    /// # Errors
    /// If there is no node, an edge ends outside the graph, or the weights have so many different
    /// denominators that their common one would not fit in memory.
    pub fn build(self) -> Result<Instance, Error> {
        let (scale, width) = self.scale_and_width()?;
        with_width!(width, T => {
            let weights = self.scaled::<T>(&scale);
            let (graph, weights) = Digraph::from_labelled_edges(self.nodes, &self.ends, weights, T::ZERO);
            Ok(Instance::from_scaled(graph, T::pack(weights), scale, self.semiring))
        })
    }

    /// Every edge in the order given, parallel ones too: the ends, the scaled weights, and the scale.
    pub(crate) fn into_list(self) -> Result<(Vec<Ends>, Integers, Number), Error> {
        let (scale, width) = self.scale_and_width()?;
        let weights = with_width!(width, T => T::pack(self.scaled::<T>(&scale).collect()));
        Ok((self.ends, weights, scale))
    }

    fn scale_and_width(&self) -> Result<(Number, Width), Error> {
        self.check_shape()?;
        let scale = self.common_denominator()?;
        let largest = self
            .numerators
            .iter()
            .map(|numerator| numerator.unsigned_abs())
            .max()
            .unwrap_or(0);
        let largest = self
            .big
            .iter()
            .map(|(_, weight)| weight.abs())
            .fold(largest.into(), Number::max);
        let width = Width::holding(&largest.times(&scale));
        Ok((scale, width))
    }

    fn check_shape(&self) -> Result<(), Error> {
        check_size(self.nodes, self.ends.len())?;
        match self
            .ends
            .iter()
            .position(|&(tail, head)| tail.max(head) as usize >= self.nodes)
        {
            Some(edge) => Err(Error::Invalid(format!(
                "edge {} has a node outside 1 to {}",
                edge + 1,
                self.nodes
            ))),
            None => Ok(()),
        }
    }

    fn common_denominator(&self) -> Result<Number, Error> {
        let small = self
            .denominators
            .iter()
            .filter(|&&d| d != 1)
            .map(|&d| Number::from(d));
        let big = self.big.iter().map(|(_, weight)| weight.denominator());
        common_denominator(small.chain(big), self.ends.len())
    }

    fn scaled<T: Scalar>(&self, scale: &Number) -> impl Iterator<Item = T> + use<'_, T> {
        let factor = self.semiring.signed(scale);
        let mut big = self.big.iter().peekable();
        let plain =
            *scale == Number::ONE && self.big.is_empty() && self.semiring == Semiring::MaxPlus;
        self.numerators
            .iter()
            .enumerate()
            .map(move |(edge, &numerator)| {
                if plain {
                    return T::of(numerator);
                }
                let weight = match big.next_if(|(index, _)| *index == edge) {
                    Some((_, weight)) => weight.clone(),
                    None => Number::fraction(
                        numerator.into(),
                        self.denominators.get(edge).map_or(1, |&d| d.into()),
                    ),
                };
                T::from_number(&weight.times(&factor))
            })
    }
}

impl Instance {
    /// The max-plus system with these rows and a vector of zeros.
    ///
    /// # Errors
    /// If the matrix is empty or not square.
    pub fn from_rows<Row: AsRef<[Weight]>>(rows: impl AsRef<[Row]>) -> Result<Instance, Error> {
        let rows = rows.as_ref();
        let mut builder = InstanceBuilder::new(rows.len());
        for (tail, row) in rows.iter().map(Row::as_ref).enumerate() {
            if row.len() != rows.len() {
                let (place, found, size) = (tail + 1, row.len(), rows.len());
                return Err(Error::Invalid(format!(
                    "row {place} has {found} entries, but the matrix has {size} rows"
                )));
            }
            for (head, weight) in row.iter().enumerate() {
                builder.edge(tail, head, weight.clone());
            }
        }
        builder.build()
    }

    /// The max-plus system of a full matrix of integers, given row by row. It takes one pass where
    /// the entries fit in 32 bits, and so is several times quicker than an [`InstanceBuilder`].
    ///
    /// # Errors
    /// If the matrix is empty or too large, or does not have `nodes`² entries.
    pub fn from_integers(
        nodes: usize,
        entries: impl ExactSizeIterator<Item = i64> + Clone,
    ) -> Result<Instance, Error> {
        check_size(nodes, entries.len())?;
        if nodes.checked_mul(nodes) != Some(entries.len()) {
            return Err(Error::Invalid(format!(
                "{} entries are no {nodes} × {nodes} matrix",
                entries.len()
            )));
        }
        // The union of the bits is as long as the largest magnitude, and quicker to find.
        let mut bits = 0;
        let narrow = entries.clone().map(|entry| {
            bits |= entry.unsigned_abs();
            entry as i32
        });
        let narrow = Integers::I32(narrow.collect());
        let weights = match Width::holding(&bits.into()) {
            Width::I32 => narrow,
            width => with_width!(width, T => T::pack(entries.map(T::of).collect())),
        };
        Ok(Instance::from_scaled(
            Digraph::complete(nodes),
            weights,
            Number::ONE,
            Semiring::MaxPlus,
        ))
    }
}

fn check_size(nodes: usize, edges: usize) -> Result<(), Error> {
    if nodes == 0 {
        return Err(Error::Invalid(
            "the matrix is empty: a system needs at least one node".into(),
        ));
    }
    if nodes > MAX_INDEX || edges > MAX_INDEX {
        return Err(Error::TooLarge(format!(
            "a system has at most {MAX_INDEX} nodes and as many edges"
        )));
    }
    Ok(())
}

/// The least common multiple of `denominators`, unless it is too long to scale `entries` numbers by.
pub(crate) fn common_denominator(
    denominators: impl Iterator<Item = Number>,
    entries: usize,
) -> Result<Number, Error> {
    let limit = MAX_SCALE_BITS
        .min(MAX_TOTAL_BITS / entries.max(1) as u64)
        .max(100);
    let mut seen = HashSet::new();
    let mut scale = Number::ONE;
    for denominator in denominators {
        if denominator == scale || denominator == Number::ONE {
            continue;
        }
        if scale.bits() < 60 || seen.insert(denominator.clone()) {
            scale = scale.lcm(&denominator);
        }
        if scale.bits() > limit {
            return Err(Error::TooLarge(format!(
                "the common denominator of the weights has more than {limit} bits, the limit for {entries} weights"
            )));
        }
    }
    Ok(scale)
}
