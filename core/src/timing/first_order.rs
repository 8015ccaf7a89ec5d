//! An event graph as a system x(n+1) = A ⊗ x(n).
//!
//! An arc with t ≥ 2 tokens reads a time of t − 1 rounds before the last, so each event gets a chain
//! of nodes that hand its earlier times on. An arc without tokens reads the round that is being
//! computed, so its cause's own row is put in its place.

use std::collections::HashSet;

use super::EventGraph;
use super::waits::Waits;
use crate::{Error, Instance, InstanceBuilder, Number};

/// As many nodes and edges as a file may hold.
const MAX_NODES: u64 = 10_000_000;
const MAX_EDGES: usize = 20_000_000;

pub(super) fn instance(events: &EventGraph, waits: &Waits) -> Result<Instance, Error> {
    let too_large = |limit: &str| {
        Error::TooLarge(format!(
            "the first-order system would have more than the limit of {limit}"
        ))
    };
    let count = events.event_count();
    let chains: Vec<u64> = waits
        .most_tokens(events)
        .iter()
        .map(|most| most.saturating_sub(1))
        .collect();
    let nodes = chains
        .iter()
        .fold(count as u64, |sum, &chain| sum.saturating_add(chain));
    if nodes > MAX_NODES {
        return Err(too_large("10,000,000 nodes"));
    }
    let (mut builder, mut start) = (InstanceBuilder::new(nodes as usize), events.start());
    let mut labels = events.labels().map(<[String]>::to_vec);
    let mut chain_starts = Vec::with_capacity(count);
    for (event, &chain) in chains.iter().enumerate() {
        chain_starts.push(start.len());
        for rounds in 1..=chain {
            let node = start.len();
            builder.integer_edge(node, if rounds == 1 { event } else { node - 1 }, 0);
            start.push(start[event].clone());
            if let Some(labels) = &mut labels {
                labels.push(format!("{}[-{rounds}]", labels[event]));
            }
        }
    }

    let (mut rows, mut edges) = (vec![Vec::new(); count], start.len() - count);
    for event in waits.order.iter().map(|&event| event as usize) {
        let mut row: Vec<(usize, Number)> = Vec::new();
        for (cause, arc) in waits.causes(event) {
            let delay = events.delay(arc);
            let delayed = |(node, weight): &(usize, Number)| (*node, weight.plus(&delay));
            match events.token_count(arc) as usize {
                0 => row.extend(rows[cause].iter().map(delayed)),
                1 => row.push((cause, delay)),
                tokens => row.push((chain_starts[cause] + tokens - 2, delay)),
            }
            if edges + row.len() > MAX_EDGES {
                return Err(too_large("20,000,000 edges"));
            }
        }
        // The heaviest entry of each column comes first, and stays.
        row.sort_by(|a, b| b.cmp(a));
        row.dedup_by_key(|(node, _)| *node);
        edges += row.len();
        rows[event] = row;
    }
    for (event, row) in rows.into_iter().enumerate() {
        row.into_iter()
            .for_each(|(node, weight)| builder.number_edge(event, node, weight));
    }

    let mut instance = builder.build()?.with_start(start)?;
    let are_distinct =
        |labels: &Vec<String>| labels.iter().collect::<HashSet<_>>().len() == labels.len();
    if let Some(labels) = labels.filter(are_distinct) {
        instance = instance.with_labels(labels)?;
    }
    Ok(match events.name() {
        Some(name) => instance.with_name(name),
        None => instance,
    })
}
