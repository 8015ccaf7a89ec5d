//! The results in words that need no paper, for the text and for the page.

use unicode_width::UnicodeWidthStr;

use super::findings::TimingReport;
use super::selection::Field;
use crate::plural::counted;
use crate::report::Table;
use crate::report::escape::{printable, shortened, without_middle};
use crate::report::terminal::fitting;
use crate::report::wording::{headline, listed, value_within, within};
use crate::timing::{Actor, Schedule};
use crate::{Cause, Number, Reason, Starts, Value};

/// Named results. A fact without a name goes on from the one before.
pub(super) type Facts = Vec<(&'static str, String)>;

/// The most characters of a number inside a sentence or a table.
const SHORT: usize = 14;

impl TimingReport<'_> {
    /// `3 events, 5 arcs`.
    pub(super) fn shape(&self) -> String {
        let (graph, events) = (self.graph, self.graph.event_count());
        match graph.actors() {
            Some(actors) => format!(
                "{}, {} in an iteration",
                counted(actors.len(), "actor"),
                counted(events, "firing")
            ),
            None => format!(
                "{}, {}",
                counted(events, "event"),
                counted(graph.arc_count(), "arc")
            ),
        }
    }

    /// A cycle by at most `most` of its names, and back to the first. Firings of one actor in a row are one stop.
    pub(super) fn route(&self, events: &[usize], most: usize) -> String {
        let stops: Vec<&[usize]> = events
            .chunk_by(|&a, &b| self.graph.actor_of(a) == self.graph.actor_of(b))
            .collect();
        let name = |event: usize| match self.graph.actors() {
            Some(actors) => shortened(&actors[self.graph.actor_of(event)].name, 30),
            None => self.name(event),
        };
        let stop = |stop: &&[usize]| match stop {
            [event] => name(*event),
            _ => format!("{} ×{}", name(stop[0]), stop.len()),
        };
        let mut names: Vec<String> = stops.iter().take(most).map(stop).collect();
        names.extend((stops.len() > most).then(|| format!("{} more", stops.len() - most)));
        names.push(name(events[0]));
        names.join(" → ")
    }

    /// The selected results. Lists and numbers are cut to fit `width` for a line.
    pub(super) fn facts(&self, width: usize) -> Facts {
        let (mut facts, round) = (Facts::new(), self.round());
        if let Some(actors) = self.graph.actors() {
            let entry =
                |actor: &Actor| format!("{} ×{}", shortened(&actor.name, 30), actor.events.len());
            facts.push((
                "repetitions",
                fitting(width, |most| listed(actors.iter().map(entry), most)),
            ));
        }
        // Wrapping wastes the end of a line, so what may take two lines gets less than twice the width.
        let route = || {
            fitting(width.saturating_add(width / 2), |most| {
                self.route(&self.cycle().events, most)
            })
        };
        let Ok(schedule) = self.timing.schedule() else {
            let (members, remedy) = match self.graph.actors() {
                Some(_) => ("firings", "One of its channels needs more initial tokens."),
                None => ("events", "One of its arcs needs a token."),
            };
            facts.push(("deadlock", route()));
            facts.push(("", format!("This cycle has no token, so its {members} wait for each other for ever. {remedy}")));
            return facts;
        };
        // A number that was asked for by name has all its digits.
        let digits = if self.selection.named.is_some() {
            usize::MAX
        } else {
            (width / 3).max(SHORT)
        };
        let number = |number: Number| headline(&number.into(), digits);
        facts.push((
            "cycle time",
            format!("{} for each {round}", number(schedule.rho())),
        ));
        if self.has(Field::CycleTime) {
            facts.extend(self.faster_events(schedule).map(|text| ("", text)));
        }
        if self.has(Field::Throughput) {
            facts.push((
                "throughput",
                format!(
                    "{} {round}s per unit of time",
                    number(schedule.throughput())
                ),
            ));
        }
        if self.has(Field::Bottleneck) {
            let cycle = schedule.bottleneck();
            if cycle.arcs.is_empty() {
                facts.push((
                    "bottleneck",
                    format!("none: no cycle holds the {round}s back"),
                ));
            } else {
                let (delay, tokens) = (
                    within(&cycle.delay, digits),
                    counted(&cycle.tokens, "token"),
                );
                facts.extend([
                    ("bottleneck", route()),
                    ("", format!("a delay of {delay} over {tokens}")),
                ]);
            }
        }
        let explained = |value: &Value, meaning: String| match value {
            Value::Absent(Reason::TooLarge) => {
                "not found: there are too many tokens or digits".to_owned()
            }
            Value::Absent(reason) => reason.to_string(),
            _ => format!("{}: {meaning}", value_within(value, digits)),
        };
        if self.has(Field::Transient) {
            let meaning = format!("the rhythm is steady from that {round} on");
            facts.push(("transient", explained(&schedule.transient(), meaning)));
            if self.selection.named.is_none() {
                facts.extend(self.settling(schedule).map(|text| ("", text)));
            }
        }
        if self.has(Field::Period) {
            let period = schedule.period();
            let meaning = match period.exact() == Some(&Number::ONE) {
                true => format!("in the steady rhythm, every {round} is like the last"),
                false => format!("the steady rhythm repeats after that many {round}s"),
            };
            facts.push(("period", explained(&period, meaning)));
        }
        if let Some((worst, starts)) = self.worst.as_ref().zip(self.selection.starts.as_ref()) {
            let event = self.name(worst.node);
            let meaning = match starts {
                Starts::Disturbed(delay) => {
                    let delay = within(delay, SHORT);
                    format!(
                        "after any delays of up to {delay} at the start, the rhythm is back by that \
                         {round}; the worst is to delay {event}"
                    )
                }
                _ => format!(
                    "from any start allowed, the rhythm is steady by that {round}; the worst has \
                     {event} as late as can be"
                ),
            };
            facts.push(("worst case", explained(&worst.transient, meaning)));
        }
        facts
    }

    /// What the cycle time of the whole does not say.
    fn faster_events(&self, schedule: &Schedule) -> Option<String> {
        let (rho, times) = (schedule.rho(), schedule.cycle_time());
        let faster = || times.iter().filter(|&time| *time < rho);
        let [least, largest] = [faster().min()?, faster().max()?].map(|time| within(time, SHORT));
        let (count, noun) = (
            faster().count(),
            if self.graph.actors().is_some() {
                "firing"
            } else {
                "event"
            },
        );
        let range = if least == largest {
            least
        } else {
            format!("{least} to {largest}")
        };
        Some(format!(
            "{range} for {} that it does not hold back",
            counted(count, noun)
        ))
    }

    fn settling(&self, schedule: &Schedule) -> Option<String> {
        let settling = schedule.settling()?;
        let event = self.name(settling.node);
        Some(match settling.cause {
            Cause::Overtaking { faster, slower } => {
                let [before, after] = [slower, faster].map(|cycle| within(&cycle.mean, SHORT));
                format!("{event} settles last, when its pace goes from {before} to {after}")
            }
            _ => format!("{event} settles last"),
        })
    }

    /// Whether a value that was asked for is known only as an interval.
    pub(super) fn has_open_values(&self, schedule: &Schedule) -> bool {
        let is_open = |value: &Value| matches!(value, Value::Interval { .. });
        (self.has(Field::Transient) && is_open(&schedule.transient()))
            || (self.has(Field::Period) && is_open(&schedule.period()))
            || self
                .worst
                .as_ref()
                .is_some_and(|worst| is_open(&worst.transient))
    }

    /// Arcs with their slack. Numbers take at most `digits` characters, and names are cut to fit `width`.
    pub(super) fn slack_table(
        &self,
        slacks: &[(usize, Value)],
        digits: usize,
        width: usize,
    ) -> Table {
        let numbers = |(arc, slack): &(usize, Value)| {
            let arc = self.graph.arc(*arc);
            [
                within(&arc.delay, digits),
                within(&arc.tokens.into(), digits),
                value_within(slack, digits),
            ]
        };
        let numbers: Vec<[String; 3]> = slacks.iter().map(numbers).collect();
        let column = |column: usize| {
            numbers
                .iter()
                .map(|row| row[column].width())
                .fold("tokens".len(), usize::max)
                + 2
        };
        let room = width.saturating_sub((0..3).map(column).sum::<usize>() + " → ".width()) / 2;
        let mut table = Table::new(["arc", "delay", "tokens", "slack"], 1..4);
        for (&(arc, _), numbers) in slacks.iter().zip(numbers) {
            let arc = self.graph.arc(arc);
            let ends = [arc.from, arc.to]
                .map(|event| without_middle(&printable(&self.label(event)), room));
            table.push(
                [ends.join(" → ")]
                    .into_iter()
                    .chain(numbers)
                    .map(Into::into)
                    .collect(),
            );
        }
        table
    }

    /// A sentence on the `count` arcs of least slack, and their table if there are any.
    pub(super) fn least_slack(
        &self,
        schedule: &Schedule,
        count: usize,
        width: usize,
    ) -> (&'static str, Option<Table>) {
        let Some(least) = schedule.least_slack(count) else {
            return ("The least slack was not found within the --budget.", None);
        };
        let least: Vec<_> = least
            .into_iter()
            .map(|(arc, slack)| (arc, slack.into()))
            .collect();
        match (least.is_empty(), self.graph.actors()) {
            (true, None) => (
                "No other arc lies on a cycle, so no other delay affects the cycle time.",
                None,
            ),
            (true, Some(_)) => (
                "No cycle passes through a channel outside the bottleneck.",
                None,
            ),
            (false, _) => (
                "Outside the bottleneck, these delays can grow least before the cycle time does:",
                Some(self.slack_table(&least, SHORT, width)),
            ),
        }
    }
}
