//! What a list of arcs says of each beyond its ends, delay and tokens.

/// A further column of a list of arcs, such as `type`, `name` or `cost`, as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    name: String,
    /// All cells share one string, so a million arcs need no million allocations.
    text: String,
    ends: Vec<usize>,
}

impl Column {
    /// The column with these cells, one for each arc.
    pub fn new(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Column {
        let mut text = String::new();
        let ends = cells.into_iter().map(|cell| {
            text += cell.as_ref();
            text.len()
        });
        Column {
            ends: ends.collect(),
            name: name.into(),
            text,
        }
    }

    /// The role of the column if it has one, such as `cost`, and else its heading.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cell of the arc at this place in the order given; empty if there is none.
    pub fn cell(&self, arc: usize) -> &str {
        let start = || arc.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends
            .get(arc)
            .map_or("", |&end| &self.text[start()..end])
    }
}
