//! `.teg` files: `TimedEventGraph events arcs`, then `from to: delay tokens`, numbered from 0.

use crate::formats::decode::{is_blank, is_comment, lines};
use crate::formats::draft::{Context, Draft, Unplaced};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number::parse_count;
use crate::plural::counted;

/// The lines that are neither blank nor comments, with their numbers.
fn significant(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let trimmed = lines(text).map(|(_, line)| line.trim_matches(is_blank));
    (1..)
        .zip(trimmed)
        .filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_blank)
        .filter(|word| !word.is_empty())
        .take_while(|word| !is_comment(word))
}

pub(super) fn is_teg(text: &str) -> bool {
    let first = significant(text)
        .next()
        .and_then(|(_, line)| words(line).next());
    first.is_some_and(|word| word.eq_ignore_ascii_case("TimedEventGraph"))
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Draft> {
    context.describe(true, "the .teg format");
    let mut lines = significant(text);
    let (mut last, line) = lines.next().unwrap_or_default();
    let (mut draft, promised) =
        header(line, context).map_err(|cause| ReadError::on_line(last, cause))?;
    for (number, line) in lines {
        last = number;
        match draft.tokens.len() < promised {
            true => arc(line, &mut draft, context),
            false => Err(format!(
                "there are more arcs than the {promised} that the first line promises"
            )),
        }
        .map_err(|cause| ReadError::on_line(number, cause))?;
    }
    if draft.tokens.len() < promised {
        let (promised, found) = (counted(promised, "arc"), draft.tokens.len());
        let cause = format!(
            "the file is cut off: its first line promises {promised}, but it ends after {found}"
        );
        return Err(ReadError::on_line(last, cause));
    }
    // Reports number events from 1, so the file's own numbers become names.
    draft.labels = Some((0..draft.nodes).map(|event| event.to_string()).collect());
    Ok(draft)
}

fn header(line: &str, context: &mut Context<'_>) -> Unplaced<(Draft, usize)> {
    match words(line)
        .skip(1)
        .take(3)
        .map(parse_count)
        .collect::<Vec<_>>()[..]
    {
        [Some(0), Some(_)] => Err("a graph needs at least one event".into()),
        [Some(events), Some(arcs)] => {
            Ok((context.draft(context.semiring(None)?, events, 0)?, arcs))
        }
        _ => Err(format!(
            "expected `TimedEventGraph events arcs`, but found {}",
            quoted(line)
        )),
    }
}

fn arc(line: &str, draft: &mut Draft, context: &mut Context<'_>) -> Unplaced<()> {
    // The colon after the ends may be left out; a later one belongs to a delay such as 1:30.
    let (ends, rest) = line
        .split_once(':')
        .filter(|(ends, _)| words(ends).count() <= 2)
        .unwrap_or((line, ""));
    let mut fields = words(ends).chain(words(rest));
    let [Some(from), Some(to), Some(delay), count, None] = std::array::from_fn(|_| fields.next())
    else {
        return Err(format!(
            "expected `from to: delay tokens`, but found {}",
            quoted(line)
        ));
    };
    let event = |text| {
        let (event, last) = (parse_count(text), draft.nodes - 1);
        event
            .filter(|&event| event <= last)
            .ok_or_else(|| format!("{} is not an event from 0 to {last}", quoted(text)))
    };
    let (ends, delay) = ((event(from)?, event(to)?), context.delay(delay)?);
    let tokens = context.tokens(draft, count.unwrap_or_default())?;
    context.arc(draft, ends, delay, tokens)
}
