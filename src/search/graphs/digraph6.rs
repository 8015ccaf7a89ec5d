//! Reading nauty's digraph6: one digraph to a line.
//!
//! A line is `&`, the number of nodes, and the adjacency matrix row by row. Both are written in groups of six bits, each
//! group as the byte 63 + its value, with the highest bit first. A number of nodes above 62 is `~` and three groups.

use super::bits::checked_size;

/// The optional start of a file.
const HEADER: &str = ">>digraph6<<";

/// The graph on one line, without its loops; `None` for a line with no graph. The error is the cause, in words.
pub(super) fn parse_line(line: &str) -> Result<Option<Vec<u64>>, String> {
    let line = line.trim();
    let line = line.strip_prefix(HEADER).unwrap_or(line);
    if line.is_empty() {
        return Ok(None);
    }
    let Some(body) = line.strip_prefix('&') else {
        return Err("a digraph6 line starts with `&`; undirected graphs, as `geng` writes them, go through `directg` first".into());
    };
    if let Some((column, found)) = body
        .chars()
        .enumerate()
        .find(|(_, c)| !('?'..='~').contains(c))
    {
        return Err(format!(
            "{found:?} in column {} is not a digraph6 character",
            column + 2
        ));
    }
    let group = |byte: u8| usize::from(byte - b'?');
    let (nodes, matrix) = match body.as_bytes() {
        [b'~', a, b, c, matrix @ ..] => (group(*a) << 12 | group(*b) << 6 | group(*c), matrix),
        [] | [b'~', ..] => return Err("the line ends before its number of nodes".into()),
        [nodes, matrix @ ..] => (group(*nodes), matrix),
    };
    checked_size(nodes)?;
    let expected = (nodes * nodes).div_ceil(6);
    if matrix.len() != expected {
        return Err(format!(
            "{nodes} nodes take {expected} characters after their number, but the line has {}",
            matrix.len()
        ));
    }
    let bit = |index: usize| (group(matrix[index / 6]) >> (5 - index % 6) & 1) as u64;
    let row = |from: usize| {
        (0..nodes).fold(0, |row, to| row | bit(from * nodes + to) << to) & !(1 << from)
    };
    Ok(Some((0..nodes).map(row).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The example in nauty's `formats.txt`: 0→2, 0→4, 3→1 and 3→4 on five nodes.
    #[test]
    fn reads_the_example_of_the_format() {
        let rows = Some(vec![0b10100, 0, 0, 0b10010, 0]);
        assert_eq!(parse_line("&DI?AO?"), Ok(rows.clone()));
        assert_eq!(parse_line(">>digraph6<<&DI?AO?\r"), Ok(rows));
    }

    #[test]
    fn reads_the_long_form_of_the_number_of_nodes() {
        let line = format!("&~?@?{}", "~".repeat(683));
        let rows = parse_line(&line).unwrap().unwrap();
        assert_eq!((rows.len(), rows[0], rows[63]), (64, !1, u64::MAX >> 1));
    }

    #[test]
    fn says_what_is_wrong_with_a_line() {
        for (line, cause) in [
            ("DQc", "directg"),
            ("&", "ends before"),
            ("&~?", "ends before"),
            ("&?", "1 to 64"),
            ("&~~??????", "1 to 64"),
            ("&DI?AO", "take 5"),
            ("&Dé?AO?", "column 3"),
        ] {
            assert!(parse_line(line).unwrap_err().contains(cause), "{line}");
        }
    }
}
