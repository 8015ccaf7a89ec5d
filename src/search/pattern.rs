//! A matrix that says which entries a search may choose.

use std::fmt;

use super::candidate::MAX_NUMBER;
use super::graphs::bits;
use crate::algebra::Number;
use crate::plural::counted;
use crate::{Error, formats};

/// What a pattern says of one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Entry {
    /// A weight, or −∞ for no edge.
    Fixed(Number),
    /// `*`.
    Edge,
    /// `?`.
    Optional,
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Entry::Fixed(number) => number.fmt(f),
            Entry::Edge => f.pad("*"),
            Entry::Optional => f.pad("?"),
        }
    }
}

/// The matrices that a search is confined to. A number is fixed, `-inf` is no edge, `*` is an edge of any weight, and `?`
/// is that or no edge. At least one of them is irreducible.
///
/// ```
/// use mpx::search::{Pattern, Search};
///
/// let pattern = Pattern::read("0 *\n1/2 ?")?;
/// let search = Search::new(mpx::Claim::maximizing("edges", None)?, 2).with_pattern(pattern);
/// assert_eq!(search.with_budget(99).run()?.best().unwrap().verdict().lhs.to_string(), "4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Row by row.
    entries: Vec<Entry>,
    /// As graphs: the entries that may be finite, those that must be, and those whose weight is given.
    pub(super) allowed: Vec<u64>,
    pub(super) required: Vec<u64>,
    pub(super) fixed: Vec<u64>,
    /// The given weights over their common denominator, row by row; 0 elsewhere.
    pub(super) numerators: Vec<i64>,
    pub(super) denominator: i64,
    /// The largest size of a numerator or the denominator.
    pub(super) magnitude: i64,
}

impl Pattern {
    /// Reads a square table with a row to a line, or rows in brackets as in JSON or MATLAB. `#` starts a comment.
    ///
    /// # Errors
    /// The first entry that cannot be read, a table that is not square or has over 64 rows, numbers that are too long,
    /// or two nodes that no matrix of the pattern joins.
    pub fn read(text: impl AsRef<[u8]>) -> Result<Pattern, Error> {
        let text = formats::decode(text.as_ref(), &mut Vec::new());
        let rows = cells(&text.map_err(|error| Error::Invalid(error.to_string()))?);
        let nodes = rows.len();
        if !(1..=bits::MAX_NODES).contains(&nodes) {
            return Err(Error::Invalid(format!(
                "a pattern has 1 to {} rows, not {nodes}",
                bits::MAX_NODES
            )));
        }
        let mut entries = Vec::new();
        for (row, cells) in (1..).zip(&rows) {
            if cells.len() != nodes {
                return Err(Error::Invalid(format!(
                    "a pattern is square, but this one has {} and {} in row {row}",
                    counted(nodes as u64, "row"),
                    counted(cells.len() as u64, "column"),
                )));
            }
            for (column, cell) in (1..).zip(cells) {
                entries.push(entry(cell).ok_or_else(|| {
                    Error::Invalid(format!(
                        "row {row}, column {column}: `{cell}` is not a number, -inf, * or ?"
                    ))
                })?);
            }
        }
        Pattern::new(entries)
    }

    /// The factors of an N×R by R×N product, as a bipartite graph whose first `rank` nodes are the inner ones.
    pub(super) fn of_factors(nodes: usize, rank: usize) -> Pattern {
        let size = nodes + rank;
        let entry = |cell| match (cell / size < rank) == (cell % size < rank) {
            true => Entry::Fixed(Number::NEG_INF),
            false => Entry::Optional,
        };
        Pattern::new((0..size * size).map(entry).collect())
            .expect("a complete bipartite graph is strongly connected")
    }

    fn new(entries: Vec<Entry>) -> Result<Pattern, Error> {
        let nodes = entries.len().isqrt();
        let graph = |has: fn(&Entry) -> bool| -> Vec<u64> {
            let set =
                |row: &[Entry]| (0..nodes).fold(0, |set, to| set | u64::from(has(&row[to])) << to);
            entries.chunks(nodes).map(set).collect()
        };
        let weights = entries.iter().map(|entry| match entry {
            Entry::Fixed(weight) if weight.is_finite() => weight,
            _ => &Number::ZERO,
        });
        let scale = (weights.clone()).fold(Number::ONE, |scale, weight| {
            scale.lcm(&weight.denominator())
        });
        let small = |number: Number| {
            let small = number.as_small().map(|(numerator, _)| numerator);
            small
                .filter(|small| small.unsigned_abs() <= MAX_NUMBER as u64)
                .ok_or_else(|| {
                    Error::TooLarge(
                        "over their common denominator, a pattern's numbers must lie within 10^15"
                            .into(),
                    )
                })
        };
        let numerators = weights.map(|weight| small(weight.times(&scale)));
        let (numerators, denominator) = (
            numerators.collect::<Result<Vec<_>, _>>()?,
            small(scale.clone())?,
        );
        let allowed = graph(|entry| *entry != Entry::Fixed(Number::NEG_INF));
        let reach = bits::reach(&allowed);
        if let Some(from) = (0..nodes).find(|&from| reach[from] != bits::all(nodes)) {
            return Err(Error::Invalid(format!(
                "the pattern allows no irreducible matrix: no walk can lead from node {} to node {}",
                from + 1,
                reach[from].trailing_ones() + 1
            )));
        }
        let fixed = graph(|entry| matches!(entry, Entry::Fixed(weight) if weight.is_finite()));
        let edges = graph(|entry| *entry == Entry::Edge);
        Ok(Pattern {
            required: edges.iter().zip(&fixed).map(|(a, b)| a | b).collect(),
            magnitude: numerators
                .iter()
                .fold(denominator, |most, number| most.max(number.abs())),
            entries,
            allowed,
            fixed,
            numerators,
            denominator,
        })
    }

    /// The number of rows.
    pub fn nodes(&self) -> usize {
        self.allowed.len()
    }

    /// The pattern of this one's symmetric matrices.
    pub(super) fn symmetric(&self) -> Result<Pattern, Error> {
        let nodes = self.nodes();
        let both = |cell: usize| {
            let (row, column) = (cell / nodes, cell % nodes);
            match (&self.entries[cell], &self.entries[column * nodes + row]) {
                (a, b) if a == b => Ok(a.clone()),
                (Entry::Optional, other) | (other, Entry::Optional) => Ok(other.clone()),
                (Entry::Edge, other) | (other, Entry::Edge)
                    if *other != Entry::Fixed(Number::NEG_INF) =>
                {
                    Ok(other.clone())
                }
                (a, b) => Err(Error::Invalid(format!(
                    "the pattern allows no symmetric matrix: it has {a} in row {0}, column {1}, and {b} in row {1}, column {0}",
                    row + 1,
                    column + 1
                ))),
            }
        };
        Pattern::new((0..nodes * nodes).map(both).collect::<Result<_, _>>()?)
    }

    /// Whether every renumbering of the nodes keeps the pattern, and every loopless graph is allowed.
    pub(super) fn treats_nodes_alike(&self) -> bool {
        let is_alike = |(cell, entry): (usize, &Entry)| match cell % (self.nodes() + 1) {
            0 => *entry == self.entries[0],
            _ => *entry == Entry::Optional,
        };
        self.entries.iter().enumerate().all(is_alike)
    }

    /// The entries `?` off the diagonal; of a symmetric pair, only the upper one.
    pub(super) fn optional_edges(&self, symmetric: bool) -> Vec<(usize, usize)> {
        let is_open = |&(from, to): &(usize, usize)| {
            self.required[from] >> to & 1 == 0 && (from < to || (from > to && !symmetric))
        };
        bits::edges(&self.allowed).filter(is_open).collect()
    }

    /// The entries as they are written.
    pub(super) fn texts(&self) -> Vec<Vec<String>> {
        let row = |row: &[Entry]| row.iter().map(Entry::to_string).collect();
        self.entries.chunks(self.nodes()).map(row).collect()
    }
}

impl fmt::Display for Pattern {
    /// On one line, as [`Pattern::read`] takes it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<String> = self.texts().iter().map(|row| row.join(" ")).collect();
        write!(f, "[{}]", rows.join("; "))
    }
}

fn entry(cell: &str) -> Option<Entry> {
    Some(match cell {
        "*" => Entry::Edge,
        "?" => Entry::Optional,
        "" => Entry::Fixed(Number::NEG_INF),
        _ => Entry::Fixed(
            formats::parse_number(cell)
                .ok()
                .filter(|number| *number != Number::INF)?,
        ),
    })
}

/// The cells of each row, without their quotes.
fn cells(text: &str) -> Vec<Vec<String>> {
    let lines = text
        .split(['\n', '\r'])
        .map(|line| line.split('#').next().unwrap_or(line));
    let mut text = lines.collect::<Vec<_>>().join("\n");
    if let Ok(serde_json::Value::Object(mut fields)) = serde_json::from_str(&text)
        && let Some(matrix) = fields.remove("matrix").or_else(|| fields.remove("pattern"))
    {
        text = matrix.to_string();
    }
    let row_ends: &[char] = match text.matches('[').count() {
        2.. => &[']'],
        // In a table of several lines, a semicolon stands between cells.
        0 if text.trim().contains('\n') => &['\n'],
        _ => &[';', '\n', ']'],
    };
    let rows = text
        .split(row_ends)
        .map(|row| row.rsplit('[').next().unwrap_or(row));
    let cells = |row: &str| {
        let cells: Vec<&str> = match [';', ','].into_iter().find(|&mark| row.contains(mark)) {
            Some(mark) => row.split(mark).collect(),
            None => row.split_whitespace().collect(),
        };
        cells
            .iter()
            .map(|cell| cell.trim().trim_matches(['"', '\'']).to_owned())
            .collect()
    };
    // Spreadsheets add empty rows, and a separator at the end of each row. No irreducible matrix has an empty row.
    let mut rows: Vec<Vec<String>> = rows.map(cells).collect();
    rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
    let nodes = rows.len();
    for row in &mut rows {
        if row.iter().skip(nodes).all(String::is_empty) {
            row.truncate(nodes);
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_same_pattern() {
        for text in [
            "0.5 *\n? -inf\n",
            "# two nodes\r\n1/2,*\r\n?,\r\n",
            "0.5;*\n?;-inf",
            "0.5,*\r?,-inf\r",
            ",,\n0.5,*,\n?,,\n,,\n",
            "0.5\t*\n?\tε\n",
            "[[0.5, \"*\"],\n [\"?\", null]]",
            "[[1/2, *], [?, -inf]]",
            "P = [0.5 *;\n ? -Inf];",
            "{\"name\": \"[x]\", \"matrix\": [[0.5, \"*\"], [\"?\", \"-inf\"]]}",
            "[1/2 *; ? -inf]",
        ] {
            let read = Pattern::read(text).map(|pattern| pattern.to_string());
            assert_eq!(read.as_deref(), Ok("[1/2 *; ? -inf]"), "{text}");
        }
    }
}
