//! Periodic timetables, and the reports of `mpx timetable`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use mpx::formats::{self, Source, TableInput, Time, TimetableInput};
use mpx::report::Origin;
use mpx::report::timetable::{TimetableReport, TimetableSelection};
use mpx::timetable::{Network, Rules};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{Result, invalid, warn};
use crate::files::read_options;
use crate::job::Job;
use crate::report::{Query, answer};
use crate::threads::released;

/// The path of a folder; or a name with the bytes of a file, or with headed columns.
#[derive(FromPyObject)]
enum Table {
    Folder(String),
    File(String, Vec<u8>),
    Columns(String, Vec<(String, Vec<String>)>),
}

impl Table {
    fn input(&self) -> TableInput<'_> {
        match self {
            Table::Folder(path) => TableInput::Path(Path::new(path)),
            Table::Columns(name, columns) => TableInput::Memory(name, Source::Columns(columns)),
            Table::File(name, bytes) => TableInput::Memory(name, Source::Bytes(bytes)),
        }
    }
}

/// The arguments of `mpx.timetable`, with each number as it would be typed.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Arguments {
    activities: Table,
    times: Option<Table>,
    times_sheet: Option<String>,
    period: Option<String>,
    with_: Vec<String>,
    without: Vec<String>,
    supplement: String,
    late: Vec<(String, String)>,
    recovery: Option<String>,
    disturb: Option<String>,
    budget: Option<u64>,
}

fn time(argument: &str, text: &str) -> Result<Time> {
    text.parse()
        .map_err(|error| invalid(format!("{argument}: {error}")))
}

impl Arguments {
    fn input(&self) -> Result<TimetableInput<'_>> {
        let mut input = TimetableInput::new(self.activities.input());
        input.times = self.times.as_ref().map(Table::input);
        input.times_sheet.clone_from(&self.times_sheet);
        let period = self.period.as_ref().map(|text| time("period", text));
        input.period = period.transpose()?;
        Ok(input)
    }

    fn rules(&self) -> Result<Rules> {
        let mut rules = Rules::default();
        (rules.with, rules.without) = (self.with_.clone(), self.without.clone());
        rules.supplement = formats::parse_number(&self.supplement)
            .map_err(|error| invalid(format!("supplement: {error}")))?;
        Ok(rules)
    }

    fn selection(&self) -> Result<TimetableSelection> {
        let mut selection = TimetableSelection::default();
        for (event, delay) in &self.late {
            selection = selection.with_late(event, time("late", delay)?);
        }
        if let Some(event) = &self.recovery {
            selection = selection.with_recovery(event);
        }
        if let Some(delay) = &self.disturb {
            selection = selection.with_disturbance(time("disturb", delay)?);
        }
        Ok(selection)
    }
}

#[pyclass(frozen, module = "mpx._core")]
pub struct Timetable {
    pub network: Arc<Network>,
    origin: Origin,
    selection: TimetableSelection,
    report: OnceLock<TimetableReport>,
}

#[pymethods]
impl Timetable {
    #[new]
    fn new(job: &Job, arguments: Arguments, flags: &Bound<'_, PyDict>) -> Result<Timetable> {
        let (py, options) = (flags.py(), read_options(flags)?);
        let reading = released(py, || arguments.input()?.read(&options).map_err(invalid))?;
        warn(py, reading.notes)?;
        let (rules, options) = (arguments.rules()?, job.options(arguments.budget));
        let network = released(py, || {
            Ok(Network::new(reading.timetable, &rules, &options)?)
        })?;
        let mut origin = Origin::default();
        origin.reading = Some(reading.description);
        if let Table::Folder(path) | Table::File(path, _) = &arguments.activities {
            origin.file = Some(path.clone());
        }
        Ok(Timetable {
            network: network.into(),
            origin,
            selection: arguments.selection()?,
            report: OnceLock::new(),
        })
    }

    fn ask(&self, py: Python<'_>, job: &Job, query: Query) -> Result<String> {
        released(py, || {
            if let Some(report) = self.report.get() {
                return answer(job, report, &query);
            }
            let report = TimetableReport::new(self.network.clone(), &self.selection)?;
            let report = self
                .report
                .get_or_init(|| report.with_origin(self.origin.clone()));
            answer(job, report, &query)
        })
    }
}
