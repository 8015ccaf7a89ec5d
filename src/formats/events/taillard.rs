//! Taillard's flow shops (1993). A file holds one or more of these, with a row for each machine:
//!
//! ```text
//! number of jobs, number of machines, initial seed, upper bound and lower bound :
//!            3           2   873654221          12          11
//! processing times :
//!  5 3 1
//!  2 4 4
//! ```

use crate::Number;
use crate::formats::arcs::count;
use crate::formats::decode::{is_blank, lines};
use crate::formats::error::{ReadError, Result};
use crate::formats::number::parse_count;
use crate::plural::counted;

fn starts_with(line: &str, words: &str) -> bool {
    let start = line.trim_start_matches(is_blank).get(..words.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(words))
}

pub(super) fn is_taillard(text: &str) -> bool {
    starts_with(text, "number of jobs, number of machines")
}

/// The processing times of each shop, with a row for each job.
pub(super) fn read(text: &str) -> Vec<Result<Vec<Vec<Number>>>> {
    let numbered = (1..).zip(lines(text).map(|(_, line)| line));
    let filled: Vec<_> = numbered
        .filter(|(_, line)| words(line).next().is_some())
        .collect();
    filled
        .chunk_by(|_, next| !is_taillard(next.1))
        .map(shop)
        .collect()
}

/// The same shop in the two bare forms in which it goes round. After a line `jobs machines` comes a row
/// for each machine; or, as in the OR-Library, for each job a row of pairs `machine time`. `None` if
/// the text is neither, or is as well a table whose first row has two times.
pub(super) fn without_heading(text: &str) -> Option<Result<Vec<Vec<Number>>>> {
    let numbers = |(_, line)| words(line).map(parse_count).collect::<Option<Vec<_>>>();
    let mut rows = lines(text).map(numbers).collect::<Option<Vec<_>>>()?;
    rows.retain(|row| !row.is_empty());
    let (&[jobs, machines], rows) = rows.split_first().map(|(sizes, rows)| (&sizes[..], rows))?
    else {
        return None;
    };
    let has_shape = |height: usize, width: usize| {
        rows.len() == height && width > 2 && rows.iter().all(|row| row.len() == width)
    };
    let is_paired = |row: &Vec<usize>| row.iter().step_by(2).copied().eq(0..machines);
    if has_shape(jobs, machines.checked_mul(2)?) && rows.iter().all(is_paired) {
        let times = |row: &Vec<usize>| {
            row[1..]
                .iter()
                .step_by(2)
                .map(|&time| time.into())
                .collect()
        };
        Some(Ok(rows.iter().map(times).collect()))
    } else if has_shape(machines, jobs) && jobs != machines {
        let times = |job: usize| rows.iter().map(|row| row[job].into()).collect();
        Some(Ok((0..jobs).map(times).collect()))
    } else {
        let cause = "this line seems to count the jobs and the machines, which leaves open whether a \
            row is a job; delete it, and add --transpose if a row is a machine";
        has_shape(jobs, machines).then(|| Err(ReadError::on_line(1, cause)))
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

fn shop(lines: &[(usize, &str)]) -> Result<Vec<Vec<Number>>> {
    let last = lines[lines.len() - 1].0;
    let [_, (line, sizes), (title_line, title), rows @ ..] = lines else {
        return Err(ReadError::on_line(
            last,
            "the file is cut off before the processing times",
        ));
    };
    let sizes: Vec<_> = words(sizes).take(2).map(parse_count).collect();
    let [Some(jobs @ 1..), Some(machines @ 1..)] = sizes[..] else {
        return Err(ReadError::on_line(
            *line,
            "expected the numbers of jobs and of machines, 1 or more",
        ));
    };
    // Taillard's job shops and open shops have much the same heading, and then a row for each job.
    let is_routed = rows.iter().any(|(_, row)| starts_with(row, "machines"));
    if is_routed || !starts_with(title, "processing times") {
        let cause = "expected `processing times :` and a row for each machine; mpx reads flow shops, \
            not job shops or open shops";
        return Err(ReadError::on_line(*title_line, cause));
    }
    if rows.len() != machines {
        let (machines, rows) = (counted(machines, "machine"), counted(rows.len(), "row"));
        let cause =
            format!("line {line} promises {machines}, but the processing times have {rows}");
        return Err(ReadError::on_line(last, cause));
    }
    let mut times = Vec::new();
    for &(number, row) in rows {
        let found = words(row).count();
        if found != jobs {
            let (jobs, found) = (counted(jobs, "job"), counted(found, "time"));
            let cause = format!("line {line} promises {jobs}, but this machine has {found}");
            return Err(ReadError::on_line(number, cause));
        }
        times.resize(jobs, Vec::new());
        for (job, word) in times.iter_mut().zip(words(row)) {
            let time = count(word, "a processing time is");
            job.push(
                time.map_err(|cause| ReadError::on_line(number, cause))?
                    .into(),
            );
        }
    }
    Ok(times)
}
