//! The default report, which fits one screen: the answer, the main components, and what fails.

use super::findings::Report;
use super::part::is_open;
use super::tally::fails;
use super::{remarks, tables};
use crate::plural::counted;
use crate::report::declared::{Block, View};
use crate::report::terminal::COLUMNS;
use crate::report::wording::INTERVALS;
use crate::{Claim, Quantity};

/// The longest number in a table, and the most components.
const LONGEST: usize = 11;
const LISTED: usize = 8;

impl Report<'_> {
    pub(super) fn brief_blocks(&self, view: &View) -> Vec<Block<'_>> {
        let (selection, tallies) = (self.selection, self.tallies());
        let is_asked = |claim: &Claim| selection.is_asked(claim);
        let mut sentences = match self.analysis.is_irreducible() {
            true => Vec::new(),
            false => remarks::counts(selection, &tallies, "component", is_asked),
        };
        sentences.extend(self.remarks());
        sentences.push(self.count_of_failures());
        let mut blocks = vec![Block::Verdict(sentences.join("\n"))];
        blocks.extend(self.on_expect());

        let taken: usize = blocks.iter().map(Block::lines).sum();
        match self.only_part() {
            Some(part) if selection.asked_claims().next().is_some() => {
                let mut table = tables::claims(&part, is_asked, LONGEST);
                table.fit(0, COLUMNS - 2);
                blocks.insert(0, Block::Table(String::new(), table));
            }
            None if !self.is_acyclic() => {
                // The table gets the lines that are left, less three above its rows.
                let room = view.lines_left.saturating_sub(taken + 3).clamp(1, LISTED);
                let (sentence, mut table) = tables::components(self, room, LONGEST);
                table.drop_columns_past(COLUMNS - 2);
                blocks.insert(0, Block::Table(sentence, table));
            }
            _ => {}
        }
        blocks
    }

    /// How many claims fail, on what they were judged, and what was left out.
    fn count_of_failures(&self) -> String {
        let whole = self.on_whole_verdicts();
        if self.is_acyclic() {
            return format!("Claims are judged on each component, and there is none.{whole}");
        }
        let tallies = self.tallies();
        let failing = tallies
            .iter()
            .filter(|tally| tally.worst().is_some_and(fails));
        let (claims, components) = self.left_out(&tallies);
        let skipped = [(claims, "claim"), (components, "small component")];
        let skipped = skipped.iter().filter(|(count, _)| *count > 0);
        let skipped = Vec::from_iter(skipped.map(|(count, noun)| counted(count, noun)));
        let verdict = match (failing.count(), skipped.is_empty()) {
            (0, true) => format!("None of {} claims fails", tallies.len()),
            (0, false) => "No claim was found to fail".to_owned(),
            (1, _) => format!("1 of {} claims fails", tallies.len()),
            (count, _) => format!("{count} of {} claims fail", tallies.len()),
        };
        let mut text = match self.analysis.is_irreducible() {
            true => format!("{verdict}."),
            false => format!(
                "Claims are judged on each component: {}.{whole}",
                verdict.to_lowercase()
            ),
        };
        text += &match skipped.is_empty() {
            true => " --verbose gives each, and every quantity.".to_owned(),
            false => format!(
                " Left out to save time: verdicts on {}. --verbose or --only gives them.",
                skipped.join(" and on ")
            ),
        };
        let shown = self.notable_parts(LISTED);
        let mut transients = shown.iter().map(|part| part.value(Quantity::Transient));
        if self.is_inexact() || transients.any(is_open) {
            text.extend([" ", INTERVALS]);
        }
        text
    }
}
