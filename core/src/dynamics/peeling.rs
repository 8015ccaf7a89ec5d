//! Sorts the cycles of a graph into strata, after Nachtigall's expansion of matrix powers.
//!
//! The first stratum is the critical graph. Removing its nodes leaves a graph with a critical graph
//! of its own, and so on until no cycle is left. Only the strongly connected *pieces* that lose a
//! node are solved again, so a stratum costs the size of its pieces and not that of the graph.

use std::collections::BinaryHeap;
use std::sync::Arc;

use num_integer::Integer;

use super::network::{TimedGraph, memory_cost};
use crate::algebra::{Number, Scalar, Width, with_width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::{Components, Derived, Digraph};
use crate::spectral::{Certificate, Label, heaviest_walks, max_cycle_ratio};

/// The work of Dijkstra's algorithm for each state and edge, and of solving a piece for each node
/// and edge.
pub(super) const TABLE_WORK: u64 = 40;

/// A strongly connected subgraph with an edge.
#[derive(Debug)]
pub(super) struct Piece {
    /// Its nodes, rising, and its edges, by their numbers in the whole graph.
    pub(super) nodes: Vec<u32>,
    edges: Vec<u32>,
    pub(super) own: TimedGraph,
    pub(super) reversed: Derived,
    /// Its own nodes, each after most of those that it leads to.
    pub(super) sweep: Vec<u32>,
    pub(super) certificate: Certificate,
}

/// A strongly connected component of the critical graph of a piece.
pub(crate) struct Critical {
    /// In rising order.
    pub(crate) nodes: Vec<u32>,
    /// The edges of one of its cycles, in order.
    pub(super) cycle: Vec<u32>,
    /// The gcd of the tokens on its cycles.
    pub(crate) cyclicity: usize,
    /// Each node has a critical closed walk of every multiple of the cyclicity from this on.
    pub(super) penalty: u64,
}

/// The cycles of the largest mean that is left.
pub(crate) struct Stratum {
    pub(crate) mean: Number,
    /// By cyclicity, then by first node.
    pub(crate) components: Vec<Critical>,
    pieces: Vec<Arc<Piece>>,
}

impl Stratum {
    /// The nodes of the pieces that it lies in.
    pub(super) fn size(&self) -> u64 {
        self.pieces
            .iter()
            .map(|piece| piece.nodes.len() as u64)
            .sum()
    }
}

/// What is left of a graph.
#[derive(Clone, Debug)]
pub(super) struct Peeling {
    /// All nodes, with those of a piece together. An edge that is left leads to an earlier node,
    /// or stays in a piece.
    pub(super) order: Vec<u32>,
    pub(super) place: Vec<u32>,
    pub(super) alive: Vec<bool>,
    /// Each piece, at its first node.
    pieces: Vec<Option<Arc<Piece>>>,
    by_mean: BinaryHeap<(Number, u32)>,
    /// Bounds the potential of every piece.
    pub(super) potential: Number,
}

impl Peeling {
    /// The whole graph, with the largest mean of each of its components.
    pub(super) fn new(whole: &TimedGraph, budget: &mut Budget) -> Peeling {
        let count = whole.graph.node_count();
        let nodes: Vec<u32> = (0..count as u32).collect();
        let edges: Vec<u32> = (0..whole.graph.edge_count() as u32).collect();
        let mut peeling = Peeling {
            order: nodes.clone(),
            place: nodes.clone(),
            alive: vec![true; count],
            pieces: vec![None; count],
            by_mean: BinaryHeap::new(),
            potential: Number::ZERO,
        };
        peeling.split(whole, &whole.graph, &nodes, &edges, budget);
        peeling
    }

    /// Orders the `nodes`, which stand together, by the components of their `graph`, and solves those.
    fn split(
        &mut self,
        whole: &TimedGraph,
        graph: &Digraph,
        nodes: &[u32],
        edges: &[u32],
        budget: &mut Budget,
    ) {
        budget.charge(work([TABLE_WORK, graph.size() + 20, memory_cost(graph)]));
        let parts = Components::of(graph);
        let mut place = self.place[nodes[0] as usize];
        let rename = |items: &[u32], names: &[u32]| -> Vec<u32> {
            items.iter().map(|&item| names[item as usize]).collect()
        };
        for id in 0..parts.count() {
            let members = parts.members(id);
            for node in members.iter().map(|&member| nodes[member as usize]) {
                (self.order[place as usize], self.place[node as usize]) = (node, place);
                place += 1;
            }
            if !parts.has_cycle(graph, id) {
                continue;
            }
            let part = parts.extract(graph, id);
            let (nodes, edges) = (rename(members, nodes), rename(&part.origins, edges));
            let own = TimedGraph {
                graph: part.graph,
                weights: whole.weights.select(&edges),
                tokens: rename(&edges, &whole.tokens),
            };
            let certificate = max_cycle_ratio(&own.graph, &own.weights, Some(&own.tokens), budget);
            self.potential = (certificate.potential.magnitude()).max(self.potential.clone());
            self.by_mean.push((certificate.mean.clone(), nodes[0]));
            let first = nodes[0] as usize;
            self.pieces[first] = Some(Arc::new(Piece {
                reversed: own.graph.reversed(),
                sweep: postorder(&own.graph),
                nodes,
                edges,
                own,
                certificate,
            }));
        }
    }

    pub(super) fn in_order(&self, mut nodes: Vec<u32>) -> Vec<u32> {
        nodes
            .iter_mut()
            .for_each(|node| *node = self.place[*node as usize]);
        nodes.sort_unstable();
        nodes
            .iter_mut()
            .for_each(|place| *place = self.order[*place as usize]);
        nodes
    }

    /// For each node, (a, b) such that a walk to it is at most a·d + b·(d − 1) long if it repeats no
    /// node with the same residue modulo d.
    pub(super) fn depths(&self, whole: &TimedGraph) -> Vec<(u64, u64)> {
        let larger = |x: (u64, u64), y: (u64, u64)| (x.0.max(y.0), x.1.max(y.1));
        let mut depths = vec![(0, 0); self.order.len()];
        for (nodes, piece) in Vec::from_iter(self.parts(&self.order)).into_iter().rev() {
            let nodes = nodes.iter().map(|&node| node as usize);
            let (a, b) = nodes.clone().map(|node| depths[node]).fold((0, 0), larger);
            // It has fewer than d edges for each node of a piece.
            let most = piece.map_or(0, |piece| u64::from(piece.own.most_tokens()));
            let own = (a + most * (nodes.len() as u64 - 1), b + most);
            for edge in nodes.clone().flat_map(|node| whole.graph.out_edges(node)) {
                let head = &mut depths[whole.graph.head(edge)];
                *head = larger(*head, (own.0 + u64::from(whole.tokens[edge]), own.1));
            }
            nodes.for_each(|node| depths[node] = own);
        }
        depths
    }

    /// Cuts `nodes`, which are in order and hold whole pieces, into pieces and single nodes.
    pub(super) fn parts<'a>(
        &'a self,
        mut nodes: &'a [u32],
    ) -> impl Iterator<Item = (&'a [u32], Option<&'a Piece>)> {
        std::iter::from_fn(move || {
            let piece = self.pieces[*nodes.first()? as usize].as_deref();
            let part = nodes.split_off(..piece.map_or(1, |piece| piece.nodes.len()))?;
            Some((part, piece))
        })
    }

    /// The next stratum, which stays in the graph until it is [removed](Self::remove).
    pub(super) fn next_stratum(&mut self, budget: &mut Budget) -> Option<Stratum> {
        let mut pieces: Vec<Arc<Piece>> = Vec::new();
        while let Some((mean, first)) = self.by_mean.peek()
            && (pieces.first()).is_none_or(|piece| piece.certificate.mean == *mean)
        {
            if self.alive[*first as usize] {
                pieces.extend(self.pieces[*first as usize].clone());
            }
            self.by_mean.pop();
        }
        let critical = pieces.iter().flat_map(|piece| piece.critical(budget));
        let mut components: Vec<Critical> = critical.collect();
        components.sort_unstable_by_key(|component| (component.cyclicity, component.nodes[0]));
        Some(Stratum {
            mean: pieces.first()?.certificate.mean.clone(),
            components,
            pieces,
        })
    }

    /// Takes the nodes of a stratum out of the graph.
    pub(super) fn remove(&mut self, whole: &TimedGraph, stratum: &Stratum, budget: &mut Budget) {
        let critical = stratum.components.iter().flat_map(|part| &part.nodes);
        critical.for_each(|&node| self.alive[node as usize] = false);
        for piece in &stratum.pieces {
            self.pieces[piece.nodes[0] as usize] = None;
            let alive = |node: usize| self.alive[piece.nodes[node] as usize];
            if (0..piece.nodes.len()).any(alive) {
                let graph = &piece.own.graph;
                let rest = graph.filter_edges(|tail, edge| alive(tail) && alive(graph.head(edge)));
                let edges = rest.origins.iter().map(|&edge| piece.edges[edge as usize]);
                let edges: Vec<u32> = edges.collect();
                self.split(whole, &rest.graph, &piece.nodes, &edges, budget);
            }
        }
    }

    /// The piece of each node, if it is in one.
    pub(super) fn containing(&self) -> Vec<Option<&Piece>> {
        let mut pieces = vec![None; self.order.len()];
        for (nodes, piece) in self.parts(&self.order) {
            nodes.iter().for_each(|&node| pieces[node as usize] = piece);
        }
        pieces
    }

    /// For each node of a graph that has lost nothing yet, the piece of the largest mean that it
    /// reaches. Of equals, that is its own.
    pub(super) fn fastest(&self, graph: &Digraph) -> Vec<Option<&Piece>> {
        let mut fastest: Vec<Option<&Piece>> = vec![None; graph.node_count()];
        for (nodes, mut best) in self.parts(&self.order) {
            let heads = (nodes.iter()).flat_map(|&node| graph.successors(node as usize));
            for other in heads.filter_map(|&head| fastest[head as usize]) {
                if best.is_none_or(|best| best.certificate.mean < other.certificate.mean) {
                    best = Some(other);
                }
            }
            nodes.iter().for_each(|&node| fastest[node as usize] = best);
        }
        fastest
    }
}

/// The nodes of a strongly connected graph, as a depth-first search leaves them.
fn postorder(graph: &Digraph) -> Vec<u32> {
    let mut entered = vec![false; graph.node_count()];
    entered[0] = true;
    let (mut order, mut path) = (
        Vec::with_capacity(entered.len()),
        vec![(0, graph.successors(0).iter())],
    );
    while let Some((node, heads)) = path.last_mut() {
        match heads.find(|&&head| !std::mem::replace(&mut entered[head as usize], true)) {
            Some(&head) => path.push((head, graph.successors(head as usize).iter())),
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

impl Piece {
    /// For a mean P/Q that is at least its own: a potential u, and the weights
    /// `Q·weight − P·tokens + u[head] − u[tail]`, none of which is positive.
    ///
    /// Its own potential works at a larger mean, also when it is rounded down to the new unit,
    /// since the other terms of each inequality are integers.
    pub(super) fn normal_form<T: Scalar>(&self, mean: &Rate<T>) -> (Vec<T>, Vec<T>) {
        let (own, certificate) = (&self.own, &self.certificate);
        let unit = T::from_number(&certificate.mean.denominator());
        let rescale = |entry: &T| entry.times(&mean.denominator).over(&unit);
        let potential = certificate.potential.at_width::<T>();
        let potential: Vec<T> = potential.iter().map(rescale).collect();
        let weights = own.weights.at_width::<T>();
        let normal = own.graph.edges().enumerate().map(|(edge, (tail, head))| {
            let gain = mean.gain(&weights[edge], own.tokens[edge].into());
            gain.plus(&potential[head]).minus(&potential[tail])
        });
        let normal = normal.collect();
        (potential, normal)
    }

    /// The components of its critical graph, whose cycles are those of zero edges in normal form.
    /// The budget only decides how tight their penalties are.
    pub(super) fn critical(&self, budget: &mut Budget) -> Vec<Critical> {
        let (own, certificate) = (&self.own, &self.certificate);
        let mean = &certificate.mean;
        let step = own.weights.magnitude().plus(&Number::ONE);
        let step = step.plus(
            &mean
                .abs()
                .plus(&Number::ONE)
                .times(&own.most_tokens().into()),
        );
        let bound = step.plus(&certificate.potential.magnitude().times(&2.into()));
        let zero = with_width!(Width::holding(&bound.times(&mean.denominator())), T => {
            let (_, weights) = self.normal_form(&Rate::<T>::of(mean));
            own.graph.filter_edges(|_, edge| weights[edge] == T::ZERO)
        });
        let parts = Components::of(&zero.graph);
        let component = |id: usize| {
            let Derived { graph, origins } = parts.extract(&zero.graph, id);
            let edge = |edge: usize| zero.origins[origins[edge] as usize] as usize;
            let tokens = (0..origins.len()).map(|index| own.tokens[edge(index)]);
            let (cyclicity, penalty) = closed_walks(&graph, &tokens.collect::<Vec<_>>(), budget);
            let nodes = parts.members(id).iter();
            Critical {
                nodes: nodes.map(|&node| self.nodes[node as usize]).collect(),
                cycle: (graph.some_cycle().map(|index| self.edges[edge(index)])).collect(),
                cyclicity,
                penalty,
            }
        };
        (0..parts.count())
            .filter(|&id| parts.has_cycle(&zero.graph, id))
            .map(component)
            .collect()
    }
}

/// A mean P/Q in lowest terms.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Rate<T> {
    pub(super) numerator: T,
    pub(super) denominator: T,
}

impl<T: Scalar> Rate<T> {
    pub(super) fn of(mean: &Number) -> Rate<T> {
        let denominator = mean.denominator();
        Rate {
            numerator: T::from_number(&mean.times(&denominator)),
            denominator: T::from_number(&denominator),
        }
    }

    pub(super) fn mean(&self) -> Number {
        (self.numerator.to_number()).over(&self.denominator.to_number())
    }

    /// Q·`weight` − P·`time`, for a finite weight.
    #[inline]
    pub(super) fn gain(&self, weight: &T, time: i64) -> T {
        let expected = self.numerator.times(&T::of(time));
        weight.times(&self.denominator).minus(&expected)
    }

    /// The weight that has this gain at `time`.
    #[inline]
    pub(super) fn weight(&self, gain: &T, time: i64) -> T {
        let expected = self.numerator.times(&T::of(time));
        gain.plus(&expected).over(&self.denominator)
    }
}

/// The cyclicity of a strongly connected graph whose lengths are tokens, and a multiple of it from
/// which each node has a closed walk of every further multiple.
fn closed_walks(graph: &Digraph, tokens: &[u32], budget: &mut Budget) -> (usize, u64) {
    if graph.is_ring() {
        return (tokens.iter().map(|&count| count as usize).sum(), 0);
    }
    let shortest = |reversed: &Derived, modulus: usize| -> Vec<u64> {
        let mut labels = vec![Label::<i32>::NONE; graph.node_count() * modulus];
        labels[0] = Label::start(0);
        let weights = vec![0; tokens.len()];
        heaviest_walks(
            reversed,
            &weights,
            |edge| tokens[edge],
            modulus,
            &mut labels,
        );
        labels.iter().map(|label| label.length.0).collect()
    };
    let longest = |lengths: &[u64]| lengths.iter().copied().max().unwrap_or(0);
    let (reversed, origins) = (graph.reversed(), (0..tokens.len() as u32).collect());
    let forward = Derived {
        graph: graph.clone(),
        origins,
    };
    let (back, out) = (shortest(&reversed, 1), longest(&shortest(&forward, 1)));
    // Along a cycle the distances cancel, and all walks to node 0 agree modulo the cyclicity.
    let detour = |edge: usize| u64::from(tokens[edge]) + back[graph.head(edge)];
    let cyclicity = (graph.edges().enumerate()).fold(0, |gcd: u64, (edge, (tail, _))| {
        gcd.gcd(&(detour(edge) - back[tail]))
    });
    // A closed walk goes to node 0 in the residue that it needs, turns on the shortest cycle there,
    // and returns. The first leg repeats no node with the same residue.
    let girth = graph.out_edges(0).map(detour).min().unwrap_or(1);
    let states = work([girth, graph.node_count() as u64]);
    let leg = if girth == cyclicity {
        longest(&back)
    } else if states <= MAX_TABLE_BYTES / 64
        && budget.afford(work([TABLE_WORK, girth, graph.size()]))
    {
        longest(&shortest(&reversed, girth as usize))
    } else {
        work([girth, tokens.iter().copied().map(u64::from).sum()]).min(1 << 58)
    };
    (cyclicity as usize, (leg + out).next_multiple_of(cyclicity))
}
