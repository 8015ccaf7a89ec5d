//! An event graph as a system x(n+1) = A ⊗ x(n).
//!
//! An arc with t ≥ 2 tokens reads a time of t − 1 rounds before the last, so each event gets a chain
//! of nodes that hand its earlier times on. An arc without tokens reads the round that is being
//! computed, so its cause's own row is put in its place. A node that stays at 0 keeps the events from
//! coming before time 0. Release dates read a chain of nodes, of which the r-th is 0 just before round r
//! and −∞ at all other times.

use std::collections::HashSet;

use super::EventGraph;
use super::waits::Waits;
use crate::dynamics::Conditions;
use crate::{Error, Instance, InstanceBuilder, Number};

/// As many nodes and edges as a file may hold.
const MAX_NODES: u64 = 10_000_000;
const MAX_EDGES: usize = 20_000_000;

pub(super) fn instance(
    events: &EventGraph,
    waits: &Waits,
    conditions: Conditions,
) -> Result<Instance, Error> {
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
    let Conditions {
        mut start,
        slopes,
        from_zero,
        releases,
    } = conditions;
    let last_release = releases
        .iter()
        .map(|release| release.round as usize)
        .max()
        .unwrap_or(0);
    let nodes = chains.iter().fold(
        (count + last_release + usize::from(from_zero)) as u64,
        |sum, &chain| sum.saturating_add(chain),
    );
    if nodes > MAX_NODES {
        return Err(too_large("10,000,000 nodes"));
    }
    let mut builder = InstanceBuilder::new(nodes as usize);
    let mut labels = events.labels().map(<[String]>::to_vec);
    let mut chain_starts = Vec::with_capacity(count);
    for (event, &chain) in chains.iter().enumerate() {
        chain_starts.push(start.len());
        for rounds in 1..=chain {
            let node = start.len();
            builder.integer_edge(node, if rounds == 1 { event } else { node - 1 }, 0);
            let ago = slopes
                .as_ref()
                .map_or(Number::ZERO, |slopes| slopes[event].times(&rounds.into()));
            start.push(start[event].minus(&ago));
            if let Some(labels) = &mut labels {
                labels.push(format!("{}[-{rounds}]", labels[event]));
            }
        }
    }

    let mut rows: Vec<Vec<(usize, Number)>> = vec![Vec::new(); count];
    if from_zero {
        let zero = start.len();
        builder.integer_edge(zero, zero, 0);
        start.push(Number::ZERO);
        labels
            .iter_mut()
            .for_each(|labels| labels.push("[time 0]".into()));
        rows.fill(vec![(zero, Number::ZERO)]);
    }
    for release in releases {
        rows[release.node].push((start.len() + release.round as usize - 1, release.time));
    }
    for round in 1..=last_release {
        if round > 1 {
            builder.integer_edge(start.len(), start.len() - 1, 0);
        }
        start.push(if round == 1 {
            Number::ZERO
        } else {
            Number::NEG_INF
        });
        labels
            .iter_mut()
            .for_each(|labels| labels.push(format!("[round {round}]")));
    }

    let mut edges = start.len() - count;
    for event in waits.order.iter().map(|&event| event as usize) {
        let mut row = std::mem::take(&mut rows[event]);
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
