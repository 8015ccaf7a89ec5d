//! The activities that pass a delay on, with their tokens and buffers.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::buffers::Buffers;
use super::plan::{Activity, Timetable};
use crate::algebra::common_denominator;
use crate::timing::{Arc, Cycle, EventGraph, MAX_TOKENS, Timing};
use crate::{Error, Number, Options};

/// These types pass no delay on unless they are asked for: a train need not wait for a connection, or
/// for the train that it is spaced from.
const OPTIONAL_TYPES: [&str; 2] = ["change", "sync"];
/// The types of TimPassLib and LinTim, which may be named whether a timetable has them or not.
#[doc(hidden)]
pub const USUAL_TYPES: [&str; 6] = ["drive", "wait", "headway", "turnaround", "change", "sync"];

/// Which activities pass a delay on. Start from the default and change fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// `change` or `sync`, which are left out otherwise.
    pub with: Vec<String>,
    /// Further types to leave out.
    pub without: Vec<String>,
    /// How many per cent of the minimum of each `drive` are there to spare.
    pub supplement: Number,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            with: Vec::new(),
            without: Vec::new(),
            supplement: Number::ZERO,
        }
    }
}

impl Rules {
    /// Whether activities of this type pass a delay on. Those with no type do.
    pub fn uses(&self, kind: Option<&str>) -> bool {
        let names =
            |list: &[String], kind: &str| list.iter().any(|name| name.eq_ignore_ascii_case(kind));
        kind.is_none_or(|kind| {
            !names(&self.without, kind)
                && (!OPTIONAL_TYPES.contains(&kind) || names(&self.with, kind))
        })
    }

    /// A misspelt type would silently answer another question, so it is refused.
    fn validate(&self, activities: &[Activity]) -> Result<(), Error> {
        if self.supplement.sign().is_lt() || self.supplement > 100.into() {
            let given = &self.supplement;
            return Err(Error::Invalid(format!(
                "the supplement must be from 0 to 100 per cent, not {given}"
            )));
        }
        for name in self.with.iter().chain(&self.without) {
            let kind = name.to_ascii_lowercase();
            let is_usual = USUAL_TYPES.contains(&kind.as_str());
            if !is_usual && !activities.iter().any(|activity| activity.is(&kind)) {
                let kinds = BTreeSet::from_iter(
                    activities
                        .iter()
                        .filter_map(|activity| activity.kind.as_deref()),
                );
                let known = match kinds.is_empty() {
                    true => "they have no types".into(),
                    false => format!("the types are {}", Vec::from_iter(kinds).join(", ")),
                };
                return Err(Error::Invalid(format!(
                    "no activity has the type `{name}`; {known}"
                )));
            }
        }
        match self
            .with
            .iter()
            .find(|name| !self.uses(Some(&name.to_ascii_lowercase())))
        {
            Some(name) => Err(Error::Invalid(format!(
                "the type `{name}` cannot be both used and left out"
            ))),
            None => Ok(()),
        }
    }
}

/// An activity that passes a delay on, as the timetable runs it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Process {
    /// Its index in [`Timetable::activities`].
    pub activity: usize,
    /// Whether it is the other direction of a headway.
    pub is_reverse: bool,
    /// The cause.
    pub from: usize,
    /// The effect.
    pub to: usize,
    /// The least time that it takes, without the supplement.
    pub minimum: Number,
    /// How many periods after that of `from` it ends.
    pub tokens: u64,
    /// The time that the timetable gives it.
    pub scheduled: Number,
}

impl Process {
    /// The scheduled time less the minimum: the delay that it absorbs.
    pub fn buffer(&self) -> Number {
        self.scheduled.minus(&self.minimum)
    }
}

/// The processes of one activity: itself, and for a headway with a maximum also its other direction.
fn processes(timetable: &Timetable, index: usize) -> Result<(Process, Option<Process>), Error> {
    let (activity, period, events) = (
        &timetable.activities()[index],
        timetable.period(),
        timetable.events(),
    );
    let refusal = |fault: &str| {
        let [from, to] = [activity.from, activity.to].map(|event| &events[event].name);
        Error::Invalid(format!(
            "activity {}, from {from} to {to}, {fault}",
            index + 1
        ))
    };
    let process = |from: usize, to: usize, minimum: Number, tokens: Option<u64>| {
        let gap = events[to].time.minus(&events[from].time);
        // The gap is below one period and the minimum is not negative, so neither are the fewest tokens.
        let fewest = || {
            minimum
                .minus(&gap)
                .over(period)
                .ceil()
                .as_count()
                .filter(|&count| count <= MAX_TOKENS)
        };
        let tokens = tokens
            .or_else(fewest)
            .ok_or_else(|| refusal("spans more than 10^18 periods"))?;
        let scheduled = gap.plus(&period.times(&tokens.into()));
        Ok(Process {
            activity: index,
            is_reverse: false,
            from,
            to,
            minimum,
            tokens,
            scheduled,
        })
    };
    let forward = process(
        activity.from,
        activity.to,
        activity.minimum.clone(),
        activity.tokens,
    )?;
    let Some(maximum) = activity.maximum.as_ref().filter(|_| activity.is("headway")) else {
        return Ok((forward, None));
    };
    if maximum > period {
        return Err(refusal(
            "is a headway with a maximum above the period, which leaves no headway the other way; lower that maximum or leave it out",
        ));
    }
    // Of two trains at the same time, one is first: it follows the other only in the next period.
    let tokens = forward.scheduled.is_zero().then_some(1);
    let reverse = process(activity.to, activity.from, period.minus(maximum), tokens)?;
    Ok((
        forward,
        Some(Process {
            is_reverse: true,
            ..reverse
        }),
    ))
}

/// The event-activity network of a timetable under some [`Rules`].
#[derive(Debug)]
pub struct Network {
    timetable: Timetable,
    rules: Rules,
    pub(super) options: Options,
    processes: Vec<Process>,
    violations: Vec<usize>,
    /// Of the event graph whose arcs are the processes, with their minimum times.
    pub(super) timing: Timing,
    /// A cycle of the least mean buffer.
    pub(super) tightest: OnceLock<Option<Cycle>>,
    pub(super) buffers: OnceLock<Buffers>,
}

impl Network {
    /// Fixes the tokens, and looks for violations and a deadlock, in O(N + E).
    ///
    /// # Errors
    /// If the rules name an unknown type or a supplement outside 0 to 100, a headway's maximum is above
    /// the period, or the common denominator of the times is past its limit.
    pub fn new(timetable: Timetable, rules: &Rules, options: &Options) -> Result<Network, Error> {
        rules.validate(timetable.activities())?;
        let needed_share = Number::ONE.minus(&rules.supplement.over(&100.into()));
        let (mut used, mut violations) = (Vec::new(), Vec::new());
        for (index, activity) in timetable.activities().iter().enumerate() {
            if !rules.uses(activity.kind.as_deref()) {
                continue;
            }
            let (mut process, reverse) = processes(&timetable, index)?;
            if activity.is("drive") {
                process.minimum = process.minimum.times(&needed_share);
            }
            let is_too_long = activity
                .maximum
                .as_ref()
                .is_some_and(|most| process.scheduled > *most);
            if is_too_long || process.scheduled < process.minimum {
                violations.push(used.len());
            }
            used.push(process);
            used.extend(reverse);
        }
        // The buffers are sums of these numbers, so that scaling them to integers cannot fail later.
        let numbers = used
            .iter()
            .flat_map(|process| [&process.minimum, &process.scheduled]);
        common_denominator(numbers.map(Number::denominator), used.len())?;
        let arc = |process: &Process| {
            Arc::new(
                process.from,
                process.to,
                process.minimum.clone(),
                process.tokens,
            )
        };
        let graph = EventGraph::new(timetable.events().len(), used.iter().map(arc))?;
        Ok(Network {
            timetable,
            rules: rules.clone(),
            options: options.clone(),
            processes: used,
            violations,
            timing: Timing::new(graph, options),
            tightest: OnceLock::new(),
            buffers: OnceLock::new(),
        })
    }

    /// The timetable that is analysed.
    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    /// The rules that it is analysed under.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The activities that pass a delay on, in their order; the other direction of a headway follows it.
    /// The arcs of every [`Cycle`] here are indices into this list.
    pub fn processes(&self) -> &[Process] {
        &self.processes
    }

    /// The processes that are scheduled below their minimum or above their maximum.
    pub fn violations(&self) -> impl ExactSizeIterator<Item = &Process> + Clone {
        self.violations.iter().map(|&index| &self.processes[index])
    }

    /// A cycle without tokens, whose events wait for each other for ever.
    pub fn deadlock(&self) -> Option<&Cycle> {
        self.timing.deadlock()
    }

    /// The processes that miss their event by at most a tenth of the period, each with that shortfall. They
    /// have no tokens or maximum to object, and so wait nearly a whole period: often a slip in the times.
    pub fn near_misses(&self) -> impl Iterator<Item = (&Process, Number)> {
        let period = self.timetable.period();
        let tenth = period.over(&10.into());
        self.processes.iter().filter_map(move |process| {
            let activity = &self.timetable.activities()[process.activity];
            let shortfall = activity.minimum.minus(&process.scheduled.minus(period));
            // A headway to the train just ahead is meant to reach into the next period.
            let is_meant = activity.is("headway") && process.scheduled < *period;
            let is_free = activity.tokens.is_none() && activity.maximum.is_none();
            (is_free && !is_meant && shortfall <= tenth).then_some((process, shortfall))
        })
    }
}
