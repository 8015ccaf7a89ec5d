//! Periodic timetables: two tables, one workbook, or a folder of TimPassLib or LinTim.

mod folder;
mod rows;
mod tables;
mod units;

use std::path::Path;

use super::columns::Table;
use super::error::{ReadError, Result, quoted};
use super::{ReadOptions, Source, Time, read_file};
use crate::timetable::Timetable;
use folder::Folder;
use tables::{Kind, NamedTable};

/// Where a table of a timetable is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum TableInput<'a> {
    /// A file, or `-` for standard input.
    Path(&'a Path),
    /// A table in memory, with what messages call it.
    Memory(&'a str, Source<'a>),
}

/// The parts of a timetable, as `mpx timetable` takes them.
///
/// ```
/// use mpx::formats::{ReadOptions, Source, TableInput, TimetableInput};
///
/// let table = |name, text: &'static str| TableInput::Memory(name, Source::Bytes(text.as_bytes()));
/// let mut input = TimetableInput::new(table("activities", "from,to,minimum\nTown,Lake,0:27:30\n"));
/// input.times = Some(table("times", "event,time\nTown,07:24\nLake,:55\n"));
/// input.period = Some("60".parse()?);
/// let timetable = input.read(&ReadOptions::default())?.timetable;
/// assert_eq!(timetable.events()[0].time, 24.into());
/// assert_eq!(timetable.activities()[0].minimum.to_string(), "55/2");
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimetableInput<'a> {
    /// The table of activities, a workbook with both tables, or the path of a folder.
    pub activities: TableInput<'a>,
    /// The table of events and their times, if it is elsewhere.
    pub times: Option<TableInput<'a>>,
    /// Its sheet, if the headings should not decide. [`ReadOptions::sheet`] is that of the activities.
    pub times_sheet: Option<String>,
    /// The period, which a folder may give instead.
    pub period: Option<Time>,
}

/// A timetable, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimetableReading {
    /// The timetable.
    pub timetable: Timetable,
    /// How it was read, in a sentence or two.
    pub description: String,
    /// What the user should know. Each note starts with its file.
    pub notes: Vec<String>,
}

impl<'a> TimetableInput<'a> {
    /// An input with nothing but these activities.
    pub fn new(activities: TableInput<'a>) -> Self {
        Self {
            activities,
            times: None,
            times_sheet: None,
            period: None,
        }
    }

    /// Reads the files, in time and memory proportional to them.
    ///
    /// # Errors
    /// If a table cannot be read, an activity's event has no time, an event has two, or nothing gives the
    /// period. The message starts with the file and the row.
    pub fn read(&self, options: &ReadOptions) -> std::result::Result<TimetableReading, ReadError> {
        if options.min_plus || options.transpose {
            return Err(ReadError::new(
                "a timetable cannot be read as min-plus or transposed; --columns says which column is `from`",
            ));
        }
        let folder = match self.activities {
            TableInput::Path(path) if path.is_dir() => Some(Folder::find(path)?),
            _ => None,
        };
        let (mut activities, mut times, events) = self.tables(folder.as_ref(), options)?;
        let config = folder.as_ref().map(|folder| &folder.config);
        let configured = config.and_then(|config| config.period.as_ref());
        let period = self.period.as_ref().or(configured).ok_or_else(|| {
            let lacking = config.map_or(times.name.clone(), |config| config.lacking.clone());
            ReadError::new(format!(
                "{lacking}: the period is missing; give it, as with --period 60"
            ))
        })?;
        let unit = options.unit.or(config.and_then(|config| config.unit));
        let numbers = units::Numbers::read(&mut activities, &mut times, period, unit)?;
        let mut description = match &folder {
            Some(folder) => format!("Read as {}", folder.kind),
            None => format!(
                "The activities are read from {}. The events are read from {}",
                activities.columns(),
                times.columns()
            ),
        };
        description += &numbers.remarks;
        if let Some(own) = configured.filter(|&own| own != period) {
            description +=
                &format!(" The period is that of --period, not the {own} of the configuration.");
        }
        let mut timetable = rows::timetable(&mut activities, &times, events.as_ref(), numbers)?;
        if let Some(name) = config.and_then(|config| config.name.as_ref()) {
            timetable = timetable.with_name(name);
        }
        let notes = [activities, times]
            .into_iter()
            .chain(events)
            .flat_map(NamedTable::into_notes)
            .collect();
        Ok(TimetableReading {
            timetable,
            description,
            notes,
        })
    }

    /// The activities, the times, and the further table in which a folder describes its events.
    fn tables(
        &self,
        folder: Option<&Folder>,
        options: &ReadOptions,
    ) -> Result<(NamedTable, NamedTable, Option<NamedTable>)> {
        let read = |input: TableInput<'_>, kind: Kind, sheet: &Option<String>| {
            let options = ReadOptions {
                sheet: sheet.clone(),
                ..options.clone()
            };
            let (name, bytes);
            let source = match input {
                TableInput::Memory(own, source) => {
                    name = own.to_owned();
                    source
                }
                TableInput::Path(path) => {
                    name = if path == Path::new("-") {
                        "standard input".into()
                    } else {
                        path.display().to_string()
                    };
                    bytes = read_file(path).map_err(|error| tables::in_file(&name, &error))?;
                    Source::Bytes(&bytes)
                }
            };
            let sheets = source
                .sheets(&options)
                .map_err(|error| tables::in_file(&name, &error))?;
            if sheets.is_empty() && folder.is_none() && self.times.is_none() {
                return Err(ReadError::new(format!(
                    "{name}: the times of the events are missing; name their table with --times"
                )));
            }
            let table = |options: &ReadOptions| kind.read(source, options, folder.is_some());
            match sheets.len() > 1 || self.times.is_none() && !sheets.is_empty() {
                true => on_sheet(&name, &sheets, &options, kind, table),
                false => NamedTable::new(name, table(&options)),
            }
        };
        let activities = folder.map_or(self.activities, |folder| {
            TableInput::Path(&folder.activities)
        });
        let times = self
            .times
            .unwrap_or(folder.map_or(activities, |folder| TableInput::Path(&folder.times)));
        let events = folder
            .map(|folder| &folder.events)
            .filter(|path| path.exists());
        Ok((
            read(activities, Kind::Activities, &options.sheet)?,
            read(times, Kind::Times, &self.times_sheet)?,
            events
                .map(|path| read(TableInput::Path(path), Kind::Events, &None))
                .transpose()?,
        ))
    }
}

/// The sheet that is asked for, or else the only one that has the headings of this kind of table.
fn on_sheet(
    file: &str,
    sheets: &[String],
    options: &ReadOptions,
    kind: Kind,
    read: impl Fn(&ReadOptions) -> Result<Table>,
) -> Result<NamedTable> {
    let named = |sheet: &str, table| NamedTable {
        name: format!("{file}, sheet {}", quoted(sheet)),
        table,
    };
    if let Some(sheet) = &options.sheet {
        return Ok(named(
            sheet,
            NamedTable::new(file.into(), read(options))?.table,
        ));
    }
    let attempt = |sheet: &String| {
        read(&ReadOptions {
            sheet: Some(sheet.clone()),
            ..options.clone()
        })
    };
    let suited = sheets
        .iter()
        .filter_map(|sheet| Some((sheet, attempt(sheet).ok().filter(tables::has_headings)?)));
    let mut suited = Vec::from_iter(suited);
    let (what, flag) = match kind {
        Kind::Activities => ("from, to and minimum", "--sheet"),
        _ => ("event and time", "--times-sheet"),
    };
    let listed =
        |names: Vec<&String>| Vec::from_iter(names.into_iter().map(|name| quoted(name))).join(", ");
    let cause = match suited.len() {
        1 => {
            return Ok(suited
                .pop()
                .map(|(sheet, table)| named(sheet, table))
                .expect("there is one"));
        }
        0 => format!("none of the sheets {} has", listed(sheets.iter().collect())),
        _ => format!(
            "the sheets {} all have",
            listed(suited.iter().map(|found| found.0).collect())
        ),
    };
    Err(ReadError::new(format!(
        "{file}: {cause} the columns {what}; choose one with {flag}"
    )))
}
