//! The answers to `--late`, `--recovery` and `--disturb`, in a planner's words.

use std::cmp::Reverse;

use super::facts::{PAGE_ROWS, Said};
use super::findings::{TimetableReport, grouped, sum};
use super::names::short;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, Declared, View, fact};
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
        let (harm, stability) = (&self.propagation.as_ref()?.harm, self.stability()?);
        let first = self.late.iter().map(|(event, delay)| {
            let due = self.clock(&self.events()[*event].time, view);
            format!(
                "{}, due at {due}, by {}",
                self.event_phrase(*event),
                view.time(delay)
            )
        });
        let mut said = vec![fact("late at first", Vec::from_iter(first).join("; "))];
        if is_endless(harm) {
            let is_too_late =
                |(event, delay): &&(usize, Number)| *delay > stability.tolerance(*event);
            let (event, _) = self.late.iter().find(is_too_late)?;
            let text = match stability.tolerance(*event) {
                most if most.is_zero() => {
                    "never: the delay reaches a circuit without buffer".into()
                }
                most => format!(
                    "never: the delay reaches a circuit without buffer, unless {} is at most {} late",
                    self.event_phrase(*event),
                    view.time(&most)
                ),
            };
            said.push(fact("on time again", text));
            return Some(said);
        }
        let total = format!(
            "{} over {}",
            view.time_value(&harm.total_delay),
            counted(value_within(&harm.late_events, view.digits), "late event")
        );
        said.push(fact("total delay", total));
        let periods = counted(value_within(&harm.periods, view.digits), "period");
        let Some(list) = self.late_events() else {
            said.push(fact("on time again", format!("after {periods}")));
            said.push(Block::Paragraph(match is_open(harm) {
                true => INTERVALS.into(),
                false => "The late events are too many to list within the --budget.".into(),
            }));
            return Some(said);
        };
        let Some(last) = list
            .iter()
            .map(|late| self.due(late).plus(&late.delay))
            .max()
        else {
            return Some(said);
        };
        let lines = self.late_lines(&list);
        let line = |line: &LateLine<'_>| format!("{} ({})", line.name, view.time(&line.total));
        let worst = fitting(view.width, |most| listed(lines.iter().map(line), most));
        let last = self.clock(&last, view);
        said.extend([
            fact("most delayed", worst),
            fact(
                "on time again",
                format!("after {periods}; the last late event comes at {last}"),
            ),
        ]);
        if view.is_page {
            said.push(Block::Figures(vec![
                self.delay_picture(&list, &lines, view),
            ]));
        }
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

    pub(super) fn say_recovery(&self, view: &View) -> Said<'_> {
        let ([from, to], event) = self.recovery().zip(self.recovery_event)?;
        let others = |times: &[Number]| {
            let times = times.iter().cloned().zip(0..);
            let mut others = Vec::from_iter(times.filter(|it| it.0.is_finite() && it.1 != event));
            others.sort_unstable();
            others
        };
        let (effects, causes) = (others(&from), others(&to));
        let onward = match effects.first() {
            None => "its delay reaches no other event".into(),
            Some((least, _)) if least.is_zero() => "any delay of it makes others late".into(),
            Some((least, _)) => {
                format!("up to {} of delay make nobody else late", view.time(least))
            }
        };
        let back = match &from[event] {
            own if own.is_finite() => {
                format!("a delay of over {} comes back to it", view.time(own))
            }
            _ => "no delay comes back to it".into(),
        };
        let mut said = vec![
            fact("recovery of", self.event_phrase(event)),
            fact("", format!("{onward}; {back}")),
        ];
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
        let (worst, harm) = ranking[0];
        let has_intervals = ranking.iter().any(|(_, harm)| is_open(harm));
        let text = match ranking.iter().filter(|(_, harm)| is_endless(harm)).count() {
            0 if has_intervals => {
                "not settled within the --budget; the ranking goes by lower ends".into()
            }
            0 => format!(
                "{}, where a delay of {delay} adds up to {}",
                self.event_phrase(worst),
                view.time_value(&harm.total_delay)
            ),
            count => format!(
                "at {}, a delay of {delay} never dies out",
                counted(count, "event")
            ),
        };
        let mut said = vec![fact("most harmful", text)];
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
            let title = ("exposure", format!("If one event alone is {delay} late"));
            let heading = ["late events", "total delay", "periods"];
            said.extend(self.event_table(title, heading, ranking.iter().map(row), view));
        }
        said.extend(has_intervals.then(|| Block::Paragraph(INTERVALS.into())));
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
