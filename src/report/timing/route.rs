//! A cycle in the terms of its graph: events and arcs, actors and channels, or jobs and machines.

use std::collections::{HashMap, HashSet};

use num_traits::ToPrimitive;

use crate::Number;
use crate::plural::counted;
use crate::report::declared::{Block, Datum, View, fact, list, object, text, time};
use crate::report::escape::{shortened, without_middle};
use crate::report::terminal::fitting;
use crate::report::wording::{label, listed};
use crate::timing::{Cycle, Dataflow, EventGraph, FlowShop, Origin};

/// A cycle with at most so many stops is never cut.
const SHORT: usize = 8;
/// The most characters of a cycle in a cell of CSV.
pub(crate) const CELL: usize = 600;
/// The most characters of a name.
const NAME: usize = 30;

/// A cycle, told from one of its arcs on.
pub(crate) struct Route<'a> {
    graph: &'a EventGraph,
    cycle: &'a Cycle,
    first: usize,
}

impl<'a> Route<'a> {
    pub(crate) fn new(graph: &'a EventGraph, cycle: &'a Cycle) -> Route<'a> {
        let first = 0;
        Route {
            graph,
            cycle,
            first,
        }
    }

    /// Starts a long cycle with this arc, which no cut then hides.
    pub(super) fn showing(mut self, arc: usize) -> Route<'a> {
        if self.cycle.arcs.len() > SHORT {
            let place = self.cycle.arcs.iter().position(|&own| own == arc);
            self.first = place.unwrap_or(0);
        }
        self
    }

    fn rotated(&self, items: &[usize]) -> Vec<usize> {
        let (before, after) = items.split_at(self.first);
        [after, before].concat()
    }

    /// What its arcs stand for, each once.
    fn origins(&self) -> Vec<Origin> {
        let arcs = self.rotated(&self.cycle.arcs).into_iter();
        distinct(arcs.filter_map(|arc| self.graph.origin(arc)))
    }

    /// Whether it holds nothing back, as it only stands in for the causes of an event without any, or
    /// keeps the firings of an actor in order.
    pub(crate) fn is_formal(&self) -> bool {
        let is_order = |&arc: &usize| matches!(self.graph.origin(arc), Some(Origin::Order(_)));
        self.cycle.arcs.iter().all(is_order)
    }

    /// The machine, if the cycle is just its pass through the list of jobs.
    pub(super) fn machine(&self) -> Option<usize> {
        match self.origins()[..] {
            [Origin::Machine(machine)] => Some(machine),
            _ => None,
        }
    }

    /// Its stops in about `width` characters, and back to the first.
    pub(crate) fn stops(&self, width: usize) -> String {
        let events = self.rotated(&self.cycle.events);
        match (self.graph.dataflow(), self.graph.flow_shop()) {
            (Some(dataflow), _) => self.actors(dataflow, &events, width),
            (_, Some(shop)) => self.jobs(shop, &events, width),
            _ => {
                let name =
                    |&event: &usize| without_middle(&label(self.graph.labels(), event), NAME);
                let arcs = self.rotated(&self.cycle.arcs);
                let stop = |place: usize| {
                    let arrow = arcs.get(place).map_or("→".into(), |&arc| self.arrow(arc));
                    format!("{} {arrow}", name(&events[place]))
                };
                round_trip(events.len(), stop, &name(&events[0]), width)
            }
        }
    }

    /// An arrow that carries what the further columns of the file say of an arc, but for its numbers.
    fn arrow(&self, arc: usize) -> String {
        let columns = self.graph.columns().iter();
        let columns =
            columns.filter(|column| !["cost", "limit", "minimum"].contains(&column.name()));
        let cells = columns.map(|column| column.cell(arc));
        match Vec::from_iter(cells.filter(|cell| !cell.is_empty())).join(", ") {
            words if words.is_empty() => "→".into(),
            words => format!("–[{}]→", shortened(&words, NAME)),
        }
    }

    /// Each actor once, with the number of its firings.
    fn actors(&self, dataflow: &Dataflow, events: &[usize], width: usize) -> String {
        let visits = Vec::from_iter(events.iter().map(|&event| self.graph.actor_of(event)));
        let (actors, mut firings) = (distinct(visits.iter().copied()), HashMap::new());
        for &actor in &visits {
            *firings.entry(actor).or_insert(0) += 1;
        }
        let name = |actor: usize| shortened(&dataflow.actors()[actor].name, NAME);
        let entry = |&actor: &usize| match firings[&actor] {
            1 => name(actor),
            count => format!("{} ×{count}", name(actor)),
        };
        let steps = visits.iter().zip(visits.iter().cycle().skip(1));
        if steps.filter(|(actor, next)| actor != next).count() > actors.len() {
            // The cycle comes back to an actor that it has left, so arrows would show a cycle that is none.
            return fitting(width, |most| {
                listed(actors.iter().map(entry), most) + ", in turns"
            });
        }
        let stop = |place| format!("{} →", entry(&actors[place]));
        round_trip(actors.len(), stop, &name(actors[0]), width)
    }

    /// The operations of one job in a row are one stop.
    fn jobs(&self, shop: &FlowShop, events: &[usize], width: usize) -> String {
        let count = shop.machines().len();
        let machine = |event: usize| shortened(&shop.machines()[event % count], NAME);
        if let Some(only) = self.machine() {
            return format!("the machine {}", machine(only));
        }
        let job = |event: usize| {
            // The label tells apart jobs of one name.
            let label = label(self.graph.labels(), event);
            let job = label.strip_suffix(&format!("@{}", shop.machines()[event % count]));
            shortened(job.unwrap_or(&label), NAME)
        };
        let stays = Vec::from_iter(events.chunk_by(|&a, &b| b == a + 1 && b % count > 0));
        let stop = |place: usize| match *stays[place] {
            [first, .., last] => format!(
                "{} on {} to {} →",
                job(first),
                machine(first),
                machine(last)
            ),
            ref stay => format!("{} on {} →", job(stay[0]), machine(stay[0])),
        };
        round_trip(stays.len(), stop, &job(events[0]), width)
    }

    /// The names of its channels, and of the channels or machines whose buffers it passes.
    fn channels_and_buffers(&self) -> [Vec<&'a str>; 2] {
        let name = |index: usize| match (self.graph.dataflow(), self.graph.flow_shop()) {
            (Some(dataflow), _) => Some(dataflow.channels()[index].name.as_str()),
            (_, shop) => Some(shop?.machines()[index].as_str()),
        };
        let (mut channels, mut buffers) = (Vec::new(), Vec::new());
        for origin in self.origins() {
            match origin {
                Origin::Channel(channel) => channels.extend(name(channel)),
                Origin::Buffer(buffer) => buffers.extend(name(buffer)),
                _ => {}
            }
        }
        [channels, buffers]
    }

    /// The channels, buffers and pallets that it passes, in about `width` characters: what can be
    /// given more tokens. `None` if it passes none.
    pub(crate) fn resources(&self, width: usize) -> Option<String> {
        let ([channels, buffers], origins) = (self.channels_and_buffers(), self.origins());
        let link = self.graph.flow_shop().map_or(" of", |_| " behind");
        let words = |most: usize| {
            let phrase = |noun: &str, link: &str, names: &[&str]| {
                let ending = if names.len() == 1 { "" } else { "s" };
                let shown = listed(names.iter().map(|name| shortened(name, NAME)), most);
                (!names.is_empty()).then(|| format!("the {noun}{ending}{link} {shown}"))
            };
            let phrases = [
                origins
                    .contains(&Origin::Pallets)
                    .then(|| "the pallets".into()),
                phrase("buffer", link, &buffers),
                phrase("channel", "", &channels),
            ];
            Vec::from_iter(phrases.into_iter().flatten()).join(", and ")
        };
        (!words(1).is_empty()).then(|| fitting(width, words))
    }

    /// Its stops under this name, and below them its resources.
    pub(crate) fn facts(&self, name: &'static str, view: &View) -> Vec<Block<'static>> {
        // Wrapping wastes the end of a line, so what may take two lines gets less than twice the width.
        let width = view.width.saturating_add(view.width / 2);
        let through = self
            .resources(width)
            .map(|text| fact("", format!("through {text}")));
        [fact(name, self.stops(width))]
            .into_iter()
            .chain(through)
            .collect()
    }

    /// What the tokens of a cycle count. In a model they are not the tokens of its channels, or its pallets.
    pub(super) fn token(graph: &EventGraph) -> &'static str {
        match (graph.dataflow(), graph.flow_shop()) {
            (Some(_), _) => "iteration",
            (_, Some(_)) => "round",
            _ => "token",
        }
    }

    /// `a delay of 56 over 1 token`.
    pub(crate) fn sums(&self, view: &View) -> String {
        let tokens = counted(&self.cycle.tokens, Route::token(self.graph));
        format!("a delay of {} over {tokens}", view.time(&self.cycle.delay))
    }

    /// The parts of its object in JSON.
    pub(crate) fn parts<'d>(&self) -> Vec<(&'static str, Datum<'d>)> {
        let (cycle, origins) = (self.cycle, self.origins());
        let names =
            |names: Vec<&str>| list(Vec::from_iter(names.into_iter().map(text)), |name| name);
        let [channels, buffers] = self.channels_and_buffers().map(names);
        let mut parts = vec![
            ("events", list(cycle.events.clone(), Datum::Node)),
            ("delay", time(cycle.delay.clone())),
            ("tokens", tokens(cycle.tokens.clone())),
            ("arcs", list(cycle.arcs.clone(), Datum::Index)),
        ];
        let among = |place: &dyn Fn(usize) -> usize| {
            distinct(cycle.events.iter().map(|&event| place(event)))
        };
        if let Some(actors) = self.graph.actors() {
            let found = among(&|event| self.graph.actor_of(event)).into_iter();
            let actors = names(found.map(|actor| actors[actor].name.as_str()).collect());
            parts.extend([
                ("actors", actors),
                ("channels", channels),
                ("buffers", buffers),
            ]);
        } else if let Some(shop) = self.graph.flow_shop() {
            let found = among(&|event| event % shop.machines().len()).into_iter();
            let machines = names(
                found
                    .map(|machine| shop.machines()[machine].as_str())
                    .collect(),
            );
            let pallets = Datum::Bool(origins.contains(&Origin::Pallets));
            parts.extend([
                ("machines", machines),
                ("pallets", pallets),
                ("buffers", buffers),
            ]);
        }
        parts
    }

    /// Its object in JSON.
    pub(crate) fn datum<'d>(&self) -> Datum<'d> {
        object(self.parts())
    }
}

/// So many stops, each with the arrow that leaves it, and then `home`.
fn round_trip(count: usize, stop: impl Fn(usize) -> String, home: &str, width: usize) -> String {
    let words = |most: usize| {
        // One more stop is no longer than the words that would stand for it.
        let shown = if count - 1 <= most { count } else { most };
        let mut stops = Vec::from_iter((0..shown).map(&stop));
        stops.extend((shown < count).then(|| format!("{} more →", count - shown)));
        format!("{} {home}", stops.join(" "))
    };
    match count <= SHORT {
        true => words(count),
        false => fitting(width, words),
    }
}

/// Each item once, in the order in which they first come.
fn distinct<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.filter(|&item| seen.insert(item)).collect()
}

/// `3 events, 5 arcs`.
pub(crate) fn shape(graph: &EventGraph) -> String {
    let events = graph.event_count();
    match (graph.dataflow(), graph.flow_shop()) {
        (Some(dataflow), _) => {
            let (actors, firings) = (
                counted(dataflow.actors().len(), "actor"),
                counted(events, "firing"),
            );
            let channels = dataflow.channels().iter();
            match channels.filter(|channel| channel.size.is_some()).count() {
                0 => format!("{actors}, {firings} in an iteration"),
                bounded => format!(
                    "{actors}, {firings} in an iteration, {}",
                    counted(bounded, "buffer")
                ),
            }
        }
        (_, Some(shop)) => super::shop::size(shop),
        _ => format!(
            "{}, {}",
            counted(events, "event"),
            counted(graph.arc_count(), "arc")
        ),
    }
}

/// What people read of a deadlock, with what would end it.
pub(crate) fn say_deadlock(graph: &EventGraph, cycle: &Cycle, view: &View) -> Vec<Block<'static>> {
    let route = Route::new(graph, cycle);
    let cause = match (graph.dataflow(), &route.channels_and_buffers()) {
        (None, _) => {
            "This cycle has no token, so its events wait for each other for ever. One of its arcs needs a token."
        }
        (_, [_, buffers]) if buffers.is_empty() => {
            "These actors wait for each other for ever. One of the channels needs more initial tokens."
        }
        _ => {
            "These actors wait for each other for ever. One of the buffers must be larger, or a channel needs other initial tokens."
        }
    };
    let mut said = route.facts("deadlock", view);
    said.push(fact("", cause));
    said
}

/// Whole tokens are a plain integer in JSON, and a fraction of them is written as any other number.
pub(super) fn tokens<'d>(tokens: Number) -> Datum<'d> {
    let whole = tokens.to_integer().and_then(|tokens| tokens.to_u128());
    whole.map_or(Datum::Number(tokens.into()), Datum::Integer)
}
