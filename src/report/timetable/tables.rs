//! The tables of CSV and of DataFrames. Their rows are computed as they are written.

use std::iter;

use super::findings::TimetableReport;
use crate::report::declared::{Datum, Rows, count, integer, text, time};
use crate::timetable::{Harm, Late, Process};

pub(super) const HARM: [&str; 3] = ["late_events", "total_delay", "periods"];

pub(super) fn harm_cells<'a>(harm: &Harm) -> [Datum<'a>; 3] {
    [
        count(harm.late_events.clone()),
        time(harm.total_delay.clone()),
        count(harm.periods.clone()),
    ]
}

pub(super) fn optional_text<'a>(cell: &Option<String>) -> Datum<'a> {
    cell.as_ref().map_or(Datum::Null, text)
}

impl TimetableReport {
    /// A row that starts with the columns `event`, `description` and `line`.
    fn about<'a>(&self, index: usize, rest: impl IntoIterator<Item = Datum<'a>>) -> Vec<Datum<'a>> {
        let event = &self.events()[index];
        let [description, line] = [&event.description, &event.line].map(optional_text);
        let keys = [Datum::Node(index), description, line];
        keys.into_iter().chain(rest).collect()
    }

    pub(super) fn recovery_table(&self) -> Rows<'_> {
        let [from, to] = self.recovery().unwrap_or_default();
        let row = |(event, (from, to))| self.about(event, [time(from), time(to)]);
        Rows::new(
            &["event", "description", "line"],
            &["recovery_from", "recovery_to"],
            from.into_iter().zip(to).enumerate().map(row),
        )
    }

    pub(super) fn propagation_table(&self) -> Rows<'_> {
        let Some(list) = self.late_events() else {
            // A table without rows would say that nobody is late.
            let sums = self.propagation.iter();
            let sums = sums.map(|propagation| harm_cells(&propagation.harm).into());
            return Rows::new(&[""; 0], &HARM, sums);
        };
        let row = |late: &Late| {
            let (due, delay) = (time(self.due(late)), time(late.delay.clone()));
            self.about(late.event, [integer(late.period), due, delay])
        };
        Rows::new(
            &["event", "description", "line", "period"],
            &["due", "delay"],
            list.into_iter().map(row),
        )
    }

    pub(super) fn exposure_table(&self) -> Rows<'_> {
        let ranking = self.ranking().into_iter().flatten();
        let rows = ranking.map(|(event, harm)| self.about(event, harm_cells(harm)));
        Rows::new(&["event", "description", "line"], &HARM, rows)
    }

    pub(super) fn circuit_table(&self) -> Rows<'_> {
        self.process_table(self.circuit().into_iter())
    }

    pub(super) fn buffers_table(&self) -> Rows<'_> {
        self.process_table(self.network.processes().iter())
    }

    fn process_table<'a>(&'a self, processes: impl Iterator<Item = &'a Process> + 'a) -> Rows<'a> {
        let row = |process: &Process| {
            vec![
                Datum::Index(process.activity),
                optional_text(&self.activity(process).kind),
                Datum::Node(process.from),
                Datum::Node(process.to),
                optional_text(&self.whereabouts(process.from, process.to)),
                Datum::Bool(process.is_reverse),
                integer(process.tokens),
                time(process.minimum.clone()),
                time(process.scheduled.clone()),
                time(process.buffer()),
            ]
        };
        Rows::new(
            &[
                "activity",
                "type",
                "from",
                "to",
                "description",
                "reversed",
                "tokens",
            ],
            &["minimum", "scheduled", "buffer"],
            processes.map(row),
        )
    }

    /// A row for each event that is late, and a column for each that its delay may reach.
    pub(super) fn recovery_matrix(&self) -> Rows<'_> {
        let rows = self.stability().into_iter().flat_map(|stability| {
            (0..self.events().len()).map(move |event| {
                let times = stability.recovery_from(event).into_iter().map(time);
                iter::once(Datum::Node(event)).chain(times).collect()
            })
        });
        let names = self.events().iter().map(|event| event.name.clone());
        Rows::grid("from", names, rows)
    }
}
