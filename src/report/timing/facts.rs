//! The results in words that need no paper, for the text and for the page.

use super::findings::TimingReport;
use super::route::Route;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, View, fact};
use crate::report::escape::{printable, shortened};
use crate::report::terminal::fitting;
use crate::report::wording::{INTERVALS, listed, value_within};
use crate::timing::{Actor, Notation, Schedule, TimeUnit};
use crate::{Cause, Number, Reason, Starts, Value};

/// What a field says. With a deadlock, most say nothing.
pub(super) type Said<'a> = Option<Vec<Block<'a>>>;

/// The arcs of least slack on a page.
const TIGHTEST_ON_PAGE: usize = 12;

/// The units in which a throughput is given.
const UNITS: [(TimeUnit, &str); 4] = [
    (TimeUnit::Second, "second"),
    (TimeUnit::Minute, "minute"),
    (TimeUnit::Hour, "hour"),
    (TimeUnit::Day, "day"),
];

impl TimingReport<'_> {
    pub(super) fn say_repetitions(&self, view: &View) -> Said<'_> {
        let actors = self.graph.actors()?;
        let entry =
            |actor: &Actor| format!("{} ×{}", shortened(&actor.name, 30), actor.events.len());
        let text = fitting(view.width, |most| listed(actors.iter().map(entry), most));
        Some(vec![fact("repetitions", text)])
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
        if let Some(shop) = self.graph.flow_shop() {
            return self.faster_machines(shop, schedule);
        }
        let (rho, times) = (schedule.rho(), schedule.cycle_time());
        let faster = || times.iter().filter(|&time| *time < rho);
        let [least, largest] =
            [faster().min()?, faster().max()?].map(|time| view.short().time(time));
        let range = match least == largest {
            true => least,
            false => format!("{least} to {largest}"),
        };
        let events = match self.graph.actors() {
            None => counted(faster().count(), "event"),
            Some(actors) => {
                let is_faster =
                    |actor: &&Actor| times[actor.events.clone()].iter().any(|time| *time < rho);
                match Vec::from_iter(actors.iter().filter(is_faster))[..] {
                    [actor] => {
                        return Some(format!(
                            "{range} for {}, which it does not hold back",
                            shortened(&actor.name, 30)
                        ));
                    }
                    ref actors => counted(actors.len(), "actor"),
                }
            }
        };
        Some(format!("{range} for {events} that it does not hold back"))
    }

    pub(super) fn say_throughput(&self, view: &View) -> Said<'_> {
        let (mut throughput, mut per) = (self.schedule()?.throughput(), "unit of time");
        // It is given for the shortest unit that holds a whole round.
        if let Some(own) = view.notation.unit.filter(|_| throughput.is_finite()) {
            let rate = |unit: TimeUnit| throughput.times(&unit.convert(&Number::ONE, own));
            let is_long =
                |&&(unit, _): &&(TimeUnit, &str)| unit >= own && rate(unit) >= Number::ONE;
            let &(unit, name) = UNITS
                .iter()
                .find(is_long)
                .unwrap_or(&UNITS[UNITS.len() - 1]);
            (throughput, per) = (rate(unit), name);
        }
        let mut notation = Notation::default();
        notation.is_decimal = view.notation != notation;
        let throughput = View { notation, ..*view }.headline(&throughput);
        let text = format!("{throughput} {}s per {per}", self.round());
        Some(vec![fact("throughput", text)])
    }

    /// A sentence on the cycle of the largest ratio, if that is below 0 and `rho` is 0 only because
    /// some event has no cause.
    pub fn hidden_cycle(&self) -> Option<String> {
        let cycle = self.schedule()?.hidden_cycle()?;
        Some(format!(
            "an event without a cause counts as a loop of ratio 0, and hides the cycle {} of ratio {}; \
             for a least ratio, keep the signs of the delays and use --min-plus",
            Route::new(self.graph, &cycle).stops(60),
            cycle.ratio()?
        ))
    }

    pub(super) fn say_bottleneck(&self, view: &View) -> Said<'_> {
        let route = Route::new(self.graph, self.schedule()?.bottleneck());
        if route.is_formal() {
            let text = format!("none: no cycle holds the {}s back", self.round());
            let hidden = self
                .schedule()?
                .hidden_cycle()
                .and_then(|cycle| cycle.ratio());
            let hidden = hidden.map(|ratio| {
                let ratio = view.time(&ratio);
                fact(
                    "",
                    format!("an event without a cause hides a cycle of ratio {ratio}"),
                )
            });
            return Some(
                [fact("bottleneck", text)]
                    .into_iter()
                    .chain(hidden)
                    .collect(),
            );
        }
        let mut said = route.facts("bottleneck", view);
        let pointer = match self.selection.only.is_default() {
            true => "; `mpx size` finds what to add",
            false => "",
        };
        said.push(fact("", route.sums(view) + pointer));
        Some(said)
    }

    pub(super) fn say_transient(&self, view: &View) -> Said<'_> {
        let schedule = self.schedule()?;
        if let Err(error) = self.graph.check_whole_tokens("a transient") {
            return Some(vec![fact("transient", format!("none: {error}"))]);
        }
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
        said.extend(self.say_idle_transient(schedule, view));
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
        if let Err(error) = self.graph.check_whole_tokens("a period") {
            return self
                .schedule()
                .map(|_| vec![fact("period", format!("none: {error}"))]);
        }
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
            Starts::Disturbed(delay) => {
                let when = self
                    .graph
                    .initial()
                    .map_or("at the start".into(), |_| format!("in {round} 1"));
                // Under lower bounds, the run with nothing late can be the worst. With --late it is not at hand.
                let is_bounded = self.graph.initial().is_some()
                    || self.graph.lower_bounds(None).next().is_some();
                let cause = match is_bounded {
                    true if !self.graph.late().is_empty() => String::new(),
                    true if worst.transient == self.schedule()?.transient() => {
                        "; no delay makes it later".into()
                    }
                    _ => format!("; the worst is to delay {event}"),
                };
                let delay = view.short().time(delay);
                format!(
                    "after any delays of up to {delay} {when}, the rhythm is back by that {round}{cause}"
                )
            }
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

    /// The slack of all arcs if that is asked for. A page has only the tightest.
    pub(super) fn say_slack(&self, view: &View) -> Option<Block<'_>> {
        let (schedule, only) = (self.schedule()?, &self.selection.only);
        if !(only.names("slack") || (view.verbose && only.is_default())) {
            return None;
        }
        let (sentence, slacks) = match view.is_page {
            false => (
                "By how much each delay can grow before the cycle time does:",
                Vec::from_iter(schedule.slack().iter().cloned().enumerate()),
            ),
            true => {
                let Some(least) = schedule.least_slack(TIGHTEST_ON_PAGE) else {
                    let text = "The least slack was not found within the --budget.";
                    return Some(Block::Paragraph(text.to_owned()));
                };
                (
                    "Outside the bottleneck, these delays can grow least before the cycle time does:",
                    Vec::from_iter(least.into_iter().map(|(arc, slack)| (arc, slack.into()))),
                )
            }
        };
        Some(Block::Table(
            sentence.to_owned(),
            self.slack_table(slacks, view),
        ))
    }

    /// Arcs with their further columns and their slack.
    fn slack_table(&self, slacks: Vec<(usize, Value)>, view: &View) -> Table {
        let (columns, view) = (
            self.graph.columns(),
            View {
                digits: usize::MAX,
                ..*view
            },
        );
        let names = columns.iter().map(|column| printable(column.name()));
        let heading = ["arc".into()].into_iter().chain(names);
        let heading = heading.chain(["delay", "tokens", "slack"].map(Into::into));
        let mut table = Table::new(heading, columns.len() + 1..columns.len() + 4);
        for (index, slack) in slacks {
            let arc = self.graph.arc(index);
            let ends = [arc.from, arc.to].map(|event| self.event_label(event));
            let words = columns.iter().map(|column| column.cell(index).to_owned());
            let numbers = [
                view.time(&arc.delay),
                self.graph.arc_tokens(index).to_string(),
                view.time_value(&slack),
            ];
            let cells = [ends.join(" → ")].into_iter().chain(words).chain(numbers);
            table.push(
                cells
                    .map(|cell| printable(&cell).into_owned().into())
                    .collect(),
            );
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
