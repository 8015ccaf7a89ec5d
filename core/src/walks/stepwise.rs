//! A heaviest walk, edge by edge.
//!
//! Every prefix of a heaviest walk is a heaviest walk to its own end, so it is enough to keep, for
//! each length, one best walk to each node. Among equals the one that has passed a critical node is
//! kept, and so the result passes one if any heaviest walk does.

use super::Walk;
use super::refusals::too_large;
use crate::graph::NONE;
use crate::{Error, Instance, Number};

/// The most pairs of a length and a node that are stored, and the most edges that are tried.
pub(super) const MAX_ENDS: usize = 30_000_000;
const MAX_STEPS: usize = 300_000_000;

/// The weight of a walk's edges in the instance's scale, and whether it passes a critical node.
type Merit = (Number, bool);

/// A heaviest walk of `length` edges from `from`, unless all weigh −∞. Takes O(length·E) time.
pub(super) fn heaviest(
    instance: &Instance,
    from: usize,
    length: usize,
    is_critical: impl Fn(usize) -> bool,
) -> Result<Option<Walk>, Error> {
    let graph = instance.graph();
    // The last node of each kept walk, and the index of the kept walk that it extends.
    let mut ends = vec![(from as u32, NONE)];
    // The merits of the walks of the present length, which are the last entries of `ends`.
    let mut merits: Vec<Merit> = vec![(Number::ZERO, is_critical(from))];
    let mut latest = vec![0; graph.node_count()];
    let mut steps = 0;
    for _ in 0..length {
        let (first, first_new) = (ends.len() - merits.len(), ends.len());
        let mut longer: Vec<Merit> = Vec::with_capacity(merits.len());
        for (index, (weight, passed)) in (first..).zip(&merits) {
            for edge in graph.out_edges(ends[index].0 as usize) {
                let head = graph.head(edge);
                let merit = (
                    weight.plus(&instance.weights().get(edge)),
                    *passed || is_critical(head),
                );
                if latest[head] < first_new {
                    latest[head] = ends.len();
                    ends.push((head as u32, index as u32));
                    longer.push(merit);
                } else if merit > longer[latest[head] - first_new] {
                    longer[latest[head] - first_new] = merit;
                    ends[latest[head]].1 = index as u32;
                }
                steps += 1;
            }
            if ends.len() > MAX_ENDS {
                return Err(too_large(
                    "following the walks edge by edge",
                    MAX_ENDS,
                    "table cells",
                ));
            }
        }
        if longer.is_empty() {
            return Ok(None);
        }
        if steps > MAX_STEPS {
            return Err(too_large(
                "following the walks edge by edge",
                MAX_STEPS,
                "steps",
            ));
        }
        merits = longer;
    }

    let complete = (ends.len() - merits.len()..)
        .zip(merits)
        .map(|(index, (weight, passed))| {
            let start = instance.start(ends[index].0 as usize);
            (
                weight.over(instance.scale()).plus(&start),
                passed,
                std::cmp::Reverse(index),
            )
        });
    Ok(complete
        .max()
        .filter(|(weight, ..)| weight.is_finite())
        .map(|(.., index)| {
            let before = |&index: &u32| Some(ends[index as usize].1).filter(|&index| index != NONE);
            let route = std::iter::successors(Some(index.0 as u32), before);
            let mut nodes: Vec<usize> =
                route.map(|index| ends[index as usize].0 as usize).collect();
            nodes.reverse();
            Walk::along(nodes)
        }))
}
