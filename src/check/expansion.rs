//! The certificate of an orbit: its expansion into one progression for each cycle that still matters.
//!
//! The state at an early time is taken as a new start. A node of a critical component keeps its value by going round, which
//! gives a progression; the nodes that wait for it inherit that, except where a faster one covers it. The critical nodes are
//! then taken out, and the same is done with what is left, the fastest first, wherever the state is not yet explained.
//! At a later time the walks that go round no cycle have died out, and the progressions are the orbit. How late that must
//! be is not known in advance, so the times grow until the checker accepts. Nothing here needs to be right for a
//! confirmation to be.

use std::collections::BTreeMap;

use mpx_checker::{
    Checked, Effort, Expansion, Int, Potential, Progression, Ray, Refusal, Stepper, System,
    verify_orbit,
};
use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;

use super::potential::potential;

/// The first early time is about what this much stepping reaches, within these limits.
const FIRST_WORK: i64 = 50_000_000;
const FIRST_TIMES: (i64, i64) = (32, 2048);
/// The most values in one expansion.
const MOST_VALUES: usize = 30_000_000;

/// What the checker says of a transient and of a period.
pub(super) fn check_orbit(
    system: &System,
    transient: &BigUint,
    period: &BigUint,
    effort: &Effort,
) -> Checked<[Checked; 2]> {
    let (mut stepper, mut time) = (Stepper::new(system)?, 0);
    let (depth, nodes) = (stepper.depth(), system.node_count());
    let size = (system.edges().len() + nodes) as i64;
    let mut rung = (FIRST_WORK / size)
        .clamp(FIRST_TIMES.0, FIRST_TIMES.1)
        .max(4 * depth)
        .max(system.last_release());
    let mut untried = i64::try_from(transient).ok();
    loop {
        let settled = untried.take_if(|&mut time| time <= 2 * rung);
        let early = settled.unwrap_or(rung);
        while time < early + depth - 1 {
            stepper.step(effort)?;
            time += 1;
        }
        let mut builder = Builder {
            system,
            effort,
            start: (0..depth)
                .rev()
                .map(|ago| stepper.state(ago).cloned().collect())
                .collect(),
            lists: vec![Vec::new(); nodes],
            is_taken_out: vec![false; nodes],
            values: 0,
            valid_from: rung / 2,
            longest_wait: 8 * rung + settled.map_or(0, |_| nodes as i64 * depth),
        };
        let attempt = builder.build().and_then(|()| {
            // From the transient on, the orbit is its own expansion.
            let wait = if settled.is_some() {
                0
            } else {
                builder.valid_from
            };
            let mut nodes = builder.lists;
            for member in nodes.iter_mut().flatten() {
                *member = member.shifted(&wait.into(), &0.into());
            }
            let from = (early + wait)
                .try_into()
                .map_err(|_| Refusal::TooLarge("no expansion of the orbit was found"))?;
            let expansion = Expansion { from, nodes };
            let orbit = verify_orbit(system, &expansion, transient, effort)?;
            let period = orbit.period(period, effort);
            Ok([orbit.transient, period])
        });
        match attempt {
            Err(Refusal::Invalid(_)) => rung *= 2,
            done => return done,
        }
    }
}

/// Times count from the early one.
struct Builder<'a> {
    system: &'a System,
    effort: &'a Effort<'a>,
    /// The states from time 0 that fix all later ones.
    start: Vec<Vec<Option<Int>>>,
    lists: Vec<Vec<Progression>>,
    is_taken_out: Vec<bool>,
    values: usize,
    /// From this time on, each value of a progression has arrived at its node.
    valid_from: i64,
    /// A value that arrives later suggests that the start was too early, and that it circles a faster cycle without end.
    longest_wait: i64,
}

/// A strongly connected set of nodes that have not been taken out.
struct Part {
    nodes: Vec<usize>,
    system: System,
    potential: Potential,
}

impl Builder<'_> {
    fn build(&mut self) -> Checked {
        let mut pending = self.system.components(&|_| true);
        let mut parts: BTreeMap<(BigRational, usize), Part> = BTreeMap::new();
        loop {
            for nodes in pending.drain(..).filter(|nodes| !self.explains(nodes)) {
                let system = self.system.restricted(&nodes);
                self.effort.spend(system.edges().len(), 500)?;
                let potential = potential(&system);
                let ratio = BigRational::new(potential.weight.big(), potential.tokens.big());
                parts.insert(
                    (ratio, nodes[0]),
                    Part {
                        nodes,
                        system,
                        potential,
                    },
                );
            }
            let Some((_, part)) = parts.pop_last() else {
                return Ok(());
            };
            if self.explains(&part.nodes) {
                continue;
            }
            let mut by_period: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
            let critical = part
                .system
                .components(&|edge| part.potential.cost(edge) == 0.into());
            for members in &critical {
                if let Some(period) = self.period_on(&part, members) {
                    by_period
                        .entry(period)
                        .or_default()
                        .extend(members.iter().map(|&node| part.nodes[node]));
                }
            }
            for (period, mut sources) in by_period {
                sources.sort_unstable();
                let gain = part.potential.weight.big() * period / part.potential.tokens.big();
                self.spread(&sources, period, &gain.into())?;
            }
            critical
                .iter()
                .flatten()
                .for_each(|&node| self.is_taken_out[part.nodes[node]] = true);
            let rest = part
                .system
                .components(&|edge| !self.is_taken_out[part.nodes[edge.from]]);
            pending.extend(
                rest.iter()
                    .map(|members| members.iter().map(|&node| part.nodes[node]).collect()),
            );
        }
    }

    /// Whether the progressions so far reach the start on these nodes.
    fn explains(&self, nodes: &[usize]) -> bool {
        let reaches = |node: usize, time, value: &Option<Int>| {
            value.is_none()
                || self.lists[node]
                    .iter()
                    .any(|member| member.at(time) >= *value)
        };
        (0..)
            .zip(&self.start)
            .all(|(time, state)| nodes.iter().all(|&node| reaches(node, time, &state[node])))
    }

    /// The least period of the start on a critical component, or `None` if it is −∞ there. Along a critical edge the time
    /// less the node's level stays the same modulo the cyclicity, and so does the value less the potential and the growth.
    fn period_on(&self, part: &Part, members: &[usize]) -> Option<i64> {
        let (mut levels, mut cyclicity, mut pending) =
            (BTreeMap::<usize, i64>::new(), 0, vec![(members[0], 0_i64)]);
        while let Some((node, level)) = pending.pop() {
            if let Some(known) = levels.get(&node) {
                cyclicity = (level - known).gcd(&cyclicity);
                continue;
            }
            levels.insert(node, level);
            let tight = part
                .system
                .leaving(node)
                .filter(|edge| part.potential.cost(edge) == 0.into());
            let inside = tight.filter(|edge| members.binary_search(&edge.to).is_ok());
            pending.extend(inside.map(|edge| (edge.to, level - edge.tokens)));
        }
        let Potential {
            weight,
            tokens,
            values,
        } = &part.potential;
        let mut pattern = vec![None; cyclicity as usize];
        for (time, state) in (0..).zip(&self.start) {
            for (&node, level) in &levels {
                let height = |value| &(&(tokens * value) - &values[node]) - &(weight * time);
                let class: &mut Option<Int> =
                    &mut pattern[(time - level).rem_euclid(cyclicity) as usize];
                *class = class
                    .take()
                    .max(state[part.nodes[node]].as_ref().map(height));
            }
        }
        let repeats = |&period: &usize| {
            pattern.len().is_multiple_of(period)
                && pattern[period..] == pattern[..pattern.len() - period]
        };
        let least = (1..=pattern.len()).find(repeats)?;
        pattern.iter().any(Option::is_some).then_some(least as i64)
    }

    /// Adds the progression that starts on `sources`, at every node that it reaches uncovered.
    fn spread(&mut self, sources: &[usize], period: i64, gain: &Int) -> Checked {
        let mut tables: Vec<Vec<Option<Int>>> = vec![Vec::new(); self.lists.len()];
        let on_sources = |state: &Vec<Option<Int>>| {
            sources
                .iter()
                .filter_map(|&node| Some((node, state[node].clone()?)))
                .collect()
        };
        // The values that reach nodes, by the time at which they do.
        let mut arrivals: BTreeMap<i64, Vec<(usize, Int)>> =
            (0..).zip(self.start.iter().map(on_sources)).collect();
        self.effort.spend(tables.len(), 5)?;
        while let Some((arrival, mut offers)) = arrivals.pop_first() {
            // Only the highest offer to a node may go on, or their number could double in each round.
            offers.sort_unstable_by(|a, b| b.cmp(a));
            let (turns, time) = arrival.div_mod_floor(&period);
            let growth = gain * turns;
            for (node, offer) in offers {
                self.effort.spend(1, 100 * offer.cost())?;
                let value = &offer - &growth;
                let ray = Ray {
                    time,
                    value: &value,
                    period,
                    gain,
                };
                let is_known = tables[node]
                    .get(time as usize)
                    .is_some_and(|known| known.as_ref() >= Some(&value));
                let is_source = || sources.binary_search(&node).is_ok();
                if is_known
                    || self.is_taken_out[node]
                    || !is_source() && ray.is_covered_by(&self.lists[node], self.effort)?
                {
                    continue;
                }
                self.valid_from = self.valid_from.max(arrival - period + 1);
                if self.valid_from > self.longest_wait {
                    return Err(Refusal::Invalid("the progressions do not settle"));
                }
                if tables[node].is_empty() {
                    self.values += period as usize;
                    if self.values > MOST_VALUES {
                        return Err(Refusal::TooLarge(
                            "the expansion of the orbit takes too much memory",
                        ));
                    }
                    tables[node].resize(period as usize, None);
                }
                tables[node][time as usize] = Some(value);
                for edge in self.system.entering(node) {
                    arrivals
                        .entry(arrival + edge.tokens)
                        .or_default()
                        .push((edge.from, &offer + &edge.weight));
                }
            }
        }
        for (list, table) in self
            .lists
            .iter_mut()
            .zip(tables)
            .filter(|(_, table)| !table.is_empty())
        {
            join(list, table, gain, self.effort)?;
        }
        Ok(())
    }
}

/// Adds a progression to those of a node. It takes in one of the same period and rate, and replaces those that it covers,
/// which keeps the node's common period short.
fn join(
    list: &mut Vec<Progression>,
    mut values: Vec<Option<Int>>,
    gain: &Int,
    effort: &Effort,
) -> Checked {
    let period = values.len() as i64;
    let is_as_fast = |member: &mut Progression| member.gain() * period == gain * member.period();
    let (twins, others): (Vec<_>, Vec<_>) = list
        .extract_if(.., is_as_fast)
        .partition(|member| member.period() == period);
    for twin in twins {
        (0..)
            .zip(&mut values)
            .for_each(|(time, value)| *value = value.take().max(twin.at(time)));
    }
    let new = [Progression::new(values, gain.clone())?];
    for other in others {
        if !other.is_covered_by(&new, effort)? {
            list.push(other);
        }
    }
    list.extend(new);
    Ok(())
}
