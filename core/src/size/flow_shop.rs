//! The adapter for flow shops: pallets, or the places between machines. A machine is an actor that
//! fires once for each job.

use super::firings::{Firings, Queue, Rates, Stage};
use super::model::{Adapter, Resource};
use super::request::Vary;
use crate::Error;
use crate::timing::{EventGraph, FlowShop};

/// What the shop has a bound for already keeps that bound.
pub(super) fn adapter(shop: &FlowShop, vary: Vary) -> Result<Adapter, Error> {
    let (jobs, machines) = (shop.jobs().len(), shop.machines().len());
    let stage = |machine| {
        let times = (0..jobs).map(|job| shop.time(job, machine).clone());
        Stage::new(times.collect(), true, (machine, machines))
    };
    let queue = |from, to, tokens: u64, resource, is_timed| Queue {
        from: (from, Rates::new(&[1], 1)),
        to: (to, Rates::new(&[1], 1)),
        tokens: tokens.into(),
        resource,
        is_timed,
    };
    let (mut queues, mut resources) = (Vec::new(), Vec::new());
    // The amount at the level 0 of what is bounded or varies, with its resource if it varies.
    let mut bound = |kind, place, given: Option<u64>, least| {
        if kind != vary {
            return given.map(|amount| (amount, None));
        }
        resources.push(Resource::counted(place, given, least, 1));
        Some((given.unwrap_or(least), Some(resources.len() - 1)))
    };
    for machine in 0..machines - 1 {
        queues.push(queue(machine, machine + 1, 0, None, true));
        if let Some((places, resource)) = bound(Vary::Buffers, machine, shop.buffer(machine), 0) {
            queues.push(queue(machine + 1, machine, places + 1, resource, false));
        }
    }
    if let Some((pallets, resource)) = bound(Vary::Pallets, 0, shop.pallets(), 1) {
        queues.push(queue(machines - 1, 0, pallets, resource, true));
    }
    let model = Firings::new((0..machines).map(stage).collect(), queues, resources.len())?;
    Ok((Box::new(model), resources))
}

/// The shop with these pallets, or these places behind its machines.
pub(super) fn sized(shop: &FlowShop, vary: Vary, amounts: &[u64]) -> Result<EventGraph, Error> {
    let mut shop = shop.clone();
    for (machine, &amount) in amounts.iter().enumerate() {
        shop = match vary {
            Vary::Pallets => shop.with_pallets(amount)?,
            _ => shop.with_buffer(machine, amount)?,
        };
    }
    shop.event_graph()
}
