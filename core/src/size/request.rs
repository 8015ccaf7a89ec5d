//! What may grow, and which points of the front are wanted.

use std::str::FromStr;

use super::model::Adapter;
use super::{dataflow, flow_shop, tokens};
use crate::timing::EventGraph;
use crate::{Error, Number};

/// What may grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vary {
    /// The tokens of each arc of an event graph that has an entry in the column `cost`, by at most its
    /// entry in the column `limit`.
    Priced,
    /// The same for every arc, each at the cost 1.
    All,
    /// The sizes of the channels of a dataflow graph, or the places between the machines of a flow
    /// shop. One that has a size already keeps it, and counts towards the cost.
    Buffers,
    /// The pallets of a flow shop.
    Pallets,
}

impl Vary {
    /// The word for it after `--vary`.
    pub fn name(self) -> &'static str {
        match self {
            Vary::Priced => "priced",
            Vary::All => "all",
            Vary::Buffers => "buffers",
            Vary::Pallets => "pallets",
        }
    }
}

impl FromStr for Vary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Vary, Error> {
        let mut all = [Vary::Priced, Vary::All, Vary::Buffers, Vary::Pallets].into_iter();
        all.find(|vary| vary.name() == text).ok_or_else(|| {
            Error::Invalid(format!(
                "what can vary is `priced`, `all`, `buffers` or `pallets`, not `{text}`"
            ))
        })
    }
}

/// The one point of the front that is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The first with at most this cycle time.
    CycleTime(Number),
    /// The last.
    Best,
}

/// A question for [`Front::of`](super::Front::of). The default asks for the whole front.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// By default the priced arcs of an event graph, or the buffers of a dataflow graph. A flow shop has
    /// no default.
    pub vary: Option<Vary>,
    /// Keeps one point, of those that `max_cost` leaves.
    pub target: Option<Target>,
    /// Keeps the points that cost at most this.
    pub max_cost: Option<Number>,
}

impl Request {
    /// The same with this to [`vary`](field@Self::vary).
    #[must_use]
    pub fn with_vary(mut self, vary: Vary) -> Request {
        self.vary = Some(vary);
        self
    }

    /// The same with a [`target`](field@Self::target).
    #[must_use]
    pub fn with_target(mut self, target: Target) -> Request {
        self.target = Some(target);
        self
    }

    /// The same with a [`max_cost`](field@Self::max_cost).
    #[must_use]
    pub fn with_max_cost(mut self, cost: impl Into<Number>) -> Request {
        self.max_cost = Some(cost.into());
        self
    }

    /// What varies in this graph, and its adapter.
    pub(super) fn adapter(&self, graph: &EventGraph) -> Result<(Vary, Adapter), Error> {
        let refuse = |cause: &str| Err(Error::Invalid(cause.into()));
        let (vary, adapter, advice) = match (graph.dataflow(), graph.flow_shop(), self.vary) {
            (Some(graph), _, None | Some(Vary::Buffers | Vary::All)) => (
                Vary::Buffers,
                dataflow::adapter(graph)?,
                "give a graph with a channel between two actors, and no --buffer for that channel",
            ),
            (Some(_), ..) => {
                return refuse("in a dataflow graph only the buffers can vary; leave out --vary");
            }
            (_, Some(shop), Some(vary @ Vary::Pallets)) => (
                vary,
                flow_shop::adapter(shop, vary)?,
                "--pallets fixes the pallets; leave it out, or give --vary buffers",
            ),
            (_, Some(shop), Some(vary @ Vary::Buffers)) => (
                vary,
                flow_shop::adapter(shop, vary)?,
                "no buffer between two machines is left open; leave out --buffer, or give --vary pallets",
            ),
            (_, Some(_), _) => {
                return refuse(
                    "say what may grow in this flow shop: --vary pallets, or --vary buffers",
                );
            }
            (.., Some(Vary::Buffers | Vary::Pallets)) => {
                return refuse(
                    "an event graph has tokens, not pallets or buffers: give --vary all or a column \
                     `cost`, or --flow-shop if the table holds processing times",
                );
            }
            (.., vary) => (
                vary.unwrap_or(Vary::Priced),
                tokens::adapter(graph, vary == Some(Vary::All))?,
                match (vary, graph.column("limit")) {
                    (Some(Vary::All), _) => "give a graph with an arc whose `limit` is not 0",
                    (_, Some(_)) => {
                        "give some arc a `cost` and a `limit` other than 0, or give --vary all"
                    }
                    _ => {
                        "give the price of a token in a column `cost` for the arcs that may get more, or give --vary all"
                    }
                },
            ),
        };
        match adapter.1.iter().all(|resource| resource.limit == Some(0)) {
            true => refuse(&format!("there is nothing to vary: {advice}")),
            false => Ok((vary, adapter)),
        }
    }
}
