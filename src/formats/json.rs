//! Instances in JSON: one object, an array of them, or one per line.
//!
//! Keys come in any order, but `edges` cannot be read before `nodes` and `semiring`. So an object is
//! read twice: once to check its syntax and note where each value starts, and once to read the values
//! in the order that they depend on each other. The first pass also finds where the next instance
//! starts, so a bad instance costs the file no other.

use super::decode::{line_end, lines};
use super::draft::{Context, Draft, EMPTY_MATRIX, NOT_A_GRAPH, semiring_named, wrong_row_length};
use super::error::{ReadError, Result};
use super::expect;
use super::limits::check_instance_count;
use super::members::{Member, check_schema, members, one_for_each_node, placed, read_names};
use super::scanner::Scanner;
use crate::Number;
use crate::plural::counted;

const KEYS: [&str; 11] = [
    "name", "why", "semiring", "matrix", "nodes", "edges", "vector", "labels", "expect", "schema",
    "$schema",
];

/// Every instance of the file, or what is wrong with it.
pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    each_object(text, |scanner| instance(scanner, context))
}

/// What `read` makes of each object. Its outer error is one of syntax, as with [`members`].
pub(super) fn each_object(
    text: &str,
    mut read: impl FnMut(&mut Scanner<'_>) -> Result<Result<Draft>>,
) -> Result<Vec<Result<Draft>>> {
    let mut scanner = Scanner::new(text, 0);
    let mut drafts = Vec::new();
    while let Some(first) = scanner.peek() {
        let start = scanner.offset();
        let mut read_one = |scanner: &mut Scanner<'_>, _| {
            drafts.push(read(scanner)?);
            check_instance_count(drafts.len())
        };
        let outcome = match first {
            b'[' => scanner.list("a list", read_one).map(drop),
            _ => read_one(&mut scanner, 0),
        };
        check_instance_count(drafts.len())?;
        match outcome {
            Ok(()) => _ = scanner.eat(b',') || scanner.eat(b';'),
            Err(error) => {
                let end = line_end(text, start);
                let next = text[end..].trim_start_matches(['\r', '\n']);
                // Only a file with one instance on each line shows where to go on. Reading again what
                // the failed attempt has read is limited to a few lines, to keep the time linear.
                let overrun = text.get(end..scanner.offset()).unwrap_or_default();
                if first != b'{' || !next.starts_with('{') || lines(overrun).nth(8).is_some() {
                    drafts.push(Err(error));
                    break;
                }
                let is_unfinished = !overrun.is_empty();
                drafts.push(Err(if is_unfinished {
                    ReadError::at(end, "the line is cut off: it ends before its instance does")
                } else {
                    error
                }));
                scanner = Scanner::new(text, text.len() - next.len());
            }
        }
    }
    if drafts.is_empty() {
        Err(ReadError::new(
            "the file is empty: its list holds no instance",
        ))
    } else {
        Ok(drafts)
    }
}

fn instance(scanner: &mut Scanner<'_>, context: &mut Context<'_>) -> Result<Result<Draft>> {
    let start = *scanner;
    let found = members(scanner, &KEYS, "an instance such as {\"matrix\": [[0]]}")?;
    Ok(match found {
        Ok(found) => draft(start, found, context),
        Err(error) => Err(other_kind(start).map_or(error, |advice| start.error(advice))),
    })
}

/// Advice for JSON of a known kind that is no instance.
fn other_kind(mut scanner: Scanner<'_>) -> Option<&'static str> {
    let mut advice = None;
    let keys = scanner.object("", |scanner, key, _| {
        match key {
            "verdict" => advice = Some("this is the result of `mpx search --json`, not an instance; `mpx search --out FILE` saves the best instance"),
            "irreducible" => advice = Some("this is a report of `mpx exact --json`, not an instance; give the file that it was made from"),
            "arcs" | "events" => advice = Some("this is an event graph, which is for `mpx timing`"),
            "multigraph" | "links" => advice = Some("this is networkx's node-link JSON, which mpx does not read; use `nx.write_edgelist`"),
            "columns" => advice = Some("this is a table in pandas' JSON, which mpx does not read; use `to_csv`"),
            "nbformat" => advice = Some("this is a notebook; copy the cell with the matrix into a file"),
            _ => {}
        }
        scanner.skip_value(1).map(drop)
    });
    keys.ok().and(advice)
}

fn draft(
    start: Scanner<'_>,
    found: [Option<Member<'_>>; KEYS.len()],
    context: &mut Context<'_>,
) -> Result<Draft> {
    let [
        name,
        why,
        semiring,
        matrix,
        nodes,
        edges,
        vector,
        labels,
        expect,
        schema,
        _,
    ] = found;
    check_schema(schema)?;
    let declared = semiring
        .map(|key| semiring_named(&key.text()?).map_err(|cause| key.fault(cause)))
        .transpose()?;
    let semiring = context
        .semiring(declared)
        .map_err(|cause| semiring.map_or(start, |key| key.value).error(cause))?;
    context.describe(edges.is_some(), "JSON");
    let mut draft = match (matrix, nodes, edges) {
        (Some(_), _, Some(edges)) => {
            return Err(edges.fault("an instance has `matrix` or `edges`, not both"));
        }
        (Some(matrix), ..) if context.unweighted => return Err(matrix.fault(NOT_A_GRAPH)),
        (Some(matrix), ..) => {
            let room = matrix.length.min(32).pow(2);
            let mut draft = context
                .draft(semiring, matrix.length, room)
                .map_err(|cause| matrix.fault(cause))?;
            read_matrix(matrix, &mut draft, context)?;
            if let Some(nodes) = nodes
                && nodes.count("nodes")? != draft.nodes
            {
                return Err(nodes.fault(format!(
                    "`nodes` disagrees with the matrix, which has {}",
                    counted(draft.nodes, "row")
                )));
            }
            draft
        }
        (None, Some(nodes), Some(edges)) => {
            let count = nodes.count("nodes")?;
            if count == 0 {
                return Err(nodes.fault(EMPTY_MATRIX));
            }
            let mut draft = context
                .draft(semiring, count, edges.length)
                .map_err(|cause| nodes.fault(cause))?;
            read_edges(edges.value, &mut draft, context)?;
            draft
        }
        (None, None, Some(_)) => {
            return Err(start.error("`edges` needs `nodes`, the number of nodes"));
        }
        (None, _, None) => {
            return Err(start.error("an instance needs `matrix`, or `nodes` and `edges`"));
        }
    };
    if let Some(vector) = vector {
        let entries = one_for_each_node(vector, &draft, "the vector", |text| {
            context.weight(semiring, text)
        })?;
        draft.vector = Some(entries);
    }
    read_names(labels, name, &mut draft)?;
    draft.why = why.map(Member::text).transpose()?;
    draft.expect = expect
        .map(|key| expect::read(key.value, &draft).map(Box::new))
        .transpose()?;
    Ok(draft)
}

fn read_matrix(mut matrix: Member<'_>, draft: &mut Draft, context: &mut Context<'_>) -> Result<()> {
    let (start, size) = (matrix.value, matrix.length);
    matrix.value.list("a list of rows", |scanner, row| {
        let row_start = *scanner;
        let length = scanner.list("a row in brackets", |scanner, column| {
            placed(scanner, "a weight", |text| {
                context.edge(draft, row, column, text)
            })
            .map_err(|error| error.within(format!("matrix row {}, entry {}", row + 1, column + 1)))
        })?;
        match length {
            _ if length == size => Ok(()),
            0 if size == 1 => Err(row_start.error(EMPTY_MATRIX)),
            _ => Err(row_start.error(wrong_row_length(row, length, size, size))),
        }
    })?;
    if size == 0 {
        Err(start.error(EMPTY_MATRIX))
    } else {
        Ok(())
    }
}

fn read_edges(
    mut scanner: Scanner<'_>,
    draft: &mut Draft,
    context: &mut Context<'_>,
) -> Result<()> {
    let mut read_edge = |scanner: &mut Scanner<'_>| {
        let (start, mut ends) = (*scanner, [0; 2]);
        let length = scanner.list("an edge [from, to, weight]", |scanner, index| match index {
            0 | 1 => placed(scanner, "a node number", |text| draft.node(text))
                .map(|node| ends[index] = node),
            2 => placed(scanner, "a weight", |text| {
                context.edge(draft, ends[0], ends[1], text)
            }),
            _ => scanner.skip_value(3).map(drop),
        })?;
        match length {
            3 => Ok(()),
            2 if context.unweighted => context.add_edge(draft, ends[0], ends[1], Some(Number::ZERO)),
            2 => Err("the edge has no weight: it is [from, to, weight]. A graph without weights is for `mpx reversal`".into()),
            _ => Err(format!("an edge is [from, to, weight], but this one has {}", counted(length, "entry"))),
        }
        .map_err(|cause| start.error(cause))
    };
    scanner
        .list("a list of edges", |scanner, index| {
            read_edge(scanner).map_err(|error| error.within(format!("edge {}", index + 1)))
        })
        .map(drop)
}
