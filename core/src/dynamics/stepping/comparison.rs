//! Finds a transient by stepping, and comparing each state with the one a period earlier.
//!
//! Let χ be the cycle time of each node, q a known period, and t the most tokens on an edge. The
//! transient of node i is one more than the last n at which x_i(n+q) = x_i(n) + q·χ_i fails. It
//! remains to know when that equation will never fail again.
//!
//! In an irreducible system, t times in a row are enough, since they determine all later ones. In
//! another, a node may be following a slower one for the time being. But if the equation has held for
//! q + t times in a row, every edge to a slower node has lost ground, and so does not give the next
//! value. The edge that does has the node's own cycle time, and carries the equation on.

use std::hint::select_unpredictable;

use super::stepper::{Stepper, step_work};
use crate::algebra::{Number, Scalar, Width, kernel};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};
use crate::dynamics::bounds::{CriticalLimits, Goal, TransientBounds};
use crate::dynamics::recurrence::{Contraction, Inputs, Start, TimedGraph};
use crate::dynamics::widening::LATEST;

/// The states of one period are stored if that takes at most this many values for each node and edge.
/// Otherwise a second orbit is stepped behind the first.
const STORED_VALUES: u64 = 16;

/// What is known of the regime before any step. Nodes are those of the reduced graph.
#[derive(Debug)]
pub(crate) struct Periodicity {
    /// χ, in the unit of the weights.
    pub(crate) cycle_times: Vec<Number>,
    /// A node and the cyclicity of each critical class that reaches no faster cycle.
    pub(crate) classes: Vec<(u32, usize)>,
    /// q, the lcm of those cyclicities. It is a multiple of the denominator of each cycle time.
    pub(crate) period: Number,
    /// For an irreducible system in normal form, a bound on all values of its orbit.
    pub(crate) bound: Option<Number>,
}

impl Periodicity {
    pub(crate) fn new(
        cycle_times: Vec<Number>,
        classes: Vec<(u32, usize)>,
        bound: Option<Number>,
    ) -> Periodicity {
        let lcm = |period: Number, &(_, cyclicity): &(u32, usize)| period.lcm(&cyclicity.into());
        Periodicity {
            period: classes.iter().fold(Number::ONE, lcm),
            cycle_times,
            classes,
            bound,
        }
    }
}

/// Which orbit is stepped, and in which graph.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) contraction: &'a Contraction,
    pub(super) periodicity: &'a Periodicity,
    pub(super) start: &'a Start,
    pub(super) is_reduced: bool,
}

impl<'a> Setting<'a> {
    pub(super) fn graph(&self) -> &'a TimedGraph {
        match self.is_reduced {
            true => &self.contraction.reduced,
            false => &self.contraction.full,
        }
    }

    /// The work of a step with its comparison, for values up to `bound`.
    pub(super) fn step_work(&self, bound: &Number) -> u64 {
        let comparison = self.graph().graph.node_count() as u64 / 2 * Width::cost(bound);
        step_work(self.graph(), bound).saturating_add(comparison)
    }

    /// Bounds the values of that many steps. `None` if there are too many inputs.
    pub(super) fn bound(&self, steps: u64) -> Option<Number> {
        let magnitude = match self.is_reduced {
            true => self.contraction.input_size(self.start)?.0,
            false => self.start.magnitude.clone(),
        };
        Some(match &self.periodicity.bound {
            Some(bound) => magnitude.max(bound.clone()),
            None => self.graph().reach(&magnitude, steps),
        })
    }

    /// The cycle time of a node of the graph that is stepped.
    fn cycle_time(&self, node: usize) -> &'a Number {
        &self.periodicity.cycle_times[match self.is_reduced {
            true => node,
            false => self.contraction.links[node].branch as usize,
        }]
    }
}

/// A [`Comparison`] at any width.
pub(super) trait AnyComparison {
    fn width(&self) -> Width;
    /// The steps so far.
    fn time(&self) -> u64;
    /// Steps until the equation is proven for all later times or the budget ends, and says which.
    fn resume(&mut self, budget: &mut Budget) -> bool;
    /// The bounds for the nodes of the full graph, unless the steps so far prove nothing.
    fn bounds(&mut self, goal: &Goal) -> Option<TransientBounds>;
    /// Once it is proven, the states at those of the `times` that are in the regime.
    fn states(&mut self, times: &[Number]) -> Vec<Option<Vec<Number>>>;
}

/// Compares x(n) + q·χ with x(n+q), for n = 0, 1, 2, ….
pub(super) struct Comparison<'a, T> {
    setting: Setting<'a>,
    period: u64,
    inputs: Inputs<T>,
    ahead: Stepper<T>,
    behind: Behind<T>,
    step_work: u64,
    /// By column: q·χ, and one more than the last n at which the equation failed.
    growth: Vec<T>,
    transients: Vec<u32>,
    /// The equation has held from this n on, and no release comes later.
    since: u64,
    /// For how many n in a row it must hold.
    needed: u64,
}

/// Where x(n) comes from.
enum Behind<T> {
    /// The last q states, with x(n) in row n mod q.
    Stored(Vec<T>),
    Stepped(Box<Stepper<T>>),
}

impl<'a, T: Scalar> Comparison<'a, T> {
    pub(super) fn new(
        setting: Setting<'a>,
        period: u64,
        bound: &Number,
        step_work: u64,
    ) -> Option<Self> {
        let (timed, start) = (setting.graph(), setting.start);
        let nodes = timed.graph.node_count();
        let (ahead, inputs) = if setting.is_reduced {
            (
                Stepper::new(timed, None, bound)?,
                setting.contraction.inputs(start),
            )
        } else {
            let inputs = Inputs::none().with_releases(start, |node| node);
            (Stepper::new(timed, Some(&start.history()), bound)?, inputs)
        };
        let room = (STORED_VALUES * timed.graph.size()).min(MAX_TABLE_BYTES / Width::bytes(bound));
        let (behind, step_work) = if work([period, nodes as u64]) <= room {
            let mut stored = Vec::with_capacity(period as usize * nodes);
            stored.extend_from_slice(ahead.state());
            (Behind::Stored(stored), step_work)
        } else {
            (Behind::Stepped(ahead.clone().into()), 2 * step_work)
        };
        let mut growth = vec![T::ZERO; nodes];
        for node in (0..nodes).filter(|&node| !setting.cycle_time(node).is_zero()) {
            let total = setting.cycle_time(node).times(&period.into());
            growth[ahead.column(node)] = T::from_number(&total);
        }
        let tokens = u64::from(timed.most_tokens());
        Some(Comparison {
            // The reduced graph has the orbit only from time 1 on.
            since: match start.last_release() {
                0 => setting.is_reduced.into(),
                round => u64::from(round) + 1,
            },
            needed: match setting.periodicity.bound {
                Some(_) => tokens,
                None => period + tokens + 1,
            },
            transients: vec![0; nodes],
            setting,
            period,
            inputs,
            ahead,
            behind,
            step_work,
            growth,
        })
    }

    /// Whether the equation is known to hold at all later times.
    fn is_proven(&self) -> bool {
        self.ahead.time + 1 >= self.period + self.since + self.needed
    }

    /// Takes one step, and from time q on compares.
    fn advance(&mut self) {
        self.ahead.advance(&self.inputs);
        let now = self.ahead.state();
        let Some(time) = self.ahead.time.checked_sub(self.period) else {
            if let Behind::Stored(states) = &mut self.behind {
                states.extend_from_slice(now);
            }
            return;
        };
        let (growth, transients) = (&self.growth, &mut self.transients);
        let has_failed = match &mut self.behind {
            Behind::Stored(states) => {
                let earlier = &mut states[(time % self.period) as usize * now.len()..][..now.len()];
                let has_failed = compare(earlier, growth, now, time as u32, transients);
                earlier.clone_from_slice(now);
                has_failed
            }
            Behind::Stepped(behind) => {
                let has_failed = compare(behind.state(), growth, now, time as u32, transients);
                behind.advance(&self.inputs);
                has_failed
            }
        };
        if has_failed {
            self.since = self.since.max(time + 1);
        }
    }

    /// Steps on through the longest cyclicity, and reads the regime at each critical class.
    fn limits(&mut self) -> CriticalLimits {
        let Setting {
            contraction,
            periodicity,
            ..
        } = self.setting;
        let room = |&(_, cyclicity): &(u32, usize)| vec![Number::ZERO; cyclicity];
        let mut values: Vec<Vec<Number>> = periodicity.classes.iter().map(room).collect();
        for step in 0..values.iter().map(Vec::len).max().unwrap_or(0) {
            if step > 0 {
                self.ahead.advance(&self.inputs);
            }
            let (time, classes) = (self.ahead.time, periodicity.classes.iter().zip(&mut values));
            for (&(branch, cyclicity), values) in classes.filter(|(class, _)| step < class.1) {
                let node = match self.setting.is_reduced {
                    true => branch,
                    false => contraction.branches[branch as usize],
                };
                let mean = &periodicity.cycle_times[branch as usize];
                let excess =
                    (self.ahead.get(node as usize).to_number()).minus(&mean.times(&time.into()));
                values[time as usize % cyclicity] = excess.times(&mean.denominator());
            }
        }
        let mut limits = CriticalLimits::default();
        for (&(branch, _), values) in periodicity.classes.iter().zip(values) {
            limits.add(branch, values);
        }
        limits
    }
}

/// Sets the transient to `time` + 1 in each column where `earlier` + `growth` is not `now`, and says
/// whether there is one.
fn compare<T: Scalar>(
    earlier: &[T],
    growth: &[T],
    now: &[T],
    time: u32,
    transients: &mut [u32],
) -> bool {
    kernel::vectorised(
        #[inline(always)]
        || {
            let mut has_failed = false;
            let columns = earlier.iter().zip(growth).zip(now).zip(transients);
            for (((earlier, growth), now), transient) in columns {
                // A node that reaches no cycle must end at −∞.
                let fails = (earlier.plus(growth).settled() != *now)
                    | (earlier.is_finite() & !growth.is_finite());
                *transient = select_unpredictable(fails, time + 1, *transient);
                has_failed |= fails;
            }
            has_failed
        },
    )
}

impl<T: Scalar> AnyComparison for Comparison<'_, T> {
    fn width(&self) -> Width {
        T::WIDTH
    }

    fn time(&self) -> u64 {
        self.ahead.time
    }

    fn resume(&mut self, budget: &mut Budget) -> bool {
        while !self.is_proven() && self.ahead.time < LATEST && budget.afford(self.step_work) {
            self.advance();
        }
        self.is_proven()
    }

    fn bounds(&mut self, goal: &Goal) -> Option<TransientBounds> {
        let (setting, is_proven) = (self.setting, self.is_proven());
        // From a start with −∞ in it, a node of a reducible system can end with several slopes. The
        // equation then fails in the regime too, so its failures prove nothing.
        (is_proven || setting.start.is_finite || setting.periodicity.bound.is_some())
            .then_some(())?;
        let limits = match is_proven {
            true => self.limits(),
            false => CriticalLimits::default(),
        };
        let found = |node: usize| i64::from(self.transients[self.ahead.column(node)]);
        let bounds = setting
            .contraction
            .links
            .iter()
            .enumerate()
            .map(|(node, link)| {
                let lag = i64::from(link.lag);
                let (least, most) = match setting.is_reduced.then(|| found(link.branch as usize)) {
                    None => (found(node), found(node)),
                    // The branch node is on its regime from time 1 on, so only earlier values can be off.
                    Some(..=1) => (0, lag + 1),
                    Some(transient) => (transient + lag, transient + lag),
                };
                (least, is_proven.then_some(most))
            });
        Some(TransientBounds::new(bounds, goal, limits))
    }

    fn states(&mut self, times: &[Number]) -> Vec<Option<Vec<Number>>> {
        let (period, transient) = (Number::from(self.period), Number::from(self.since));
        // Each time waits for the next state of its own residue modulo q.
        let wait = |time: &Number| {
            let later = time.minus(&self.ahead.time.into());
            later
                .minus(&later.over(&period).floor().times(&period))
                .as_count()
        };
        let far = (0..times.len()).filter(|&index| times[index] >= transient);
        let mut waiting: Vec<_> = far
            .filter_map(|index| Some((wait(&times[index])?, index)))
            .collect();
        waiting.sort_unstable();
        let (mut states, first) = (vec![None; times.len()], self.ahead.time);
        for (steps, index) in waiting {
            (self.ahead.time..first + steps).for_each(|_| self.ahead.advance(&self.inputs));
            let later = times[index].minus(&self.ahead.time.into());
            let grow = |rate: &Number| {
                if rate.is_finite() {
                    rate.times(&later)
                } else {
                    Number::ZERO
                }
            };
            let growth: Vec<Number> = self
                .setting
                .periodicity
                .cycle_times
                .iter()
                .map(grow)
                .collect();
            let entries = self
                .setting
                .contraction
                .links
                .iter()
                .enumerate()
                .map(|(node, link)| {
                    (self.ahead.get(node).to_number()).plus(&growth[link.branch as usize])
                });
            states[index] = Some(entries.collect());
        }
        states
    }
}
