//! `--steps`: the times of the first rounds, or for a large system those that are out of rhythm.

use std::cmp::Reverse;
use std::io::{self, Write};

use anstyle::Style;

use super::findings::TimingReport;
use crate::Number;
use crate::report::declared::{Block, Rows, View, integer, time};
use crate::report::terminal::{paragraph, write_listing};
use crate::timing::{Initial, Schedule};

/// The most events that get a column each, and the most that are listed in a round otherwise.
const COLUMNS: usize = 16;
const LISTED: usize = 8;
/// The most times that are kept to tell the steady rhythm.
const MOST_TIMES: u64 = 20_000_000;

/// Times that repeat: round k is `phases[k mod period]` plus the gain of each period since.
struct Rhythm {
    /// For the first rounds, each event's time and what it gains in a period.
    phases: Vec<Vec<(Number, Number)>>,
    /// The last round that may differ from it.
    last: u64,
}

impl Rhythm {
    /// The rhythm in which the run starts.
    fn initial(schedule: &Schedule, last: u64) -> Rhythm {
        let phase = schedule
            .steady_start()
            .into_iter()
            .zip(schedule.cycle_time());
        Rhythm {
            phases: vec![phase.collect()],
            last,
        }
    }

    /// The rhythm in which the run ends, continued backwards to the rounds up to `last`.
    fn eventual(schedule: &Schedule, events: usize, last: u64) -> Option<Rhythm> {
        let (transient, period) = (schedule.transient(), schedule.period());
        let (transient, period) = (transient.exact()?, period.exact()?);
        let last = transient
            .as_count()
            .map_or(last, |round| last.min(round.saturating_sub(1)));
        let count = period
            .as_count()
            .unwrap_or(u64::MAX)
            .min(last.saturating_add(1));
        if count > MOST_TIMES / events as u64 {
            return None;
        }
        // So many whole periods lead from round 0 past the transient.
        let periods = transient.over(period).floor().plus(&Number::ONE);
        let rounds = |periods: Number| {
            (0..count).map(move |round| periods.times(period).plus(&round.into()))
        };
        let rounds =
            Vec::from_iter(rounds(periods.clone()).chain(rounds(periods.plus(&Number::ONE))));
        let times = schedule.times_at(&rounds).ok()?;
        let line = |(time, next): (&Number, &Number)| {
            let gain = if time.is_finite() {
                next.minus(time)
            } else {
                Number::ZERO
            };
            (time.minus(&gain.times(&periods)), gain)
        };
        let phases = times.iter().zip(&times[count as usize..]);
        let phases = phases.map(|(times, next)| times.iter().zip(next).map(line).collect());
        Some(Rhythm {
            phases: phases.collect(),
            last,
        })
    }

    fn at(&self, round: u64) -> impl Iterator<Item = Number> {
        let count = self.phases.len() as u64;
        let (phase, periods) = (
            &self.phases[(round % count) as usize],
            Number::from(round / count),
        );
        phase
            .iter()
            .map(move |(time, gain)| time.plus(&gain.times(&periods)))
    }
}

impl TimingReport<'_> {
    /// A row for each round of `--steps`, with a column for each event.
    pub(super) fn times_table(&self) -> Rows<'_> {
        let events = (0..self.graph.event_count()).map(|event| self.event_label(event));
        let rounds = self
            .schedule()
            .into_iter()
            .flat_map(|schedule| self.rounds(schedule));
        let row = |(round, times): (u64, Vec<Number>)| {
            [integer(round)]
                .into_iter()
                .chain(times.into_iter().map(time))
                .collect()
        };
        Rows::grid(self.round(), events, rounds.map(row)).in_notation(self.graph.notation())
    }

    pub(super) fn say_times(&self, view: &View, marks_transient: bool) -> Option<Vec<Block<'_>>> {
        let (schedule, view) = (
            self.schedule()?,
            View {
                digits: usize::MAX,
                ..*view
            },
        );
        Some(vec![Block::Listing(Box::new(move |mut out| {
            if self.graph.event_count() > COLUMNS && !view.verbose {
                return self.write_departures(&mut out, schedule, &view);
            }
            let transient = marks_transient.then(|| schedule.transient());
            let transient = transient.and_then(|transient| transient.exact()?.as_count());
            let table = self.times_table();
            let heading = table.columns().map(str::to_owned).collect();
            let cell = |datum| view.cell(datum, &|event| self.event_label(event));
            let rows = table.map(|row| row.into_iter().map(cell).collect());
            write_listing(
                &mut out,
                heading,
                rows,
                transient.map(|round| (round, "steady")),
            )
        }))])
    }

    /// The events of each round that are furthest from the steady rhythm.
    fn write_departures(
        &self,
        out: &mut impl Write,
        schedule: &Schedule,
        view: &View,
    ) -> io::Result<()> {
        let (steps, round) = (self.selection.steps.unwrap_or(0), self.round());
        let (rhythm, verb) = match self.graph.initial() {
            Some(Initial::Steady) => (Some(Rhythm::initial(schedule, steps)), "starts"),
            _ => (
                Rhythm::eventual(schedule, self.graph.event_count(), steps),
                "ends",
            ),
        };
        let mut say = |text: String| {
            paragraph(
                out,
                Style::new(),
                &(text + " --verbose or --csv gives all times."),
            )
        };
        let Some(rhythm) = rhythm else {
            return say(
                "The steady rhythm, with which so many events would be compared, was not found."
                    .into(),
            );
        };
        // An idle system has no round 0.
        let first = u64::from(self.graph.initial() == Some(Initial::Empty));
        let rounds = (0..=rhythm.last).zip(schedule.times()).skip(first as usize);
        let mut rows = rounds
            .flat_map(|(round, times)| self.departures(round, times, &rhythm, view))
            .peekable();
        let reference = format!("from the steady rhythm in which the run {verb}.");
        if rows.peek().is_none() {
            return say(format!(
                "Up to {round} {steps}, no event differs {reference}"
            ));
        }
        say(format!(
            "Up to {round} {steps}, these events differ {reference}"
        ))?;
        let heading = [round, "event", "time", "steady", "difference"].map(str::to_owned);
        write_listing(out, heading.into(), rows, None)
    }

    fn departures(
        &self,
        round: u64,
        times: Vec<Number>,
        rhythm: &Rhythm,
        view: &View,
    ) -> Vec<Vec<String>> {
        let differing = times
            .into_iter()
            .zip(rhythm.at(round))
            .enumerate()
            .filter(|(_, (time, steady))| time != steady);
        let mut differing = Vec::from_iter(differing.map(|(event, (time, steady))| {
            let difference = if steady.is_finite() {
                time.minus(&steady)
            } else {
                Number::INF
            };
            (event, [time, steady, difference])
        }));
        differing.sort_by_cached_key(|(_, [.., difference])| Reverse(difference.abs()));
        let shown = if differing.len() > LISTED + 1 {
            LISTED
        } else {
            differing.len()
        };
        let row = |(event, numbers): &(usize, [Number; 3])| {
            let [time, steady, difference] = numbers.each_ref().map(|time| view.time(time));
            let sign = if difference.starts_with('-') { "" } else { "+" };
            vec![
                round.to_string(),
                self.event_name(*event),
                time,
                steady,
                format!("{sign}{difference}"),
            ]
        };
        let rest = differing.len() - shown;
        let rest = (rest > 0).then(|| vec![round.to_string(), format!("and {rest} more")]);
        differing[..shown].iter().map(row).chain(rest).collect()
    }
}
