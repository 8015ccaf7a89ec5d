//! Which columns of a list of edges hold the ends, the weights and the tokens.
//!
//! `--columns` decides first, then the headings, and last the order from, to, delay, tokens. A table
//! whose headings contradict that order, or leave a tie, is refused with the flag that settles it.

use std::collections::HashSet;

use super::edge_header::{EdgeHeader, Evidence};
use super::grid::{Grid, Row};
use super::marks::is_time;
use crate::formats::Time;
use crate::formats::columns::Header;
use crate::formats::columns::heading::Heading;
use crate::formats::columns::roles::{
    CARRIERS, COST, DELAY, FROM, LIMIT, MINIMUM, NAME, Role, TO, TOKENS, TYPE,
};
use crate::formats::draft::Context;
use crate::formats::error::{ReadError, Result};

/// The roles that only travel with the arcs of an event graph.
const CARRIED: [Role; 5] = [TYPE, NAME, COST, LIMIT, MINIMUM];
/// Headings that say that a column holds a quantity, but not that it is a time.
const QUANTITIES: &str = "w weights gewicht poids peso value cost length";
/// Words of headings such as `run time`, and of those such as `departure time`, which is no delay.
const TIMES: &str = "time delay duration latency minimum fahrzeit dauer";
const MOMENTS: &str = "departure arrival start end";
/// Beside a delay, Dasdan's word for tokens. Alone, it is the time of a transit.
pub(super) const TRANSIT: &str = "transit transittime";
/// Where DOT has its weights if it does not name them.
const LABELS: &str = "label xlabel len";
/// Headings of columns that only number or sort the edges. The first is empty.
const NO_WEIGHTS: &str = " index idx key no nr number unnamed0 row arc link line type directed";

/// How likely a column is to hold the weights, after those with a heading of [`DELAY`]. The first wins.
#[derive(Clone, Copy)]
enum Likely {
    Time = 10,
    Quantity,
    Label,
    /// In DOT, `length` and `value` yield to the label that the drawing shows.
    OtherQuantity,
    /// It comes right after the ends.
    Next,
    Numbers,
}

/// A header while its roles are given.
struct Roles<'a> {
    grid: &'a Grid,
    header: Header,
    is_timed: bool,
    /// The column after the ends, where their headings are not the usual ones and so the order counts.
    next: Option<usize>,
}

impl EdgeHeader {
    /// The header with a role for each column that has one.
    pub(super) fn with_roles(self, grid: &Grid, context: &Context<'_>) -> Result<Header> {
        let row = self
            .header
            .start
            .checked_sub(1)
            .filter(|_| self.is_written());
        self.assign(grid, context).map_err(|error| match row {
            Some(row) => grid.row(row).error(error.cause()),
            None => error,
        })
    }

    pub(super) fn is_written(&self) -> bool {
        self.header
            .headings
            .iter()
            .any(|heading| !heading.text.is_empty())
    }

    fn assign(self, grid: &Grid, context: &Context<'_>) -> Result<Header> {
        let (columns, is_written) = (&context.options.columns, self.is_written());
        let are_told = columns.of(FROM).is_some() && columns.of(TO).is_some();
        let is_ordered = self.evidence == Evidence::Order;
        let mut roles = Roles {
            grid,
            header: self.header,
            is_timed: context.timed,
            next: None,
        };
        roles.header.obey(
            columns,
            &[&[FROM, TO, DELAY, TOKENS][..], &CARRIED].concat(),
        )?;
        let last = roles.give_ends([self.from, self.to], is_ordered)?;
        if context.unweighted {
            return Ok(roles.header);
        }
        let is_usual = are_told || matches!(self.evidence, Evidence::Clear | Evidence::Possible);
        let are_first = last <= grid.margin(roles.header.start) + 1;
        let follows_order =
            !is_written || (!is_usual && (is_ordered || (are_first && context.timed)));
        roles.next = follows_order.then_some(last + 1);
        if context.timed {
            roles.give_named_tokens()?;
        }
        let delay = roles.give_delay()?;
        if context.timed {
            roles.give_other_tokens(delay)?;
            for role in CARRIED {
                // A tie leaves these without a role, and a second duration is no minimum.
                _ = roles.header.choose(role, |_, heading| {
                    heading.rank(role).filter(|&rank| rank < 2)
                });
            }
        }
        let header = roles.header;
        let is_read =
            |column| Some(column) == header.column(DELAY) || Some(column) == header.column(TOKENS);
        if is_ordered && columns.is_empty() && !is_read(last + 1) {
            let (all, rows) = (header.listed(0..header.headings.len()), header.rows(grid));
            let tails: HashSet<_> = rows.clone().map(|row| row.cell(self.from)).collect();
            let advice = match rows.clone().any(|row| tails.contains(row.cell(self.to))) {
                true => header.advice(&[(FROM, self.from), (TO, self.to)]),
                false => "--columns from=COLUMN,to=COLUMN".into(),
            };
            return Err(ReadError::new(format!(
                "the headings {all} do not say which columns are the ends; name the columns, as with {advice}"
            )));
        }
        Ok(header)
    }
}

impl Roles<'_> {
    /// Gives the roles `from` and `to`, and returns the later of their columns.
    fn give_ends(&mut self, mut ends: [usize; 2], is_ordered: bool) -> Result<usize> {
        let header = &mut self.header;
        if ends[1] >= header.headings.len() {
            return Err(header.missing(TO));
        }
        let [first, second] = ends.map(|end| &header.headings[end]);
        let leaves =
            |one: &Heading, other: &Heading| one.rank(FROM).is_some() || other.rank(TO).is_some();
        match (leaves(first, second), leaves(second, first)) {
            _ if !is_ordered => {}
            (false, true) => ends.reverse(),
            (true, true) if !header.is_settled(FROM) => {
                return Err(header.missing(if second.rank(FROM).is_some() {
                    TO
                } else {
                    FROM
                }));
            }
            _ => {}
        }
        let mut last = 0;
        for role in [FROM, TO] {
            header.choose(role, |column, _| ends.iter().position(|&end| end == column))?;
            last = last.max(header.column(role).ok_or_else(|| header.missing(role))?);
            ends.reverse();
        }
        Ok(last)
    }

    fn choose(
        &mut self,
        role: Role,
        rank: impl Fn(&Self, usize, &Heading) -> Option<usize>,
    ) -> Result<()> {
        let mut header = self.header.clone();
        header.choose(role, |column, heading| rank(self, column, heading))?;
        self.header = header;
        Ok(())
    }

    fn give_named_tokens(&mut self) -> Result<()> {
        self.choose(TOKENS, |roles, column, heading| {
            let is_delay =
                |(other, heading)| other != column && roles.delay_rank(other, heading).is_some();
            let has_delays = || roles.header.is_settled(DELAY) || roles.header.free().any(is_delay);
            let is_transit = || heading.is_one_of(TRANSIT) && has_delays();
            let rank = heading
                .rank(TOKENS)
                .or_else(|| is_transit().then_some(usize::MAX));
            rank.filter(|_| !roles.has_unit(column))
        })
    }

    fn give_delay(&mut self) -> Result<usize> {
        self.check_ratio()?;
        self.check_weight()?;
        self.choose(DELAY, Self::delay_rank)?;
        self.header.column(DELAY).ok_or_else(|| {
            let all = self.header.listed(0..self.header.headings.len());
            ReadError::new(match self.is_timed {
                true => format!("the arcs have no delays: no column holds them among {all}. Add a column `delay`, or name one with --columns delay=COLUMN"),
                false => format!("the edges have no weights: no column holds them among {all}. Add a column `weight`, or name one with --columns weight=COLUMN. A graph without weights is for `mpx reversal`"),
            })
        })
    }

    /// Takes the tokens by their place, and refuses a column that may hold them but would be left out.
    fn give_other_tokens(&mut self, delay: usize) -> Result<()> {
        self.choose(TOKENS, |roles, column, heading| {
            (Some(delay) == roles.next && column == delay + 1 && roles.may_count(column, heading))
                .then_some(0)
        })?;
        let header = &self.header;
        let may_be_tokens = |&(column, heading): &(usize, &Heading)| {
            let is_named = TOKENS.headings.iter().any(|words| heading.mentions(words));
            heading.is_one_of(TRANSIT)
                || ((is_named || Some(column) == self.next) && self.may_count(column, heading))
        };
        match header.free().find(may_be_tokens) {
            Some((column, heading)) if !header.is_settled(TOKENS) => Err(ReadError::new(format!(
                "the column {} may hold the tokens; take it with {}, or give each arc one token with {},tokens=",
                heading.shown(column),
                header.advice(&[(DELAY, delay), (TOKENS, column)]),
                header.advice(&[(DELAY, delay)]),
            ))),
            _ => Ok(()),
        }
    }

    /// Refuses `cost` beside `time`, which are the two halves of a ratio as often as a price and a delay.
    fn check_ratio(&self) -> Result<()> {
        let header = &self.header;
        let named = |names| {
            header
                .free()
                .find(|(_, heading)| heading.is_one_of(names))
                .unzip()
                .0
        };
        let is_open = !header.is_settled(DELAY) && !header.is_settled(TOKENS);
        let (Some(cost), Some(time), None, true) = (
            named("cost"),
            named("time"),
            named("weight delay duration"),
            is_open,
        ) else {
            return Ok(());
        };
        let (listed, by_time) = (
            header.listed([cost, time].into_iter()),
            header.advice(&[(DELAY, time)]),
        );
        Err(ReadError::new(match self.is_timed {
            true => format!(
                "several columns could hold the delays: {listed}. Use {} for the ratio of cost to time, or {by_time} for one token on each arc",
                header.advice(&[(DELAY, cost), (TOKENS, time)])
            ),
            false => format!(
                "several columns could hold the weights: {listed}. Choose one, as with {by_time}"
            ),
        }))
    }

    /// Refuses arcs that have a `weight`, which may count passengers, and also a `delay` or a column of `minutes`.
    fn check_weight(&self) -> Result<()> {
        let header = &self.header;
        let weight = header.free().find(|(_, heading)| heading.name == "weight");
        let Some((weight, _)) = weight.filter(|(_, heading)| {
            self.is_timed && !header.is_settled(DELAY) && heading.notation.unit.is_none()
        }) else {
            return Ok(());
        };
        let is_delay = |&(column, heading): &(usize, &Heading)| {
            let has_both = |row: Row<'_>| {
                row.given(weight).is_some() && row.given(column).is_some_and(is_time)
            };
            (heading.is_one_of("delay duration") || heading.notation.unit.is_some())
                && header.rows(self.grid).any(has_both)
        };
        header.free().find(is_delay).map_or(Ok(()), |(delay, _)| {
            let [by_delay, by_weight] =
                [delay, weight].map(|column| header.advice(&[(DELAY, column)]));
            let listed = header.listed([weight, delay].into_iter());
            Err(ReadError::new(format!(
                "several columns could hold the delays: {listed}. Use {by_delay} or {by_weight}"
            )))
        })
    }

    fn has_numbers(&self, column: usize) -> bool {
        self.header
            .rows(self.grid)
            .any(|row| row.given(column).is_some_and(is_time))
    }

    /// Whether the heading or the first cell of a column has a unit of time.
    fn has_unit(&self, column: usize) -> bool {
        let first = self.header.rows(self.grid).next();
        self.header.headings[column].notation.unit.is_some()
            || first.is_some_and(|row| Time::duration(row.cell(column)).is_some())
    }

    /// Whether nothing speaks against a column's holding tokens.
    fn may_count(&self, column: usize, heading: &Heading) -> bool {
        let is_other = self.has_unit(column)
            || heading.mentions(TIMES)
            || heading.mentions("weight cost price limit length distance km");
        !is_other && (heading.text.is_empty() || self.has_numbers(column))
    }

    /// How likely a column is to hold the weights. The lower, the more.
    fn delay_rank(&self, column: usize, heading: &Heading) -> Option<usize> {
        let is_id = heading.is_one_of(NO_WEIGHTS)
            || ["_id", " id", "Id", "ID", "-id", ".id"]
                .iter()
                .any(|end| heading.text.ends_with(end))
            || (Some(column) < self.header.column(FROM)
                && counts_rows(&self.header, self.grid, column));
        // The weights of a matrix may be any quantity, and even a number of trains.
        let is_tokens =
            heading.rank(TOKENS).is_some() && (self.is_timed || !heading.is_one_of(CARRIERS));
        let is_alone = self
            .header
            .free()
            .filter(|(_, heading)| !heading.text.is_empty())
            .count()
            == 1;
        let has_numbers = || is_alone || self.has_numbers(column);
        let names_time = heading.notation.unit.is_some() || heading.mentions(TIMES);
        let is_drawing = self.grid.place == "DOT";
        let likely = match heading.rank(DELAY) {
            Some(rank) => return Some(rank),
            _ if self.is_timed && names_time && !heading.mentions(MOMENTS) && has_numbers() => {
                Likely::Time
            }
            _ if is_drawing && heading.is_one_of(QUANTITIES) && !heading.is_one_of("w cost") => {
                Likely::OtherQuantity
            }
            _ if heading.is_one_of(QUANTITIES) => Likely::Quantity,
            _ if is_tokens => return None,
            _ if Some(column) == self.next => Likely::Next,
            _ if is_id || !has_numbers() => return None,
            _ if is_drawing && heading.is_one_of(LABELS) => Likely::Label,
            _ => Likely::Numbers,
        };
        Some(likely as usize)
    }
}

/// Whether a column holds 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_rows(header: &Header, grid: &Grid, column: usize) -> bool {
    let cells = header
        .rows(grid)
        .map(|row| row.cell(column).parse::<usize>());
    let counts_from = |first| {
        cells
            .clone()
            .zip(first..)
            .all(|(cell, number)| cell == Ok(number))
    };
    cells.clone().nth(1).is_some() && (0..2).any(counts_from)
}

/// Whether a cell such as that of Gephi's `Type` says that the edge of its row runs both ways.
pub(super) fn says_undirected(row: Row<'_>, column: usize, heading: &Heading) -> bool {
    let cell = row.cell(column).trim_matches(['.', '(', ')', '[', ']']);
    let says = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    match heading.name.as_str() {
        "directed" | "isdirected" => says(&["false", "no", "0", "undirected"]),
        "undirected" | "bidirectional" => says(&["true", "yes", "1"]),
        name => {
            says(&["undirected", "bidirectional", "ungerichtet"])
                || ((name.starts_with("dir") || name == "type") && says(&["both", "mutual"]))
        }
    }
}
