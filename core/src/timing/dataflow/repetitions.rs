//! The balance equations of a dataflow graph.

use super::channel::{Channel, MAX_FIRINGS, Refusal};
use crate::Number;

fn too_many_firings() -> Refusal {
    Refusal::TooLarge("an iteration has more than the limit of 2,000,000 firings".into())
}

/// How often each actor fires in an iteration: the least solution of the balance equations in whole
/// runs through the phases, for each connected part of the graph on its own.
pub(super) fn repetition_vector(
    phases: &[usize],
    channels: &[Channel],
) -> Result<Vec<usize>, Refusal> {
    // For each actor: a channel, the actor at its other end, and that one's runs for each of its own.
    let mut neighbours = vec![Vec::new(); phases.len()];
    for (index, channel) in channels.iter().enumerate() {
        let (from, to) = (channel.from, channel.to);
        match [
            channel.produced.total(phases[from]),
            channel.consumed.total(phases[to]),
        ] {
            [0, 0] => {}
            [0, _] | [_, 0] => return Err(Refusal::Inconsistent(index)),
            [produced, consumed] => {
                neighbours[from].push((index, to, Number::fraction(produced, consumed)));
                neighbours[to].push((index, from, Number::fraction(consumed, produced)));
            }
        }
    }
    let (mut runs, mut firings) = (vec![Number::ZERO; phases.len()], vec![0; phases.len()]);
    let mut total = Number::ZERO;
    for root in 0..phases.len() {
        if !runs[root].is_zero() {
            continue;
        }
        runs[root] = Number::ONE;
        let (mut part, mut next, mut scale) = (vec![root], 0, Number::ONE);
        while let Some(&actor) = part.get(next) {
            for (channel, other, factor) in &neighbours[actor] {
                let balanced = runs[actor].times(factor);
                if runs[*other].is_zero() {
                    scale = scale.lcm(&balanced.denominator());
                    // Far past the limit the numbers need not grow any further.
                    if scale.bits().max(balanced.bits()) > 1000 {
                        return Err(too_many_firings());
                    }
                    runs[*other] = balanced;
                    part.push(*other);
                } else if runs[*other] != balanced {
                    return Err(Refusal::Inconsistent(*channel));
                }
            }
            next += 1;
        }
        for actor in part {
            let count = runs[actor].times(&scale).times(&phases[actor].into());
            total = total.plus(&count);
            let count = count.as_count().filter(|_| total <= MAX_FIRINGS.into());
            firings[actor] = count.ok_or_else(too_many_firings)? as usize;
        }
    }
    Ok(firings)
}
