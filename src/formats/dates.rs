//! Tables of release dates and due dates: a column `round`, and a column for each of some events.

use std::collections::HashMap;

use super::ReadOptions;
use super::columns::Table;
use super::columns::roles::ROUND;
use super::error::{ReadError, Result, quoted};
use super::table::source::Source;
use super::time::Time;
use crate::Number;
use crate::timing::{Date, EventGraph, Notation};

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
    columns: Vec<DateColumn>,
    last_round: Option<u64>,
    notes: Vec<String>,
}

/// The round and the time of each cell that is not empty.
type Cells = Vec<(u64, Time)>;

#[derive(Clone, Debug, PartialEq, Eq)]
struct DateColumn {
    heading: String,
    cells: Cells,
    /// The same in the unit that the heading seems to name. `drill (s)` does, unless that is the name of an event.
    with_unit: Option<Cells>,
}

const FORM: &str =
    "each column but `round` holds the dates of one event, and an empty cell says nothing";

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
                let mut cells = dates(&mut table, column, &rounds)?;
                let unit = std::mem::take(&mut table.header.headings[column].notation);
                let with_unit = match unit == Notation::default() {
                    true => None,
                    false => Some(std::mem::replace(
                        &mut cells,
                        dates(&mut table, column, &rounds)?,
                    )),
                };
                columns.push(DateColumn {
                    heading,
                    cells,
                    with_unit,
                });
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
            .flat_map(|column| &column.cells)
            .map(|cell| &cell.1)
    }

    /// The release dates, in the unit of the graph.
    ///
    /// # Errors
    /// If a heading is no event of the graph, or a time cannot be converted to its unit.
    pub fn releases(&self, graph: &EventGraph) -> Result<Vec<Date>> {
        let mut dates = Vec::new();
        // Of events with one name, the first counts.
        let labels = graph.labels().unwrap_or_default().iter().enumerate().rev();
        let events: HashMap<&String, usize> = labels.map(|(event, label)| (label, event)).collect();
        for DateColumn {
            heading,
            cells,
            with_unit,
        } in &self.columns
        {
            let refused =
                |cause: String| ReadError::new(format!("column {}: {cause}", quoted(heading)));
            let known = events
                .get(heading)
                .map_or_else(|| graph.event_named(heading), |&event| Ok(event));
            let (event, cells) = match (known, with_unit, heading.split_once(['(', '['])) {
                (Err(_), Some(cells), Some((name, _))) => {
                    (graph.event_named(name.trim_end()), cells)
                }
                (known, ..) => (known, cells),
            };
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

fn dates(table: &mut Table, column: usize, rounds: &[u64]) -> Result<Cells> {
    let times = table
        .times(column)
        .map_err(|error| error.with_advice(FORM))?;
    let cells = rounds.iter().zip(times);
    Ok(cells
        .filter_map(|(&round, time)| Some((round, time?)))
        .collect())
}
