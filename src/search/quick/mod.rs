//! Every quantity of a small system, exactly, in machine integers and without allocating.
//!
//! A search judges millions of instances of a few nodes, where the general engine would spend its time on setting up.
//! Here a graph is a few words, all buffers are made once, and a quantity is computed only when a claim asks for it.
//! Within [`MAX_WEIGHT`] nothing can overflow; each submodule gives its range. What would take too long is reported as
//! absent, never guessed. An algorithm here is only a speed-up: a quantity without one is left to the exact engine.

mod measure;
mod orbit;
mod paths;
mod period;
mod shape;
mod sliced;
mod spectrum;
#[cfg(test)]
mod tests;

use self::orbit::{Orbits, Settled};
use self::shape::{Shape, Subsets};
use self::spectrum::{Karp, Mean, ReducedCosts};
use super::candidate::Candidate;
use super::graphs::bits;
use crate::algebra::{Reason, Value};
use crate::claims::Quantity;

/// The largest size of a numerator or denominator.
pub(super) const MAX_WEIGHT: u64 = 1 << 32;

/// −∞ inside the tables. Adding two of these, or a few weights to one, neither overflows nor makes it finite.
const NONE: i64 = -(1 << 61);

fn is_finite(entry: i64) -> bool {
    entry > NONE / 2
}

#[derive(Clone, Copy)]
struct Edge<const N: usize> {
    ends: [u8; 2],
    weight: i64,
}

impl<const N: usize> Edge<N> {
    fn new(from: usize, to: usize, weight: i64) -> Self {
        Edge {
            ends: [from as u8, to as u8],
            weight,
        }
    }

    /// The remainder changes nothing, and spares the check of each index.
    fn from(self) -> usize {
        usize::from(self.ends[0]) % N
    }

    fn to(self) -> usize {
        usize::from(self.ends[1]) % N
    }
}

/// What has been computed for the loaded system.
#[derive(Default)]
struct Known {
    /// The quantities whose entry in `Tables::values` is current.
    values: u128,
    /// `rho`; once it is here, `reduced`, `critical`, `free` and `free_nodes` are current.
    rho: Option<Mean>,
    free_nodes: u64,
    rho_nc: Option<Option<Mean>>,
    orbits: bool,
    transient: Option<Option<Settled>>,
    matrix_transient: Option<Option<Settled>>,
    mu: Option<Option<i64>>,
    needs_exact_engine: bool,
}

/// The evaluator for systems of one number of nodes.
pub(super) trait Quick {
    /// Takes up an irreducible system of this many nodes; false if its numbers are too large.
    fn load(&mut self, candidate: &Candidate) -> bool;

    /// A quantity of the loaded system, measured or derived.
    fn value(&mut self, quantity: Quantity) -> Value;

    /// Whether the loaded system was asked for a quantity that has no algorithm here.
    fn needs_exact_engine(&self) -> bool;

    /// How much of its last step a transient needs, from just above 0 to 1: what the free cycles still had to lose,
    /// against what they lose in a step. It is 1 for any other quantity, and only guides the search.
    fn last_step(&mut self, quantity: Quantity) -> f64;

    /// The steps counted since the last call.
    fn take_work(&mut self) -> u64;
}

/// The evaluator with the smallest tables that hold this many nodes.
pub(super) fn evaluator(nodes: usize) -> Box<dyn Quick> {
    match nodes {
        ..=16 => Box::new(Tables::<16>::new(nodes)),
        17..=32 => Box::new(Tables::<32>::new(nodes)),
        _ => Box::new(Tables::<{ bits::MAX_NODES }>::new(nodes)),
    }
}

/// The buffers for up to `N` nodes.
struct Tables<const N: usize> {
    nodes: usize,
    edges: Vec<Edge<N>>,
    vector: [i64; N],
    denominator: i64,
    known: Known,
    values: Vec<Value>,
    /// The edges with minus their reduced cost as weight.
    reduced: Vec<Edge<N>>,
    scratch: Vec<Edge<N>>,
    whole: Shape<N>,
    critical: Shape<N>,
    free: Shape<N>,
    subsets: Subsets,
    karp: Karp<N>,
    orbits: Orbits<N>,
    /// The heaviest walks for each residue of their length.
    by_residue: Vec<[i64; N]>,
    work: u64,
}

impl<const N: usize> Quick for Tables<N> {
    fn load(&mut self, candidate: &Candidate) -> bool {
        if candidate.magnitude() > MAX_WEIGHT {
            return false;
        }
        self.edges.clear();
        candidate.edges().for_each(|(from, to)| {
            self.edges
                .push(Edge::new(from, to, candidate.weight(from, to)))
        });
        self.vector[..self.nodes].copy_from_slice(&candidate.vector);
        self.denominator = candidate.denominator;
        self.whole.set(&candidate.rows);
        self.known = Known::default();
        true
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.orbits.work)
    }

    fn needs_exact_engine(&self) -> bool {
        self.known.needs_exact_engine
    }

    fn value(&mut self, quantity: Quantity) -> Value {
        let index = quantity as usize;
        if self.known.values >> index & 1 == 0 {
            self.values[index] = match quantity.formula() {
                Some(formula) => formula.evaluate(&mut |part| Some(self.value(part))),
                None => self
                    .measure(quantity)
                    .map_or(Value::Absent(Reason::OverBudget), Value::Exact),
            };
            self.known.values |= 1 << index;
        }
        self.values[index].clone()
    }

    fn last_step(&mut self, quantity: Quantity) -> f64 {
        let settled = match quantity {
            Quantity::Transient => self.transient(),
            Quantity::MatrixTransient => self.matrix_transient(),
            _ => None,
        };
        let Some((settled, free)) = settled
            .filter(|settled| settled.time > 0)
            .and_then(|settled| Some((settled, self.rho_nc()?)))
        else {
            return 1.0;
        };
        let rho = self.rho();
        let gap = (rho.weight * free.length - free.weight * rho.length) as f64 / free.length as f64;
        (settled.last_change / gap).min(1.0)
    }
}

impl<const N: usize> Tables<N> {
    fn new(nodes: usize) -> Self {
        const { assert!(Quantity::COUNT <= u128::BITS as usize) };
        let edges = || Vec::with_capacity(nodes * nodes);
        Tables {
            nodes,
            edges: edges(),
            vector: [0; N],
            denominator: 1,
            known: Known::default(),
            values: vec![Value::Absent(Reason::OverBudget); Quantity::COUNT],
            reduced: edges(),
            scratch: edges(),
            whole: Shape::new(&[]),
            critical: Shape::new(&[]),
            free: Shape::new(&[]),
            subsets: Subsets::new(nodes),
            karp: Karp::new(nodes),
            orbits: Orbits::new(nodes),
            by_residue: vec![[NONE; N]; nodes],
            work: 0,
        }
    }

    /// The largest cycle mean. The first call also splits the graph into its critical and its free part.
    fn rho(&mut self) -> Mean {
        if let Some(rho) = self.known.rho {
            return rho;
        }
        let (nodes, all) = (self.nodes, bits::all(self.nodes));
        let rho = self
            .karp
            .largest_mean(&self.edges, all)
            .expect("an irreducible system has a cycle");
        self.reduced.clone_from(&self.edges);
        self.karp.reduce(&mut self.reduced, all, rho);
        let (critical, _) = self.karp.critical(&self.reduced);
        let free_nodes = all & !bits::successors(&critical, all);
        let mut free = [0; N];
        bits::members(free_nodes)
            .for_each(|node| free[node] = self.whole.rows()[node] & free_nodes);
        self.critical.set(&critical[..nodes]);
        self.free.set(&free[..nodes]);
        self.work += (2 * nodes * (self.edges.len() + 4 * nodes)) as u64;
        (self.known.rho, self.known.free_nodes) = (Some(rho), free_nodes);
        rho
    }

    fn free_edges(&self) -> impl Iterator<Item = Edge<N>> {
        self.edges
            .iter()
            .copied()
            .filter(|edge| self.free.rows()[edge.from()] >> edge.to() & 1 == 1)
    }

    fn rho_nc(&mut self) -> Option<Mean> {
        if self.known.rho_nc.is_none() {
            self.rho();
            let mut free_edges = std::mem::take(&mut self.scratch);
            free_edges.clear();
            free_edges.extend(self.free_edges());
            self.known.rho_nc = Some(self.karp.largest_mean(&free_edges, self.known.free_nodes));
            self.scratch = free_edges;
        }
        self.known.rho_nc.flatten()
    }

    fn reduced_costs(&mut self) -> ReducedCosts<N> {
        self.work += self.nodes.pow(3) as u64;
        ReducedCosts::new(&self.reduced, self.nodes)
    }

    /// The normalised system, in which all numbers are multiplied by the length in `rho`.
    fn orbits(&mut self) -> Option<&mut Orbits<N>> {
        if !self.known.orbits {
            let rho = self.rho();
            if self.critical.cyclicities().lcm as usize > Orbits::<N>::MAX_CYCLICITY {
                return self.leave_to_exact_engine();
            }
            self.known.orbits = true;
            let normalised = self.edges.iter().map(|&edge| Edge {
                weight: rho.length * edge.weight - rho.weight,
                ..edge
            });
            self.orbits.load(
                normalised,
                bits::all(self.nodes) & !self.known.free_nodes,
                self.critical.cyclicities().lcm,
            );
        }
        Some(&mut self.orbits)
    }

    fn leave_to_exact_engine<T>(&mut self) -> Option<T> {
        self.known.needs_exact_engine = true;
        None
    }

    fn start(&mut self) -> Option<[i64; N]> {
        let (length, vector) = (self.rho().length, self.vector);
        Some(self.orbits()?.state(|node| Some(length * vector[node])))
    }

    fn transient(&mut self) -> Option<Settled> {
        if self.known.transient.is_none() {
            let start = self.start()?;
            self.known.transient = Some(self.orbits.settle(start));
        }
        self.known.transient.flatten()
    }

    fn matrix_transient(&mut self) -> Option<Settled> {
        if self.known.matrix_transient.is_none() {
            self.known.matrix_transient = Some(self.orbits()?.slowest_column(None));
        }
        self.known.matrix_transient.flatten()
    }

    /// `mu` in the units of the normalised system.
    fn mu(&mut self) -> Option<i64> {
        if self.known.mu.is_none() {
            let from = self.value(Quantity::Bms).exact()?.as_count()?;
            let settled = self.matrix_transient()?;
            self.known.mu = Some(self.orbits.row_spread(from, settled.time));
        }
        self.known.mu.flatten()
    }
}
