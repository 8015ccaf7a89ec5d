//! What an event graph was made from, so that its results can be told in the terms of the model.

use super::dataflow::Dataflow;
use super::flow_shop::FlowShop;

#[derive(Clone, Debug)]
pub(super) enum Model {
    /// With the periodic firings of each actor that come before round 1.
    Dataflow(Dataflow, Vec<usize>),
    FlowShop(FlowShop),
}

/// What an arc stands for in a dataflow graph or a flow shop. Indices are from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Origin {
    /// A firing waits for a token of this channel.
    Channel(usize),
    /// A firing waits for space in this channel, or a job for a place behind this machine.
    Buffer(usize),
    /// A firing of this actor starts no earlier than the one before it.
    Order(usize),
    /// This job goes from one machine to the next.
    Job(usize),
    /// This machine goes from one job to the next.
    Machine(usize),
    /// A job waits for a pallet.
    Pallets,
}

/// The origins of all arcs: each with the end of the run of arcs that have it.
#[derive(Clone, Debug, Default)]
pub(super) struct Origins(Vec<(usize, Origin)>);

impl Origins {
    /// Gives this origin to the arcs below `end` that have none yet.
    pub(super) fn extend_to(&mut self, end: usize, origin: Origin) {
        self.0.push((end, origin));
    }

    pub(super) fn of(&self, arc: usize) -> Option<Origin> {
        let run = self.0.partition_point(|&(end, _)| end <= arc);
        self.0.get(run).map(|&(_, origin)| origin)
    }
}
