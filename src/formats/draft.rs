//! An instance while it is being read.
//!
//! Every reader hands its entries to a [`Draft`], so the meaning of the infinities, the range of the
//! nodes and the limits are the same in every format. Drafts borrow nothing: the text of a large file
//! is freed before its edges are sorted.

use std::collections::HashSet;
use std::num::NonZeroU64;

use super::error::{ReadError, Result, quoted};
use super::floats::FloatRule;
use super::limits::{MAX_EDGES, MAX_NODES, MAX_TOTAL_BITS, check_memory, grouped};
use super::number::{Entry, parse_count};
use super::remarks::Remarks;
use super::units::Units;
use super::{ColumnsRead, Document, Floats, ReadOptions};
use crate::plural::counted;
use crate::timing::Column;
use crate::{Expect, InstanceBuilder, Number, Semiring};

/// A result whose error still lacks its place.
pub(super) type Unplaced<T> = std::result::Result<T, String>;

/// The state of reading one file.
pub(super) struct Context<'a> {
    pub(super) options: &'a ReadOptions,
    /// Whether only the graph is wanted, so that weights may be left out.
    pub(super) unweighted: bool,
    /// Whether an event graph is wanted, whose edges are arcs with a delay and tokens.
    pub(super) timed: bool,
    pub(super) floats: FloatRule,
    pub(super) remarks: Remarks,
    /// Whether a remark on min-plus sets the semiring.
    pub(super) heeds_remarks: bool,
    pub(super) notes: Vec<String>,
    /// What the file is taken for, as [`Reading`](super::Reading) gives it.
    pub(super) description: String,
    pub(super) is_edge_list: bool,
    /// The columns of a list of edges.
    pub(super) columns: Option<ColumnsRead>,
    pub(super) units: Units,
    nodes: usize,
    edges: usize,
    bits: u64,
}

impl<'a> Context<'a> {
    pub(super) fn new(options: &'a ReadOptions, unweighted: bool) -> Self {
        let floats = FloatRule::new(options.floats, options.round);
        Self {
            options,
            unweighted,
            timed: false,
            floats,
            remarks: Remarks::default(),
            heeds_remarks: true,
            notes: Vec::new(),
            description: String::new(),
            is_edge_list: false,
            columns: None,
            units: Units::new(options.unit),
            nodes: 0,
            edges: 0,
            bits: 0,
        }
    }

    /// The context for another attempt at the same file.
    pub(super) fn fresh(&self) -> Self {
        Self {
            timed: self.timed,
            heeds_remarks: self.heeds_remarks,
            units: self.units.settled(),
            ..Self::new(self.options, self.unweighted)
        }
    }

    /// Records what the file is taken for. `place` follows "a matrix in" or "a list of edges in".
    pub(super) fn describe(&mut self, is_edge_list: bool, place: &str) {
        self.is_edge_list |= is_edge_list;
        let form = if self.is_edge_list {
            "a list of edges"
        } else {
            "a matrix"
        };
        self.description = format!("{form} in {place}");
    }

    /// Refuses `--columns` for what has turned out to be no list of edges in a table, and notes an unused `--sheet`.
    pub(super) fn check_flags(&mut self) -> Result<()> {
        if self.options.sheet.is_some() && !self.description.contains("a workbook") {
            self.notes
                .push("this is no workbook, so --sheet is passed over".into());
        }
        match self.columns.is_none() && !self.unweighted && !self.options.columns.is_empty() {
            true => Err(ReadError::new(format!(
                "--columns is for tables, but this is {}",
                self.description
            ))),
            false => Ok(()),
        }
    }

    /// The semiring of an instance, given what its file says.
    pub(super) fn semiring(&self, declared: Option<Semiring>) -> Unplaced<Semiring> {
        match (declared, self.options.min_plus, self.options.max_plus) {
            (Some(Semiring::MaxPlus), true, _) => {
                Err("the file says max-plus, but --min-plus was given".into())
            }
            (Some(Semiring::MinPlus), false, true) => {
                Err("the file says min-plus, but --max-plus was given".into())
            }
            // An event graph keeps the signs of its delays, whichever ratio is sought.
            (_, true, _) if self.timed => Ok(Semiring::MaxPlus),
            (_, true, _) => Ok(Semiring::MinPlus),
            (None, _, false) if self.remarks.says_min_plus && self.heeds_remarks && !self.timed => {
                Ok(Semiring::MinPlus)
            }
            (declared, ..) => Ok(declared.unwrap_or_default()),
        }
    }

    /// Starts an instance. `edges` is a guess that the size of the file bounds.
    pub(super) fn draft(
        &mut self,
        semiring: Semiring,
        nodes: usize,
        edges: usize,
    ) -> Unplaced<Draft> {
        let edges = edges.min(MAX_EDGES - self.edges);
        check_memory(edges * EDGE_BYTES)?;
        let mut builder = InstanceBuilder::new(0);
        builder.semiring(semiring).reserve(edges);
        let mut draft = Draft {
            builder,
            semiring,
            nodes: 0,
            tokens: Vec::new(),
            token_parts: NonZeroU64::MIN,
            columns: Vec::new(),
            vector: None,
            labels: None,
            name: None,
            expect: None,
            why: None,
        };
        self.grow(&mut draft, nodes).map(|()| draft)
    }

    /// Raises the number of nodes to `nodes`.
    pub(super) fn grow(&mut self, draft: &mut Draft, nodes: usize) -> Unplaced<()> {
        let added = nodes.saturating_sub(draft.nodes);
        if added > MAX_NODES - self.nodes {
            return Err(format!(
                "the file has more than the limit of {} nodes",
                grouped(MAX_NODES)
            ));
        }
        self.nodes += added;
        draft.nodes += added;
        Ok(())
    }

    /// Reads one entry, in the user's sign; `None` is no edge.
    #[inline]
    pub(super) fn weight(&mut self, semiring: Semiring, text: &str) -> Unplaced<Entry> {
        let entry = self.entry(text)?;
        finite(semiring, entry).map_err(|cause| format!("{} {cause}", quoted(text)))
    }

    /// [`weight`](Self::weight) for a number that never was a double.
    pub(super) fn exact_weight(&mut self, semiring: Semiring, text: &str) -> Unplaced<Entry> {
        let rule = std::mem::replace(&mut self.floats, FloatRule::new(Floats::Digits, None));
        let weight = self.weight(semiring, text);
        self.floats = rule;
        weight
    }

    /// Reads one entry whose semiring is not yet known.
    #[inline]
    pub(super) fn entry(&mut self, text: &str) -> Unplaced<Entry> {
        let entry = self.floats.parse(text)?;
        entry
            .as_ref()
            .map_or(Ok(()), |number| self.charge(number, 1))?;
        Ok(entry)
    }

    /// Counts a number against the limit on long ones, this many times.
    #[inline]
    pub(super) fn charge(&mut self, number: &Number, times: u64) -> Unplaced<()> {
        match number.as_small().is_none() && number.is_finite() {
            true => spend_bits(&mut self.bits, times * (number.bits() + BIG_OVERHEAD)),
            false => Ok(()),
        }
    }

    /// Adds the entry `text` as the edge `from → to`.
    #[inline]
    pub(super) fn edge(
        &mut self,
        draft: &mut Draft,
        from: usize,
        to: usize,
        text: &str,
    ) -> Unplaced<()> {
        let weight = self.weight(draft.semiring, text)?;
        self.add_edge(draft, from, to, weight)
    }

    #[inline]
    pub(super) fn add_edge(
        &mut self,
        draft: &mut Draft,
        from: usize,
        to: usize,
        weight: Entry,
    ) -> Unplaced<()> {
        if let Some(weight) = weight {
            self.count_edges(1)?;
            draft.builder.number_edge(from, to, weight);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn count_edges(&mut self, edges: usize) -> Unplaced<()> {
        if edges > MAX_EDGES - self.edges {
            return Err(too_many_edges());
        }
        self.edges += edges;
        // Here a list of edges that was not reserved doubles its size.
        if edges > 0 && self.edges.is_power_of_two() {
            check_memory(self.edges * EDGE_BYTES)?;
        }
        Ok(())
    }

    /// Scales and sorts the edges.
    pub(super) fn finish(&mut self, draft: Draft) -> Result<Document> {
        let Draft {
            mut builder,
            semiring,
            nodes,
            vector,
            labels,
            name,
            expect,
            why,
            ..
        } = draft;
        let refused = |error: crate::Error| ReadError::new(error.to_string());
        spend_bits(&mut self.bits, 0).map_err(ReadError::new)?;
        builder.set_node_count(nodes);
        let mut instance = builder.build().map_err(refused)?;
        if instance.scale().bits() > 128 {
            // Charged to the instances that follow: this one has its memory already.
            self.bits += instance.scale().bits() * instance.edge_count() as u64;
        }
        if self.options.transpose {
            instance = instance.transposed();
        }
        if let Some(vector) = vector {
            instance = instance
                .with_start(start_vector(semiring, vector))
                .map_err(refused)?;
        }
        if let Some(labels) = labels {
            instance = instance.with_labels(labels).map_err(refused)?;
        }
        if let Some(name) = name {
            instance = instance.with_name(name);
        }
        Ok(Document {
            instance,
            expect: expect.map(|expect| *expect),
            why,
        })
    }
}

/// What an edge takes in memory until its instance is built: two ends, a numerator, a denominator.
const EDGE_BYTES: usize = 24;
/// What a big rational takes in memory beyond its digits, in bits.
const BIG_OVERHEAD: u64 = 256;

fn spend_bits(spent: &mut u64, bits: u64) -> Unplaced<()> {
    *spent += bits;
    if *spent > MAX_TOTAL_BITS {
        return Err(format!(
            "the long numbers of the file need more than the limit of {} bits",
            grouped(MAX_TOTAL_BITS)
        ));
    }
    Ok(())
}

#[cold]
pub(super) fn too_many_edges() -> String {
    format!(
        "the file has more than the limit of {} edges",
        grouped(MAX_EDGES)
    )
}

/// An entry without its semiring's own infinity. The error is about the other one, and follows the entry.
#[inline]
pub(super) fn finite(semiring: Semiring, entry: Entry) -> std::result::Result<Entry, &'static str> {
    match entry {
        Some(number) if !number.is_finite() => match (semiring, number == Number::INF) {
            (Semiring::MaxPlus, true) => Err(
                "is +inf, which max-plus does not have: no edge is -inf. If the system is min-plus, use --min-plus",
            ),
            (Semiring::MinPlus, false) => Err(NOT_MIN_PLUS),
            _ => Ok(None),
        },
        entry => Ok(entry),
    }
}

/// x(0) of the max-plus system, from entries in the user's sign.
pub(super) fn start_vector(semiring: Semiring, entries: Vec<Entry>) -> Vec<Number> {
    entries
        .into_iter()
        .map(|entry| entry.map_or(Number::NEG_INF, |number| semiring.signed(&number)))
        .collect()
}

/// An instance whose edges are not yet scaled or sorted.
pub(super) struct Draft {
    pub(super) builder: InstanceBuilder,
    pub(super) semiring: Semiring,
    pub(super) nodes: usize,
    /// For an event graph, the tokens of each edge.
    pub(super) tokens: Vec<u64>,
    /// How many of those make one token.
    pub(super) token_parts: NonZeroU64,
    /// What else its list says of each.
    pub(super) columns: Vec<Column>,
    pub(super) vector: Option<Vec<Entry>>,
    pub(super) labels: Option<Vec<String>>,
    pub(super) name: Option<String>,
    pub(super) expect: Option<Box<Expect>>,
    pub(super) why: Option<String>,
}

impl Draft {
    /// The index of the node that the file numbers `text`.
    #[inline]
    pub(super) fn node(&self, text: &str) -> Unplaced<usize> {
        match parse_count(text) {
            Some(number) if (1..=self.nodes).contains(&number) => Ok(number - 1),
            Some(_) => Err(format!(
                "node {} is out of range: nodes are numbered from 1 to {}",
                quoted(text),
                self.nodes
            )),
            None => Err(format!(
                "{} is not a node number from 1 to {}",
                quoted(text),
                self.nodes
            )),
        }
    }

    /// Checks that a list has one item for each node.
    pub(super) fn check_length(&self, subject: &str, length: usize) -> Unplaced<()> {
        if length == self.nodes {
            return Ok(());
        }
        Err(format!(
            "{subject} has {}, but the system has {}",
            counted(length, "entry"),
            counted(self.nodes, "node")
        ))
    }

    pub(super) fn set_labels(&mut self, labels: Vec<String>) -> Unplaced<()> {
        self.check_length("the list of labels", labels.len())?;
        let mut seen = HashSet::new();
        if let Some(label) = labels.iter().find(|label| !seen.insert(label.as_str())) {
            return Err(format!("two nodes are named {}", quoted(label)));
        }
        self.labels = Some(labels);
        Ok(())
    }
}

/// The cause for a row of the wrong length.
pub(super) fn wrong_row_length(
    row: usize,
    length: usize,
    first_length: usize,
    rows: usize,
) -> String {
    let entries = counted(length, "entry");
    if row == 0 {
        format!(
            "the matrix is not square: it has {}, but row 1 has {entries}",
            counted(rows, "row")
        )
    } else {
        format!(
            "the matrix is ragged: row {} has {entries}, but row 1 has {first_length}",
            row + 1
        )
    }
}

/// The cause, after the entry, for −∞ in a min-plus system.
pub(super) const NOT_MIN_PLUS: &str =
    "is -inf, which min-plus does not have: no edge is inf or null";
/// The cause for a matrix without rows.
pub(super) const EMPTY_MATRIX: &str = "the matrix is empty: a system needs at least one node";
/// The cause for a matrix where a bare graph is wanted.
pub(super) const NOT_A_GRAPH: &str =
    "this is a matrix, in which 0 would count as an edge; give the graph as a list of edges";

/// The semiring with this name.
pub(super) fn semiring_named(name: &str) -> Unplaced<Semiring> {
    match name
        .trim()
        .to_lowercase()
        .replace(['-', '_', ' '], "")
        .as_str()
    {
        "maxplus" => Ok(Semiring::MaxPlus),
        "minplus" => Ok(Semiring::MinPlus),
        _ => Err(format!(
            "unknown semiring {}; it is \"max-plus\" or \"min-plus\"",
            quoted(name)
        )),
    }
}
