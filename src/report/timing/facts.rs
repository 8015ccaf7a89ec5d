//! The results in words that need no paper, for the text and for the page.

use unicode_width::UnicodeWidthStr;

use super::findings::TimingReport;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, Rows, View, fact, integer, time};
use crate::report::escape::{shortened, without_middle};
use crate::report::terminal::{COLUMNS, fitting, write_listing};
use crate::report::wording::{INTERVALS, headline, listed, value_within, within};
use crate::timing::{Actor, Schedule};
use crate::{Cause, Number, Reason, Starts, Value};

/// What a field says. With a deadlock, most say nothing.
type Said<'a> = Option<Vec<Block<'a>>>;

/// The most arcs of least slack in the text, and on a page.
const TIGHTEST: usize = 5;
const TIGHTEST_ON_PAGE: usize = 12;

impl TimingReport<'_> {
    /// `3 events, 5 arcs`.
    pub(super) fn size(&self) -> String {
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
            None => self.event_name(event),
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

    /// The bottleneck or the deadlock.
    fn deciding_route(&self, view: &View) -> String {
        // Wrapping wastes the end of a line, so what may take two lines gets less than twice the width.
        let width = view.width.saturating_add(view.width / 2);
        fitting(width, |most| self.route(&self.cycle().events, most))
    }

    pub(super) fn say_repetitions(&self, view: &View) -> Said<'_> {
        let actors = self.graph.actors()?;
        let entry =
            |actor: &Actor| format!("{} ×{}", shortened(&actor.name, 30), actor.events.len());
        let text = fitting(view.width, |most| listed(actors.iter().map(entry), most));
        Some(vec![fact("repetitions", text)])
    }

    pub(super) fn say_deadlock(&self, view: &View) -> Said<'_> {
        self.timing.deadlock()?;
        let (members, remedy) = match self.graph.actors() {
            Some(_) => ("firings", "One of its channels needs more initial tokens."),
            None => ("events", "One of its arcs needs a token."),
        };
        let cause = format!(
            "This cycle has no token, so its {members} wait for each other for ever. {remedy}"
        );
        Some(vec![
            fact("deadlock", self.deciding_route(view)),
            fact("", cause),
        ])
    }

    pub(super) fn say_cycle_time(&self, view: &View, of_each_event: bool) -> Said<'_> {
        let schedule = self.schedule()?;
        let text = format!(
            "{} for each {}",
            view.headline(&schedule.rho()),
            self.round()
        );
        let mut said = vec![fact("cycle time", text)];
        if of_each_event {
            said.extend(
                self.faster_events(schedule, view)
                    .map(|text| fact("", text)),
            );
        }
        Some(said)
    }

    /// What the cycle time of the whole does not say.
    fn faster_events(&self, schedule: &Schedule, view: &View) -> Option<String> {
        let (rho, times) = (schedule.rho(), schedule.cycle_time());
        let faster = || times.iter().filter(|&time| *time < rho);
        let [least, largest] =
            [faster().min()?, faster().max()?].map(|time| view.short().time(time));
        let noun = self.graph.actors().map_or("event", |_| "firing");
        let range = match least == largest {
            true => least,
            false => format!("{least} to {largest}"),
        };
        let events = counted(faster().count(), noun);
        Some(format!("{range} for {events} that it does not hold back"))
    }

    pub(super) fn say_throughput(&self, view: &View) -> Said<'_> {
        let throughput = headline(&self.schedule()?.throughput().into(), view.digits);
        let text = format!("{throughput} {}s per unit of time", self.round());
        Some(vec![fact("throughput", text)])
    }

    pub(super) fn say_bottleneck(&self, view: &View) -> Said<'_> {
        let cycle = self.schedule()?.bottleneck();
        if cycle.arcs.is_empty() {
            let text = format!("none: no cycle holds the {}s back", self.round());
            return Some(vec![fact("bottleneck", text)]);
        }
        let (delay, tokens) = (view.time(&cycle.delay), counted(&cycle.tokens, "token"));
        Some(vec![
            fact("bottleneck", self.deciding_route(view)),
            fact("", format!("a delay of {delay} over {tokens}")),
        ])
    }

    pub(super) fn say_transient(&self, view: &View) -> Said<'_> {
        let schedule = self.schedule()?;
        let meaning = format!("the rhythm is steady from that {} on", self.round());
        let mut said = vec![explained(
            "transient",
            &schedule.transient(),
            &meaning,
            view,
        )];
        if self.selection.only.is_default() {
            said.extend(self.settling(schedule, view).map(|text| fact("", text)));
        }
        Some(said)
    }

    fn settling(&self, schedule: &Schedule, view: &View) -> Option<String> {
        let settling = schedule.settling()?;
        let event = self.event_name(settling.node);
        Some(match settling.cause {
            Cause::Overtaking { faster, slower } => {
                let [before, after] = [slower, faster].map(|cycle| view.short().time(&cycle.mean));
                format!("{event} settles last, when its pace goes from {before} to {after}")
            }
            _ => format!("{event} settles last"),
        })
    }

    pub(super) fn say_period(&self, view: &View) -> Said<'_> {
        let (period, round) = (self.schedule()?.period(), self.round());
        let meaning = match period.exact() == Some(&Number::ONE) {
            true => format!("in the steady rhythm, every {round} is like the last"),
            false => format!("the steady rhythm repeats after that many {round}s"),
        };
        Some(vec![explained("period", &period, &meaning, view)])
    }

    pub(super) fn say_worst(&self, view: &View) -> Said<'_> {
        let (worst, round) = (self.worst.as_ref()?, self.round());
        let event = self.event_name(worst.node);
        let meaning = match self.selection.starts.as_ref()? {
            Starts::Disturbed(delay) => format!(
                "after any delays of up to {} at the start, the rhythm is back by that {round}; \
                 the worst is to delay {event}",
                view.short().time(delay)
            ),
            _ => format!(
                "from any start allowed, the rhythm is steady by that {round}; the worst has \
                 {event} as late as can be"
            ),
        };
        Some(vec![explained(
            "worst case",
            &worst.transient,
            &meaning,
            view,
        )])
    }

    /// What an interval is, if a value that was asked for is known only as one.
    pub(super) fn say_intervals(&self, has_transient: bool, has_period: bool) -> Option<Block<'_>> {
        let (schedule, mut worst) = (self.schedule()?, self.worst.iter());
        let is_open = |value: &Value| matches!(value, Value::Interval { .. });
        let has_one = (has_transient && is_open(&schedule.transient()))
            || (has_period && is_open(&schedule.period()))
            || worst.any(|worst| is_open(&worst.transient));
        has_one.then(|| Block::Paragraph(INTERVALS.to_owned()))
    }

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
        Rows::grid(self.round(), events, rounds.map(row))
    }

    pub(super) fn say_times(&self, view: &View, marks_transient: bool) -> Said<'_> {
        let (schedule, view) = (
            self.schedule()?,
            View {
                digits: usize::MAX,
                ..*view
            },
        );
        Some(vec![Block::Listing(Box::new(move |mut out| {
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

    /// The slack of all arcs if that is asked for, or else of the tightest that fit below `above` paragraphs.
    pub(super) fn say_slack(&self, view: &View, above: usize) -> Option<Block<'_>> {
        let (schedule, only) = (self.schedule()?, &self.selection.only);
        if !view.is_page && (only.names("slack") || (view.verbose && only.is_default())) {
            let slacks: Vec<_> = schedule.slack().iter().cloned().enumerate().collect();
            let table = self.slack_table(
                &slacks,
                &View {
                    digits: usize::MAX,
                    ..*view
                },
                usize::MAX,
            );
            let sentence = "By how much each delay can grow before the cycle time does:";
            return Some(Block::Table(sentence.to_owned(), table));
        }
        let (count, width) = match view.is_page {
            true if only.is_default() || only.names("slack") => (TIGHTEST_ON_PAGE, view.width),
            // It gets what is left of the screen after a gap, a sentence, a heading and the prompt.
            false if only.is_default() && self.selection.steps.is_none() => (
                view.lines_left.saturating_sub(2 * above + 4).min(TIGHTEST),
                COLUMNS - 2,
            ),
            _ => return None,
        };
        let paragraph = |text: &str| Some(Block::Paragraph(text.to_owned()));
        let Some(least) = (count > 0).then(|| schedule.least_slack(count))? else {
            return paragraph("The least slack was not found within the --budget.");
        };
        let least = Vec::from_iter(least.into_iter().map(|(arc, slack)| (arc, slack.into())));
        match (least.is_empty(), self.graph.actors()) {
            (true, None) => {
                paragraph("No other arc lies on a cycle, so no other delay affects the cycle time.")
            }
            (true, Some(_)) => {
                paragraph("No cycle passes through a channel outside the bottleneck.")
            }
            (false, _) => Some(Block::Table(
                "Outside the bottleneck, these delays can grow least before the cycle time does:"
                    .to_owned(),
                self.slack_table(&least, &view.short(), width),
            )),
        }
    }

    /// Arcs with their slack. Names are cut to fit `width`.
    fn slack_table(&self, slacks: &[(usize, Value)], view: &View, width: usize) -> Table {
        let numbers = |(arc, slack): &(usize, Value)| {
            let arc = self.graph.arc(*arc);
            [
                view.time(&arc.delay),
                within(&arc.tokens.into(), view.digits),
                view.time_value(slack),
            ]
        };
        let numbers: Vec<[String; 3]> = slacks.iter().map(numbers).collect();
        let column = |column: usize| {
            let widths = numbers.iter().map(|row| row[column].width());
            widths.fold("tokens".len(), usize::max) + 2
        };
        let room = width.saturating_sub((0..3).map(column).sum::<usize>() + " → ".width()) / 2;
        let mut table = Table::new(["arc", "delay", "tokens", "slack"], 1..4);
        for (&(arc, _), numbers) in slacks.iter().zip(numbers) {
            let arc = self.graph.arc(arc);
            let ends =
                [arc.from, arc.to].map(|event| without_middle(&self.event_label(event), room));
            let cells = [ends.join(" → ")].into_iter().chain(numbers);
            table.push(cells.map(Into::into).collect());
        }
        table
    }
}

/// A count with what it means, or why there is none.
fn explained<'a>(name: &'static str, value: &Value, meaning: &str, view: &View) -> Block<'a> {
    let text = match value {
        Value::Absent(Reason::TooLarge) => {
            "not found: there are too many tokens or digits".to_owned()
        }
        Value::Absent(reason) => reason.to_string(),
        _ => format!("{}: {meaning}", value_within(value, view.digits)),
    };
    fact(name, text)
}
