//! Tables of release dates and due dates: a column `round`, and a column for each of some events.

use super::ReadOptions;
use super::columns::Table;
use super::columns::roles::ROUND;
use super::error::{ReadError, Result, quoted};
use super::table::source::Source;
use super::time::Time;
use crate::Number;
use crate::timing::{Date, EventGraph};

/// A table of dates, before the names and the unit of its graph are known.
///
/// ```
/// use mpx::formats::{DateTable, ReadOptions, Source, read_event_graphs};
/// use mpx::timing::Date;
///
/// let options = ReadOptions::default();
/// let graph = read_event_graphs("from,to,delay\ncut,drill,3\n", &options)?.graphs.remove(0)?;
/// let table = DateTable::read(Source::Bytes(b"round,drill\n1,\n2,10\n"), &options)?;
/// assert_eq!(table.releases(&graph)?, [Date::new(1, 2, 10)]);
/// # Ok::<(), mpx::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DateTable {
    /// Each heading, with the round and the time of each cell that is not empty.
    columns: Vec<(String, Vec<(u64, Time)>)>,
    last_round: Option<u64>,
    notes: Vec<String>,
}

impl DateTable {
    /// Reads a table or a workbook. The `options` are those of the graph's file, whose format and sheet do
    /// not apply.
    ///
    /// # Errors
    /// If a round is no whole number from 1 on, a date is no time, or a column of dates has no heading.
    pub fn read(source: Source<'_>, options: &ReadOptions) -> Result<DateTable> {
        let mut options = options.clone();
        (options.format, options.sheet) = (None, None);
        let mut table = Table::read(source, &options, &[ROUND], &[])?;
        let column = table.column(ROUND).expect("the role is needed");
        let numbers = table.numbers(column)?;
        let rounds = table.rows().zip(numbers).map(|(row, number)| {
            let round = number.and_then(|number| number.as_count());
            let round = round.filter(|round| (1..=Date::LAST_ROUND).contains(round));
            round.ok_or_else(|| {
                row.cell_error(column, "a round is a whole number from 1 to 10,000,000")
            })
        });
        let rounds = rounds.collect::<Result<Vec<_>>>()?;

        let headings: Vec<_> = table
            .others()
            .map(|(column, heading)| (column, heading.to_owned()))
            .collect();
        let mut columns = Vec::new();
        for (column, heading) in headings {
            if !heading.is_empty() {
                let cells = rounds.iter().zip(table.times(column)?);
                columns.push((
                    heading,
                    Vec::from_iter(cells.filter_map(|(&round, time)| Some((round, time?)))),
                ));
            } else if let Some(row) = table.rows().find(|row| !row.cell(column).is_empty()) {
                return Err(row.cell_error(
                    column,
                    "this column needs a heading that names its event, as in `round,EVENT`",
                ));
            }
        }
        if columns.is_empty() {
            return Err(ReadError::new(
                "the table needs a column for an event beside `round`",
            ));
        }
        Ok(DateTable {
            notes: table.notes,
            columns,
            last_round: rounds.into_iter().max(),
        })
    }

    /// What the user should know about how it was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn times(&self) -> impl Iterator<Item = &Time> {
        self.columns
            .iter()
            .flat_map(|column| &column.1)
            .map(|cell| &cell.1)
    }

    /// The release dates, in the unit of the graph.
    ///
    /// # Errors
    /// If a heading is no event of the graph, or a time cannot be converted to its unit.
    pub fn releases(&self, graph: &EventGraph) -> Result<Vec<Date>> {
        let mut dates = Vec::new();
        for (heading, cells) in &self.columns {
            let refused =
                |cause: String| ReadError::new(format!("column {}: {cause}", quoted(heading)));
            // A heading such as `drill (min)` names its unit too.
            let bare = heading
                .rsplit_once(['(', '['])
                .map(|(name, _)| name.trim_end());
            let has_unit = cells.iter().all(|(_, time)| !time.is_bare());
            let event = graph.event_named(heading).or_else(|error| {
                bare.filter(|_| has_unit)
                    .and_then(|name| graph.event_named(name).ok())
                    .ok_or(error)
            });
            let event = event.map_err(|error| refused(error.to_string()))?;
            for (round, time) in cells {
                let time = time
                    .beside(graph.notation())
                    .map_err(|error| refused(error.to_string()))?;
                dates.push(Date::new(event, *round, time));
            }
        }
        Ok(dates)
    }

    /// The due dates. They reach to the last round of the table, even if its cells are empty.
    ///
    /// # Errors
    /// As for [`releases`](Self::releases).
    pub fn due(&self, graph: &EventGraph) -> Result<Vec<Date>> {
        let mut dates = self.releases(graph)?;
        dates.extend(self.last_round.map(|last| Date::new(0, last, Number::INF)));
        Ok(dates)
    }
}
