//! What is read off the list of all paths or all cycles.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;

use super::MOST_NODES;
use crate::{Checked, Edge, Effort, Int, Refusal, System};

/// A depth-first walk through the paths that start at one node.
struct Paths<'a> {
    graph: &'a System,
    effort: &'a Effort<'a>,
    is_barred: Vec<bool>,
    edges: Vec<&'a Edge>,
}

impl<'a> Paths<'a> {
    /// Shows `visit` the path so far, followed by each edge that leaves its last `node`, and the weight of both.
    /// It is told whether that edge leads on. `Ok(false)` if `visit` has said so, which ends the walk.
    fn extend(
        &mut self,
        node: usize,
        weight: &Int,
        visit: &mut dyn FnMut(&[&Edge], &Int, bool) -> bool,
    ) -> Checked<bool> {
        self.is_barred[node] = true;
        for edge in self.graph.leaving(node) {
            self.effort.spend(1, 30 * weight.cost())?;
            let (weight, leads_on) = (weight + &edge.weight, !self.is_barred[edge.to]);
            self.edges.push(edge);
            if !visit(&self.edges, &weight, leads_on)
                || leads_on && !self.extend(edge.to, &weight, visit)?
            {
                return Ok(false);
            }
            self.edges.pop();
        }
        self.is_barred[node] = false;
        Ok(true)
    }
}

/// Walks from each node in turn. With `skips_lower`, a path keeps to the nodes above its first.
fn each_path(
    graph: &System,
    effort: &Effort,
    skips_lower: bool,
    visit: &mut dyn FnMut(&[&Edge], &Int, bool) -> bool,
) -> Checked {
    if graph.node_count() > MOST_NODES {
        return Err(Refusal::TooLarge("paths are listed on up to 500 nodes"));
    }
    let is_barred = vec![false; graph.node_count()];
    let mut paths = Paths {
        graph,
        effort,
        is_barred,
        edges: Vec::new(),
    };
    for first in 0..graph.node_count() {
        if !paths.extend(first, &0.into(), visit)? {
            break;
        }
        paths.is_barred[first] = skips_lower;
    }
    Ok(())
}

/// Shows `visit` each cycle once, with its weight, until it returns false.
pub(super) fn each_cycle(
    graph: &System,
    effort: &Effort,
    mut visit: impl FnMut(&[&Edge], &Int) -> bool,
) -> Checked {
    each_path(graph, effort, true, &mut |edges, weight, _| {
        edges[0].from != edges[edges.len() - 1].to || visit(edges, weight)
    })
}

pub(super) fn longest_path(graph: &System, effort: &Effort) -> Checked<usize> {
    let mut longest = 0;
    each_path(graph, effort, false, &mut |edges, _, is_path| {
        longest = longest.max(if is_path { edges.len() } else { 0 });
        longest + 1 < graph.node_count()
    })?;
    Ok(longest)
}

pub(super) fn longest_cycle(graph: &System, effort: &Effort) -> Checked<usize> {
    let mut longest = 0;
    each_cycle(graph, effort, |edges, _| {
        longest = longest.max(edges.len());
        longest < graph.node_count()
    })?;
    Ok(longest)
}

/// The lengths that cycles have.
pub(super) fn lengths(graph: &System, effort: &Effort) -> Checked<BTreeSet<usize>> {
    let mut lengths = BTreeSet::new();
    each_cycle(graph, effort, |edges, _| {
        lengths.insert(edges.len());
        lengths.len() < graph.node_count()
    })?;
    Ok(lengths)
}

/// For each length, the largest weight of a cycle of that length whose mean is below `mean`.
pub(super) fn heaviest_below(
    graph: &System,
    mean: &BigRational,
    effort: &Effort,
) -> Checked<BTreeMap<usize, Int>> {
    let [above, below] = [mean.numer(), mean.denom()].map(|part| Int::from(part.clone()));
    let mut heaviest = BTreeMap::new();
    each_cycle(graph, effort, |edges, weight| {
        if weight * &below < &above * edges.len() as i64
            && heaviest.get(&edges.len()) < Some(weight)
        {
            heaviest.insert(edges.len(), weight.clone());
        }
        true
    })?;
    Ok(heaviest)
}
