//! One timetable with the answers to its questions, from which every format reads.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use super::selection::TimetableSelection;
use crate::formats::Time;
use crate::report::{Only, Origin};
use crate::timetable::{Activity, Event, Harm, Late, Network, Process, Propagation, Stability};
use crate::timing::Cycle;
use crate::{Error, Number};

/// What `mpx timetable` says of one timetable. It serializes as the JSON of that command, and
/// [`Reportable`](crate::report::Reportable) gives its other forms.
#[derive(Debug)]
pub struct TimetableReport {
    pub(super) network: Arc<Network>,
    pub(super) only: Only,
    pub(super) origin: Origin,
    /// The questions.
    pub(super) late: Vec<(usize, Number)>,
    pub(super) recovery_event: Option<usize>,
    pub(super) disturbance: Option<Number>,
    /// The answers, which a timetable that cannot be run does not have.
    pub(super) propagation: Option<Propagation>,
    pub(super) exposure: Option<Vec<Harm>>,
}

impl TimetableReport {
    pub(super) fn find(network: Arc<Network>, asked: &TimetableSelection) -> Result<Self, Error> {
        let timetable = network.timetable();
        let delay = |time: &Time| match time.beside(timetable.notation()) {
            Ok(delay) if delay.is_finite() && delay.sign().is_ge() => Ok(delay),
            Ok(_) => Err(Error::Invalid(format!(
                "a delay must be finite and 0 or more, not {time}"
            ))),
            Err(error) => Err(Error::Invalid(error.to_string())),
        };
        let late = asked.late.iter();
        let late = late.map(|(event, time)| Ok((timetable.find_event(event)?, delay(time)?)));
        let late = late.collect::<Result<Vec<_>, Error>>()?;
        let recovery_event = asked.recovery.as_ref();
        let recovery_event = recovery_event.map(|event| timetable.find_event(event));
        let disturbance = asked.disturbance.as_ref().map(delay).transpose()?;

        let stability = network.stability();
        let propagation = stability.filter(|_| !late.is_empty());
        let exposure = stability.zip(disturbance.as_ref());
        Ok(TimetableReport {
            recovery_event: recovery_event.transpose()?,
            propagation: propagation.map(|it| it.propagation(&late)).transpose()?,
            exposure: exposure.map(|(it, delay)| it.exposure(delay)).transpose()?,
            only: asked.only.clone(),
            origin: Origin::default(),
            late,
            disturbance,
            network,
        })
    }

    /// Says where the timetable came from.
    #[must_use]
    pub fn with_origin(mut self, origin: Origin) -> Self {
        self.origin = origin;
        self
    }

    pub(super) fn stability(&self) -> Option<Stability<'_>> {
        self.network.stability()
    }

    pub(super) fn period(&self) -> &Number {
        self.network.timetable().period()
    }

    pub(super) fn events(&self) -> &[Event] {
        self.network.timetable().events()
    }

    pub(super) fn activity(&self, process: &Process) -> &Activity {
        &self.network.timetable().activities()[process.activity]
    }

    pub(super) fn processes_of<'a>(&'a self, cycle: &'a Cycle) -> Vec<&'a Process> {
        let processes = self.network.processes();
        cycle.arcs.iter().map(|&arc| &processes[arc]).collect()
    }

    /// The processes of the critical circuit, if there is one.
    pub(super) fn circuit(&self) -> Vec<&Process> {
        let cycle = self.stability().and_then(Stability::bottleneck);
        cycle.map_or(Vec::new(), |cycle| self.processes_of(cycle))
    }

    /// Each type with the number of its activities in the file, in the order of the file.
    pub(super) fn types(&self) -> Vec<(Option<&str>, usize)> {
        let activities = self.network.timetable().activities().iter();
        let groups = grouped(activities, |activity| activity.kind.as_deref());
        Vec::from_iter(groups.into_iter().map(|(kind, all)| (kind, all.len())))
    }

    /// `recovery_from` and `recovery_to`.
    pub(super) fn recovery(&self) -> Option<[Vec<Number>; 2]> {
        let (stability, event) = self.stability().zip(self.recovery_event)?;
        Some([stability.recovery_from(event), stability.recovery_to(event)])
    }

    /// When a late event should have come, counted from the start of period 0.
    pub(super) fn due(&self, late: &Late) -> Number {
        let start = self.period().times(&late.period.into());
        start.plus(&self.events()[late.event].time)
    }

    /// The late events in the order in which they are due, if they are listed.
    pub(super) fn late_events(&self) -> Option<Vec<&Late>> {
        let mut list = Vec::from_iter(self.propagation.as_ref()?.late.as_ref()?);
        list.sort_by_key(|late| (late.period, &self.events()[late.event].time));
        Some(list)
    }

    /// The events with their harm, the largest total delay first. An interval counts by its lower end.
    pub(super) fn ranking(&self) -> Option<Vec<(usize, &Harm)>> {
        let mut list = Vec::from_iter(self.exposure.as_ref()?.iter().enumerate());
        list.sort_by_key(|&(_, harm)| {
            Reverse((harm.total_delay.bounds(), harm.late_events.bounds()))
        });
        Some(list)
    }
}

/// The items of each key, with the keys in the order in which they first appear.
pub(super) fn grouped<T, K: Hash + Eq + Clone>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}

pub(super) fn sum<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Number {
    let numbers = numbers.into_iter();
    numbers.fold(Number::ZERO, |sum, number| sum.plus(number))
}
