//! The fields of `mpx timing`, which `schema/timing.schema.json` describes.

use serde::{Serialize, Serializer};

use super::findings::TimingReport;
use super::route::{CELL, Route, say_deadlock, tokens};
use super::selection::TimingSelection;
use super::{cycles, shop};
use crate::Error;
use crate::report::declared::{
    self, Block, Column, Datum, Declared, Field, RowKind, View, count, integer, list, nodes,
    number, text, time,
};
use crate::report::network::Network;
use crate::report::{Only, Origin, Reportable};
use crate::timing::Notation;

/// A graph of at most this many arcs has its slack in the JSON without being asked.
const FEW_ARCS: usize = 1000;

impl Declared for TimingReport<'_> {
    const SUBJECT: &'static str = "event graph";
    const TITLE: &'static str = "Timed event graphs";

    fn fields() -> Vec<Field<Self>> {
        let field = Field::<Self>::new;
        let (heading, plain, quantity) = (
            Field::<Self>::heading,
            Column::<Self>::plain,
            Column::<Self>::quantity,
        );
        let ([jobs, machines, pallets, places], [makespan, utilisation]) =
            (shop::headings(), shop::results());
        let [steady_start, schedule, latency, missed, latest_times] = Self::run_fields();
        vec![
            heading("events", |r| Some(integer(r.graph.event_count())))
                .says(|r, view| Some(r.say_start(view))),
            heading("labels", |r| Some(list(r.graph.labels()?, text)))
                .when(|r| r.graph.labels().is_some()),
            heading("actors", |r| {
                Some(list(r.graph.actors()?, |actor| text(&actor.name)))
            })
            .when(|r| r.graph.actors().is_some()),
            heading("repetition_vector", |r| {
                Some(list(r.graph.actors()?, |actor| integer(actor.events.len())))
            })
            .when(|r| r.graph.actors().is_some())
            .says(|r, view| r.say_repetitions(view)),
            jobs,
            machines,
            pallets,
            places,
            heading("initial", |r| Some(text(r.graph.initial()?.name())))
                .when(|r| r.graph.initial().is_some()),
            heading("deadlock", |r| Some(nodes(&r.timing.deadlock()?.events)))
                .columns([plain("deadlock", |r| {
                    Some(text(Route::new(r.graph, r.timing.deadlock()?).stops(CELL)))
                })])
                .says(|r, view| Some(say_deadlock(r.graph, r.timing.deadlock()?, view))),
            heading("deadlock_cycle", |r| {
                Some(Route::new(r.graph, r.timing.deadlock()?).datum())
            })
            .when(|r| r.graph.actors().is_some() && r.timing.deadlock().is_some()),
            field("rho", |r| Some(time(r.schedule()?.rho())))
                .alias("eigenvalue")
                .always()
                .says(|r, view| r.say_cycle_time(view, r.has("cycle_time"))),
            field("throughput", |r| Some(number(r.schedule()?.throughput())))
                .says(|r, view| r.say_throughput(view)),
            field("cycle_time", |r| {
                Some(list(r.schedule()?.cycle_time(), time))
            })
            .per("event"),
            field("bottleneck", |r| {
                Some(Route::new(r.graph, r.schedule()?.bottleneck()).datum())
            })
            .columns([
                plain("bottleneck", |r| {
                    Some(text(
                        Route::new(r.graph, r.schedule()?.bottleneck()).stops(CELL),
                    ))
                }),
                quantity("bottleneck.delay", |r| {
                    Some(time(r.schedule()?.bottleneck().delay.clone()))
                }),
                quantity("bottleneck.tokens", |r| {
                    Some(count(r.schedule()?.bottleneck().tokens.clone()))
                }),
            ])
            .says(|r, view| r.say_bottleneck(view)),
            cycles::field(),
            utilisation,
            makespan,
            field("transient", |r| Some(count(r.schedule()?.transient())))
                .says(|r, view| r.say_transient(view)),
            field("period", |r| Some(count(r.schedule()?.period())))
                .says(|r, view| r.say_period(view)),
            field("node_transients", |r| {
                Some(list(r.schedule()?.node_transients(), count))
            })
            .if_named()
            .per("event"),
            field("worst_transient", |r| {
                Some(count(r.worst.as_ref()?.transient.clone()))
            })
            .when(|r| r.selection.starts.is_some())
            .needs("a set of starts: --disturb or --starts")
            .says(|r, view| r.say_worst(view)),
            field("worst_start", |r| {
                Some(list(r.worst.as_ref()?.start.clone(), time))
            })
            .when(|r| r.selection.starts.is_some())
            .needs("a set of starts: --disturb or --starts")
            .per("event"),
            field("slack", slack)
                .usual_if(|r| r.graph.arc_count() <= FEW_ARCS)
                .per("arc")
                .columns([
                    quantity("slack", slack),
                    quantity("delay", |r| {
                        Some(list(r.graph.arcs(), |arc| time(arc.delay)))
                    }),
                ])
                .untabulated(),
            steady_start,
            schedule,
            latency,
            missed,
            latest_times,
            heading("times", |r| {
                Some(list(r.rounds(r.schedule()?), |(_, times)| {
                    list(times, time)
                }))
            })
            .when(|r| r.selection.steps.is_some())
            .table(|r| r.times_table())
            .says(|r, view| r.say_times(view, r.has("transient"))),
        ]
    }

    fn row_kinds() -> Vec<RowKind<Self>> {
        let key = Column::<Self>::plain;
        let arc_keys = [
            key("arc", |r| Some(list(0..r.graph.arc_count(), Datum::Index))),
            key("from", |r| {
                Some(list(r.graph.arcs(), |arc| Datum::Node(arc.from)))
            }),
            key("to", |r| {
                Some(list(r.graph.arcs(), |arc| Datum::Node(arc.to)))
            }),
            key("tokens", |r| {
                Some(list(0..r.graph.arc_count(), |arc| {
                    tokens(r.graph.arc_tokens(arc))
                }))
            }),
        ];
        vec![
            RowKind::new(
                "",
                [key("events", |r| Some(integer(r.graph.event_count())))],
            ),
            RowKind::new(
                "event",
                [key("event", |r| {
                    Some(list(0..r.graph.event_count(), Datum::Node))
                })],
            ),
            RowKind::new("arc", arc_keys)
                .within("event", |r, arc| r.graph.arc(arc).to)
                .carrying(|r| r.graph.columns()),
            shop::row_kind(),
        ]
    }

    fn name(&self) -> Option<&str> {
        self.graph.name()
    }

    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn selected(&self) -> &Only {
        &self.selection.only
    }

    fn shape(&self) -> String {
        super::route::shape(self.graph)
    }

    fn label(&self, event: usize) -> String {
        self.event_label(event)
    }

    fn notation(&self) -> Notation {
        self.graph.notation()
    }

    fn is_failure(&self) -> bool {
        self.timing.deadlock().is_some() || self.missed.iter().any(|missed| !missed.is_empty())
    }

    fn blocks(&self, view: &View) -> Vec<Block<'_>> {
        let (has_transient, has_period) = (self.has("transient"), self.has("period"));
        let mut blocks = Vec::from_iter(self.say_intervals(has_transient, has_period));
        if view.is_page {
            let run = self
                .schedule()
                .filter(|_| has_transient && self.graph.check_whole_tokens("").is_ok());
            blocks.extend(run.map(|run| Block::Figures(vec![self.gantt(run, view)])));
            let chart = run.map(|run| self.chart(run)).unwrap_or_default();
            blocks.push(Block::Figures(vec![self.drawing().figure(), chart]));
        }
        blocks.extend(self.say_next_cycles(view, blocks.len()));
        blocks.extend(self.say_slack(view));
        blocks.extend(self.say_unnamed_schedule(view).into_iter().flatten());
        blocks
    }

    fn network(&self) -> Option<Network<'_>> {
        Some(self.drawing())
    }
}

fn slack<'r>(report: &'r TimingReport<'_>) -> Option<Datum<'r>> {
    Some(list(report.schedule()?.slack().iter().cloned(), time))
}

impl Serialize for TimingReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        declared::serialize(self, serializer)
    }
}

impl TimingSelection {
    /// Just `rho` and the named fields of the JSON, as with `--only`.
    ///
    /// # Errors
    /// If a name is unknown. The message has the nearest one that is known.
    pub fn only(names: impl IntoIterator<Item: AsRef<str>>) -> Result<TimingSelection, Error> {
        TimingReport::only(names).map(TimingSelection::from)
    }
}
