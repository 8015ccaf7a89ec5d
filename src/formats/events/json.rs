//! Event graphs in JSON: `{"events": 2, "arcs": [[1, 2, 6, 1], [2, 1, "9/2", 0]]}`.

use super::NO_EVENT_GRAPH;
use crate::formats::draft::{Context, Draft};
use crate::formats::error::Result;
use crate::formats::json::each_object;
use crate::formats::members::{
    Member, check_schema, members, one_for_each_node, placed, read_names,
};
use crate::formats::scanner::Scanner;
use crate::plural::counted;
use crate::{Number, Semiring};

const KEYS: [&str; 8] = [
    "events", "arcs", "vector", "labels", "name", "schema", "why", "$schema",
];

/// Every graph of the file, or what is wrong with it.
pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Vec<Result<Draft>>> {
    context.describe(true, "JSON");
    each_object(text, |scanner| {
        let start = *scanner;
        let found = members(
            scanner,
            &KEYS,
            "a graph such as {\"events\": 1, \"arcs\": [[1, 1, 5, 1]]}",
        )?;
        Ok(match found {
            Ok(found) => draft(start, found, context),
            Err(_) if is_matrix(start) => Err(start.error(NO_EVENT_GRAPH)),
            Err(error) => Err(error),
        })
    })
}

fn is_matrix(mut scanner: Scanner<'_>) -> bool {
    let (mut has_matrix, mut has_arcs) = (false, false);
    let keys = scanner.object("", |scanner, key, _| {
        has_matrix |= matches!(key, "matrix" | "nodes");
        has_arcs |= matches!(key, "arcs" | "events");
        scanner.skip_value(1).map(drop)
    });
    keys.is_ok() && has_matrix && !has_arcs
}

fn draft(
    start: Scanner<'_>,
    found: [Option<Member<'_>>; KEYS.len()],
    context: &mut Context<'_>,
) -> Result<Draft> {
    let [events, arcs, vector, labels, name, schema, ..] = found;
    check_schema(schema)?;
    let (Some(events), Some(mut arcs)) = (events, arcs) else {
        return Err(start.error("a graph needs `events`, the number of its events, and `arcs`"));
    };
    let semiring = context.semiring(None).map_err(|cause| start.error(cause))?;
    let draft = match events.count("events")? {
        0 => Err("a graph needs at least one event".into()),
        count => context.draft(semiring, count, arcs.length),
    };
    let mut draft = draft.map_err(|cause| events.fault(cause))?;
    arcs.value.list("a list of arcs", |scanner, index| {
        arc(scanner, &mut draft, context)
            .map_err(|error| error.within(format!("arc {}", index + 1)))
    })?;
    if let Some(vector) = vector {
        let entry = |text: &str| context.weight(Semiring::MaxPlus, text);
        draft.vector = Some(one_for_each_node(vector, &draft, "the vector", entry)?);
    }
    read_names(labels, name, &mut draft)?;
    Ok(draft)
}

fn arc(scanner: &mut Scanner<'_>, draft: &mut Draft, context: &mut Context<'_>) -> Result<()> {
    let (start, mut ends, mut delay, mut count) =
        (*scanner, [0; 2], Number::ZERO, draft.token_parts.get());
    let length = scanner.list(
        "an arc [from, to, delay, tokens]",
        |scanner, index| match index {
            0 | 1 => placed(scanner, "the number of an event", |text| draft.node(text))
                .map(|event| ends[index] = event),
            2 => placed(scanner, "a delay", |text| context.delay(text)).map(|read| delay = read),
            3 => placed(scanner, "a number of tokens", |text| {
                context.tokens(draft, if text == "null" { "" } else { text })
            })
            .map(|read| count = read),
            _ => scanner.skip_value(3).map(drop),
        },
    )?;
    match length {
        3 | 4 => context.arc(draft, ends.into(), delay, count),
        _ => Err(format!(
            "an arc is [from, to, delay, tokens], but this one has {}",
            counted(length, "entry")
        )),
    }
    .map_err(|cause| start.error(cause))
}
