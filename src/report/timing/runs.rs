//! The fields and the words for a run: its start, its schedule, a latency, and due dates.

use super::facts::Said;
use super::findings::TimingReport;
use crate::Number;
use crate::plural::counted;
use crate::report::declared::{
    Block, Column, Datum, Field, Rows, View, fact, integer, list, named_rows, object, time,
};
use crate::report::terminal::fitting;
use crate::report::wording::{listed, value_within};
use crate::timing::{Initial, Miss, Schedule};

/// The most events that get a column each in the latest times for people.
const FEW_EVENTS: usize = 8;

impl TimingReport<'_> {
    pub(super) fn run_fields() -> [Field<Self>; 5] {
        let (field, quantity) = (Field::<Self>::new, Column::<Self>::quantity);
        [
            field("steady_start", |r| {
                r.graph.check_whole_tokens("a run").ok()?;
                Some(list(r.schedule()?.steady_start(), time))
            })
            .if_named()
            .per("event"),
            field("schedule", |r| {
                let schedule = r.periodic()?;
                Some(object([
                    ("cycle_time", time(schedule.cycle_time.clone())),
                    ("earliest", times(&schedule.earliest)),
                    ("latest", times(&schedule.latest)),
                ]))
            })
            .if_named()
            .per("event")
            .columns([
                quantity("earliest", |r| Some(times(&r.periodic()?.earliest))),
                quantity("latest", |r| Some(times(&r.periodic()?.latest))),
            ])
            .says(|r, view| Some(vec![fact("schedule", r.schedule_words(view)?)])),
            field("latency", |r| Some(time(r.latency.clone()?)))
                .when(|r| r.selection.latency.is_some())
                .needs("two events: --latency FROM,TO")
                .says(|r, view| r.say_latency(view)),
            field("missed", |r| {
                Some(list(r.missed.as_ref()?, |miss| {
                    list(cells(miss), |cell| cell)
                }))
            })
            .when(|r| r.selection.due.is_some())
            .needs("due dates: --due FILE")
            .table(|r| r.missed_table())
            .untabulated()
            .says(|r, view| r.say_missed(view)),
            field("latest_times", |r| {
                Some(list(r.latest_times.as_ref()?, |row| times(row)))
            })
            .when(|r| r.selection.has_latest_times())
            .needs("due dates: --due FILE")
            .table(|r| r.latest_table(Vec::from_iter(0..r.graph.event_count())))
            .untabulated()
            .says(|r, view| r.say_latest_times(view)),
        ]
    }

    /// How the run departs from the default start, if it does.
    pub(super) fn say_start(&self, view: &View) -> Vec<Block<'_>> {
        let (graph, round) = (self.graph, self.round());
        let initial = graph.initial().map(|initial| match initial {
            Initial::Steady => "in the steady rhythm".to_owned(),
            _ => "idle, at time 0".to_owned(),
        });
        let late = |(event, delay): &(usize, Number)| {
            format!(
                "{} by {}",
                self.event_name(*event),
                view.short().time(delay)
            )
        };
        let late = (!graph.late().is_empty()).then(|| {
            let events = fitting(view.width, |most| {
                listed(graph.late().iter().map(late), most)
            });
            format!("late in {round} 1: {events}")
        });
        let dates = graph.release_dates().len();
        let dates = (dates > 0).then(|| format!("with {}", counted(dates, "release date")));
        let parts = Vec::from_iter([initial, dates, late].into_iter().flatten());
        Vec::from_iter((!parts.is_empty()).then(|| fact("start", parts.join("; "))))
    }

    /// The default start is seldom a real one, so people are told where that matters.
    pub(super) fn say_idle_transient(&self, schedule: &Schedule, view: &View) -> Option<Block<'_>> {
        let graph = self.graph;
        let is_idle = graph.dataflow().is_some() && graph.start().iter().all(Number::is_zero);
        if graph.initial().is_some() || is_idle {
            return None;
        }
        let own = schedule.transient();
        let (least, most) = own.bounds()?;
        let idle = schedule.idle_transient();
        let differs = idle
            .bounds()
            .is_some_and(|(low, high)| high < least || most < low);
        let idle = value_within(&idle, view.short().digits);
        differs.then(|| {
            fact(
                "",
                format!("from an idle start (--initial empty) it is {idle}"),
            )
        })
    }

    fn schedule_words(&self, view: &View) -> Option<String> {
        let cycle_time = view.headline(&self.periodic()?.cycle_time);
        Some(format!(
            "all events at their earliest times, or all at their latest, and again every {cycle_time}"
        ))
    }

    /// Whether a flag asks for a table, which then takes the place of the next cycles on the screen.
    pub(super) fn has_other_table(&self) -> bool {
        self.selection.steps.is_some()
            || self.selection.due.is_some()
            || self.has_unnamed_schedule()
    }

    /// Whoever gives a cycle time and asks nothing else wants to see its schedule.
    fn has_unnamed_schedule(&self) -> bool {
        let selection = self.selection;
        selection.only.is_default() && selection.latency.is_none() && selection.cycle_time.is_some()
    }

    pub(super) fn say_unnamed_schedule(&self, view: &View) -> Said<'_> {
        if !self.has_unnamed_schedule() {
            return None;
        }
        let sentence = format!("A schedule: {}.", self.schedule_words(view)?);
        Some(self.table(&sentence, named_rows(self, "schedule")?, "schedule", view))
    }

    fn say_latency(&self, view: &View) -> Said<'_> {
        let (latency, ends) = (self.latency.as_ref()?, self.selection.latency.as_ref()?);
        let [from, to] = [ends.from, ends.to].map(|event| self.event_name(event));
        if !latency.is_finite() {
            return Some(vec![fact(
                "latency",
                format!("-inf: {to} never waits for {from}"),
            )]);
        }
        let [first, last] = match self.graph.dataflow() {
            Some(_) if ends.lead.is_some() => ["the start of ", "the end of "],
            Some(_) => ["the end of "; 2],
            None if self.graph.flow_shop().is_some() => ["the start of "; 2],
            None => [""; 2],
        };
        let (latency, cycle_time) = (
            view.headline(latency),
            view.short().time(&self.cycle_time(self.schedule()?)),
        );
        let text =
            format!("{latency} from {first}{from} to {last}{to}, at a cycle time of {cycle_time}");
        Some(vec![fact("latency", text)])
    }

    fn missed_table(&self) -> Rows<'_> {
        let rows = self.missed.iter().flatten().map(|miss| {
            let [event, round, lateness] = cells(miss);
            vec![event, round, time(miss.date.time.clone()), lateness]
        });
        Rows::new(&["event", self.round()], &["due", "late_by"], rows)
    }

    fn say_missed(&self, view: &View) -> Said<'_> {
        let missed = self.missed.as_ref()?;
        let text = match missed.iter().map(|miss| &miss.lateness).max() {
            Some(worst) => format!("{} missed, by up to {}", missed.len(), view.time(worst)),
            None => "all are met".to_owned(),
        };
        let meaning = match (self.graph.flow_shop(), self.graph.dataflow()) {
            (Some(_), _) => "; a date is for the start of an operation",
            (_, Some(_)) => "; a date is for the end of a firing",
            _ => "",
        };
        let mut said = vec![fact("due dates", text + meaning)];
        if missed.is_empty() {
            return Some(said);
        }
        said.extend(self.table(
            "These due dates are missed:",
            self.missed_table(),
            "missed",
            view,
        ));
        Some(said)
    }

    /// In the form of a table of release dates, whose empty cells say nothing.
    fn latest_table(&self, events: Vec<usize>) -> Rows<'_> {
        let names = Vec::from_iter(events.iter().map(|&event| self.event_label(event)));
        let row = move |(round, times): (u64, &Vec<Number>)| {
            let cell = |&event: &usize| match times[event].is_finite() {
                true => time(times[event].clone()),
                false => Datum::Null,
            };
            [integer(round)]
                .into_iter()
                .chain(events.iter().map(cell))
                .collect()
        };
        Rows::grid(
            self.round(),
            names,
            (1..).zip(self.latest_times.iter().flatten()).map(row),
        )
        .in_notation(self.graph.notation())
    }

    fn say_latest_times(&self, view: &View) -> Said<'_> {
        let latest = self.latest_times.as_ref()?;
        // Of a flow shop, people first want to know when each job must enter it.
        let is_whole = view.verbose || self.selection.only.names("latest_times");
        let shop = self.graph.flow_shop().filter(|_| !is_whole);
        let events =
            (0..self.graph.event_count()).step_by(shop.map_or(1, |shop| shop.machines().len()));
        let events = Vec::from_iter(
            events.filter(|&event| latest.iter().any(|times| times[event].is_finite())),
        );
        let rows = match events.len() {
            0 => return None,
            1..=FEW_EVENTS => self.latest_table(events),
            _ => {
                let cells = (1_u64..).zip(latest).flat_map(move |(round, times)| {
                    let bound = events
                        .clone()
                        .into_iter()
                        .filter(|&event| times[event].is_finite());
                    bound.map(move |event| {
                        vec![
                            Datum::Node(event),
                            integer(round),
                            time(times[event].clone()),
                        ]
                    })
                });
                Rows::new(&["event", self.round()], &["latest"], cells)
            }
        };
        let sentence = match shop {
            Some(_) => "To meet every due date, the jobs must enter the shop by these times:",
            None => "To meet every due date, the events must come by these times:",
        };
        Some(self.table(sentence, rows, "latest_times", view))
    }

    /// The first rows of a table, or all if its field is named.
    fn table<'a>(
        &self,
        sentence: &str,
        rows: Rows<'_>,
        field: &str,
        view: &View,
    ) -> Vec<Block<'a>> {
        let most = view.most_rows(self.selection.only.names(field));
        view.table(sentence, rows, most, &|event| self.event_label(event))
    }
}

fn times(times: &[Number]) -> Datum<'_> {
    list(times.iter().cloned(), time)
}

fn cells<'a>(miss: &Miss) -> [Datum<'a>; 3] {
    [
        Datum::Node(miss.date.event),
        integer(miss.date.round),
        time(miss.lateness.clone()),
    ]
}
