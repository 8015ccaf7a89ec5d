//! The front in words, for the text and for the page.

use super::findings::SizeReport;
use crate::Number;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, View, fact};
use crate::report::escape::without_middle;
use crate::report::terminal::{COLUMNS, fitting};
use crate::report::timing::route::Route;
use crate::report::wording::{decimal, listed, within};
use crate::size::{Point, Target, Vary};
use crate::timing::exact_decimal;

type Said<'a> = Option<Vec<Block<'a>>>;

/// The most rows of a table in the text, and on a page.
const ROWS: usize = 12;
const PAGE_ROWS: usize = 200;
/// The most characters of the name of a place.
const NAME: usize = 50;

pub(super) fn cost(cost: &Number) -> String {
    let decimal = exact_decimal(cost).filter(|text| text.len() <= 20);
    decimal.unwrap_or_else(|| within(cost, 20))
}

/// `part` in per cent of `whole`.
fn percent(part: &Number, whole: &Number) -> String {
    match part.over(whole).approximate() * 100.0 {
        share if share < 0.005 => "<0.01%".into(),
        share if share < 1.0 => format!("{share:.2}%"),
        share => format!("{share:.1}%"),
    }
}

fn most_rows(view: &View) -> usize {
    match (view.verbose, view.is_page) {
        (true, _) => usize::MAX,
        (_, true) => PAGE_ROWS,
        _ => ROWS,
    }
}

impl SizeReport<'_> {
    pub(super) fn say_varied(&self, view: &View) -> Said<'_> {
        let count = self.front.places().len();
        let is_given = |&place: &usize| match (self.graph.dataflow(), self.graph.flow_shop()) {
            (Some(dataflow), _) => dataflow.channels()[place].size.is_some(),
            (_, shop) => shop.is_some_and(|shop| shop.buffer(place).is_some()),
        };
        let sum = |what: &str, noun: &str| match self.front.places().filter(is_given).count() {
            0 => format!("{what} {}; the cost is their sum", counted(count, noun)),
            given => format!(
                "{what} {} of {}; the cost is the sum of all",
                count - given,
                counted(count, noun)
            ),
        };
        let varied = match (self.front.vary(), self.graph.dataflow()) {
            (Vary::Pallets, _) => "the pallets; the cost is their number".into(),
            (Vary::Buffers, Some(_)) => sum("the sizes of", "channel"),
            (Vary::Buffers, None) => sum("the places behind", "machine"),
            (Vary::All, _) => format!(
                "the tokens of {}, at a cost of 1 for each",
                counted(count, "arc")
            ),
            _ => format!("the tokens of {} with a cost", counted(count, "arc")),
        };
        let present = self.present_rho().map(|rho| match rho.is_finite() {
            true => fact(
                "as it is",
                format!("a cycle time of {}", view.headline(&rho)),
            ),
            false => fact("as it is", "a deadlock"),
        });
        Some(
            [fact("varies", varied)]
                .into_iter()
                .chain(present)
                .collect(),
        )
    }

    pub(super) fn say_answer(&self, view: &View) -> Said<'_> {
        let (front, request) = (self.front, self.front.request());
        let cap = request.max_cost.as_ref();
        let cap = cap
            .map(|most| format!(" at a cost of at most {}", cost(most)))
            .unwrap_or_default();
        let mut said = Vec::from_iter(request.target.as_ref().map(|target| match target {
            Target::CycleTime(rho) => fact(
                "target",
                format!("a cycle time of at most {}{cap}", view.time(rho)),
            ),
            _ => fact("target", format!("the least cycle time{cap}")),
        }));
        match (front.points(), &request.target) {
            ([], _) => said.push(fact("answer", self.why_empty(view))),
            ([point], Some(_)) => {
                let proof = match point.cost.minus(&point.lower_bound) {
                    gap if gap.is_zero() => "proven to be the least for that cycle time".into(),
                    gap => format!(
                        "the least for that cycle time is {} or more, a gap of {} ({})",
                        cost(&point.lower_bound),
                        cost(&gap),
                        percent(&gap, &point.cost)
                    ),
                };
                said.push(fact("cycle time", view.headline(&point.rho)));
                said.extend([fact("cost", cost(&point.cost)), fact("", proof)]);
            }
            (points, _) => {
                let proof = if front.is_complete() {
                    "proven whole and optimal"
                } else {
                    "not complete"
                };
                said.push(fact(
                    "front",
                    format!("{}{cap}, {proof}", counted(points.len(), "point")),
                ));
            }
        }
        Some(said)
    }

    fn why_empty(&self, view: &View) -> String {
        let (least, goal) = (
            self.front.least_rho(),
            match self.front.request().target {
                Some(Target::CycleTime(_)) => "the target",
                _ => "a choice without a deadlock",
            },
        );
        match (self.front.least_cost(), self.front.bottleneck()) {
            (Some(least), _) if self.front.is_complete() => {
                format!("none: {goal} costs {} or more", cost(least))
            }
            (Some(least), _) => format!("none was found; {goal} costs {} or more", cost(least)),
            _ if !least.is_finite() => "none: every choice deadlocks".into(),
            (_, Some(found)) if least.is_zero() && !found.cycle.delay.is_zero() => {
                "none: every choice has a cycle time above 0".into()
            }
            _ => format!(
                "none: no choice has a cycle time below {}",
                view.headline(least)
            ),
        }
    }

    pub(super) fn say_front(&self, view: &View) -> Said<'_> {
        let (points, most) = (self.front.points(), most_rows(view));
        let mut said = Vec::from_iter(
            (view.is_page && !points.is_empty()).then(|| Block::Figures(vec![self.plot(view)])),
        );
        match points {
            [] => {}
            [point] => said.extend(self.say_choice(point, view)),
            _ => {
                // A long front is shown by points that are evenly spread, with its first and its last.
                let shown = points.len().min(most);
                let rows = (0..shown).map(|row| &points[row * (points.len() - 1) / (shown - 1)]);
                said.push(self.points_table(&Vec::from_iter(rows), view));
                said.extend((shown < points.len()).then(|| {
                    let rest = "--verbose or --csv gives all";
                    Block::Paragraph(format!(
                        "These are {shown} of the {} points; {rest}.",
                        points.len()
                    ))
                }));
            }
        }
        Some(said)
    }

    fn points_table(&self, points: &[&Point], view: &View) -> Block<'_> {
        let (is_complete, short) = (self.front.is_complete(), view.short());
        let numbers = self
            .with_earlier(points.iter().copied())
            .map(|(point, earlier)| {
                let bound = (!is_complete).then(|| cost(&point.lower_bound));
                let rho = match short.time(&point.rho) {
                    text if text.contains('/') && !text.contains(':') => {
                        format!("{text} ≈ {}", decimal(&point.rho, 4))
                    }
                    text => text,
                };
                let gain = earlier.map(|rho| percent(&rho.minus(&point.rho), &rho));
                Vec::from_iter(
                    [cost(&point.cost)]
                        .into_iter()
                        .chain(bound)
                        .chain([rho, gain.unwrap_or_default()]),
                )
            });
        let numbers = Vec::from_iter(numbers);
        let mut heading = vec!["cost", "at least", "cycle time", "gain"];
        heading.retain(|&name| name != "at least" || !is_complete);
        let width = |(column, name): (usize, &&str)| {
            numbers
                .iter()
                .map(|row| row[column].chars().count())
                .fold(name.len(), usize::max)
                + 2
        };
        let taken: usize = heading.iter().enumerate().map(width).sum();
        let room = if view.is_page {
            100
        } else if view.verbose {
            usize::MAX
        } else {
            COLUMNS.saturating_sub(taken + 2)
        };
        let whole = |point: &Point| {
            self.choice(&self.entries(point), usize::MAX)
                .chars()
                .count()
                <= room
        };
        // Sizes that do not fit are told by how they differ from the first row's.
        let is_relative = !self.adds_tokens() && !points.iter().all(|point| whole(point));
        let (last, sentence) = match (self.front.vary(), self.graph.dataflow()) {
            _ if self.adds_tokens() => ("tokens to add", "Each row adds to the graph as it is. "),
            _ if is_relative => (
                "sizes",
                "What a later row does not name is as in the first. ",
            ),
            (Vary::Buffers, None) => ("places behind", ""),
            (Vary::Buffers, _) => ("sizes", ""),
            _ => ("choice", ""),
        };
        let mut table = Table::new(heading.iter().copied().chain([last]), 0..heading.len());
        for (row, (point, numbers)) in points.iter().zip(numbers).enumerate() {
            let mut entries = self.entries(point);
            entries.retain(|&(place, amount)| {
                !is_relative || row == 0 || points[0].amount(place) != amount
            });
            table.push(
                (numbers
                    .into_iter()
                    .chain([self.choice(&entries, room)])
                    .map(Into::into))
                .collect(),
            );
        }
        Block::Table(
            format!("{sentence}The gain is the cycle time saved against the row above."),
            table,
        )
    }

    /// These amounts in about `width` characters.
    pub(super) fn choice(&self, entries: &[(usize, u64)], width: usize) -> String {
        let entry = |&(place, amount): &(usize, u64)| {
            self.entry(&without_middle(self.place_name(place), NAME), amount)
        };
        match entries {
            [] => "none".into(),
            _ => fitting(width, |most| listed(entries.iter().map(entry), most)),
        }
    }

    /// The one point, place by place.
    fn say_choice(&self, point: &Point, view: &View) -> Vec<Block<'_>> {
        let (entries, most) = (self.entries(point), most_rows(view));
        let mut said = Vec::new();
        if self.front.request().target.is_none() {
            said.extend([
                fact("cycle time", view.headline(&point.rho)),
                fact("cost", cost(&point.cost)),
            ]);
        }
        if let Some((_, Some(rho))) = self.with_earlier([point]).next() {
            let gain = rho.minus(&point.rho);
            said.push(fact(
                "gain",
                format!("{} ({})", view.headline(&gain), percent(&gain, &rho)),
            ));
        }
        let heading: &[&str] = match (self.front.vary(), self.graph.dataflow()) {
            _ if entries.is_empty() => {
                return said.into_iter().chain([fact("add", "nothing")]).collect();
            }
            (Vary::Pallets, _) => {
                return said
                    .into_iter()
                    .chain([fact("pallets", point.amount(0).to_string())])
                    .collect();
            }
            (Vary::Buffers, Some(_)) => &["channel", "size"],
            (Vary::Buffers, None) => &["behind", "places"],
            _ => &["arc", "has tokens", "add"],
        };
        let mut table = Table::new(heading.iter().copied(), 1..heading.len());
        for &(place, amount) in entries.iter().take(most) {
            let tokens = self
                .adds_tokens()
                .then(|| self.graph.arc(place).tokens.to_string());
            let cells = [without_middle(self.place_name(place), NAME)]
                .into_iter()
                .chain(tokens);
            table.push(cells.chain([amount.to_string()]).map(Into::into).collect());
        }
        said.push(Block::Table(String::new(), table));
        said.extend((entries.len() > most).then(|| {
            Block::Paragraph(format!(
                "These are the first {most} of {}; --verbose or --csv gives all.",
                entries.len()
            ))
        }));
        said
    }

    pub(super) fn say_bottleneck(&self, view: &View) -> Said<'_> {
        let found = self.front.bottleneck()?;
        let route = Route::new(&found.graph, &found.cycle);
        let (points, is_deadlock) = (self.front.points(), found.cycle.tokens.is_zero());
        if route.is_formal() {
            return Some(vec![Block::Paragraph(
                "No cycle holds the system back.".into(),
            )]);
        }
        let opening = match points.len() {
            0 if is_deadlock => "The deadlock is",
            0 => "The target is out of reach because of",
            1 => "This choice is limited by",
            _ => "The last point is limited by",
        };
        let width = view.width.saturating_mul(2);
        let through = route
            .resources(width)
            .map(|text| format!(", through {text}"));
        let sums = if is_deadlock {
            String::new()
        } else {
            format!(": {}", route.sums(view))
        };
        let remedy = match (found.can_be_helped, self.front.least_rho()) {
            (true, least) if least.is_zero() => "More would make it faster, without end.".into(),
            (true, least) => format!(
                "More would make it faster, down to a cycle time of {}.",
                view.headline(least)
            ),
            (false, least) if least.is_zero() && !found.cycle.delay.is_zero() => {
                "No choice takes its delay away.".into()
            }
            _ if self.adds_tokens() => {
                "It cannot be helped, as none of its arcs can get more tokens.".into()
            }
            _ => "It cannot be helped by what varies here.".to_owned(),
        };
        let (stops, through) = (route.stops(width), through.unwrap_or_default());
        Some(vec![Block::Paragraph(format!(
            "{opening} {stops}{through}{sums}. {remedy}"
        ))])
    }

    pub(super) fn say_unproven(&self) -> Option<Block<'_>> {
        let what = match self.front.points() {
            [] => "there may be a choice",
            [point] if point.cost == point.lower_bound => "there may be a faster choice",
            [_] => "the cycle time is exact, but there may be a cheaper or a faster choice",
            _ => {
                "each cycle time is exact, but points may be missing, and may cost as little as the second column says"
            }
        };
        let text = format!("The search ended early, so {what}. A larger --budget lets it go on.");
        (!self.front.is_complete()).then_some(Block::Paragraph(text))
    }
}
