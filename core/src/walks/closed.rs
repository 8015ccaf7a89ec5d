//! Closed walks of a given length (§4), and walks of nearly a given length (Lemma 24).
//!
//! Let γ be a cycle through node i. A closed walk of length n at i exists exactly if the shortest
//! one whose length is n modulo ℓ(γ) has at most n edges, because turns of γ make up the rest. That
//! shortest walk is found by a breadth-first search over nodes and residues. So the construction
//! succeeds whenever such a walk exists, and in particular where Lemmas 14 and 17 promise one.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::cheapest::Cheapest;
use super::refusals::{check_node, too_large};
use super::{LongWalk, Walk};
use crate::graph::{Components, Cycles, Digraph, cyclicity, distances};
use crate::{Error, Instance};

/// A closed walk of exactly `length` edges at `node`, or `None` if there is none. Weights play no
/// part. By Lemma 17 there is one for every multiple of the cyclicity from Theorem 3's bound on.
///
/// Takes O(E·ℓ·log) time, where ℓ is the length of the shortest cycle through `node`.
///
/// # Errors
/// If there is no such node, or the search meets millions of pairs of a node and a residue.
///
/// ```
/// # use mpx_core::{InstanceBuilder, walks::closed_walk};
/// let mut edges = InstanceBuilder::new(4); // cycles of 3 and 4 edges
/// for (tail, head) in [(0, 1), (1, 2), (2, 3), (3, 0), (2, 0)] {
///     edges.edge(tail, head, 0.into());
/// }
/// let wielandt = edges.build()?;
/// assert!(closed_walk(&wielandt, 0, &5u8.into())?.is_none());
/// assert_eq!(closed_walk(&wielandt, 0, &7u8.into())?.unwrap().length(), 7u8.into());
/// # Ok::<(), mpx_core::Error>(())
/// ```
pub fn closed_walk(
    instance: &Instance,
    node: usize,
    length: &BigUint,
) -> Result<Option<LongWalk>, Error> {
    check_node(instance, node)?;
    closed_walk_in(&component_of(instance.graph(), node), node, length)
}

/// Lemma 24: a walk from `from` to `to` whose length falls short of `length` by less than the
/// cyclicity. It is a shortest path and then a closed walk, as in the proof, and `None` if these
/// do not exist; in a strongly connected graph they do from length ep + cyc + cd − 1 on.
///
/// # Errors
/// As for [`closed_walk`].
pub fn walk_near_length(
    instance: &Instance,
    from: usize,
    to: usize,
    length: &BigUint,
) -> Result<Option<LongWalk>, Error> {
    check_node(instance, from)?;
    check_node(instance, to)?;
    let path = shortest(instance.graph(), from, to, |_| 0, 0)?;
    let Some(path) = path.filter(|path| BigUint::from(path.length()) <= *length) else {
        return Ok(None);
    };
    let components = Components::of(instance.graph());
    let around = components
        .extract(instance.graph(), components.containing(to))
        .graph;
    let rest = length - path.length();
    let closed = closed_walk(instance, to, &(&rest - &rest % cyclicity(&around).max(1)))?;
    Ok(closed.map(|closed| closed.between(&path, &Walk::at(to))))
}

/// Lemma 16: lengths of closed walks at `node`, in rising order, whose gcd is the cyclicity of its
/// component. They lie between the girth and 2N − 1, and include the length of every cycle through
/// `node`.
///
/// As in the proof, each cycle is visited from `node` by a shortest path, so all are enumerated.
///
/// # Errors
/// If there is no such node, or the component has more than a million cycles.
pub fn gcd_generator(instance: &Instance, node: usize) -> Result<Vec<usize>, Error> {
    const MAX_CYCLES: usize = 1_000_000;
    check_node(instance, node)?;
    let component = component_of(instance.graph(), node);
    let (out, back) = (
        distances(&component, node),
        distances(&component.reversed().graph, node),
    );
    let mut lengths = BTreeSet::new();
    for (count, cycle) in Cycles::new(&component).enumerate() {
        if count == MAX_CYCLES {
            return Err(too_large("the gcd-generator", MAX_CYCLES, "cycles"));
        }
        if let Some(&nearest) = cycle.iter().min_by_key(|&&node| out[node]) {
            let there_and_back = (out[nearest] + back[nearest]) as usize;
            lengths.extend([there_and_back, there_and_back + cycle.len()]);
        }
    }
    Ok(lengths.into_iter().filter(|&length| length > 0).collect())
}

/// [`closed_walk`] in a graph whose every edge lies on a cycle.
pub(super) fn closed_walk_in(
    graph: &Digraph,
    node: usize,
    length: &BigUint,
) -> Result<Option<LongWalk>, Error> {
    let Some(cycle) = shortest_cycle(graph, node)? else {
        return Ok(length.is_zero().then(|| Walk::at(node).into()));
    };
    let modulus = cycle.length();
    let rest = shortest(
        graph,
        node,
        node,
        |count| (count + 1) % modulus,
        residue(length, modulus),
    )?;
    Ok(rest.and_then(|rest| LongWalk::filled(&Walk::at(node), &cycle, &rest, length)))
}

/// A shortest cycle that starts at `node`.
pub fn shortest_cycle(graph: &Digraph, node: usize) -> Result<Option<Walk>, Error> {
    shortest(graph, node, node, |_| 1, 1)
}

/// `length` modulo `modulus`.
pub(super) fn residue(length: &BigUint, modulus: usize) -> usize {
    (length % modulus)
        .to_usize()
        .expect("a residue is below its modulus")
}

/// A shortest walk from `from` to `to` that takes a counter from 0 to `target`, if each edge
/// applies `advance` to it.
fn shortest(
    graph: &Digraph,
    from: usize,
    to: usize,
    advance: impl Fn(usize) -> usize,
    target: usize,
) -> Result<Option<Walk>, Error> {
    let mut search = Cheapest::new();
    search.offer((from as u32, 0u32), ());
    while let Some((state @ (node, count), ())) = search.settle()? {
        if (node as usize, count as usize) == (to, target) {
            let nodes = search
                .route(state)
                .into_iter()
                .map(|(node, _)| node as usize);
            return Ok(Some(Walk::along(nodes.collect::<Vec<_>>())));
        }
        for &next in graph.successors(node as usize) {
            search.offer((next, advance(count as usize) as u32), ());
        }
    }
    Ok(None)
}

/// The graph with only the edges of the strongly connected component of `node`.
fn component_of(graph: &Digraph, node: usize) -> Digraph {
    let components = Components::of(graph);
    let inside = |other| components.containing(other) == components.containing(node);
    graph
        .filter_edges(|tail, edge| inside(tail) && inside(graph.head(edge)))
        .graph
}
