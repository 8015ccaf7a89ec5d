//! The adapter for event graphs: tokens on arcs. A cycle keeps its delay, so it asks for a sum of tokens.

use super::constraint::{Constraint, Goal, Inequality};
use super::model::{Adapter, Model, Resource};
use super::network::{Network, SlowCycle, Wanted};
use crate::budget::Budget;
use crate::timing::{Arc, Column, Cycle, EventGraph, MAX_TOKENS};
use crate::{Error, Number};

struct Tokens {
    network: Network,
    arcs: Vec<Arc>,
    /// The arc of each resource, and the resource of each arc.
    places: Vec<usize>,
    resources: Vec<Option<usize>>,
}

/// The arcs with an entry in the column `cost` can grow, or else `all` at the cost 1.
pub(super) fn adapter(graph: &EventGraph, all: bool) -> Result<Adapter, Error> {
    graph.check_whole_tokens("sizing")?;
    let arcs = Vec::from_iter(graph.arcs());
    let (mut list, mut resources) = (Vec::new(), vec![None; arcs.len()]);
    let (costs, limits) = (graph.column("cost"), graph.column("limit"));
    for (place, arc) in arcs.iter().enumerate() {
        let refusal = |name: &str, entry: &str, advice: &str| {
            let [from, to] = [arc.from, arc.to].map(|event| match graph.labels() {
                Some(labels) => labels[event].clone(),
                None => (event + 1).to_string(),
            });
            let arc = place + 1;
            Error::Invalid(format!(
                "arc {arc} ({from} → {to}) has the {name} `{entry}`; {advice}"
            ))
        };
        let Some(cost) = all.then_some("1").or(entry(costs, place)) else {
            continue;
        };
        let is_price = |price: &Number| price.is_finite() && *price > Number::ZERO;
        let price = number(cost).filter(is_price).ok_or_else(|| {
            let advice = "give a number above 0, or leave the cell empty if the arc cannot grow";
            refusal("cost", cost, advice)
        })?;
        let limit = match entry(limits, place).map(|text| (text, number(text))) {
            None => None,
            Some((_, Some(limit))) if limit == Number::INF => None,
            Some((text, limit)) => Some(limit.and_then(|limit| limit.as_count()).ok_or_else(|| {
                let advice = "give the most tokens to add, a whole number of 0 or more, or leave the cell empty";
                refusal("limit", text, advice)
            })?),
        };
        resources[place] = Some(list.len());
        list.push(Resource {
            place,
            least: 0,
            step: 1,
            limit: limit.map(|limit| limit.min(MAX_TOKENS - arc.tokens).into()),
            price,
        });
    }
    let model = Tokens {
        network: Network::new(graph.event_count(), &arcs)?,
        places: list.iter().map(|resource| resource.place).collect(),
        arcs,
        resources,
    };
    Ok((Box::new(model), list))
}

fn entry(column: Option<&Column>, arc: usize) -> Option<&str> {
    Some(column?.cell(arc).trim()).filter(|cell| !cell.is_empty())
}

/// An integer, a fraction or a decimal.
fn number(text: &str) -> Option<Number> {
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits: Number = format!("{whole}{places}").parse().ok()?;
    let is_plain = places.is_empty() || !text.contains('/');
    is_plain.then(|| digits.over(&Number::from(10).power(places.len() as u32)))
}

/// The graph with so many tokens `added` to each arc, whose limits are what is left of them.
pub(super) fn sized(graph: &EventGraph, added: &[u64]) -> Result<EventGraph, Error> {
    if (graph.arcs().zip(added)).any(|(arc, &added)| added > MAX_TOKENS - arc.tokens) {
        let cause = "an arc would have more than the limit of 10^18 tokens";
        return Err(Error::TooLarge(cause.into()));
    }
    let limits = graph.column("limit").map(|limits| {
        let left = |(arc, &added): (usize, &u64)| match number(limits.cell(arc).trim()) {
            Some(limit) if added > 0 => limit.minus(&added.into()).to_string(),
            _ => limits.cell(arc).to_owned(),
        };
        Column::new("limit", added.iter().enumerate().map(left))
    });
    Ok(graph.clone().with_more_tokens(added, limits))
}

/// A cycle of the network as one of the graph.
pub(super) fn cycle_in(graph: &EventGraph, cycle: &SlowCycle) -> Cycle {
    let (mut arcs, cause) = (cycle.arcs.clone(), |&arc: &usize| graph.arc(arc).from);
    let lowest = (0..arcs.len()).min_by_key(|&place| cause(&arcs[place]));
    arcs.rotate_left(lowest.unwrap_or(0));
    Cycle {
        events: arcs.iter().map(cause).collect(),
        arcs,
        delay: cycle.delay.clone(),
        tokens: cycle.tokens.into(),
    }
}

impl Model for Tokens {
    fn set(&mut self, resource: usize, level: Option<i128>) {
        let place = self.places[resource];
        let Arc { to, tokens, .. } = self.arcs[place];
        (self.network).redirect(place, level.map(|level| (to, tokens + level as u64)));
    }

    fn slow_cycles(
        &mut self,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<SlowCycle>, Error> {
        Ok(self.network.slow_cycles(wanted, budget))
    }

    fn constraint(&self, cycle: &SlowCycle, levels: &[i128], goal: &Goal) -> Constraint {
        let terms = (cycle.arcs.iter()).filter_map(|&arc| Some((self.resources[arc]?, 1)));
        let lacking = goal.tokens_for(&cycle.delay) - cycle.tokens;
        Constraint::any(Inequality::rise(terms, lacking, levels))
    }
}
