//! The state x(n) of any system, reducible or not, for an n of any size.
//!
//! Near times are stepped to. For far ones the strata are expanded, best mean first, until what is
//! left can beat no entry; nodes that no open entry reaches are dropped on the way. Where a table
//! would be too large, the orbit is stepped until it repeats up to a shift.

use super::stepper::{Stepper, step_work};
use super::stratum::Remainder;
use crate::Error;
use crate::algebra::{Instance, Integers, Number, Scalar, Width, common_denominator, with_width};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::graph::Digraph;

/// Times that take less work than this are stepped to without a try at anything else.
const NEAR: u64 = 1 << 24;

/// A ⊗ `state`. O(N + E).
pub(crate) fn step(instance: &Instance, state: &[Number]) -> Vec<Number> {
    let graph = instance.graph();
    let entry = |node: usize| {
        let offers = graph
            .out_edges(node)
            .map(|edge| instance.edge_weight(edge).plus(&state[graph.head(edge)]));
        offers.fold(Number::NEG_INF, Number::max)
    };
    (0..graph.node_count()).map(entry).collect()
}

/// x(n) for each of the `times`, which are integers that rise from 0 or later.
pub(crate) fn states_at(
    instance: &Instance,
    times: &[Number],
    budget: &mut Budget,
) -> Result<Vec<Vec<Number>>, Error> {
    let graph = instance.graph();
    if let Some(ring) = ring_order(graph) {
        return Ok(times
            .iter()
            .map(|time| on_ring(instance, &ring, time))
            .collect());
    }
    let start: Vec<Number> = (0..graph.node_count())
        .map(|node| instance.start(node).times(instance.scale()))
        .collect();
    let factor = common_denominator(start.iter().map(Number::denominator), graph.size() as usize)?;
    let start: Vec<Number> = start.iter().map(|entry| entry.times(&factor)).collect();
    let weights = instance.weights().scaled(&factor);
    let near = times.partition_point(|time| time.times(&graph.size().into()) <= NEAR.into());
    let mut states: Vec<Option<Vec<Number>>> = vec![None; near];
    states.extend(budget.lend(budget.left() / 2, |part| {
        by_expansion(graph, &weights, start.clone(), &times[near..], part)
    }));
    let open: Vec<&Number> = times
        .iter()
        .zip(&states)
        .filter(|(_, state)| state.is_none())
        .map(|(time, _)| time)
        .collect();
    let mut stepped = by_stepping(graph, &weights, &start, &open, budget).into_iter();
    let unit = instance.scale().times(&factor);
    let finish =
        |(state, time): (Option<Vec<Number>>, &Number)| match state.or_else(|| stepped.next()) {
            Some(state) => Ok(state.iter().map(|entry| entry.over(&unit)).collect()),
            None => Err(Error::OverBudget(format!(
                "x({time}) needs more work than the budget allows"
            ))),
        };
    states.into_iter().zip(times).map(finish).collect()
}

/// The nodes in the order of the edges, if the graph is one cycle.
fn ring_order(graph: &Digraph) -> Option<Vec<usize>> {
    let nodes = graph.node_count();
    (0..nodes)
        .all(|node| graph.successors(node).len() == 1)
        .then_some(())?;
    let walk: Vec<usize> = std::iter::successors(Some(0), |&node| Some(graph.head(node)))
        .take(nodes + 1)
        .collect();
    (walk[1..].iter().position(|&node| node == 0) == Some(nodes - 1))
        .then(|| walk[..nodes].to_vec())
}

/// The one walk from each node is whole laps and a stretch of the ring. O(N).
fn on_ring(instance: &Instance, ring: &[usize], time: &Number) -> Vec<Number> {
    let (nodes, weights) = (ring.len(), instance.weights());
    let laps = time.over(&nodes.into()).floor();
    let stretch = time
        .minus(&laps.times(&nodes.into()))
        .as_count()
        .unwrap_or(0) as usize;
    let mut weight = laps
        .times(&weights.sum(0..nodes))
        .plus(&weights.sum(ring[..stretch].iter().copied()));
    let mut state = vec![Number::ZERO; nodes];
    for (&node, &end) in ring.iter().zip(ring.iter().cycle().skip(stretch)) {
        state[node] = weight.over(instance.scale()).plus(&instance.start(end));
        weight = weight.plus(&weights.get(end).minus(&weights.get(node)));
    }
    state
}

/// The state at each time for which the terms settle every entry.
pub(super) fn by_expansion(
    graph: &Digraph,
    weights: &Integers,
    mut start: Vec<Number>,
    times: &[Number],
    budget: &mut Budget,
) -> Vec<Option<Vec<Number>>> {
    let nodes = graph.node_count();
    // The heaviest walk found, and a bound on the walks of terms that are not known to be attained.
    let mut found = vec![vec![(Number::NEG_INF, Number::NEG_INF); nodes]; times.len()];
    let mut alive = vec![true; nodes];
    let mut settled = vec![false; times.len()];
    while !times.is_empty() && budget.left() > 0 {
        let remainder = Remainder::of(graph, weights, &alive, budget);
        let envelope = remainder.envelope(&start, budget);
        let mut open = vec![false; nodes];
        for ((time, entries), settled) in times.iter().zip(&mut found).zip(&mut settled) {
            let bounds = envelope.at(time);
            *settled = true;
            for (node, (least, _)) in entries.iter_mut().enumerate() {
                let (attained, most) = bounds(node);
                *least = attained.max(least.clone());
                if most > *least {
                    (open[node], *settled) = (true, false);
                }
            }
        }
        let Remainder::Cyclic(stratum) = remainder else {
            break;
        };
        if drop_unreached(graph, open, &mut alive, &mut start) {
            continue;
        }
        let Some(terms) = stratum.terms(&start, budget, &mut MAX_TABLE_BYTES.clone()) else {
            break;
        };
        budget.charge(work([
            30,
            (times.len() * nodes) as u64,
            terms.len() as u64 + 1,
        ]));
        for (time, entries) in times.iter().zip(&mut found) {
            for term in terms.iter().map(|term| term.at(time)) {
                for (node, (least, doubt)) in entries.iter_mut().enumerate() {
                    let entry = if term.attained(node) == Some(true) {
                        least
                    } else {
                        doubt
                    };
                    *entry = term.value(node).max(entry.clone());
                }
            }
        }
        stratum.remove(&mut alive, &mut start);
    }
    let state = |(entries, settled): (Vec<(Number, Number)>, bool)| {
        entries
            .into_iter()
            .map(|(least, doubt)| (settled && doubt <= least).then_some(least))
            .collect()
    };
    found.into_iter().zip(settled).map(state).collect()
}

/// Removes the nodes that no `open` node reaches. Returns whether there were any.
fn drop_unreached(
    graph: &Digraph,
    mut open: Vec<bool>,
    alive: &mut [bool],
    start: &mut [Number],
) -> bool {
    let mut stack: Vec<usize> = (0..open.len()).filter(|&node| open[node]).collect();
    while let Some(node) = stack.pop() {
        let heads = graph.successors(node).iter().map(|&head| head as usize);
        stack
            .extend(heads.filter(|&head| alive[head] && !std::mem::replace(&mut open[head], true)));
    }
    let dropped = open != alive;
    alive.copy_from_slice(&open);
    start
        .iter_mut()
        .zip(open)
        .filter(|(_, open)| !open)
        .for_each(|(entry, _)| *entry = Number::NEG_INF);
    dropped
}

/// The states at as many of the `times` as the budget allows.
pub(super) fn by_stepping(
    graph: &Digraph,
    weights: &Integers,
    start: &[Number],
    times: &[&Number],
    budget: &mut Budget,
) -> Vec<Vec<Number>> {
    let Some(&last) = times.last() else {
        return Vec::new();
    };
    // The stepper wants no positive edge, so each step here is `lift` too light.
    let (least, lift) = weights.range();
    let steps = last
        .clone()
        .min((budget.left() / step_work(graph, &Number::ZERO) + 1).into())
        .plus(&Number::ONE);
    let ends = start
        .iter()
        .filter(|entry| entry.is_finite())
        .map(Number::abs)
        .fold(weights.magnitude(), Number::max);
    let bound = lift.minus(&least).times(&steps).plus(&ends);
    let step_work = step_work(graph, &bound);
    with_width!(Width::holding(&bound), T => {
        let lowered: Vec<T> = weights.at_width::<T>().iter().map(|weight| weight.minus(&T::from_number(&lift))).collect();
        let mut stepper = Stepper::new(graph, &lowered);
        let mut state = stepper.arrange(&start.iter().map(T::from_number).collect::<Vec<_>>());
        let (mut now, mut shift) = (Number::ZERO, Number::ZERO);
        // Brent's cycle finding, until it gives the length and the gain of a repetition.
        let (mut awaited, mut waited, mut patience, mut repetition) = (state.clone(), 0_u64, 1, None::<(Number, Number)>);
        let mut states = Vec::new();
        for &time in times {
            while now < *time {
                if let Some((length, gain)) = repetition.as_ref().filter(|(length, _)| time.minus(&now) >= *length) {
                    let laps = time.minus(&now).over(length).floor();
                    (now, shift) = (now.plus(&laps.times(length)), shift.plus(&laps.times(gain)));
                    continue;
                }
                if !budget.afford(step_work) {
                    return states;
                }
                stepper.advance(&mut state);
                (now, waited) = (now.plus(&Number::ONE), waited + 1);
                repetition = repetition.or_else(|| Some((waited.into(), common_difference(&state, &awaited)?)));
                if waited == patience {
                    (awaited, waited, patience) = (state.clone(), 0, 2 * patience);
                }
            }
            let total = shift.plus(&lift.times(time));
            states.push((0..state.len()).map(|node| state[stepper.place(node)].to_number().plus(&total)).collect());
        }
        states
    })
}

/// The number that turns `earlier` into `later` when added to every entry, if there is one.
fn common_difference<T: Scalar>(later: &[T], earlier: &[T]) -> Option<Number> {
    let mut difference = None;
    for (a, b) in later
        .iter()
        .zip(earlier)
        .filter(|(a, b)| a.is_finite() || b.is_finite())
    {
        if !a.is_finite()
            || !b.is_finite()
            || *difference.get_or_insert_with(|| a.minus(b)) != a.minus(b)
        {
            return None;
        }
    }
    Some(difference.map_or(Number::ZERO, |difference: T| difference.to_number()))
}
