//! `mpx size`: the search against trying every choice, known fronts, and the command.

mod command;
mod every_choice;
mod known;

use mpx::size::{Front, Request};
use mpx::timing::EventGraph;
use mpx::{Number, Options};

fn front(graph: &EventGraph, request: &Request) -> Front {
    Front::of(graph.clone(), request, &Options::default()).unwrap()
}

/// The cost and the cycle time of each point.
fn pairs(front: &Front) -> Vec<(Number, Number)> {
    let points = front.points().iter();
    points
        .map(|point| (point.cost.clone(), point.rho.clone()))
        .collect()
}
