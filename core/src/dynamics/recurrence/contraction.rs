//! Contracts the nodes that have one edge, which leaves a smaller recurrence with the same orbits.
//!
//! Such a *series node* has no choice: it repeats the head of its edge, later and higher by a
//! constant. Most gates of a circuit are series nodes, and so are all nodes of a ring but one. The
//! nodes that stay are the *branch nodes*. Each edge of a branch node, with the series nodes behind
//! it, is a *chain*, and becomes one edge with the chain's total weight and tokens.
//!
//! Until the tokens of a chain are used up, it hands on values from before time 1. Those become
//! [`Inputs`] of its branch node, and the smaller recurrence starts from −∞.

use std::sync::Arc;

use super::graph::TimedGraph;
use super::start::{Inputs, Start};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{MAX_TABLE_BYTES, work};

/// Chains may share their ends, and each has inputs of its own. If those would take this many times
/// the memory of the graph, shared ends are cut to this many tokens by keeping more nodes.
const LONGEST_SHARED_END: u64 = 64;

/// A recurrence, and the smaller one that its branch nodes obey.
#[derive(Debug)]
pub(crate) struct Contraction {
    pub(crate) full: Arc<TimedGraph>,
    /// The graph of the branch nodes. Its nodes and edges keep the order of `full`.
    pub(crate) reduced: Arc<TimedGraph>,
    /// For each node of `reduced`, its number in `full`.
    pub(crate) branches: Vec<u32>,
    /// For each edge of `reduced`, the first edge of its chain. It is empty if nothing was contracted.
    first_edges: Vec<u32>,
    /// For each node of `full`: x(n) = offset + x_branch(n − lag) for n > lag.
    pub(crate) links: Vec<Link>,
    pub(crate) offsets: Integers,
    /// The series nodes, each after the node that it repeats.
    pub(crate) series: Vec<u32>,
}

/// Which branch node a node repeats, by its number in the reduced graph, and how much later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) branch: u32,
    pub(crate) lag: u32,
}

impl Contraction {
    /// Leaves every node a branch node. O(N).
    fn none(full: Arc<TimedGraph>) -> Contraction {
        let nodes = 0..full.graph.node_count() as u32;
        Contraction {
            reduced: full.clone(),
            full,
            branches: nodes.clone().collect(),
            first_edges: Vec::new(),
            offsets: Integers::I32(vec![0; nodes.len()]),
            links: nodes.map(|branch| Link { branch, lag: 0 }).collect(),
            series: Vec::new(),
        }
    }

    /// The nodes that are to be `kept` stay branch nodes, as all that have a release must. O(N + E).
    pub(crate) fn new(full: Arc<TimedGraph>, kept: impl Iterator<Item = usize>) -> Contraction {
        let graph = &full.graph;
        // A few series nodes do not pay for a second graph.
        let singles = (0..graph.node_count()).filter(|&node| graph.out_edges(node).len() == 1);
        if 16 * singles.count() < graph.node_count() {
            return Contraction::none(full);
        }
        let (series, is_branch) = find_series(&full, kept);
        let branches: Vec<u32> = (0..graph.node_count() as u32)
            .filter(|&node| is_branch[node as usize])
            .collect();
        // A branch node is linked to itself, and a series node to where its one edge leads.
        let mut links = vec![Link { branch: 0, lag: 0 }; graph.node_count()];
        for (&node, branch) in branches.iter().zip(0..) {
            links[node as usize].branch = branch;
        }
        let only_edge = |node: u32| graph.out_edges(node as usize).start;
        for &node in &series {
            let Link { branch, lag } = links[graph.head(only_edge(node))];
            let lag = lag + full.tokens[only_edge(node)];
            links[node as usize] = Link { branch, lag };
        }
        // A chain is its first edge, followed by the link of that edge's head.
        let reduced = graph.subgraph(branches.iter().map(|&node| node as usize), |_, edge| {
            Some(links[graph.head(edge)].branch)
        });
        let chains = reduced.origins.iter().map(|&edge| edge as usize);
        let tokens = (chains.clone())
            .map(|edge| full.tokens[edge] + links[graph.head(edge)].lag)
            .collect();
        let bound = full.weights.magnitude().times(&(series.len() + 1).into());
        let (offsets, weights) = with_width!(Width::holding(&bound), T => {
            let weights = full.weights.at_width::<T>();
            let mut offsets = vec![T::ZERO; graph.node_count()];
            let total = |offsets: &[T], edge: usize| weights[edge].plus(&offsets[graph.head(edge)]);
            series.iter().for_each(|&node| offsets[node as usize] = total(&offsets, only_edge(node)));
            let weights = chains.map(|edge| total(&offsets, edge)).collect();
            (T::pack(offsets), T::pack(weights))
        });
        Contraction {
            reduced: Arc::new(TimedGraph {
                graph: reduced.graph,
                weights,
                tokens,
            }),
            first_edges: reduced.origins,
            full,
            branches,
            links,
            offsets,
            series,
        }
    }

    pub(crate) fn is_branch(&self, node: usize) -> bool {
        self.branches[self.links[node].branch as usize] as usize == node
    }

    fn first_edge(&self, chain: usize) -> usize {
        (self.first_edges.get(chain)).map_or(chain, |&edge| edge as usize)
    }

    /// The edges of `full` that make up an edge of `reduced`.
    pub(crate) fn chain(&self, edge: usize) -> impl Iterator<Item = usize> {
        let graph = &self.full.graph;
        std::iter::successors(Some(self.first_edge(edge)), move |&edge| {
            let head = graph.head(edge);
            (!self.is_branch(head)).then(|| graph.out_edges(head).start)
        })
    }

    /// For each branch node, the largest lag of a node that repeats it.
    pub(crate) fn longest_lags(&self) -> Vec<u32> {
        let mut lags = vec![0; self.branches.len()];
        for link in &self.links {
            lags[link.branch as usize] = link.lag.max(lags[link.branch as usize]);
        }
        lags
    }

    /// A bound on the [`inputs`](Self::inputs) and their number, unless they are too many to store.
    pub(crate) fn input_size(&self, start: &Start) -> Option<(Number, u64)> {
        // A part of a chain weighs as much as the chain, less an offset.
        let part = (self.reduced.weights.magnitude()).plus(&self.offsets.magnitude());
        let (bound, count) = (
            start.magnitude.plus(&part),
            self.input_counts().sum::<usize>() as u64,
        );
        (work([count, Width::bytes(&bound).max(8)]) <= MAX_TABLE_BYTES).then_some((bound, count))
    }

    /// A branch node has an input for each time up to the most tokens on one of its chains.
    fn input_counts(&self) -> impl Iterator<Item = usize> {
        let TimedGraph { graph, tokens, .. } = &*self.reduced;
        let most = |branch: usize| tokens[graph.out_edges(branch)].iter().max();
        (0..self.branches.len())
            .map(move |branch| most(branch).map_or(0, |&most| most as usize + 1))
    }

    /// The inputs that give the reduced recurrence the orbit of this start, from time 1 on.
    pub(crate) fn inputs<T: Scalar>(&self, start: &Start) -> Inputs<T> {
        let (full, history) = (&self.full, start.history::<T>());
        let weights = full.weights.at_width::<T>();
        let mut inputs = Inputs::<T>::new(self.input_counts());
        for branch in 0..self.branches.len() {
            let row = inputs.early_mut(branch);
            for chain in self.reduced.graph.out_edges(branch) {
                // Each token of the chain, nearest first, brings one value to the branch node. On its
                // way the value gains the weight of the edges before its own.
                let mut later = &mut row[1..][..self.reduced.tokens[chain] as usize];
                let (mut edge, mut gained) = (self.first_edge(chain), T::ZERO);
                while let Some(own) = later.split_off_mut(..full.tokens[edge] as usize) {
                    let (weight, head) = (&weights[edge], full.graph.head(edge));
                    for (input, age) in own.iter_mut().rev().zip(0..) {
                        let offer = gained.plus(&history.offer(weight, head, age));
                        *input = offer.settled().max(input.clone());
                    }
                    if later.is_empty() {
                        break;
                    }
                    (edge, gained) = (full.graph.out_edges(head).start, gained.plus(weight));
                }
            }
        }
        inputs.with_releases(start, |node| self.links[node].branch as usize)
    }
}

/// The series nodes, each after the node that it repeats, and whether each node is a branch node.
fn find_series(full: &TimedGraph, kept: impl Iterator<Item = usize>) -> (Vec<u32>, Vec<bool>) {
    let (graph, total) = (&full.graph, full.total_tokens());
    // The tokens of a chain must fit in 32 bits.
    let may_go = |node: usize| graph.out_edges(node).len() == 1 && total <= u32::MAX.into();
    let mut candidates: Vec<bool> = (0..graph.node_count()).map(may_go).collect();
    kept.for_each(|node| candidates[node] = false);
    let mut entering = vec![0_u8; graph.node_count()];
    for (_, head) in graph.edges() {
        entering[head] = entering[head].saturating_add(1);
    }
    // Gives the series nodes, and how far each node is from its branch node. An edge without tokens
    // counts for one. A node that several edges enter stays if it is farther than `longest`.
    let contract = |longest: u64| {
        let (mut distances, mut unseen) = (vec![0_u64; graph.node_count()], candidates.clone());
        let (mut series, mut path) = (Vec::new(), Vec::new());
        for first in 0..graph.node_count() {
            let mut node = first;
            while std::mem::take(&mut unseen[node]) {
                path.push(node);
                node = graph.head(graph.out_edges(node).start);
            }
            // A path that ends on itself has closed a ring, and `node` stays as its branch node. The
            // nodes after it on the path lead to it, so they come first all the same.
            for tail in path.drain(..).rev().filter(|&tail| tail != node) {
                let edge = graph.out_edges(tail).start;
                let distance = distances[graph.head(edge)] + u64::from(full.tokens[edge].max(1));
                if distance <= longest || entering[tail] < 2 {
                    distances[tail] = distance;
                    series.push(tail as u32);
                }
            }
        }
        (series, distances)
    };
    let (mut series, mut distances) = contract(u64::MAX);
    let chains = graph.edges().filter(|&(tail, _)| distances[tail] == 0);
    let length = chains.fold(0, |sum: u64, (_, head)| sum.saturating_add(distances[head]));
    if length > LONGEST_SHARED_END * (graph.size() + total) {
        (series, distances) = contract(LONGEST_SHARED_END);
    }
    (
        series,
        distances.iter().map(|&distance| distance == 0).collect(),
    )
}
