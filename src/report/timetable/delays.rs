//! The answers to `--late`, `--recovery` and `--disturb`, in a planner's words.

use std::cmp::Reverse;

use super::facts::{PAGE_ROWS, Said};
use super::findings::{TimetableReport, grouped, sum};
use super::names::short;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, Declared, View};
use crate::report::terminal::{fitting, write_listing};
use crate::report::wording::{INTERVALS, listed, value_within};
use crate::timetable::{Harm, Late};
use crate::{Number, Value};

/// The rows of a table in the text, unless all are asked for.
const ROWS: usize = 10;

/// The late events of one line, or of one event that has no line.
pub(super) struct LateLine<'a> {
    pub(super) name: String,
    pub(super) total: Number,
    pub(super) late: Vec<&'a Late>,
}

fn is_endless(harm: &Harm) -> bool {
    harm.periods.exact() == Some(&Number::INF)
}

fn is_open(harm: &Harm) -> bool {
    matches!(harm.total_delay, Value::Interval { .. })
}

impl TimetableReport {
    /// The first rows of the table of a field, each about an event, and a sentence if there are more.
    fn event_table<const N: usize>(
        &self,
        (field, sentence): (&str, String),
        heading: [&str; N],
        rows: impl ExactSizeIterator<Item = (usize, [String; N])>,
        view: &View,
    ) -> Vec<Block<'_>> {
        let is_whole = !view.is_page && (view.verbose || self.only.names(field));
        let (count, most) = (rows.len(), if is_whole { usize::MAX } else { ROWS });
        let mut table = Table::new(["event", ""].into_iter().chain(heading), 2..2 + N);
        for (event, cells) in rows.take(most) {
            let cells = self.event_cells(event).into_iter().chain(cells);
            table.push(cells.map(Into::into).collect());
        }
        match count {
            0 => Vec::new(),
            _ if count <= most => vec![Block::Table(format!("{sentence}:"), table)],
            _ => {
                let sentence = format!("{sentence} ({most} of {count}; --csv gives all):");
                vec![Block::Table(sentence, table)]
            }
        }
    }

    /// The lines that are late, the largest total delay first.
    fn late_lines<'a>(&self, list: &[&'a Late]) -> Vec<LateLine<'a>> {
        let groups = grouped(list.iter().copied(), |late| {
            self.events()[late.event].line.as_ref().ok_or(late.event)
        });
        let mut lines = Vec::from_iter(groups.into_iter().map(|(line, late)| LateLine {
            name: match line {
                Ok(line) => format!("line {}", short(line)),
                Err(event) => self.event_phrase(event),
            },
            total: sum(late.iter().map(|late| &late.delay)),
            late,
        }));
        lines.sort_by_cached_key(|line| Reverse(line.total.clone()));
        lines
    }

    pub(super) fn say_propagation(&self, view: &View) -> Said<'_> {
        let (harm, list) = (&self.propagation.as_ref()?.harm, self.late_events());
        let first = self.late.iter().map(|(event, delay)| {
            let (event, delay) = (self.event_phrase(*event), view.time(delay));
            format!("{event} is {delay} late")
        });
        let title = format!("If {}", Vec::from_iter(first).join(", and "));
        if is_endless(harm) {
            let never = vec![("on time again", self.never(view)?)];
            return Some(vec![Block::Section(title, never)]);
        }
        let count = counted(value_within(&harm.late_events, view.digits), "late event");
        let total = format!("{} over {count}", view.time_value(&harm.total_delay));
        let periods = counted(value_within(&harm.periods, view.digits), "period");
        let mut facts = vec![
            ("total delay", total),
            ("on time again", format!("after {periods}")),
        ];
        let Some(list) = list else {
            let cause = match is_open(harm) {
                true => INTERVALS,
                false => "The late events are too many to list within the --budget.",
            };
            return Some(vec![
                Block::Section(title, facts),
                Block::Paragraph(cause.into()),
            ]);
        };
        let moments = list.iter().map(|late| self.due(late).plus(&late.delay));
        let Some(last) = moments.max() else {
            return Some(vec![Block::Section(title, facts)]);
        };
        facts[1].1 += &format!("; the last late event comes at {}", self.clock(&last, view));
        let (lines, mut figures) = (self.late_lines(&list), Vec::new());
        let line = |line: &LateLine<'_>| format!("{} ({})", line.name, view.time(&line.total));
        match view.is_page {
            true => figures.push(self.delay_picture(&list, lines, view)),
            false => {
                let worst = fitting(view.width, |most| listed(lines.iter().map(line), most));
                facts.push(("most delayed", worst));
            }
        }
        let mut said = vec![Block::Section(title, facts), Block::Figures(figures)];
        let row = |late: &&Late| {
            let due = self.clock(&self.due(late), view);
            (
                late.event,
                [late.period.to_string(), due, view.time(&late.delay)],
            )
        };
        let (title, rows) = (("propagation", "Who is late".into()), list.iter().map(row));
        said.extend(self.event_table(title, ["period", "due", "delay"], rows, view));
        Some(said)
    }

    /// Why the delays of `--late` never die out.
    fn never(&self, view: &View) -> Option<String> {
        let stability = self.stability()?;
        let is_too_late = |(event, delay): &&(usize, Number)| *delay > stability.tolerance(*event);
        let (event, _) = *self.late.iter().find(is_too_late)?;
        let (most, event) = (stability.tolerance(event), self.event_phrase(event));
        Some(match most.is_zero() {
            true => format!("never: any delay of {event} reaches a circuit without buffer"),
            false => format!(
                "never: the delay reaches a circuit without buffer, unless {event} is at most {} late",
                view.time(&most)
            ),
        })
    }

    pub(super) fn say_recovery(&self, view: &View) -> Said<'_> {
        let ([from, to], event) = self.recovery().zip(self.recovery_event)?;
        let others = |times: &[Number]| {
            let times = times.iter().cloned().zip(0..);
            let mut others = Vec::from_iter(times.filter(|it| it.0.is_finite() && it.1 != event));
            others.sort_unstable();
            others
        };
        let (effects, causes) = (others(&from), others(&to));
        let condition = |least: Option<&Number>| match least.filter(|least| least.is_finite()) {
            None => "no delay".into(),
            Some(least) if least.is_zero() => "any delay".into(),
            Some(least) => format!("a delay of over {}", view.time(least)),
        };
        let facts = vec![
            (
                "gets to others",
                condition(effects.first().map(|least| &least.0)),
            ),
            ("comes back", condition(from.get(event))),
        ];
        let title = format!("The recovery times of {}", self.event_phrase(event));
        let mut said = vec![Block::Section(title, facts)];
        for (sentence, heading, list) in [
            (
                "The events that its delay reaches",
                "if it is over",
                effects,
            ),
            (
                "The events whose delay reaches it",
                "if theirs is over",
                causes,
            ),
        ] {
            let rows = list.iter().map(|(time, event)| (*event, [view.time(time)]));
            said.extend(self.event_table(("recovery", sentence.into()), [heading], rows, view));
        }
        Some(said)
    }

    pub(super) fn say_exposure(&self, view: &View) -> Said<'_> {
        let (ranking, delay) = (self.ranking()?, view.time(self.disturbance.as_ref()?));
        let events = |test: fn(&Harm) -> bool| ranking.iter().filter(|it| test(it.1)).count();
        let share = |count| format!("for {count} of {}", counted(ranking.len(), "event"));
        let spreads = |harm: &Harm| {
            harm.late_events
                .bounds()
                .is_some_and(|it| *it.0 > Number::ONE)
        };
        let (endless, open) = (events(is_endless), events(is_open));
        let at_least = if open > 0 { " or more" } else { "" };
        let mut facts = vec![("it spreads", share(events(spreads)) + at_least)];
        facts.extend((endless > 0).then(|| ("it never ends", share(endless))));
        let mut said = vec![Block::Section(
            format!("If one event alone is {delay} late"),
            facts,
        )];
        if view.is_page {
            let top = &ranking[..PAGE_ROWS.min(ranking.len())];
            said.push(Block::Figures(vec![
                self.ranking_picture(top, &delay, view),
            ]));
        } else {
            let row = |&(event, harm): &(usize, &Harm)| {
                let [count, periods] =
                    [&harm.late_events, &harm.periods].map(|it| value_within(it, view.digits));
                (event, [count, view.time_value(&harm.total_delay), periods])
            };
            let title = ("exposure", "The events that do the most harm".into());
            let heading = ["late events", "total delay", "periods"];
            said.extend(self.event_table(title, heading, ranking.iter().map(row), view));
        }
        let caveat = || Block::Paragraph(format!("{INTERVALS} It is ranked by its lower end."));
        said.extend((open > 0).then(caveat));
        Some(said)
    }

    pub(super) fn say_recovery_matrix(&self, view: &View) -> Said<'_> {
        self.stability()?;
        let mut view = *view;
        view.notation.unit = None;
        Some(vec![Block::Listing(Box::new(move |mut out| {
            let table = self.recovery_matrix();
            let heading = table.columns().map(str::to_owned).collect();
            let cell = |datum| view.cell(datum, &|event| self.label(event));
            let rows = table.map(|row| row.into_iter().map(cell).collect());
            write_listing(&mut out, heading, rows, None)
        }))])
    }
}
