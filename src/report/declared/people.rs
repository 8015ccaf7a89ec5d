//! A report for people: as text that fits one screen unless more is asked for, and on a page.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::blocks::{Block, View};
use super::field::Field;
use super::report::Declared;
use super::tables::assembled;
use crate::report::escape::{printable, without_middle};
use crate::report::html::{self, Section};
use crate::report::terminal::{
    ALARM, BOLD, COLUMNS, FAINT, LINES, MARGIN, fact_lines, paragraph, wrapped, write_facts,
};

/// The characters to which a list is cut on a page.
const PAGE_WIDTH: usize = 200;

fn view(report: &impl Declared, is_page: bool, verbose: bool) -> View {
    let width = match (verbose, is_page) {
        (true, _) => usize::MAX,
        (false, true) => PAGE_WIDTH,
        (false, false) => COLUMNS - MARGIN,
    };
    // A number that was asked for by name has all its digits.
    let is_named = !report.selected().is_default();
    View {
        is_page,
        verbose,
        width,
        digits: if is_named { usize::MAX } else { width / 3 },
        lines_left: usize::MAX,
        notation: report.notation(),
    }
}

/// What the fields say, and the tables that they ask for.
fn said<'r, R: Declared>(report: &'r R, view: &View) -> Vec<Block<'r>> {
    let (only, label) = (report.selected(), |node| report.label(node));
    let fields = Vec::from_iter(report.present());
    let is_tabulated =
        |field: &&Field<R>| field.is_tabulated && (view.verbose || field.leads(report, only));
    let mut blocks = Vec::new();
    for field in &fields {
        match (field.says, field.get) {
            (Some(says), _) => blocks.extend(says(report, view).into_iter().flatten()),
            (None, Some(get)) if field.per.is_none() && field.table.is_none() => {
                blocks.extend(
                    get(report).map(|datum| Block::Fact(field.name, view.cell(datum, &label))),
                );
            }
            _ => {}
        }
        // The fields for one kind of row share a table, which comes with the first of them.
        let is_alike = |other: &&Field<R>| other.per.is_some() && other.per == field.per;
        let alike = Vec::from_iter(fields.iter().filter(is_tabulated).filter(is_alike));
        let rows = match (field.table, field.per) {
            (Some(table), _) if is_tabulated(&field) => table(report),
            (None, Some(kind)) if alike.first().is_some_and(|first| first.name == field.name) => {
                assembled(report, kind, &alike)
            }
            _ => continue,
        };
        let is_named = alike
            .iter()
            .chain([&field])
            .any(|field| only.names(field.name));
        let most = view.most_rows(is_named);
        if !report.is_failure() || field.table.is_some() || has_values(report, &alike) {
            blocks.extend(view.table("", rows, most, &label));
        }
    }
    blocks
}

fn has_values<R>(report: &R, fields: &[&Field<R>]) -> bool {
    let mut columns = fields.iter().flat_map(|field| &field.columns);
    columns.any(|column| (column.get)(report).is_some())
}

/// Takes the facts out of `blocks`. One that goes by the name of its field has that name in words.
fn facts<R: Declared>(blocks: &mut Vec<Block<'_>>) -> Vec<(String, String)> {
    let (fields, mut facts) = (R::nameable(), Vec::new());
    blocks.retain_mut(|block| match block {
        Block::Fact(name, text) => {
            let gap = if fields.contains(name) { " " } else { "_" };
            facts.push((name.replace('_', gap), std::mem::take(text)));
            false
        }
        _ => true,
    });
    facts
}

/// How the input was read, and what else one must know before the numbers.
fn preamble(report: &impl Declared) -> String {
    let sentences = [report.origin().reading.as_deref(), report.caveat()];
    Vec::from_iter(sentences.into_iter().flatten().map(printable)).join(" ")
}

/// Writes the text, with colour codes.
pub(crate) fn write_text<R: Declared>(
    out: &mut impl Write,
    report: &R,
    verbose: bool,
) -> io::Result<()> {
    let mut view = view(report, false, verbose);
    let mut blocks = said(report, &view);
    let most = if verbose { usize::MAX } else { COLUMNS - 1 };
    let (title, shape) = (without_middle(&report.title(), most), report.shape());
    let mut lines = match title.width() + 2 + shape.width() <= COLUMNS {
        true => vec![format!("{BOLD}{title}{BOLD:#}: {shape}")],
        false => vec![format!("{BOLD}{title}{BOLD:#}:"), shape],
    };
    let preamble = wrapped(&preamble(report), COLUMNS).into_iter();
    let preamble = preamble.filter(|line| !line.is_empty());
    lines.extend(preamble.map(|line| format!("{FAINT}{line}{FAINT:#}")));
    lines.push(String::new());
    lines.extend(fact_lines(&facts::<R>(&mut blocks)));
    view.lines_left = LINES.saturating_sub(lines.len());
    blocks.extend(report.blocks(&view));

    for block in blocks.extract_if(.., |block| matches!(block, Block::Listing(_))) {
        if let Block::Listing(write) = block {
            write(out)?;
            writeln!(out)?;
        }
    }
    if !report.must_fit_the_screen(&view) {
        return write_blocks(out, &lines, blocks);
    }
    // The empty lines are the first to go.
    let mut text = Vec::new();
    write_blocks(&mut text, &lines, blocks)?;
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    let is_crowded = lines.clone().count() > LINES;
    let mut kept = lines.filter(|line| !is_crowded || *line != b"\n");
    kept.try_for_each(|line| out.write_all(line))
}

fn write_blocks(out: &mut impl Write, above: &[String], blocks: Vec<Block<'_>>) -> io::Result<()> {
    above.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    for block in blocks {
        let (style, text, table) = match block {
            Block::Paragraph(text) | Block::Verdict(text) | Block::Fact(_, text) => {
                (Style::new(), text, None)
            }
            Block::Caveat(text) => (FAINT, text, None),
            Block::Alarm(text) => (ALARM, text, None),
            Block::Table(sentence, table) => (Style::new(), sentence, Some(table)),
            Block::Section(title, facts) => {
                writeln!(out, "\n{BOLD}{title}{BOLD:#}")?;
                write_facts(out, &facts)?;
                continue;
            }
            Block::Figures(_) | Block::Folded(..) | Block::Listing(_) => continue,
        };
        writeln!(out)?;
        if !text.is_empty() {
            paragraph(out, style, &text)?;
        }
        table.map_or(Ok(()), |table| table.write(out, "  "))?;
    }
    Ok(())
}

/// The report's part of a page.
pub(crate) fn section<R: Declared>(report: &R) -> Section {
    let view = view(report, true, false);
    let mut blocks = said(report, &view);
    let reading = preamble(report);
    let mut body = html::paragraph("shape", format!("{}. {reading}", report.shape()).trim_end());
    body += &html::facts(facts::<R>(&mut blocks));
    for block in blocks.into_iter().chain(report.blocks(&view)) {
        body += &match block {
            Block::Paragraph(text) | Block::Fact(_, text) => html::paragraph("", &text),
            Block::Verdict(text) => html::paragraph("verdict", &text),
            Block::Caveat(text) => html::paragraph("caveat", &text),
            Block::Alarm(text) => html::paragraph("verdict violated", &text),
            Block::Section(title, facts) => html::heading(&title) + &html::facts(facts),
            Block::Folded(summary, table) => html::folded(summary, &html::table(&table)),
            Block::Table(sentence, table) => html::paragraph("", &sentence) + &html::table(&table),
            Block::Figures(figures) => html::figures(&figures),
            Block::Listing(_) => continue,
        };
    }
    Section::new(&report.title(), body)
}
