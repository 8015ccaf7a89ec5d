//! What titles and comments say about the meaning of the numbers.
//!
//! Prose is never certain. A plain mention of min-plus is followed, and everything else that would
//! change the system is passed over. Both get a note.

use super::decode::{head, lines};
use super::options::{Format, ReadOptions};

#[rustfmt::skip]
const MIN_PLUS: [&str; 26] = [
    "min plus\n", "semiring: min", "tropical (min)", "tropical min", "min-tropical",
    "min convention", "min-plus", "minplus", "min_plus", "min/plus", "min plus algebra",
    "min plus matrix", "min plus semiring", "min,+", "(min,plus)", "over r_min", "in r_min",
    "ℝ_min", "{r}_{\\min}", "{r}_\\min", "simpletropical", "tropicalminplus",
    "⊕=min", "⊕ is min", "⊕ b=min", "⊕ y=min",
];
#[rustfmt::skip]
const MAX_PLUS: [&str; 12] = [
    "max-plus", "maxplus", "max_plus", "max/plus", "max plus", "max,+", "max,plus",
    "tropicalmaxplus", "⊕=max", "⊕ is max", "⊕ b=max", "⊕ y=max",
];
/// With these, a line may well say that the numbers are not min-plus.
#[rustfmt::skip]
const HEDGES: [&str; 10] = [
    "not ", "no min", "negate", "negation", "negative of", "dual", "convert", "from min",
    "from the min", "from a min",
];

/// Words that are passed over, what they speak of, and how to get what they say.
const OTHERS: [(&[&str], &str); 4] = [
    (
        &["undirected", "ungerichtet", "% sym "],
        "undirected edges, but each edge is read in one direction; list both, or add a column `type` with `undirected`",
    ),
    (
        &[
            "transposed",
            "column-major",
            "column major",
            "from j to i",
            "j -> i",
            "j → i",
            "from column to row",
        ],
        "a transposed matrix, but A[i][j] is read as the edge i → j; --transpose turns it round",
    ),
    (
        &[
            "max-times",
            "max,×",
            "max,*",
            "max-min",
            "max,min",
            "min,max)",
        ],
        "another semiring, but mpx knows only max-plus and min-plus",
    ),
    (
        &["no edge", "no arc", "no link", "no connection"],
        "a number for no edge, but every number is read as a weight; write -inf for no edge",
    ),
];

#[derive(Default)]
pub(super) struct Remarks {
    /// Whether the file says plainly that it is min-plus.
    pub(super) says_min_plus: bool,
    /// Whether edges were read in both directions.
    pub(super) is_undirected: bool,
    /// The first place that mentions min-plus, max-plus, and each of the [`OTHERS`].
    min_plus: Option<String>,
    max_plus: Option<String>,
    others: [Option<String>; OTHERS.len()],
}

impl Remarks {
    /// Looks through the start of a text in this format.
    pub(super) fn of_text(text: &str, format: Option<Format>) -> Self {
        // JSON and DIMACS have their remarks at the top, and the name in a `p` line is none.
        let is_data = |line: &str| match format {
            Some(Format::Json) => line.contains('{'),
            Some(Format::Dimacs) => line.starts_with(['p', 'P']),
            _ => false,
        };
        let start = lines(head(text, 1 << 16)).map(|(_, line)| line);
        Self::of((1..).zip(start.take_while(|line| !is_data(line))), "line")
    }

    /// Looks through numbered lines, which messages call by the word `unit`.
    pub(super) fn of<'a>(lines: impl Iterator<Item = (usize, &'a str)>, unit: &str) -> Self {
        let (mut remarks, mut is_hedged) = (Self::default(), false);
        for (number, line) in lines
            .filter(|(_, line)| line.bytes().any(|byte| byte > b'@') && !line.contains("mpx-1 "))
        {
            let line = line
                .to_lowercase()
                .replace(['–', '‐', '‑'], "-")
                .replace("\\,", "")
                .replace(';', ",")
                .replace(" ,", ",")
                .replace(", ", ",")
                .replace("(min +)", "(min,+)")
                .replace("\\oplus", "⊕")
                .replace(" = ", "=")
                .replace("=\\m", "=m")
                + "\n";
            // `min, +2` and `5 min plus` are about minutes.
            let is_whole = |(at, word): (usize, &str)| match word.chars().next_back() {
                Some('+') => !line[at + word.len()..]
                    .trim_start()
                    .starts_with(char::is_numeric),
                Some('\n') => !line[..at].trim_end().ends_with(char::is_numeric),
                _ => true,
            };
            // `admin-plus` and `residual` hold none of the words.
            let starts_word = |&(at, word): &(usize, &str)| {
                !(word.starts_with(char::is_alphabetic)
                    && line[..at].ends_with(char::is_alphabetic))
            };
            let has = |words: &[&str]| {
                let mut found = words.iter().flat_map(|word| line.match_indices(word));
                found.any(|place| starts_word(&place) && is_whole(place))
            };
            let record = |place: &mut Option<String>, is_found: bool| {
                *place = place
                    .take()
                    .or_else(|| is_found.then(|| format!("{unit} {number}")));
            };
            is_hedged |= has(&MIN_PLUS) && has(&HEDGES);
            record(&mut remarks.min_plus, has(&MIN_PLUS));
            record(
                &mut remarks.max_plus,
                has(&MAX_PLUS) && !line.contains("using maxplus"),
            );
            for (place, (words, advice)) in remarks.others.iter_mut().zip(OTHERS) {
                let has_number = || line.contains(char::is_numeric) || line.contains("zero");
                record(
                    place,
                    has(words)
                        && (!advice.starts_with("a number")
                            || (has_number() && !line.contains("inf"))),
                );
            }
        }
        remarks.says_min_plus =
            remarks.min_plus.is_some() && remarks.max_plus.is_none() && !is_hedged;
        remarks
    }

    /// The notes for a file that was read in this semiring, or as an event graph, which has only one.
    pub(super) fn notes(self, is_min_plus: Option<bool>, options: &ReadOptions) -> Vec<String> {
        let semiring = match (self.min_plus, self.max_plus, is_min_plus) {
            (Some(place), _, None) => Some(format!(
                "{place} mentions min-plus, which is passed over: an event graph is max-plus"
            )),
            (Some(place), _, Some(true)) if !options.min_plus => Some(format!(
                "the system is read as min-plus, as {place} says; --max-plus reads it as max-plus"
            )),
            (Some(place), _, Some(false)) => Some(format!(
                "{place} mentions min-plus, which is passed over; --min-plus reads the system so"
            )),
            (None, Some(place), Some(true)) if options.min_plus => Some(format!(
                "{place} mentions max-plus, which is passed over for --min-plus"
            )),
            _ => None,
        };
        let is_settled = [self.is_undirected, options.transpose, false, false];
        let others = self
            .others
            .into_iter()
            .zip(OTHERS)
            .zip(is_settled)
            .filter(|(_, is_settled)| !is_settled);
        let others = others.filter_map(|((place, (_, advice)), _)| {
            Some(format!("{} is passed over: it speaks of {advice}", place?))
        });
        semiring.into_iter().chain(others).collect()
    }
}
