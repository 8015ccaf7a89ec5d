//! The transient and the period, from an expansion of the orbit.
//!
//! The certificate names a time F, and for each node some progressions. Let g_i be their maximum.
//!
//! 1. **x = g from F on.** The checker steps to F, and compares as many states as an edge can look back. No lower bound
//!    on a node may come after those. It then verifies
//!    that g obeys the recurrence at every later time: each progression that an edge offers a node is covered by the
//!    node's own, and each of those by the offers. No cycle is without tokens, so the recurrence has only one solution.
//! 2. **The limit.** At each time let f_i be the highest of the fastest progressions that are finite then. On each residue
//!    class of a common period f_i is a straight line or −∞, and g_i ends as f_i. So the transient is the least T from
//!    which x = f, and the period is the least one on whose residue classes every f_i is straight.
//! 3. **The transient.** The times up to F are compared while stepping. Past F, g = f from T on if and only if no
//!    progression is then above the faster ones. T is least if x and f differ at T − 1.
//!
//! The work grows with F and the periods of single nodes, but not with T or with the period of the whole.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::int::Int;
use crate::progression::{Progression, common_period};
use crate::refusal::{Checked, Effort, Refusal, confirm, require};
use crate::system::{Edge, System};

/// The most entries of past states that are kept.
const MOST_HISTORY: i64 = 30_000_000;
/// The longest common period of one node that is searched for a shorter one.
const LONGEST_SEARCHED: i64 = 10_000_000;

/// The certificate of an orbit: x_i(`from` + n) is the largest p(n) of the progressions p of node i, for every n ≥ 0.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// F.
    pub from: u32,
    /// The progressions of each node, in units of the system's scale.
    pub nodes: Vec<Vec<Progression>>,
}

/// Computes x(0), x(1), … from the definition.
pub struct Stepper {
    /// Where each node stands in a state: after those that it waits for without a token. That also keeps neighbours close.
    places: Vec<usize>,
    /// The edges between places, sorted by the one that waits.
    edges: Vec<Edge>,
    /// The present state and those before it.
    history: Vec<Vec<Option<Int>>>,
    /// The step of the present state, and the lower bounds of later ones.
    time: i64,
    releases: BTreeMap<i64, Vec<(usize, Int)>>,
    cost: u64,
}

impl Stepper {
    /// At x(0). Fails on a deadlock.
    pub fn new(system: &System) -> Checked<Stepper> {
        require(system.is_live(), "a cycle has no tokens")?;
        let depth = system
            .edges
            .iter()
            .map(|edge| edge.tokens)
            .fold(1, i64::max);
        if depth > MOST_HISTORY / (system.node_count() as i64 + 2) {
            return Err(Refusal::TooLarge(
                "an arc has too many tokens to keep the states between",
            ));
        }
        let numbers = system
            .edges
            .iter()
            .map(|edge| &edge.weight)
            .chain(system.start.iter().flatten());
        let order = system.finishing_order(&|edge| edge.tokens == 0);
        let mut places = vec![0; order.len()];
        (0..order.len()).for_each(|place| places[order[place]] = place);
        let placed = |edge: &Edge| Edge {
            from: places[edge.from],
            to: places[edge.to],
            ..edge.clone()
        };
        let past = |ago: i64| {
            let value = |&node: &usize| {
                let fall = system
                    .slopes
                    .get(node)
                    .map_or(0.into(), |slope| slope * ago);
                Some(system.start[node].as_ref()? - &fall)
            };
            order.iter().map(value).collect()
        };
        Ok(Stepper {
            edges: order
                .iter()
                .flat_map(|&node| system.leaving(node))
                .map(placed)
                .collect(),
            places,
            history: (0..=depth).map(past).collect(),
            time: 0,
            releases: system.releases.clone(),
            cost: 8 * numbers.map(Int::cost).fold(1, u64::max),
        })
    }

    /// The most tokens on an edge, and at least 1. So many states in a row fix all later ones.
    pub fn depth(&self) -> i64 {
        self.history.len() as i64 - 1
    }

    /// The state of `ago` steps ago, up to the depth.
    pub fn state(&self, ago: i64) -> impl Iterator<Item = &Option<Int>> {
        self.places
            .iter()
            .map(move |&place| &self.history[ago as usize][place])
    }

    /// Moves on by one step.
    pub fn step(&mut self, effort: &Effort) -> Checked {
        effort.spend(
            self.edges.len() + self.places.len() + self.history.len() / 8 + 1,
            self.cost,
        )?;
        // The oldest state becomes the newest, and is overwritten.
        self.history.rotate_right(1);
        self.history[0].fill(None);
        self.time += 1;
        for (node, bound) in self.releases.remove(&self.time).unwrap_or_default() {
            let value = &mut self.history[0][self.places[node]];
            *value = value.take().max(Some(bound));
        }
        for edge in &self.edges {
            if let Some(value) = &self.history[edge.tokens as usize][edge.to] {
                let offer = value + &edge.weight;
                let highest = &mut self.history[0][edge.from];
                if highest.as_ref().is_none_or(|highest| *highest < offer) {
                    *highest = Some(offer);
                }
            }
        }
        Ok(())
    }
}

/// What follows from a verified expansion.
pub struct Orbit<'a> {
    /// Whether the stated transient is confirmed.
    pub transient: Checked,
    /// For each node, the progressions that f is made of.
    limits: Vec<Vec<&'a Progression>>,
}

/// g(`time`).
fn highest(list: &[Progression], time: i64) -> Option<Int> {
    list.iter().filter_map(|member| member.at(time)).max()
}

/// f(`time`), with the progression that gives it.
fn limit<'a>(
    list: impl IntoIterator<Item = &'a Progression>,
    time: i64,
) -> Option<(Int, &'a Progression)> {
    let finite = list
        .into_iter()
        .filter_map(|member| Some((member.at(time)?, member)));
    finite.max_by(|(a, p), (b, q)| p.compare_rate(q).then_with(|| a.cmp(b)))
}

/// Leaves out those that are slower than one that is always finite, and so never give f.
fn leaders(list: &[Progression]) -> Vec<&Progression> {
    let fastest = list
        .iter()
        .filter(|member| member.is_finite())
        .max_by(|p, q| p.compare_rate(q));
    list.iter()
        .filter(|member| fastest.is_none_or(|fastest| member.compare_rate(fastest).is_ge()))
        .collect()
}

fn shifted(
    list: &[Progression],
    time: &BigInt,
    weight: &Int,
    effort: &Effort,
) -> Checked<Vec<Progression>> {
    let shift = |member: &Progression| {
        effort.spend(member.period() as usize, 20 * member.gain().cost())?;
        Ok(member.shifted(time, weight))
    };
    list.iter().map(shift).collect()
}

/// Verifies an expansion, and holds the stated transient against it.
pub fn verify_orbit<'a>(
    system: &System,
    expansion: &'a Expansion,
    transient: &BigUint,
    effort: &Effort,
) -> Checked<Orbit<'a>> {
    let (Expansion { from, nodes }, zero) = (expansion, Int::from(0));
    require(
        nodes.len() == system.node_count(),
        "it is for another number of nodes",
    )?;
    let mut stepper = Stepper::new(system)?;
    let (from, depth) = (i64::from(*from), stepper.depth());
    require(
        system.last_release() < from + depth,
        "it begins before the last release",
    )?;

    for (node, own) in nodes.iter().enumerate() {
        let (own, mut offers) = (shifted(own, &depth.into(), &zero, effort)?, Vec::new());
        for edge in system.leaving(node) {
            offers.extend(shifted(
                &nodes[edge.to],
                &(depth - edge.tokens).into(),
                &edge.weight,
                effort,
            )?);
        }
        for (lower, upper) in [(&offers, &own), (&own, &offers)] {
            for member in lower {
                require(
                    member.is_covered_by(upper, effort)?,
                    "the expansion does not obey the recurrence",
                )?;
            }
        }
    }

    // Whether x and f differ at T − 1, and whether they do later.
    let (mut differs_before, mut differs_after) = (false, false);
    let stated = i64::try_from(transient).unwrap_or(i64::MAX);
    let entries = nodes.iter().map(|list| list.len() + 1).sum();
    for time in 0..from + depth {
        let pairs = || stepper.state(0).zip(nodes);
        if time >= from.min(stated - 1) {
            effort.spend(entries, 5 * stepper.cost)?;
        }
        if time >= from {
            require(
                pairs().all(|(x, list)| *x == highest(list, time - from)),
                "the expansion misses the orbit",
            )?;
        }
        if time >= stated - 1
            && pairs().any(|(x, list)| *x != limit(list, time - from).map(|(value, _)| value))
        {
            *(if time < stated {
                &mut differs_before
            } else {
                &mut differs_after
            }) = true;
        }
        stepper.step(effort)?;
    }
    for list in nodes.iter().filter(|list| list.len() > 1) {
        let later = shifted(
            list,
            &(BigInt::from(transient.clone()) - from).max(0.into()),
            &zero,
            effort,
        )?;
        differs_before |=
            stated > from && highest(&later, -1) != limit(&later, -1).map(|(value, _)| value);
        let leaders = leaders(&later);
        for member in &later {
            let faster: Vec<_> = leaders
                .iter()
                .copied()
                .filter(|other| other.compare_rate(member).is_gt())
                .collect();
            for ray in member.rays() {
                differs_after = differs_after || !ray.stays_below(&faster, true, effort)?;
            }
        }
    }
    let transient = confirm(!differs_after, || {
        format!("too small: the orbit is not yet periodic at step {transient}")
    })
    .and_then(|()| {
        confirm(differs_before || stated == 0, || {
            format!(
                "too large: the orbit is periodic from step {} on",
                transient - 1_u8
            )
        })
    });
    Ok(Orbit {
        transient,
        limits: nodes.iter().map(|list| leaders(list)).collect(),
    })
}

impl Orbit<'_> {
    /// Confirms the period, which is the lcm of those of the nodes. A node whose progressions have too long a common period
    /// changes nothing if each of their periods divides the lcm of the other nodes.
    pub fn period(&self, stated: &BigUint, effort: &Effort) -> Checked {
        let (mut period, mut unsearched) = (BigUint::from(1_u8), Vec::new());
        for list in &self.limits {
            let divides =
                |period: &BigUint, other: i64| period.is_multiple_of(&(other as u64).into());
            match common_period(1, list) {
                common if common > LONGEST_SEARCHED => unsearched.extend(list),
                common if divides(&period, common) => {}
                common => period = period.lcm(&(least_period(list, common, effort)? as u64).into()),
            }
        }
        if !unsearched
            .iter()
            .all(|member: &&Progression| period.is_multiple_of(&(member.period() as u64).into()))
        {
            return Err(Refusal::TooLarge(
                "the period of a single node is too long to search",
            ));
        }
        confirm(period == *stated, || {
            format!("the checker derives {period}")
        })
    }
}

/// The least divisor of a `common` period on whose residue classes f is straight.
fn least_period(list: &[&Progression], common: i64, effort: &Effort) -> Checked<i64> {
    'divisors: for divisor in (1..common).filter(|divisor| common % divisor == 0) {
        for time in 0..common {
            effort.spend(list.len(), 50)?;
            let is_straight =
                match [time, time + divisor].map(|time| limit(list.iter().copied(), time)) {
                    [Some((a, p)), Some((b, q))] => {
                        p.compare_rate(q).is_eq() && &(&b - &a) * p.period() == p.gain() * divisor
                    }
                    [a, b] => a.is_none() && b.is_none(),
                };
            if !is_straight {
                continue 'divisors;
            }
        }
        return Ok(divisor);
    }
    Ok(common)
}
