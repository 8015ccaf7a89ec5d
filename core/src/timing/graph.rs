//! Events, and arcs with delays and tokens.

use std::num::NonZeroU64;

use super::dataflow::{Actor, Dataflow};
use super::flow_shop::FlowShop;
use super::model::{Model, Origin, Origins};
use super::run::Run;
use super::{column::Column, notation::Notation};
use crate::algebra::{Integers, Scalar, with_width};
use crate::plural::counted;
use crate::spectral::token_counts;
use crate::{Error, InstanceBuilder, Number, Weight};

/// The most tokens on an arc.
pub const MAX_TOKENS: u64 = 1_000_000_000_000_000_000;

/// Round k of the event `to` comes at least `delay` after round k − `tokens` of the event `from`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// The cause, as an index from 0.
    pub from: usize,
    /// The effect.
    pub to: usize,
    /// A finite number.
    pub delay: Number,
    /// At most 10^18. If the graph has fractions of tokens, this counts their [parts](EventGraph::with_token_parts).
    pub tokens: u64,
}

impl Arc {
    /// The arc `from → to`.
    pub fn new(from: usize, to: usize, delay: impl Into<Number>, tokens: u64) -> Arc {
        let delay = delay.into();
        Arc {
            from,
            to,
            delay,
            tokens,
        }
    }
}

/// A cycle of an event graph. That of an event with no arc into it has no arcs, and one token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// Its events from cause to effect, the lowest first.
    pub events: Vec<usize>,
    /// The arc that leaves each of them, as an index for [`EventGraph::arc`].
    pub arcs: Vec<usize>,
    /// The sum of the delays.
    pub delay: Number,
    /// The sum of the tokens.
    pub tokens: Number,
}

/// A timed event graph with its start. Parallel arcs all count, and arcs keep their order.
#[derive(Clone, Debug)]
pub struct EventGraph {
    events: usize,
    arcs: usize,
    /// (to, from) of each arc, and then of a loop on each event that has no arc into it.
    pub(super) ends: Vec<(u32, u32)>,
    /// Multiplied by `scale`.
    pub(super) delays: Integers,
    pub(super) tokens: Integers,
    pub(super) scale: Number,
    /// How many of `tokens` make one token.
    pub(super) token_parts: u64,
    /// `None` stands for zeros.
    vector: Option<Vec<Number>>,
    pub(super) run: Run,
    name: Option<String>,
    labels: Option<Vec<String>>,
    /// What the graph was made from, and what each arc stands for there.
    pub(super) model: Option<(Model, Origins)>,
    /// (event, round, time): in that round, 1 or later, the event comes no earlier than that time.
    pub(super) releases: Vec<(usize, u64, Number)>,
    notation: Notation,
    columns: Vec<Column>,
}

impl EventGraph {
    /// The graph with these arcs, and a start of zeros.
    ///
    /// # Errors
    /// If there is no event, or an arc has an end outside the graph, an infinite delay or more than
    /// 10^18 tokens.
    pub fn new(events: usize, arcs: impl IntoIterator<Item = Arc>) -> Result<EventGraph, Error> {
        if events == 0 {
            return Err(Error::Invalid("a graph needs at least one event".into()));
        }
        let (mut builder, mut tokens) = (InstanceBuilder::new(events), Vec::new());
        for arc in arcs {
            let fault = if arc.from.max(arc.to) >= events {
                format!("an event outside 1 to {events}")
            } else if !arc.delay.is_finite() {
                "an infinite delay".into()
            } else if arc.tokens > MAX_TOKENS {
                "more than the limit of 10^18 tokens".into()
            } else {
                builder.number_edge(arc.from, arc.to, arc.delay);
                tokens.push(arc.tokens);
                continue;
            };
            let number = tokens.len() + 1;
            return Err(Error::Invalid(format!("arc {number} has {fault}")));
        }
        EventGraph::from_builder(events, builder, tokens)
    }

    /// The graph whose arcs are the edges of a max-plus `builder`, with these `tokens`.
    #[doc(hidden)]
    pub fn from_builder(
        events: usize,
        mut builder: InstanceBuilder,
        mut tokens: Vec<u64>,
    ) -> Result<EventGraph, Error> {
        builder.set_node_count(events);
        let (mut ends, mut delays, scale) = builder.into_list()?;
        let (arcs, mut has_cause) = (ends.len(), vec![false; events]);
        for (from, to) in &mut ends {
            has_cause[*to as usize] = true;
            std::mem::swap(from, to);
        }
        let sources = (0..events as u32).filter(|&event| !has_cause[event as usize]);
        ends.extend(sources.map(|event| (event, event)));
        tokens.resize(ends.len(), 1);
        if ends.len() > arcs {
            delays = with_width!(delays.width(), T => {
                T::pack([&delays.at_width::<T>()[..], &vec![T::ZERO; ends.len() - arcs]].concat())
            });
        }
        Ok(EventGraph {
            events,
            arcs,
            ends,
            delays,
            tokens: token_counts(&tokens),
            scale,
            token_parts: 1,
            vector: None,
            run: Run::default(),
            name: None,
            labels: None,
            model: None,
            releases: Vec::new(),
            notation: Notation::default(),
            columns: Vec::new(),
        })
    }

    /// Sets v, the time of each event in round 0 and before, in place of any [`initial`](Self::initial) state.
    ///
    /// # Errors
    /// If it does not have one entry for each event.
    pub fn with_vector(self, vector: Vec<Weight>) -> Result<EventGraph, Error> {
        self.with_start(vector.into_iter().map(Number::from).collect())
    }

    /// [`with_vector`](Self::with_vector) for numbers, none of which is +∞.
    #[doc(hidden)]
    pub fn with_start(mut self, vector: Vec<Number>) -> Result<EventGraph, Error> {
        self.check_length("the vector", vector.len())?;
        (self.vector, self.run.initial) = (Some(vector), None);
        Ok(self)
    }

    /// Names the events.
    ///
    /// # Errors
    /// If there is not one label for each event.
    pub fn with_labels(mut self, labels: Vec<String>) -> Result<EventGraph, Error> {
        self.check_length("the list of labels", labels.len())?;
        self.labels = Some(labels);
        Ok(self)
    }

    /// Names the graph.
    pub fn with_name(mut self, name: impl Into<String>) -> EventGraph {
        self.name = Some(name.into());
        self
    }

    /// Says in which unit the times count, and how reports write them.
    pub fn with_notation(mut self, notation: Notation) -> EventGraph {
        self.notation = notation;
        self
    }

    /// Says that the arcs count their tokens in this many `parts`, as the transit times of a ratio may.
    ///
    /// The ratios, the bottleneck and the slack stay exact. Rounds have no meaning with more than one part:
    /// there is no transient, and [`times`](super::Schedule::times) and
    /// [`steady_start`](super::Schedule::steady_start) take each part for a token.
    pub fn with_token_parts(mut self, parts: NonZeroU64) -> EventGraph {
        self.token_parts = parts.get();
        self
    }

    /// The tokens of an arc, which may be a fraction.
    ///
    /// # Panics
    /// If there is no such arc.
    pub fn arc_tokens(&self, arc: usize) -> Number {
        self.tokens.get(arc).over(&self.token_parts.into())
    }

    /// Checks that every arc has whole tokens, as `subject` needs.
    ///
    /// # Errors
    /// If the graph has fractions of tokens.
    pub fn check_whole_tokens(&self, subject: &str) -> Result<(), Error> {
        match self.token_parts {
            1 => Ok(()),
            _ => Err(Error::Invalid(format!(
                "{subject} needs whole tokens, but this graph has fractions of them"
            ))),
        }
    }

    /// Adds a column with a cell for each arc.
    pub fn with_column(mut self, column: Column) -> EventGraph {
        self.columns.push(column);
        self
    }

    /// The same graph with so many more tokens on each arc, and with this column in place of its namesake.
    pub(crate) fn with_more_tokens(mut self, added: &[u64], column: Option<Column>) -> EventGraph {
        let count = |arc| self.token_count(arc) + added.get(arc).unwrap_or(&0);
        self.tokens = token_counts(&Vec::from_iter((0..self.ends.len()).map(count)));
        for own in &mut self.columns {
            if let Some(column) = column.as_ref().filter(|column| column.name() == own.name()) {
                own.clone_from(column);
            }
        }
        self
    }

    /// The unit of the times, and how they are written.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// What the list of arcs says of each beyond its ends, delay and tokens.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The column with this role or heading, such as `cost`.
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name() == name)
    }

    fn check_length(&self, subject: &str, length: usize) -> Result<(), Error> {
        if length == self.events {
            return Ok(());
        }
        let (entries, events) = (counted(length, "entry"), counted(self.events, "event"));
        Err(Error::Invalid(format!(
            "{subject} has {entries}, but the graph has {events}"
        )))
    }

    /// The number of events.
    pub fn event_count(&self) -> usize {
        self.events
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.arcs
    }

    /// The arc at this place in the order given.
    ///
    /// # Panics
    /// If there is none.
    pub fn arc(&self, index: usize) -> Arc {
        let (to, from) = self.ends[..self.arcs][index];
        Arc::new(
            from as usize,
            to as usize,
            self.delay(index),
            self.token_count(index),
        )
    }

    /// The arcs in the order given.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Arc> + Clone + '_ {
        (0..self.arcs).map(|index| self.arc(index))
    }

    /// v.
    pub fn vector(&self) -> Vec<Weight> {
        self.start().iter().map(Weight::of).collect()
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the events, if they have any.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// The actors, if the graph was read as a dataflow graph. A round is then an iteration.
    pub fn actors(&self) -> Option<&[Actor]> {
        self.dataflow().map(Dataflow::actors)
    }

    /// The dataflow graph that this is the expansion of.
    pub fn dataflow(&self) -> Option<&Dataflow> {
        match &self.model {
            Some((Model::Dataflow(dataflow, _), _)) => Some(dataflow),
            _ => None,
        }
    }

    /// The flow shop whose operations these events start.
    pub fn flow_shop(&self) -> Option<&FlowShop> {
        match &self.model {
            Some((Model::FlowShop(shop), _)) => Some(shop),
            _ => None,
        }
    }

    /// The execution time of the firing that an event ends, or the processing time of the operation
    /// that it starts; `None` if the graph is neither a dataflow graph nor a flow shop.
    ///
    /// # Panics
    /// If there is no such event.
    pub fn duration(&self, event: usize) -> Option<Number> {
        Some(match &self.model.as_ref()?.0 {
            Model::Dataflow(dataflow, passed) => {
                let actor = self.actor_of(event);
                let firing = passed[actor] + event - dataflow.actors()[actor].events.start;
                let times = &dataflow.times(actor).periodic;
                times[firing % times.len()].clone()
            }
            Model::FlowShop(shop) => {
                let machines = shop.machines().len();
                shop.time(event / machines, event % machines).clone()
            }
        })
    }

    /// What an arc stands for in the [`dataflow`](Self::dataflow) graph or the
    /// [`flow_shop`](Self::flow_shop).
    pub fn origin(&self, arc: usize) -> Option<Origin> {
        self.model.as_ref()?.1.of(arc)
    }

    /// The place among the actors of the one that an event belongs to; without actors, the event.
    #[doc(hidden)]
    pub fn actor_of(&self, event: usize) -> usize {
        let place = |actors: &[Actor]| actors.partition_point(|actor| actor.events.end <= event);
        self.actors().map_or(event, place)
    }

    #[doc(hidden)]
    pub fn start(&self) -> Vec<Number> {
        let zeros = || vec![Number::ZERO; self.events];
        self.vector.clone().unwrap_or_else(zeros)
    }

    pub(super) fn delay(&self, arc: usize) -> Number {
        self.delays.get(arc).over(&self.scale)
    }

    pub(super) fn token_count(&self, arc: usize) -> u64 {
        let count = self.tokens.get(arc).as_count();
        count.expect("tokens are counts")
    }

    /// The cycle of these arcs, which are listed from effect to cause.
    pub(super) fn cycle(&self, arcs: impl Iterator<Item = u32>) -> Cycle {
        let mut arcs: Vec<usize> = arcs.map(|arc| arc as usize).collect();
        arcs.reverse();
        let cause = |&arc: &usize| self.ends[arc].1 as usize;
        let lowest = (0..arcs.len()).min_by_key(|&place| cause(&arcs[place]));
        arcs.rotate_left(lowest.unwrap_or(0));
        Cycle {
            events: arcs.iter().map(cause).collect(),
            delay: self.delays.sum(arcs.iter().copied()).over(&self.scale),
            tokens: match arcs[0] < self.arcs {
                true => self
                    .tokens
                    .sum(arcs.iter().copied())
                    .over(&self.token_parts.into()),
                false => Number::ONE,
            },
            arcs: arcs.into_iter().filter(|&arc| arc < self.arcs).collect(),
        }
    }
}

/// Graphs are equal when their arcs, start, name, labels and actors are.
impl PartialEq for EventGraph {
    fn eq(&self, other: &EventGraph) -> bool {
        (&self.name, &self.labels, self.actors()) == (&other.name, &other.labels, other.actors())
            && (self.start(), &self.run, &self.releases)
                == (other.start(), &other.run, &other.releases)
            && self.token_parts == other.token_parts
            && self.arcs().eq(other.arcs())
    }
}

impl Eq for EventGraph {}
