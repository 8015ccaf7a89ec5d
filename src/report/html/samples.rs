//! The steps and the nodes at which an orbit is drawn.
//!
//! A long orbit is sampled: the engine jumps to each sample, so every point drawn is a true state.
//! Samples are a multiple of the period apart where they can be, since otherwise the oscillation
//! would show as a false, slower one.

use std::cmp::Reverse;

use crate::Number;
use crate::report::findings::{Findings, Part};

/// Up to this many steps are drawn one by one; a longer orbit gets about half as many samples.
const STEPS: usize = 240;
/// The most entries of states held at once, which a huge component meets with fewer samples.
const ENTRIES: usize = 8_000_000;
const CURVES: usize = 24;
/// Of a big component, this many nodes are looked at to find the curves that move the most.
const CANDIDATES: usize = 1000;

/// x_i(n) − n·rho for one node.
pub(super) struct Curve {
    pub(super) node: usize,
    pub(super) critical: bool,
    /// One for each sampled step, in the user's sign.
    pub(super) heights: Vec<Number>,
}

/// Far enough to see the orbit repeat, and to take in the bounds that are near.
pub(super) fn last_step(
    transient: &Number,
    period: &Number,
    bounds: impl Iterator<Item = Number>,
) -> Number {
    let periods = period
        .times(&2.into())
        .min(transient.clone().max(32.into()));
    let tail = transient.over(&3.into()).ceil().max(periods).max(4.into());
    let end = transient.plus(&tail);
    let reach = end.times(&Number::fraction(3, 2));
    let near = bounds
        .map(|bound| bound.plus(&Number::ONE).floor())
        .filter(|value| *value <= reach);
    near.fold(end, Number::max)
}

/// Rising steps up to `end` with the transient among them, and their distance.
pub(super) fn sample(
    transient: &Number,
    period: &Number,
    end: &Number,
    nodes: usize,
) -> (Vec<Number>, Number) {
    let most = (ENTRIES / nodes).clamp(8, STEPS);
    let mut stride = Number::ONE;
    if *end > most.into() {
        stride = end.over(&(most / 2).into()).ceil();
        if *period <= stride.times(&3.into()) {
            stride = stride.over(period).ceil().times(period);
        }
    }
    let first = transient.minus(&transient.over(&stride).floor().times(&stride));
    let start = (!first.is_zero()).then_some(Number::ZERO);
    let rest = std::iter::successors(Some(first), |step| Some(step.plus(&stride)))
        .take_while(|step| step <= end);
    (start.into_iter().chain(rest).collect(), stride)
}

/// The curves to draw at these steps, or why the states could not be computed.
pub(super) fn curves(
    findings: &Findings<'_>,
    part: &Part<'_>,
    steps: &[Number],
) -> Result<Vec<Curve>, String> {
    let critical = part.component.critical_nodes();
    let (nodes, stride) = (
        part.nodes().iter().enumerate(),
        part.nodes().len().div_ceil(CANDIDATES),
    );
    let first_critical = &critical[..critical.len().min(CURVES)];
    let candidates =
        nodes.filter(|(place, node)| place % stride == 0 || first_critical.contains(node));
    let states = part
        .component
        .system()
        .states_at(steps, findings.options)
        .map_err(|error| error.to_string())?;
    let rho = part.component.rho();
    let drifts: Vec<Number> = steps.iter().map(|step| step.times(&rho)).collect();
    let curve = |(place, &node): (usize, &usize)| {
        let height = |(state, drift): (&Vec<Number>, &Number)| {
            findings
                .instance
                .semiring()
                .signed(&state[place].minus(drift))
        };
        Curve {
            node,
            critical: critical.binary_search(&node).is_ok(),
            heights: states.iter().zip(&drifts).map(height).collect(),
        }
    };
    let mut curves: Vec<Curve> = candidates.map(curve).collect();
    if curves.len() > CURVES {
        // A node whose curve stays at one height for the longest settles first.
        let moves = |curve: &Curve| {
            curve
                .heights
                .iter()
                .rposition(|height| Some(height) != curve.heights.last())
        };
        let range = |curve: &Curve| {
            let finite = || curve.heights.iter().filter(|height| height.is_finite());
            finite()
                .max()
                .zip(finite().min())
                .map(|(high, low)| high.minus(low))
        };
        curves.sort_by_cached_key(|curve| Reverse((moves(curve), range(curve))));
        let (critical, free): (Vec<Curve>, Vec<Curve>) =
            curves.into_iter().partition(|curve| curve.critical);
        let free_count = free.len().min(CURVES - critical.len().min(4));
        let stride = (free.len() / free_count.max(1)).max(1);
        curves = free
            .into_iter()
            .step_by(stride)
            .take(free_count)
            .chain(critical)
            .take(CURVES)
            .collect();
    }
    Ok(curves)
}
