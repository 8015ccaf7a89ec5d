//! Howard's policy iteration for the largest cycle mean, in exact integers.
//!
//! The mean of a cycle is its weight over its tokens. An edge of a matrix has one token; an edge of
//! an event graph has any number, as long as every cycle has one.
//!
//! A policy picks for each node one edge into it, or none. With λ = P/Q the best mean seen so far,
//! the *value* of a node is the weight, in `Q·weight − P·tokens`, of the policy's walk that ends there.
//! Evaluation computes all values, after moving λ up to the best cycle of the policy. Improvement
//! switches a node to any edge that raises its value, and looks only at edges whose tail has changed.
//! When no edge raises a value, the values prove that no cycle has a mean above λ.
//!
//! It ends. While λ stands still, values are integers that only rise, and a cycle that the policy
//! closes has a mean above λ. A policy without cycles has bounded values, so after finitely many
//! rounds either nothing improves or λ rises; and there are finitely many cycle means.

use std::collections::VecDeque;

use super::certificate::{Certificate, terms};
use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{Digraph, NONE};

/// The work of a round for each node and edge.
const ROUND_WORK: u64 = 4;

/// The edge that the policy picks into a node.
#[derive(Clone, Copy)]
struct Choice {
    tail: u32,
    edge: u32,
}

const STOP: Choice = Choice {
    tail: NONE,
    edge: NONE,
};

struct Howard<'a> {
    graph: &'a Digraph,
    weights: &'a Integers,
    /// `None` stands for one token on each edge.
    tokens: Option<&'a Integers>,
    magnitude: Number,
    most_tokens: Number,
    policy: Vec<Choice>,
    /// Nodes of the policy, each after the tail of its edge.
    order: Vec<u32>,
    /// The last walk of [`Howard::open_cycles`] that passed each node.
    passed: Vec<u32>,
    mean: Number,
    /// The edges of a cycle that has that mean, in their order.
    cycle: Vec<u32>,
    /// All nodes, each after the tails of its edges without tokens, if the caller has them so.
    sweep: Option<&'a [u32]>,
    /// If any cycles above the mean will do, those found. The mean then stays, and the first end the run.
    slower: Option<Vec<Vec<u32>>>,
}

/// The largest cycle mean of a matrix.
pub(super) fn solve(graph: &Digraph, weights: &Integers, budget: &mut Budget) -> Certificate {
    critical_cycle(graph, weights, None, budget).0
}

/// The largest mean of a strongly connected graph with an edge, and the edges of a cycle that has it.
///
/// O(N + E) memory, and as much time for each round. The width grows when a mean needs it.
pub fn critical_cycle(
    graph: &Digraph,
    weights: &Integers,
    tokens: Option<&Integers>,
    budget: &mut Budget,
) -> (Certificate, Vec<u32>) {
    let policy = vec![STOP; graph.node_count()];
    let mut howard = Howard::new(graph, weights, tokens, policy, Number::NEG_INF);
    with_width!(weights.width(), T => howard.start::<T>(&weights.at_width()));
    let potential = howard.run(budget);
    let mean = howard.mean;
    (Certificate { mean, potential }, howard.cycle)
}

/// The policy with which one run ended, from which a run on a similar graph needs few rounds.
#[derive(Default)]
pub(crate) struct Policy(Vec<Choice>);

impl Policy {
    /// The edges of a cycle of the largest mean, if that is above the finite `floor`. Or, if `any` will
    /// do, those of the first cycles above it that turn up, which have no node in common.
    ///
    /// The graph need not be connected. Since the last call its edges may have changed their heads,
    /// weights and tokens, but not their tails. `sweep` has all nodes, each after the tails of its edges
    /// without tokens: in that order one round carries a value through a whole iteration.
    pub(crate) fn cycles_above(
        &mut self,
        (floor, any): (&Number, bool),
        (graph, sweep): (&Digraph, &[u32]),
        weights: &Integers,
        tokens: &Integers,
        budget: &mut Budget,
    ) -> Vec<Vec<u32>> {
        let mut policy = std::mem::take(&mut self.0);
        policy.resize(graph.node_count(), STOP);
        for (node, choice) in policy.iter_mut().enumerate() {
            if choice.tail != NONE && graph.head(choice.edge as usize) != node {
                *choice = STOP;
            }
        }
        let mut howard = Howard::new(graph, weights, Some(tokens), policy, floor.clone());
        (howard.sweep, howard.slower) = (Some(sweep), any.then(Vec::new));
        howard.run(budget);
        self.0 = howard.policy;
        let slowest = (howard.mean > *floor).then_some(howard.cycle);
        howard.slower.unwrap_or_else(|| Vec::from_iter(slowest))
    }
}

/// Tokens, each below 2^60, at the narrowest width that holds them.
pub(crate) fn token_counts(tokens: &[impl Copy + Into<u64>]) -> Integers {
    let counts = || tokens.iter().map(|&count| count.into());
    let width = Width::holding(&counts().max().unwrap_or(0).into());
    with_width!(width, T => T::pack(counts().map(|count| T::of(count as i64)).collect()))
}

impl<'a> Howard<'a> {
    fn new(
        graph: &'a Digraph,
        weights: &'a Integers,
        tokens: Option<&'a Integers>,
        policy: Vec<Choice>,
        mean: Number,
    ) -> Self {
        Howard {
            graph,
            weights,
            tokens,
            magnitude: weights.magnitude(),
            most_tokens: tokens.map_or(Number::ONE, Integers::magnitude),
            order: Vec::with_capacity(policy.len()),
            passed: vec![NONE; policy.len()],
            policy,
            mean,
            cycle: Vec::new(),
            sweep: None,
            slower: None,
        }
    }

    /// Raises the mean until a potential proves it. The policy has a cycle, or the mean is finite.
    fn run(&mut self, budget: &mut Budget) -> Integers {
        self.open_cycles();
        loop {
            let width = Width::holding(&self.bound()).max(self.weights.width());
            if let Some(potential) = with_width!(width, T => self.at_width::<T>(budget)) {
                return potential;
            }
        }
    }

    /// Picks the heaviest edge into each node, so that the policy has a cycle.
    fn start<T: Scalar>(&mut self, weights: &[T]) {
        let mut heaviest = vec![T::BOTTOM; self.policy.len()];
        for tail in 0..self.policy.len() {
            for edge in self.graph.out_edges(tail) {
                let head = self.graph.head(edge);
                if weights[edge] > heaviest[head] {
                    heaviest[head] = weights[edge].clone();
                    self.policy[head] = Choice {
                        tail: tail as u32,
                        edge: edge as u32,
                    };
                }
            }
        }
    }

    /// A bound on every value: a path from the evaluation, and one edge for each node scanned since.
    fn bound(&self) -> Number {
        let (numerator, _, step) = terms(&self.mean, &self.magnitude);
        let further_tokens = self.most_tokens.minus(&Number::ONE);
        step.plus(&numerator.abs().max(Number::ONE).times(&further_tokens))
            .times(&(2 * self.policy.len() + 1).into())
    }

    /// The rounds are compiled apart for a matrix, which then pays nothing for tokens.
    fn at_width<T: Scalar>(&mut self, budget: &mut Budget) -> Option<Integers> {
        match self.tokens.map(Integers::at_width::<T>) {
            None => self.iterate(|_, numerator: &T| numerator.clone(), budget),
            Some(tokens) => self.iterate(|edge, numerator| tokens[edge].times(numerator), budget),
        }
    }

    /// Runs rounds until the potential is found, or the mean outgrows `T`.
    fn iterate<T: Scalar>(
        &mut self,
        times_tokens: impl Fn(usize, &T) -> T,
        budget: &mut Budget,
    ) -> Option<Integers> {
        let nodes = self.policy.len();
        let weights = self.weights.at_width::<T>();
        let mut values = vec![T::ZERO; nodes];
        let mut queue = Queue::new(nodes);
        loop {
            let bound = self.bound();
            if Width::holding(&bound) > T::WIDTH {
                return None;
            }
            let (numerator, denominator, _) = terms(&self.mean, &self.magnitude);
            let (numerator, denominator) =
                (T::from_number(&numerator), T::from_number(&denominator));
            let gain = |edge: usize| {
                weights[edge]
                    .times(&denominator)
                    .minus(&times_tokens(edge, &numerator))
            };
            queue.fill(0..nodes as u32);
            loop {
                budget.charge(work([ROUND_WORK, self.graph.size(), Width::cost(&bound)]));
                self.evaluate(&gain, &mut values, &mut queue);
                if let Some(sweep) = self.sweep.filter(|_| queue.nodes.len() > nodes / 8) {
                    queue.fill(sweep.iter().copied());
                }
                if self.improve(&gain, &mut values, &mut queue) {
                    return Some(T::pack(
                        values.iter().map(|value| T::ZERO.minus(value)).collect(),
                    ));
                }
                if self.open_cycles() {
                    if self.slower.as_ref().is_some_and(|found| !found.is_empty()) {
                        return Some(T::pack(Vec::new()));
                    }
                    values.fill(T::ZERO);
                    break;
                }
            }
        }
    }

    /// Cuts each cycle of the policy, orders its nodes, and raises the mean to its best cycle.
    /// Returns whether it had a cycle.
    fn open_cycles(&mut self) -> bool {
        self.order.clear();
        self.passed.fill(NONE);
        let mut found = false;
        for start in 0..self.policy.len() as u32 {
            let begin = self.order.len();
            let mut node = start;
            while self.passed[node as usize] == NONE && self.policy[node as usize].tail != NONE {
                self.passed[node as usize] = start;
                self.order.push(node);
                node = self.policy[node as usize].tail;
            }
            self.order[begin..].reverse();
            if self.passed[node as usize] == start {
                let walk = &self.order[begin..];
                let length = walk.iter().take_while(|&&other| other != node).count() + 1;
                let edges = walk[..length]
                    .iter()
                    .map(|&member| self.policy[member as usize].edge);
                let total = |values: &Integers| values.sum(edges.clone().map(|edge| edge as usize));
                let mean = total(self.weights).over(&self.tokens.map_or(length.into(), total));
                match &mut self.slower {
                    _ if mean <= self.mean => {}
                    Some(found) => found.push(edges.collect()),
                    None => {
                        self.mean = mean;
                        self.cycle.clear();
                        self.cycle.extend(edges);
                    }
                }
                self.policy[walk[0] as usize] = STOP;
                found = true;
            }
        }
        found
    }

    /// Gives each node the weight of its walk, or 0 and no edge where that is better.
    fn evaluate<T: Scalar>(
        &mut self,
        gain: &impl Fn(usize) -> T,
        values: &mut [T],
        queue: &mut Queue,
    ) {
        for &node in &self.order {
            let choice = &mut self.policy[node as usize];
            if choice.tail == NONE {
                continue;
            }
            let value = values[choice.tail as usize].plus(&gain(choice.edge as usize));
            if value > values[node as usize] {
                values[node as usize] = value;
                queue.push(node);
            } else if value < T::ZERO {
                *choice = STOP;
            }
        }
    }

    /// Scans the edges of up to N changed nodes. Returns whether none is left.
    fn improve<T: Scalar>(
        &mut self,
        gain: &impl Fn(usize) -> T,
        values: &mut [T],
        queue: &mut Queue,
    ) -> bool {
        for _ in 0..values.len() {
            let Some(tail) = queue.pop() else { break };
            let base = values[tail as usize].clone();
            for edge in self.graph.out_edges(tail as usize) {
                let (offer, head) = (base.plus(&gain(edge)), self.graph.head(edge));
                if offer > values[head] {
                    values[head] = offer;
                    self.policy[head] = Choice {
                        tail,
                        edge: edge as u32,
                    };
                    queue.push(head as u32);
                }
            }
        }
        queue.nodes.is_empty()
    }
}

/// The nodes whose value has changed since their edges were scanned, first in, first out.
struct Queue {
    nodes: VecDeque<u32>,
    holds: Vec<bool>,
}

impl Queue {
    fn new(nodes: usize) -> Queue {
        Queue {
            nodes: VecDeque::with_capacity(nodes),
            holds: vec![false; nodes],
        }
    }

    fn fill(&mut self, all: impl Iterator<Item = u32>) {
        self.nodes.clear();
        self.nodes.extend(all);
        self.holds.fill(true);
    }

    #[inline]
    fn push(&mut self, node: u32) {
        if !std::mem::replace(&mut self.holds[node as usize], true) {
            self.nodes.push_back(node);
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        let node = self.nodes.pop_front()?;
        self.holds[node as usize] = false;
        Some(node)
    }
}
