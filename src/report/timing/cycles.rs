//! The cycles that come closest to the bottleneck.

use super::findings::TimingReport;
use super::route::{CELL, Route};
use crate::report::Table;
use crate::report::declared::{Block, Datum, Field, Rows, View, count, list, object, text, time};
use crate::report::terminal::{COLUMNS, wrapped};
use crate::report::wording::within;
use crate::timing::NextCycle;

/// The cycles of the field, of a page, and of the text with `--verbose`.
pub(crate) const NEXT_CYCLES: usize = 12;
/// The most cycles in the plain text. It has one even if the screen is full.
const FEW_CYCLES: usize = 5;

pub(super) fn field<'a>() -> Field<TimingReport<'a>> {
    Field::<TimingReport<'a>>::new("next_cycles", |r| {
        let cycles = r.schedule()?.next_cycles(NEXT_CYCLES)?;
        Some(list(cycles, |next| {
            let mut parts = Route::new(r.graph, &next.cycle).parts();
            parts.extend([("arc", Datum::Index(next.arc)), ("slack", time(next.slack))]);
            object(parts)
        }))
    })
    .if_named()
    .table(|r| r.cycle_rows())
    .untabulated()
    .says(|r, view| Some(vec![r.cycle_table(view, usize::MAX)?]))
}

impl TimingReport<'_> {
    /// A next cycle in words, where its stops and its resources may each take `width`.
    fn next_route(&self, next: &NextCycle, width: usize) -> String {
        let route = Route::new(self.graph, &next.cycle).showing(next.arc);
        match route.resources(width) {
            Some(resources) => format!("{}, through {resources}", route.stops(width)),
            None => route.stops(width.saturating_add(width / 2)),
        }
    }

    fn cycle_rows(&self) -> Rows<'_> {
        let cycles = self
            .schedule()
            .and_then(|schedule| schedule.next_cycles(NEXT_CYCLES));
        let row = |next: NextCycle| {
            let route = text(self.next_route(&next, CELL));
            vec![
                route,
                time(next.cycle.delay),
                count(next.cycle.tokens),
                time(next.slack),
            ]
        };
        Rows::new(
            &["cycle"],
            &["delay", "tokens", "slack"],
            cycles.into_iter().flatten().map(row),
        )
    }

    /// What a report without `--only` says of them, below `above` paragraphs.
    pub(super) fn say_next_cycles(&self, view: &View, above: usize) -> Option<Block<'_>> {
        let lines = match view.is_page || view.verbose {
            _ if !self.selection.only.is_default() => return None,
            true => usize::MAX,
            false if self.has_other_table() => return None,
            // They get what is left of the screen after a gap, a sentence, a heading and the prompt.
            false => view.lines_left.saturating_sub(2 * above + 4),
        };
        self.cycle_table(view, lines)
    }

    /// As many as fit in so many `lines`.
    fn cycle_table(&self, view: &View, lines: usize) -> Option<Block<'_>> {
        let paragraph = |text: &str| Some(Block::Paragraph(text.to_owned()));
        let most = if lines == usize::MAX {
            NEXT_CYCLES
        } else {
            lines.clamp(1, FEW_CYCLES)
        };
        let Some(cycles) = self.schedule()?.next_cycles(most) else {
            return paragraph(
                "The next cycles and their slack were not found within the --budget.",
            );
        };
        if cycles.is_empty() {
            return paragraph(match self.graph.dataflow() {
                None => "No other arc lies on a cycle, so no other delay affects the cycle time.",
                Some(_) => "No cycle passes through a channel outside the bottleneck.",
            });
        }
        let short = if self.selection.only.is_default() {
            view.short()
        } else {
            *view
        };
        let numbers = |NextCycle { cycle, slack, .. }: &NextCycle| {
            [
                short.time(slack),
                short.time(&cycle.delay),
                within(&cycle.tokens, short.digits),
            ]
        };
        let heading = [
            "slack".into(),
            "delay".into(),
            format!("{}s", Route::token(self.graph)),
        ];
        let all = || cycles.iter().map(numbers).chain([heading.clone()]);
        let column = |place: usize| all().map(|row| row[place].chars().count() + 2).max();
        let room = (COLUMNS - 2)
            .saturating_sub((0..3).filter_map(column).sum())
            .max(30);
        let (width, room) = match view.is_page {
            true => (view.width, usize::MAX),
            false if view.verbose => (usize::MAX, room),
            false => (room, room),
        };
        let (mut table, mut used) = (
            Table::new(all().last()?.into_iter().chain(["cycle".into()]), 0..3),
            0,
        );
        for next in &cycles {
            let route = wrapped(&self.next_route(next, width), room);
            if used > 0 && used + route.len() > lines {
                break;
            }
            used += route.len();
            let mut numbers = numbers(next);
            for line in route {
                let cells = std::mem::take(&mut numbers).into_iter().chain([line]);
                table.push(cells.map(Into::into).collect());
            }
        }
        let sentence =
            "The next cycles, and how much delay each can gain before the cycle time grows:";
        Some(Block::Table(sentence.to_owned(), table))
    }
}
