//! DIMACS graphs: `p NAME nodes arcs`, then `a from to weight [transit]`, with `c` for comments.
//!
//! These are the largest files, and nearly every line is an arc of plain integers. Such a line is read
//! in one pass over its bytes. Any other line, and any fault, goes to a slower reader of words, which
//! alone defines what the format means. The header's count of arcs shows a file that was cut off.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::Path;

use super::Format;
use super::decode::{is_blank, is_comment, line_end};
use super::detect::detect;
use super::draft::{Context, Draft, EMPTY_MATRIX, Unplaced, too_many_edges};
use super::error::{Locator, ReadError, Result, quoted};
use super::extras::Extras;
use super::limits::{MAX_BYTES, MAX_EDGES};
use super::number::parse_count;
use super::remarks::Remarks;
use crate::plural::counted;
use crate::{Number, Semiring};

/// Kinds of problem that stand where the name would.
const PROBLEMS: [&str; 6] = ["sp", "min", "max", "edge", "graph", "mpx"];
/// `a 1 1` and its line end.
const SHORTEST_ARC: usize = 6;

/// The bytes of a large file that are read at once. They stay in the cache until they are parsed.
const BLOCK: usize = 1 << 17;

struct Graph {
    draft: Draft,
    promised: usize,
    arcs: usize,
    with_transit: usize,
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Draft> {
    let (extras, mut graph) = (Extras::of_text(text, context)?, None);
    read_lines(text, (extras.semiring, text.len()), &mut graph, context)?;
    finish(graph, &extras, text, context)
}

/// Reads a large file a block at a time, which spares the memory for its text and the time to map that.
///
/// It fails at once on any other format. Its errors have no true place, so the caller reads the file again.
pub(super) fn stream(path: &Path, context: &mut Context<'_>) -> Result<Draft> {
    let unsuited = || ReadError::new("this file is not read in blocks");
    let size = path
        .metadata()
        .ok()
        .filter(Metadata::is_file)
        .map_or(0, |file| file.len() as usize);
    let is_wanted = context
        .options
        .format
        .is_none_or(|format| format == Format::Dimacs);
    if !is_wanted || !(BLOCK..=MAX_BYTES).contains(&size) || path == Path::new("-") {
        return Err(unsuited());
    }
    let mut file = File::open(path).map_err(ReadError::unreadable)?;
    let (mut block, mut graph, mut found) = (Vec::with_capacity(2 * BLOCK), None, None);
    loop {
        let length = (&mut file)
            .take(BLOCK as u64)
            .read_to_end(&mut block)
            .map_err(ReadError::unreadable)?;
        let end = match length {
            0 => block.len(),
            _ => memchr::memrchr(b'\n', &block).ok_or_else(unsuited)? + 1,
        };
        let text = str::from_utf8(&block[..end]).map_err(|_| unsuited())?;
        let extras = match &found {
            Some(extras) if graph.is_some() => extras,
            None if detect(text) == Some(Format::Dimacs) => {
                context.remarks = Remarks::of_text(text, Some(Format::Dimacs));
                found.insert(Extras::of_text(text, context)?)
            }
            _ => return Err(unsuited()),
        };
        read_lines(text, (extras.semiring, size), &mut graph, context)?;
        if length == 0 {
            return finish(graph, extras, text, context);
        }
        block.drain(..end);
    }
}

fn on_line(text: &str, offset: usize, cause: String) -> ReadError {
    ReadError::on_line(Locator::new(text).line_and_column(offset).0, cause)
}

/// Reads whole lines of a `file` with this semiring and size.
fn read_lines(
    text: &str,
    file: (Semiring, usize),
    graph: &mut Option<Graph>,
    context: &mut Context<'_>,
) -> Result<()> {
    let mut offset = 0;
    while offset < text.len() {
        if let Some(graph) = graph {
            offset = plain_arcs(text.as_bytes(), offset, graph, context)
                .map_err(|cause| on_line(text, offset, cause))?;
        }
        let end = line_end(text, offset);
        read_line(&text[offset..end], end == text.len(), graph, file, context)
            .map_err(|cause| on_line(text, offset, cause))?;
        offset = end + 1;
    }
    Ok(())
}

/// The draft of a file that ends with `text`.
fn finish(
    graph: Option<Graph>,
    extras: &Extras,
    text: &str,
    context: &mut Context<'_>,
) -> Result<Draft> {
    let Graph {
        mut draft,
        promised,
        arcs,
        with_transit,
    } = graph.ok_or_else(|| ReadError::new("there is no line `p NAME nodes arcs`"))?;
    if arcs < promised {
        let cause = format!(
            "the file is cut off: its `p` line promises {}, but it ends after {arcs}",
            counted(promised, "arc")
        );
        return Err(on_line(text, text.trim_end().len(), cause));
    }
    if with_transit > 0 && !context.unweighted && !context.timed {
        context
            .notes
            .push("the arcs' transit times are not used: every arc counts as one step; `mpx timing` uses them".into());
    }
    context.describe(true, "DIMACS");
    extras.apply(&mut draft, context)?;
    Ok(draft)
}

/// Reads the run of plain arcs at `offset`, and gives the offset of the first line that is not one.
fn plain_arcs(
    bytes: &[u8],
    mut offset: usize,
    graph: &mut Graph,
    context: &mut Context<'_>,
) -> Unplaced<usize> {
    let (nodes, before) = (graph.draft.nodes as u64, graph.arcs);
    while graph.arcs < graph.promised
        && graph.draft.token_parts.get() == 1
        && let Some((arc, next)) = plain_arc(bytes, offset)
        && arc.from.wrapping_sub(1) < nodes
        && arc.to.wrapping_sub(1) < nodes
    {
        graph
            .draft
            .builder
            .integer_edge(arc.from as usize - 1, arc.to as usize - 1, arc.weight);
        if context.timed {
            graph.draft.tokens.push(arc.transit.unwrap_or(1));
        }
        graph.arcs += 1;
        graph.with_transit += usize::from(arc.transit.is_some());
        offset = next;
    }
    if graph.arcs > before {
        context.floats.meet_short();
    }
    context.count_edges(graph.arcs - before).map(|()| offset)
}

struct Arc {
    from: u64,
    to: u64,
    weight: i64,
    transit: Option<u64>,
}

/// An arc with single spaces and short integers, and the offset of the next line.
#[inline]
fn plain_arc(bytes: &[u8], offset: usize) -> Option<(Arc, usize)> {
    if !bytes[offset..].starts_with(b"a ") {
        return None;
    }
    let (from, end, b' ') = digits(bytes, offset + 2)? else {
        return None;
    };
    let (to, end, b' ') = digits(bytes, end + 1)? else {
        return None;
    };
    let negative = *bytes.get(end + 1)? == b'-';
    let (size, mut end, mut after) = digits(bytes, end + 1 + usize::from(negative))?;
    let mut transit = None;
    if after == b' ' {
        let found = digits(bytes, end + 1)?;
        (transit, end, after) = (Some(found.0), found.1, found.2);
    }
    let weight = if negative {
        -(size as i64)
    } else {
        size as i64
    };
    let next = match after {
        b'\n' => end + 1,
        b'\r' => end + 1 + usize::from(bytes.get(end + 1) == Some(&b'\n')),
        _ => return None,
    };
    Some((
        Arc {
            from,
            to,
            weight,
            transit,
        },
        next,
    ))
}

/// A number of 1 to 15 digits, where it ends, and the byte there.
///
/// Up to seven digits are found and added up eight bytes at a time, with no branch on their number.
#[inline(always)]
fn digits(bytes: &[u8], start: usize) -> Option<(u64, usize, u8)> {
    const EACH: u64 = u64::MAX / 255;
    let rest = bytes.get(start..)?;
    if let Some(chunk) = rest.first_chunk() {
        let chunk = u64::from_le_bytes(*chunk);
        let values = chunk ^ (EACH * 0x30);
        // A byte is a digit if its value stays below 128 when 118 is added.
        let others = (values | values.wrapping_add(EACH * 118)) & (EACH * 0x80);
        let length = others.trailing_zeros() / 8;
        if (1..8).contains(&length) {
            let values = values << (64 - 8 * length);
            let pairs = (values * 10 + (values >> 8)) & 0x00FF_00FF_00FF_00FF;
            let quads = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
            let value = (quads & 0xFFFF) * 10_000 + (quads >> 32);
            return Some((
                value,
                start + length as usize,
                (chunk >> (8 * length)) as u8,
            ));
        }
    }
    let length = rest
        .iter()
        .take(16)
        .position(|byte| !byte.is_ascii_digit())
        .filter(|&length| length > 0)?;
    let value = rest[..length]
        .iter()
        .fold(0, |value, byte| value * 10 + u64::from(byte - b'0'));
    Some((value, start + length, rest[length]))
}

fn read_line(
    line: &str,
    is_unfinished: bool,
    graph: &mut Option<Graph>,
    (semiring, file_size): (Semiring, usize),
    context: &mut Context<'_>,
) -> Unplaced<()> {
    let mut words = line.split(is_blank).filter(|word| !word.is_empty());
    match (words.next(), graph.as_mut()) {
        (Some("a" | "A"), Some(graph)) => read_arc(words, is_unfinished, graph, context),
        (Some("a" | "A"), None) => Err("an arc comes before the line `p NAME nodes arcs`".into()),
        (Some("p" | "P"), Some(_)) => {
            Err("there is a second `p` line; a DIMACS file holds one graph".into())
        }
        (Some("p" | "P"), None) => {
            let words: Vec<&str> = words.take(100).collect();
            let malformed = || format!("expected `p NAME nodes arcs`, but found {}", quoted(line));
            let [name @ .., nodes, arcs] = &words[..] else {
                return Err(malformed());
            };
            let (nodes, promised) = parse_count(nodes)
                .zip(parse_count(arcs))
                .ok_or_else(malformed)?;
            let mut draft =
                context.draft(semiring, nodes, promised.min(file_size / SHORTEST_ARC))?;
            match (nodes, promised) {
                (0, _) => return Err(EMPTY_MATRIX.into()),
                _ if promised > MAX_EDGES => return Err(too_many_edges()),
                _ => {}
            }
            draft.tokens.reserve(if context.timed {
                promised.min(file_size / SHORTEST_ARC)
            } else {
                0
            });
            draft.name = Some(name.join(" "))
                .filter(|name| !name.is_empty() && !PROBLEMS.contains(&name.as_str()));
            *graph = Some(Graph {
                draft,
                promised,
                arcs: 0,
                with_transit: 0,
            });
            Ok(())
        }
        (None, _) => Ok(()),
        (Some(word), _) if word.starts_with(['c', 'C']) || is_comment(line) => Ok(()),
        (Some(word), _) => Err(format!(
            "a DIMACS line starts with `p`, `a` or `c`, not with {}",
            quoted(word)
        )),
    }
}

fn read_arc<'a>(
    words: impl Iterator<Item = &'a str>,
    is_unfinished: bool,
    graph: &mut Graph,
    context: &mut Context<'_>,
) -> Unplaced<()> {
    let mut words = words.take_while(|word| *word != "c" && !is_comment(word));
    let [from, to, weight, transit, extra] = std::array::from_fn(|_| words.next());
    if graph.arcs == graph.promised {
        return Err(format!(
            "there are more arcs than the {} that the `p` line promises",
            graph.promised
        ));
    }
    let is_short = (weight.is_none() && !context.unweighted) || to.is_none();
    if is_unfinished
        && (is_short || (transit.is_none() && graph.arcs > 1 && graph.with_transit == graph.arcs))
    {
        return Err("the file is cut off in the middle of this arc".into());
    }
    let (Some(from), Some(to), false, None) = (from, to, is_short, extra) else {
        let fault = if extra.is_some() {
            "has too many fields"
        } else if to.is_some() {
            "has no weight"
        } else {
            "has too few fields"
        };
        return Err(format!(
            "this arc {fault}: it is `a from to weight [transit]`"
        ));
    };
    let (from, to) = (graph.draft.node(from)?, graph.draft.node(to)?);
    if let Some(transit) = transit.filter(|transit| !super::number::is_entry(transit)) {
        return Err(format!(
            "the transit time {} is not a number",
            quoted(transit)
        ));
    }
    graph.arcs += 1;
    graph.with_transit += usize::from(transit.is_some());
    match weight {
        Some(delay) if context.timed => {
            let tokens = context.tokens(&mut graph.draft, transit.unwrap_or_default())?;
            let delay = context.delay(delay)?;
            context.arc(&mut graph.draft, (from, to), delay, tokens)
        }
        Some(weight) => context.edge(&mut graph.draft, from, to, weight),
        None => context.add_edge(&mut graph.draft, from, to, Some(Number::ZERO)),
    }
}

#[cfg(test)]
mod tests {
    use super::digits;

    #[test]
    fn eight_bytes_at_a_time_agree_with_the_standard_library() {
        for length in 0..=17 {
            for pattern in [
                "99999999999999999",
                "10203040506070809",
                "00000000000000007",
            ] {
                for after in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
                    for padding in [0, 8] {
                        let number = &pattern[..length];
                        let bytes = [number.as_bytes(), &[after], &b"12345678"[..padding]].concat();
                        let expected = number
                            .parse()
                            .ok()
                            .filter(|_| length <= 15)
                            .map(|value| (value, length, after));
                        assert_eq!(digits(&bytes, 0), expected, "{bytes:?}");
                    }
                }
            }
        }
    }
}
