//! The adapter for dataflow graphs: the sizes of channels.

use num_integer::Integer;

use super::constraint::{Constraint, Goal, Inequality};
use super::firings::{Firings, Queue, Rates, Stage};
use super::model::{Adapter, Model, Resource};
use super::network::{Network, SlowCycle, Wanted};
use crate::Error;
use crate::budget::{Budget, work};
use crate::timing::{Channel, Dataflow, EventGraph, Origin};

/// The work for each arc of an expansion.
const EXPANSION_WORK: u64 = 400;

/// Each channel between two actors can grow, unless it has a size already.
pub(super) fn adapter(graph: &Dataflow) -> Result<Adapter, Error> {
    let channels = graph.channels().iter().enumerate();
    let between = channels.filter(|(_, channel)| channel.from != channel.to);
    let resources = between.map(|(place, channel)| resource(graph, place, channel));
    let resources = resources.collect::<Result<Vec<_>, _>>()?;
    let model: Box<dyn Model> = match graph.has_initial_phases() {
        false => Box::new(firings(graph, &resources)?),
        true => Box::new(Expanded {
            graph: graph.clone(),
            levels: vec![Some(0); resources.len()],
            resources: resources.clone(),
            last: None,
        }),
    };
    Ok((model, resources))
}

fn rates(channel: &Channel) -> impl Iterator<Item = u64> {
    let lists = [&channel.produced, &channel.consumed].into_iter();
    lists.flat_map(|list| list.initial.iter().chain(&*list.periodic).copied())
}

/// Tokens come and go in multiples of this number, which is 0 if none do.
fn unit(channel: &Channel) -> u64 {
    rates(channel).fold(0, |all, rate| rate.gcd(&all))
}

fn resource(graph: &Dataflow, place: usize, channel: &Channel) -> Result<Resource, Error> {
    let (unit, tokens) = (unit(channel), channel.tokens);
    if unit == 0 {
        return Ok(Resource::counted(
            place,
            channel.size.or(Some(tokens)),
            0,
            1,
        ));
    }
    // With less, the channel deadlocks on its own (Adé, Lauwereins and Peperstraete, 1997).
    let lots = match (&*channel.produced.periodic, &*channel.consumed.periodic) {
        (&[produced], &[consumed]) if !graph.has_initial_phases() => {
            i128::from(produced / unit) + i128::from(consumed / unit) - 1
        }
        _ => (rates(channel).max().unwrap_or(0) / unit).into(),
    };
    let from_tokens = Resource::counted(place, None, tokens, unit);
    let least = from_tokens.amount((lots - i128::from(tokens / unit)).max(0))?;
    Ok(Resource::counted(place, channel.size, least, unit))
}

fn firings(graph: &Dataflow, resources: &[Resource]) -> Result<Firings, Error> {
    let stage = |(index, actor): (usize, &crate::timing::Actor)| {
        let times = graph.times(index).periodic.iter().cycle();
        let times = times.take(actor.events.len()).cloned().collect();
        Stage::new(times, false, (actor.events.start, 1))
    };
    let mut stages = Vec::from_iter(graph.actors().iter().enumerate().map(stage));
    let mut queues = Vec::new();
    for (place, channel) in graph.channels().iter().enumerate() {
        let unit = unit(channel);
        if unit == 0 {
            continue;
        }
        let queue = |from, to, tokens: u64, resource| Queue {
            from,
            to,
            tokens: (tokens / unit).into(),
            resource,
            is_timed: true,
        };
        let from = (channel.from, Rates::new(&channel.produced.periodic, unit));
        let to = (channel.to, Rates::new(&channel.consumed.periodic, unit));
        let resource = resources.binary_search_by_key(&place, |own| own.place).ok();
        if let Some(size) = resource.map(|at| resources[at].least).or(channel.size) {
            queues.push(queue(
                to.clone(),
                from.clone(),
                size - channel.tokens,
                resource,
            ));
        }
        let passes_one = [&from, &to].iter().all(|end| end.1.constant() == Some(1));
        match from.0 == to.0 && passes_one && channel.tokens / unit == 1 {
            true => stages[from.0].is_sequential = true,
            false => queues.push(queue(from, to, channel.tokens, None)),
        }
    }
    Firings::new(stages, queues, resources.len())
}

/// The graph with these sizes, one for each resource. `None` leaves a channel as it is.
pub(super) fn sized(
    graph: &Dataflow,
    resources: &[Resource],
    sizes: impl IntoIterator<Item = Option<u64>>,
) -> Result<EventGraph, Error> {
    let mut graph = graph.clone();
    for (resource, size) in resources.iter().zip(sizes) {
        if let Some(size) = size {
            graph = graph.with_buffer(resource.place, size)?;
        }
    }
    graph.event_graph()
}

/// A graph with initial phases. Which firings come before the first iteration depends on the sizes,
/// so it is expanded anew for each choice, and a slow cycle says only that one of its buffers grows.
struct Expanded {
    graph: Dataflow,
    resources: Vec<Resource>,
    levels: Vec<Option<i128>>,
    last: Option<EventGraph>,
}

impl Model for Expanded {
    fn set(&mut self, resource: usize, level: Option<i128>) {
        self.levels[resource] = level;
    }

    fn slow_cycles(
        &mut self,
        wanted: Wanted<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<SlowCycle>, Error> {
        let sizes = (self.resources.iter().zip(&self.levels))
            .map(|(resource, level)| level.map(|level| resource.amount(level)).transpose());
        let graph = sized(
            &self.graph,
            &self.resources,
            sizes.collect::<Result<Vec<_>, _>>()?,
        )?;
        budget.charge(work([EXPANSION_WORK, graph.arc_count() as u64]));
        let mut network = Network::new(graph.event_count(), &Vec::from_iter(graph.arcs()))?;
        self.last = Some(graph);
        Ok(network.slow_cycles(wanted, budget))
    }

    fn constraint(&self, cycle: &SlowCycle, levels: &[i128], _: &Goal) -> Constraint {
        let graph = self
            .last
            .as_ref()
            .expect("the cycle is of the last expansion");
        let buffers = cycle
            .arcs
            .iter()
            .filter_map(|&arc| match graph.origin(arc)? {
                Origin::Buffer(channel) => (self
                    .resources
                    .binary_search_by_key(&channel, |own| own.place))
                .ok(),
                _ => None,
            });
        Constraint::any(buffers.filter_map(|at| Inequality::rise([(at, 1)], 1, levels)))
    }
}
