//! All that was selected, as text or on a page.
//!
//! Unless the report is verbose, each list is cut and says so, so that it does not grow with the instance.

use super::findings::Report;
use super::part::Part;
use super::selection::Scope;
use super::{remarks, tables};
use crate::report::declared::{Block, View};
use crate::report::html::bounds;
use crate::report::wording::{INTERVALS, LONGEST, node_phrase};

/// Unless verbose: how many components are listed, and how many are described one by one.
const LISTED: usize = 12;
const DESCRIBED: usize = 3;

impl Report<'_> {
    pub(super) fn full_blocks(&self, view: &View) -> Vec<Block<'_>> {
        let results = match self.only_part() {
            Some(part) => claims_and_quantities(&part, view),
            None => self.on_components(view),
        };
        let mut verdicts = Vec::from_iter(self.remarks().into_iter().map(Block::Verdict));
        if !self.analysis.is_irreducible() && !self.selection.claims.is_empty() {
            let whole = self.on_whole_verdicts();
            let text = format!("Claims are judged on each component.{whole}");
            verdicts.push(Block::Verdict(text));
        }
        if self.is_inexact() || self.parts().any(|part| part.is_inexact()) {
            verdicts.push(Block::Caveat(INTERVALS.to_owned()));
        }
        verdicts.extend(self.on_expect());
        // A page is read from its top, while a terminal is left showing the end.
        let order = match view.is_page {
            true => vec![vec![Block::Figures(self.figures())], verdicts, results],
            false => vec![results, verdicts],
        };
        order.into_iter().flatten().collect()
    }

    /// The table of the components, and then the most notable of them in full.
    fn on_components(&self, view: &View) -> Vec<Block<'_>> {
        if self.is_acyclic() {
            return Vec::new();
        }
        let most = |short: usize| if view.verbose { usize::MAX } else { short };
        let (sentence, table) = tables::components(self, most(LISTED), most(LONGEST));
        let mut blocks = vec![Block::Table(sentence, table)];
        let (selection, count) = (self.selection, self.parts().len());
        if !selection.has_details() && !view.is_page {
            return blocks;
        }
        if count > most(DESCRIBED) {
            let mut sentences = remarks::counts(selection, &self.tallies(), "component", |_| true);
            sentences.push(format!(
                "Of {count} components, {DESCRIBED} are shown in detail: the largest, the one that \
                 sets the rate, and those on which a claim fails come first."
            ));
            blocks.push(Block::Paragraph(sentences.join("\n")));
        }
        for part in tables::listed_parts(self, most(DESCRIBED)) {
            let nodes = node_phrase(self.instance, part.nodes(), most(8));
            let title = format!("Component {}: {nodes}", part.number);
            blocks.push(Block::Section(title, self.details(&part, view)));
            blocks.extend(claims_and_quantities(&part, view));
        }
        blocks
    }
}

fn claims_and_quantities<'r>(part: &Part<'_>, view: &View) -> Vec<Block<'r>> {
    let selection = part.selection;
    let conclusion = tables::conclusion(part).map(Block::Verdict);
    let untitled = |table| Block::Table(String::new(), table);
    let mut blocks = Vec::new();
    if view.is_page {
        blocks.extend(conclusion);
        if selection.asked_claims().next().is_some() {
            let asked = tables::claims(part, |claim| selection.is_asked(claim), LONGEST);
            blocks.push(untitled(asked));
        }
        blocks.push(Block::Figures(bounds::figures(part)));
        if part.has_builtins() {
            let all = tables::claims(part, |_| true, usize::MAX);
            blocks.push(Block::Folded("All claims", all));
        }
        blocks.push(Block::Folded("Quantities", tables::quantities(part)));
        return blocks;
    }
    if selection.scope != Scope::Named {
        blocks.push(untitled(tables::quantities(part)));
    }
    if let Some(conclusion) = conclusion {
        let longest = if view.verbose { usize::MAX } else { LONGEST };
        blocks.extend([
            untitled(tables::claims(part, |_| true, longest)),
            conclusion,
        ]);
    }
    blocks
}
