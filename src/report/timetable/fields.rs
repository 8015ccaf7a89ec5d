//! The fields of `mpx timetable`, which `schema/timetable.schema.json` describes.

use std::sync::Arc;

use num_traits::ToPrimitive;
use serde::{Serialize, Serializer};

use super::findings::TimetableReport;
use super::selection::TimetableSelection;
use super::tables::{HARM, harm_cells, optional_text};
use crate::Error;
use crate::report::declared::{
    self, Block, Column, Datum, Declared, Field, RowKind, Rows, View, integer, list, nodes, object,
    text, time,
};
use crate::report::{Only, Origin};
use crate::timetable::{Late, Network, Process};
use crate::timing::Notation;

impl TimetableReport {
    /// Follows the delays that are selected. The rest is computed when it is written.
    ///
    /// # Errors
    /// If an event does not exist, a delay is negative, infinite or in a unit that cannot be set beside the
    /// timetable's, or a field is named without the question that it answers.
    pub fn new(
        network: impl Into<Arc<Network>>,
        selection: &TimetableSelection,
    ) -> Result<Self, Error> {
        TimetableReport::find(network.into(), selection)?.checked()
    }
}

impl Declared for TimetableReport {
    const SUBJECT: &'static str = "timetable";
    const TITLE: &'static str = "Periodic timetables";

    fn fields() -> Vec<Field<Self>> {
        let (field, heading) = (Field::<Self>::new, Field::<Self>::heading);
        let plain = Column::<Self>::plain;
        let with_recovery = |field: Field<Self>| {
            let field = field.when(|r| r.recovery_event.is_some());
            field.needs("--recovery EVENT; the whole matrix is `recovery_matrix`")
        };
        vec![
            field("period", |r| Some(time(r.period().clone())))
                .always()
                .silent(),
            field("unit", |r| Some(text(r.notation().unit?.to_string())))
                .always()
                .plain()
                .silent(),
            heading("events", |r| Some(integer(r.events().len()))),
            heading("labels", |r| Some(list(r.events(), |it| text(&it.name)))),
            heading("descriptions", |r| {
                Some(list(r.events(), |it| optional_text(&it.description)))
            })
            .when(TimetableReport::has_descriptions),
            heading("activities", |r| Some(integer(r.network.processes().len()))),
            field("violations", |r| Some(rows_of(r.network.violations())))
                .always()
                .plain()
                .says(|r, view| r.say_violations(view)),
            field("deadlock", |r| Some(nodes(&r.network.deadlock()?.events)))
                .always()
                .columns([plain("deadlock", |r| {
                    Some(text(r.tour(r.network.deadlock()?)))
                })])
                .says(|r, view| r.say_deadlock(view)),
            field("near_misses", |r| {
                Some(rows_of(r.network.near_misses().map(|miss| miss.0)))
            })
            .always()
            .plain()
            .says(|r, view| r.say_near_misses(view)),
            field("stable", |r| Some(Datum::Bool(r.stability()?.is_stable())))
                .plain()
                .says(|r, _| r.say_stable()),
            field("min_cycle_time", |r| {
                Some(time(r.stability()?.min_cycle_time()))
            })
            .always()
            .says(|r, view| r.say_cycle_time(view)),
            field("bottleneck", bottleneck)
                .columns([plain("bottleneck", |r| {
                    Some(text(r.tour(r.stability()?.bottleneck()?)))
                })])
                .says(|r, view| r.say_bottleneck(view)),
            field("stability_margin", |r| Some(time(r.stability()?.margin())))
                .alias("margin")
                .says(|r, view| r.say_margin(view)),
            heading("types", types).says(|r, view| r.say_types(view)),
            with_recovery(field("recovery_from", |r| {
                Some(list(r.stability()?.recovery_from(r.recovery_event?), time))
            }))
            .silent(),
            with_recovery(field("recovery_to", |r| {
                Some(list(r.stability()?.recovery_to(r.recovery_event?), time))
            }))
            .silent(),
            with_recovery(Field::only_table("recovery", Self::recovery_table))
                .says(|r, view| r.say_recovery(view))
                .untabulated(),
            field("propagation", propagation)
                .alias("late")
                .when(|r| !r.late.is_empty())
                .needs("--late EVENT=DELAY")
                .table(Self::propagation_table)
                .says(|r, view| r.say_propagation(view))
                .untabulated(),
            field("exposure", |r| {
                let harm = |harm| object(HARM.into_iter().zip(harm_cells(harm)));
                Some(list(r.exposure.as_ref()?, harm))
            })
            .when(|r| r.disturbance.is_some())
            .needs("--disturb DELAY")
            .table(Self::exposure_table)
            .says(|r, view| r.say_exposure(view))
            .untabulated(),
            field("circuit", |r| {
                r.stability().map(|_| records(r.circuit_table()))
            })
            .if_named()
            .table(Self::circuit_table)
            .silent(),
            field("buffers", |r| Some(records(r.buffers_table())))
                .if_named()
                .table(Self::buffers_table)
                .silent(),
            field("recovery_matrix", |r| {
                let stability = r.stability()?;
                let row = move |event| list(stability.recovery_from(event), time);
                Some(list(0..r.events().len(), row))
            })
            .if_named()
            .table(Self::recovery_matrix)
            .says(|r, view| r.say_recovery_matrix(view))
            .untabulated(),
        ]
    }

    fn row_kinds() -> Vec<RowKind<Self>> {
        let key = Column::<Self>::plain;
        let keys = [
            key("events", |r| Some(integer(r.events().len()))),
            key("activities", |r| Some(integer(r.network.processes().len()))),
        ];
        vec![RowKind::new("", keys)]
    }

    fn name(&self) -> Option<&str> {
        self.network.timetable().name()
    }

    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn selected(&self) -> &Only {
        &self.only
    }

    fn shape(&self) -> String {
        self.size()
    }

    fn label(&self, event: usize) -> String {
        self.events()[event].name.clone()
    }

    /// Planners read 111.51 more easily than 11151/100.
    fn notation(&self) -> Notation {
        let mut notation = self.network.timetable().notation();
        notation.is_decimal = true;
        notation
    }

    fn is_failure(&self) -> bool {
        self.stability().is_none()
    }

    fn blocks(&self, view: &View) -> Vec<Block<'_>> {
        self.say_activities(view)
    }
}

/// The places of these processes among the activities of the file.
fn rows_of<'r>(processes: impl IntoIterator<Item = &'r Process, IntoIter: 'r>) -> Datum<'r> {
    list(processes, |process| Datum::Index(process.activity))
}

/// An object for each row of a table.
fn records(rows: Rows<'_>) -> Datum<'_> {
    let names = Vec::from_iter(rows.columns().map(str::to_owned));
    list(rows, move |row| object(names.iter().cloned().zip(row)))
}

fn types(report: &TimetableReport) -> Option<Datum<'_>> {
    Some(list(report.types(), |(kind, count)| {
        object([
            ("type", kind.map_or(Datum::Null, text)),
            ("activities", integer(count)),
            ("used", Datum::Bool(report.network.rules().uses(kind))),
        ])
    }))
}

fn bottleneck(report: &TimetableReport) -> Option<Datum<'_>> {
    let cycle = report.stability()?.bottleneck()?;
    Some(object([
        ("events", nodes(&cycle.events)),
        ("delay", time(cycle.delay.clone())),
        ("tokens", integer(cycle.tokens.to_integer()?.to_u128()?)),
        ("arcs", rows_of(report.circuit())),
    ]))
}

fn propagation(report: &TimetableReport) -> Option<Datum<'_>> {
    let propagation = report.propagation.as_ref()?;
    let entry = |late: &Late| {
        let (event, delay) = (Datum::Node(late.event), time(late.delay.clone()));
        list([event, integer(late.period), delay], |cell| cell)
    };
    let late = propagation.late.as_ref();
    let late = ("late", late.map_or(Datum::Null, |late| list(late, entry)));
    let sums = HARM.into_iter().zip(harm_cells(&propagation.harm));
    Some(object([late].into_iter().chain(sums)))
}

impl Serialize for TimetableReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        declared::serialize(self, serializer)
    }
}
