//! `mpx timetable`, and the flags with which `mpx check` also reads a timetable.

use std::path::{Path, PathBuf};

use super::budget::BudgetArgs;
use super::input::failure;
use super::output::note;
use super::printer::{Input, OutputArgs, list_fields};
use super::{Exit, Failure};
use crate::formats::{
    self, Columns, DecimalMark, ReadOptions, Separator, TableInput, Time, TimetableInput,
};
use crate::report::timetable::{TimetableReport, TimetableSelection};
use crate::report::{Format, Origin};
use crate::timetable::{Network, Rules};
use crate::timing::TimeUnit;
use crate::{Number, Options};

const READING: &str = "Reading files";
const TIMETABLE: &str = "The timetable";

/// Find whether a periodic timetable can be run and is stable, and how far a delay spreads
///
/// A timetable is a period, a time for each event, and activities with minimum times. Give a table of
/// activities (from, to, minimum, and any of maximum, type, tokens) with --times for the table of events
/// (event, time, and any of line, stop, type); or one workbook with both; or a folder of TimPassLib or
/// LinTim. Times may be written as 24, :24 or 07:24.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_arg("only", list_fields::<TimetableReport>))]
#[command(mut_arg("csv", |flag| flag.help(CSV_HELP)))]
pub(super) struct Args {
    /// Tables of activities, workbooks, or folders; `-` is standard input
    #[arg(value_name = "ACTIVITIES", required = true)]
    files: Vec<PathBuf>,
    /// Follow a delay of this event, such as 17=5 or 'Town dep=0:05'; may be repeated
    #[arg(long, value_name = "EVENT=DELAY", value_parser = late_event)]
    late: Vec<(String, Time)>,
    /// Find how late this event can be before each other one is, and the other way round
    #[arg(long, value_name = "EVENT")]
    recovery: Option<String>,
    /// Make each event in turn so late, and rank them by the harm that it does
    #[arg(long, value_name = "DELAY", allow_negative_numbers = true)]
    disturb: Option<Time>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    timetable: TimetableArgs,
    /// The roles of columns, by heading or number: from=Origin,to=2,minimum=Run time,event=Id,time=Due
    #[arg(long, value_name = "ROLE=COLUMN,…", help_heading = READING)]
    columns: Option<Columns>,
    /// The sheet of the activities, by name or number
    #[arg(long, value_name = "SHEET", help_heading = READING)]
    sheet: Option<String>,
    /// What stands between the cells of a table
    #[arg(long, value_name = "NAME", help_heading = READING)]
    separator: Option<Separator>,
    /// The decimal mark, where `1,234` leaves it open
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// Round every decimal to this many places, to remove the noise of floats
    #[arg(long, value_name = "PLACES", help_heading = READING)]
    round: Option<u8>,
    /// The unit of the times that name none, such as min or s; all others are converted to it
    #[arg(long, value_name = "UNIT", value_parser = formats::parse_unit, help_heading = READING)]
    unit: Option<TimeUnit>,
}

// What makes up a timetable beside its activities. (A doc comment would become a command's help.)
#[derive(clap::Args, Default, PartialEq)]
pub(super) struct TimetableArgs {
    /// The table of events and their times
    #[arg(long, value_name = "EVENTS", help_heading = TIMETABLE)]
    times: Option<PathBuf>,
    /// Its sheet, if the headings should not decide
    #[arg(long, value_name = "SHEET", help_heading = TIMETABLE)]
    times_sheet: Option<String>,
    /// The time after which the timetable repeats, such as 60 or 1:00
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = TIMETABLE)]
    period: Option<Time>,
    /// Let activities of the type `change` or `sync` pass delays on too
    #[arg(long, value_name = "TYPE", value_delimiter = ',', help_heading = TIMETABLE)]
    with: Vec<String>,
    /// Leave out the activities of this type
    #[arg(long, value_name = "TYPE", value_delimiter = ',', help_heading = TIMETABLE)]
    without: Vec<String>,
    /// The minimum of each `drive` has so many per cent to spare
    #[arg(long, value_name = "PERCENT", value_parser = per_cent, allow_negative_numbers = true, help_heading = TIMETABLE)]
    supplement: Option<Number>,
}

const CSV_HELP: &str = "Print CSV: the table of --late, --recovery or --disturb, or of --only buffers, circuit or recovery_matrix; or else one row";

const AFTER_HELP: &str = "\
Examples:
  mpx timetable examples/timetable-activities.csv --times examples/timetable-events.csv --period 60
  mpx timetable FOLDER --with change --late 17=5 --disturb 10 --html delays.html
  mpx timetable plan.xlsx --period 30 --only buffers --csv

The exit status is 1 if a timetable cannot be run.";

fn late_event(text: &str) -> Result<(String, Time), String> {
    let (event, delay) = text
        .rsplit_once('=')
        .ok_or("expected an event and its delay, such as 17=5")?;
    let delay = delay.trim().parse::<Time>();
    Ok((
        event.trim().into(),
        delay.map_err(|error| error.to_string())?,
    ))
}

fn per_cent(text: &str) -> Result<Number, formats::ReadError> {
    formats::parse_number(text.trim_end_matches(['%', ' ']))
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let inputs = Vec::from_iter(args.files.iter().chain(&args.timetable.times).cloned());
    let mut printer = args.output.printer(&[], &inputs)?;
    if printer.format == Format::Csv && args.tables() > 1 {
        return Err(Failure::new(
            "CSV holds one table: ask for one of --late, --recovery, --disturb and the tables of --only at a time",
        ));
    }
    let (selection, reading, options) = (args.selection()?, args.reading(), args.budget.options());
    let load = |path: &Path| vec![args.timetable.load(path, &reading, &options)];
    printer.for_each(&args.files, load, |network, origin, printer| {
        printer.print(&TimetableReport::new(network, &selection)?.with_origin(origin));
        Ok(())
    });
    printer.finish()
}

impl Args {
    /// How many tables are asked for.
    fn tables(&self) -> usize {
        let is_named = |table| self.output.only.iter().any(|name| name.trim() == table);
        let named = ["buffers", "circuit", "recovery_matrix"].map(is_named);
        let asked = [
            !self.late.is_empty(),
            self.recovery.is_some(),
            self.disturb.is_some(),
        ];
        named.into_iter().chain(asked).map(usize::from).sum()
    }

    fn selection(&self) -> Result<TimetableSelection, Failure> {
        let mut selection = TimetableSelection::from(self.output.only::<TimetableReport>()?);
        for (event, delay) in &self.late {
            selection = selection.with_late(event, delay.clone());
        }
        if let Some(event) = &self.recovery {
            selection = selection.with_recovery(event);
        }
        if let Some(delay) = &self.disturb {
            selection = selection.with_disturbance(delay.clone());
        }
        Ok(selection)
    }

    fn reading(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns = self.columns.clone().unwrap_or_default();
        options.sheet.clone_from(&self.sheet);
        (options.separator, options.decimal) = (self.separator, self.decimal);
        (options.round, options.unit) = (self.round, self.unit);
        options
    }
}

impl TimetableArgs {
    /// Whether a timetable is meant: by any of these flags, or by a folder.
    pub(super) fn is_for(&self, path: &Path) -> bool {
        *self != TimetableArgs::default() || path.is_dir()
    }

    /// The network of the timetable at this path; prints the notes.
    pub(super) fn load(
        &self,
        path: &Path,
        reading: &ReadOptions,
        options: &Options,
    ) -> Input<Network> {
        let mut input = TimetableInput::new(TableInput::Path(path));
        input.times = self.times.as_deref().map(TableInput::Path);
        (input.times_sheet, input.period) = (self.times_sheet.clone(), self.period.clone());
        let reading = input.read(reading).map_err(Failure::new)?;
        reading.notes.iter().for_each(note);

        let mut rules = Rules::default();
        (rules.with, rules.without) = (self.with.clone(), self.without.clone());
        rules.supplement = self.supplement.clone().unwrap_or(Number::ZERO);
        let network = Network::new(reading.timetable, &rules, options);
        let mut origin = Origin::file(path.to_string_lossy());
        origin.reading = Some(reading.description);
        Ok((network.map_err(|error| failure(path, error))?, origin))
    }
}
