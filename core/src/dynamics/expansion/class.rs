//! A strongly connected subgraph with an edge, a *class*, and its cycles of the largest mean.

use num_integer::Integer;

use super::rate::{NEVER, Rate};
use crate::algebra::{Number, Scalar, Width, with_width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::dynamics::recurrence::TimedGraph;
use crate::graph::{Components, Derived, Digraph};
use crate::spectral::{Certificate, Label, heaviest_walks, max_cycle_ratio};

/// The work of Dijkstra's algorithm for each state and edge, and of solving a class for each node
/// and edge.
pub(crate) const TABLE_WORK: u64 = 40;

#[derive(Debug)]
pub(crate) struct Class {
    /// Its nodes, rising, and its edges, by their numbers in the whole graph.
    pub(crate) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
    /// The class alone. The remaining fields use the numbers of this graph.
    pub(super) own: TimedGraph,
    pub(super) reversed: Derived,
    /// Its nodes, each after most of those that it leads to.
    pub(super) postorder: Vec<u32>,
    /// Its largest cycle mean, and a potential that proves it.
    pub(crate) certificate: Certificate,
}

/// A strongly connected component of the critical graph of a class.
pub(crate) struct CriticalClass {
    /// In rising order.
    pub(crate) nodes: Vec<u32>,
    /// The edges of one of its cycles, in order.
    pub(crate) cycle: Vec<u32>,
    /// The gcd of the tokens on its cycles.
    pub(crate) cyclicity: usize,
    /// Each node has a critical closed walk of every multiple of the cyclicity from this on.
    pub(super) penalty: u64,
}

impl Class {
    /// Finds the largest mean by Howard's method.
    pub(super) fn new(
        own: TimedGraph,
        nodes: Vec<u32>,
        edges: Vec<u32>,
        budget: &mut Budget,
    ) -> Class {
        Class {
            certificate: max_cycle_ratio(&own.graph, &own.weights, Some(&own.tokens), budget),
            reversed: own.graph.reversed(),
            postorder: postorder(&own.graph),
            nodes,
            edges,
            own,
        }
    }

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
    pub(crate) fn critical(&self, budget: &mut Budget) -> Vec<CriticalClass> {
        let (own, certificate) = (&self.own, &self.certificate);
        let mean = &certificate.mean;
        let per_edge = (mean.abs().plus(&Number::ONE)).times(&own.most_tokens().into());
        let step = own.weights.magnitude().plus(&Number::ONE).plus(&per_edge);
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
            CriticalClass {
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

/// The cyclicity of a strongly connected graph whose lengths are tokens, and a multiple of it from
/// which each node has a closed walk of every further multiple.
fn closed_walks(graph: &Digraph, tokens: &[u32], budget: &mut Budget) -> (usize, u64) {
    if graph.is_ring() {
        return (tokens.iter().map(|&count| count as usize).sum(), 0);
    }
    // The length of a shortest walk from each node to node 0, for each residue of that length.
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
    // An edge lengthens the shortest way back by a multiple of the cyclicity, and along a cycle these
    // excesses add up to its length. So their gcd is the cyclicity.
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
        // Without the search, the leg may take every edge once for each residue.
        work([girth, tokens.iter().copied().map(u64::from).sum()]).min(NEVER)
    };
    (cyclicity as usize, (leg + out).next_multiple_of(cyclicity))
}
