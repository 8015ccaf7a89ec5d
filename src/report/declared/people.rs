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
use crate::report::terminal::{BOLD, COLUMNS, FAINT, LINES, paragraph, wrapped};

/// The least number of columns before the text of a fact.
const MARGIN: usize = 13;
/// The characters to which a list is cut on a page.
const PAGE_WIDTH: usize = 200;
/// The rows of a table that nobody has named, and the most on a page.
const FEW_ROWS: usize = 12;
const PAGE_ROWS: usize = 200;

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
        let most = match view.verbose || is_named {
            true if view.is_page => PAGE_ROWS,
            true => usize::MAX,
            false => FEW_ROWS,
        };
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

/// Takes the facts out of `blocks`.
fn facts(blocks: &mut Vec<Block<'_>>) -> Vec<(String, String)> {
    let mut facts = Vec::new();
    blocks.retain_mut(|block| match block {
        Block::Fact(name, text) => {
            facts.push((name.replace('_', " "), std::mem::take(text)));
            false
        }
        _ => true,
    });
    facts
}

/// Writes the text, with colour codes.
pub(crate) fn write_text(
    out: &mut impl Write,
    report: &impl Declared,
    verbose: bool,
) -> io::Result<()> {
    let mut view = view(report, false, verbose);
    let mut blocks = said(report, &view);
    let shape = report.shape();
    let room = COLUMNS.saturating_sub(shape.width() + 2).max(20);
    let title = without_middle(&report.title(), room);
    let mut lines = vec![format!("{BOLD}{title}{BOLD:#}: {shape}")];
    let reading = report.origin().reading.iter();
    let reading = reading.flat_map(|reading| wrapped(&printable(reading), COLUMNS));
    lines.extend(reading.map(|line| format!("{FAINT}{line}{FAINT:#}")));
    lines.push(String::new());
    let facts = facts(&mut blocks);
    let margin = facts
        .iter()
        .map(|fact| fact.0.len() + 2)
        .fold(MARGIN, usize::max);
    for (mut name, text) in facts {
        for line in wrapped(&text, COLUMNS - margin) {
            let name = std::mem::take(&mut name);
            lines.push(format!("{BOLD}{name:margin$}{BOLD:#}{line}"));
        }
    }
    view.lines_left = LINES.saturating_sub(lines.len());
    blocks.extend(report.blocks(&view));

    for block in blocks.extract_if(.., |block| matches!(block, Block::Listing(_))) {
        if let Block::Listing(write) = block {
            write(out)?;
            writeln!(out)?;
        }
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    for block in blocks {
        match block {
            Block::Paragraph(text) | Block::Fact(_, text) => {
                writeln!(out)?;
                paragraph(out, Style::new(), &text)?;
            }
            Block::Table(sentence, table) => {
                writeln!(out)?;
                if !sentence.is_empty() {
                    paragraph(out, Style::new(), &sentence)?;
                }
                table.write(out, "  ")?;
            }
            Block::Figures(_) | Block::Listing(_) => {}
        }
    }
    Ok(())
}

/// The report's part of a page.
pub(crate) fn section(report: &impl Declared) -> Section {
    let view = view(report, true, false);
    let mut blocks = said(report, &view);
    let mut joined: Vec<(String, String)> = Vec::new();
    for (name, text) in facts(&mut blocks) {
        match joined.last_mut() {
            Some(last) if name.is_empty() => last.1 += &format!(" — {text}"),
            _ => joined.push((name, text)),
        }
    }
    let reading = report.origin().reading.as_deref().unwrap_or_default();
    let mut body = html::paragraph("shape", format!("{}. {reading}", report.shape()).trim_end());
    body += &html::facts(
        joined
            .iter()
            .map(|(name, text)| (name.as_str(), text.clone())),
    );
    for block in blocks.into_iter().chain(report.blocks(&view)) {
        body += &match block {
            Block::Paragraph(text) | Block::Fact(_, text) => html::paragraph("", &text),
            Block::Table(sentence, table) => html::paragraph("", &sentence) + &html::table(&table),
            Block::Figures(figures) => html::figures(&figures),
            Block::Listing(_) => continue,
        };
    }
    Section::new(&report.title(), body)
}
