//! The instance, and what follows from its graph alone.
//!
//! Matrices and event graphs are both the recurrence x_i(n) = max (weight + x_j(n − tokens)) over the edges i → j, for
//! n ≥ 1, with x(n) = v for n ≤ 0. Every number is multiplied by one common denominator, the scale.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use crate::int::Int;
use crate::refusal::{Checked, confirm, require};

/// Node `from` waits for node `to`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The node that waits.
    pub from: usize,
    /// The node that it waits for.
    pub to: usize,
    /// The weight, times the scale.
    pub weight: Int,
    /// How many steps it looks back; never negative.
    pub tokens: i64,
}

/// A recurrence with its start. Nodes are numbered from 0, and from 1 in messages.
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) edges: Vec<Edge>,
    pub(crate) leaving: Vec<Vec<usize>>,
    pub(crate) entering: Vec<Vec<usize>>,
    pub(crate) start: Vec<Option<Int>>,
    /// x(n) = v + n · slope for n ≤ 0. Nodes past its end have the slope 0.
    pub(crate) slopes: Vec<Int>,
    /// By step, from 1: the nodes that have a lower bound then, with that bound.
    pub(crate) releases: BTreeMap<i64, Vec<(usize, Int)>>,
    pub(crate) scale: BigInt,
}

fn common_denominator<'a>(scale: BigInt, numbers: impl Iterator<Item = &'a BigRational>) -> BigInt {
    numbers.fold(scale, |scale, number| {
        match scale.is_multiple_of(number.denom()) {
            true => scale,
            false => scale.lcm(number.denom()),
        }
    })
}

impl System {
    /// x(n + 1) = A ⊗ x(n), from each finite (i, j, A\[i\]\[j\]). Fails if an entry lies outside the nodes of `start`.
    pub fn of_matrix(
        entries: Vec<(usize, usize, BigRational)>,
        start: Vec<Option<BigRational>>,
    ) -> Checked<System> {
        System::scaled(
            entries
                .into_iter()
                .map(|(i, j, weight)| (i, j, weight, 1))
                .collect(),
            start,
        )
    }

    /// An event graph, from each (cause, effect, delay, tokens). Edge k is arc k turned round. After those, each event that
    /// has no cause gets a loop of delay 0 with one token. Fails if an arc lies outside the events of `start`.
    pub fn of_event_graph(
        arcs: Vec<(usize, usize, BigRational, i64)>,
        start: Vec<Option<BigRational>>,
    ) -> Checked<System> {
        let effects: std::collections::HashSet<usize> = arcs.iter().map(|arc| arc.1).collect();
        let sources = (0..start.len()).filter(|event| !effects.contains(event));
        let edges = arcs
            .into_iter()
            .map(|(cause, effect, delay, tokens)| (effect, cause, delay, tokens));
        let loops = sources.map(|event| (event, event, BigRational::default(), 1));
        System::scaled(edges.chain(loops).collect(), start)
    }

    fn scaled(
        edges: Vec<(usize, usize, BigRational, i64)>,
        start: Vec<Option<BigRational>>,
    ) -> Checked<System> {
        let is_proper = |&(from, to, _, tokens): &(usize, usize, _, i64)| {
            from.max(to) < start.len() && tokens >= 0
        };
        require(
            edges.iter().all(is_proper),
            "an edge leaves the nodes, or has negative tokens",
        )?;
        let numbers = edges
            .iter()
            .map(|edge| &edge.2)
            .chain(start.iter().flatten());
        let scale = common_denominator(BigInt::from(1), numbers);
        let integer = |number: BigRational| Int::from(&scale / number.denom() * number.numer());
        let edges = edges.into_iter().map(|(from, to, weight, tokens)| Edge {
            from,
            to,
            weight: integer(weight),
            tokens,
        });
        let start = start.into_iter().map(|entry| entry.map(integer));
        Ok(System::new(edges.collect(), start.collect(), scale))
    }

    pub(crate) fn new(edges: Vec<Edge>, start: Vec<Option<Int>>, scale: BigInt) -> System {
        let (mut leaving, mut entering) =
            (vec![Vec::new(); start.len()], vec![Vec::new(); start.len()]);
        for (index, edge) in edges.iter().enumerate() {
            leaving[edge.from].push(index);
            entering[edge.to].push(index);
        }
        System {
            edges,
            leaving,
            entering,
            start,
            slopes: Vec::new(),
            releases: BTreeMap::new(),
            scale,
        }
    }

    /// The first `count` edges with their weights negated, which turns the least ratio of a cycle into the largest.
    pub fn negated(&self, count: usize) -> System {
        let negated = |edge: &Edge| Edge {
            weight: &Int::from(0) - &edge.weight,
            ..edge.clone()
        };
        let edges = self.edges.iter().take(count).map(negated).collect();
        System::new(edges, vec![None; self.node_count()], self.scale.clone())
    }

    /// The same edges, with a start of −∞, at a scale that makes these numbers integers too.
    pub(crate) fn holding<'a>(&self, numbers: impl Iterator<Item = &'a BigRational>) -> System {
        let scale = common_denominator(self.scale.clone(), numbers);
        let factor = Int::from(&scale / &self.scale);
        let scaled = |edge: &Edge| Edge {
            weight: &edge.weight * &factor,
            ..edge.clone()
        };
        System::new(
            self.edges.iter().map(scaled).collect(),
            vec![None; self.node_count()],
            scale,
        )
    }

    /// A number that the scale holds, times the scale.
    pub(crate) fn integer(&self, number: &BigRational) -> Int {
        (&self.scale / number.denom() * number.numer()).into()
    }

    pub(crate) fn rational(&self, value: &Int) -> BigRational {
        BigRational::new(value.big(), self.scale.clone())
    }

    /// The last step at which a node has a lower bound of its own, or 0.
    pub fn last_release(&self) -> i64 {
        self.releases.keys().next_back().copied().unwrap_or(0)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.start.len()
    }

    /// All edges.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The edges by which `node` waits.
    pub fn leaving(&self, node: usize) -> impl Iterator<Item = &Edge> {
        self.leaving[node].iter().map(|&index| &self.edges[index])
    }

    /// The edges that wait for `node`.
    pub fn entering(&self, node: usize) -> impl Iterator<Item = &Edge> {
        self.entering[node].iter().map(|&index| &self.edges[index])
    }

    /// The system on some nodes, which are sorted and get their places as numbers. The edges keep the order of [`Self::leaving`].
    pub fn restricted(&self, nodes: &[usize]) -> System {
        let inside = |edge: &Edge| {
            let (from, to) = (
                nodes.binary_search(&edge.from).ok()?,
                nodes.binary_search(&edge.to).ok()?,
            );
            Some(Edge {
                from,
                to,
                ..edge.clone()
            })
        };
        let edges = nodes
            .iter()
            .flat_map(|&node| self.leaving(node))
            .filter_map(inside);
        let start = nodes.iter().map(|&node| self.start[node].clone());
        System::new(edges.collect(), start.collect(), self.scale.clone())
    }

    /// The same nodes with only the `kept` edges.
    pub(crate) fn filtered(&self, kept: &dyn Fn(&Edge) -> bool) -> System {
        let edges = self.edges.iter().filter(|edge| kept(edge)).cloned();
        System::new(edges.collect(), self.start.clone(), self.scale.clone())
    }

    /// The nodes as a depth-first search over the `kept` edges finishes them. If those have no cycle, each node comes after
    /// all that it waits for.
    pub(crate) fn finishing_order(&self, kept: &dyn Fn(&Edge) -> bool) -> Vec<usize> {
        let (mut seen, mut finished) = (vec![false; self.node_count()], Vec::new());
        let mut is_new = |node: usize| !std::mem::replace(&mut seen[node], true);
        for root in 0..self.node_count() {
            let mut path = Vec::from_iter(is_new(root).then(|| (root, self.leaving(root))));
            while let Some((node, edges)) = path.last_mut() {
                match edges.find(|edge| kept(edge) && is_new(edge.to)) {
                    Some(edge) => path.push((edge.to, self.leaving(edge.to))),
                    None => {
                        finished.push(*node);
                        path.pop();
                    }
                }
            }
        }
        finished
    }

    /// The strongly connected components of the `kept` edges that have a cycle, all sorted. By Kosaraju's argument, among the
    /// nodes that are left only its own component reaches the one that was finished last.
    pub fn components(&self, kept: &dyn Fn(&Edge) -> bool) -> Vec<Vec<usize>> {
        let (mut seen, mut found) = (vec![false; self.node_count()], Vec::new());
        for root in self.finishing_order(kept).into_iter().rev() {
            let (mut pending, mut members) = (vec![root], Vec::new());
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut seen[node], true) {
                    members.push(node);
                    pending.extend(
                        self.entering(node)
                            .filter(|edge| kept(edge))
                            .map(|edge| edge.from),
                    );
                }
            }
            let has_loop = || self.leaving(root).any(|edge| kept(edge) && edge.to == root);
            if members.len() > 1 || members.len() == 1 && has_loop() {
                members.sort_unstable();
                found.push(members);
            }
        }
        found.sort_unstable();
        found
    }

    pub(crate) fn is_live(&self) -> bool {
        self.components(&|edge| edge.tokens == 0).is_empty()
    }

    /// The weight and tokens of the cycle that visits `events` from cause to effect and leaves each by its arc in `arcs`.
    pub(crate) fn cycle(&self, events: &[usize], arcs: &[usize]) -> Checked<(Int, Int)> {
        let is_distinct = events
            .iter()
            .collect::<std::collections::HashSet<_>>()
            .len()
            == events.len();
        let joins = |(place, &arc): (usize, &usize)| {
            let ends = (events[place], events[(place + 1) % events.len()]);
            self.edges
                .get(arc)
                .is_some_and(|edge| (edge.to, edge.from) == ends)
        };
        let is_cycle =
            !events.is_empty() && events.len() == arcs.len() && arcs.iter().enumerate().all(joins);
        confirm(is_distinct && is_cycle, || {
            "these arcs are no cycle through these events".into()
        })?;
        Ok(arcs
            .iter()
            .map(|&arc| &self.edges[arc])
            .fold((0.into(), 0.into()), |(weight, tokens), edge| {
                (&weight + &edge.weight, &tokens + &edge.tokens.into())
            }))
    }

    /// Confirms the events and arcs of a cycle without tokens, or that there is none.
    pub fn deadlock(&self, stated: Option<(&[usize], &[usize])>) -> Checked {
        match stated {
            None => confirm(self.is_live(), || "a cycle has no tokens".into()),
            Some((events, arcs)) => confirm(self.cycle(events, arcs)?.1 == 0.into(), || {
                "that cycle has a token".into()
            }),
        }
    }
}
