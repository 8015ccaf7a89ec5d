//! The cross-checks of a least cycle ratio, of the next cycles, and of a flow shop.

use mpx_checker::{Checked, Rates, Refusal, Shop, System};

use super::findings::Item;
use super::potential::rates;
use crate::report::timing::NEXT_CYCLES;
use crate::timing::{EventGraph, Initial, Origin, Schedule};
use crate::{BigRational, Number};

pub(super) fn finite(number: &Number) -> BigRational {
    number.to_rational().expect("delays and tokens are finite")
}

/// The least ratio is the negative of the largest one of the negated delays.
pub(super) fn on_least_ratio(
    system: &System,
    graph: &EventGraph,
    schedule: &Schedule,
) -> Vec<Item> {
    let (least, negated) = (schedule.least_ratio(), system.negated(graph.arc_count()));
    let rates = rates(&negated);
    let rates = || rates.as_ref().map_err(Refusal::clone);
    let ratio = least.ratio.negated().to_rational();
    let on_ratio = rates().and_then(|rates| rates.rho(ratio.as_ref()));
    let on_cycle = least.cycle.map(|cycle| {
        let (delay, tokens) = (-finite(&cycle.delay), finite(&cycle.tokens));
        rates()?.bottleneck(&cycle.events, &cycle.arcs, &delay, &tokens)
    });
    let mut items = vec![Item::new("rho", Some(least.ratio), on_ratio)];
    items.extend(on_cycle.map(|checked| Item::new("bottleneck", None, checked)));
    items
}

/// The next cycles, against the slack of all arcs if that is `confirmed`.
pub(super) fn on_next_cycles(
    graph: &EventGraph,
    schedule: &Schedule,
    confirmed: Option<(&Rates<'_>, &[Option<BigRational>])>,
) -> Item {
    let (Some(next), Some((rates, slack))) = (schedule.next_cycles(NEXT_CYCLES), confirmed) else {
        return Item::unchecked("next_cycles", None, "they rest on the slack of every arc");
    };
    // In a dataflow graph a cycle is new if it has a new channel or buffer.
    let group = |arc: usize| match graph.origin(arc) {
        Some(Origin::Order(_)) => None,
        Some(Origin::Channel(channel)) => Some(2 * channel),
        Some(Origin::Buffer(channel)) if graph.dataflow().is_some() => Some(2 * channel + 1),
        _ => Some(arc),
    };
    let mut listed = schedule.bottleneck().arcs.clone();
    let checked: Checked = (0..NEXT_CYCLES.min(next.len() + 1)).try_for_each(|place| {
        let next = next.get(place);
        let stated = next.map(|next| {
            (
                &next.cycle.events[..],
                &next.cycle.arcs[..],
                finite(&next.slack),
            )
        });
        rates.next_cycle(stated, &listed, slack, &group)?;
        listed.extend(next.iter().flat_map(|next| &next.cycle.arcs));
        Ok(())
    });
    Item::new("next_cycles", None, checked)
}

/// The makespan and the utilisation, if the graph is a flow shop.
pub(super) fn on_flow_shop(graph: &EventGraph, schedule: &Schedule) -> Option<[Item; 2]> {
    let shop = graph.flow_shop()?;
    let machines = 0..shop.machines().len();
    let count = |count: u64| count.try_into().unwrap_or(usize::MAX);
    let row = |job| {
        machines
            .clone()
            .map(|machine| finite(shop.time(job, machine)))
            .collect()
    };
    let table = Shop {
        times: (0..shop.jobs().len()).map(row).collect(),
        pallets: shop.pallets().map(count),
        places: machines
            .clone()
            .map(|machine| shop.buffer(machine).map(count))
            .collect(),
    };
    let makespan = schedule.makespan()?;
    let is_plain = graph.initial() == Some(Initial::Empty)
        && graph.late().is_empty()
        && graph.release_dates().is_empty();
    let on_makespan = match is_plain {
        true => Item::new(
            "makespan",
            Some(makespan.clone()),
            table.makespan(&finite(&makespan)),
        ),
        false => Item::unchecked(
            "makespan",
            Some(makespan),
            "it is checked only from the empty start, with nothing late",
        ),
    };
    let shares: Vec<_> = schedule.utilisation()?.iter().map(finite).collect();
    let on_shares = table.utilisation(&finite(&schedule.rho()), &shares);
    Some([on_makespan, Item::new("utilisation", None, on_shares)])
}
