//! The certificate of a rate, which Howard's method leaves behind.

use mpx_checker::{Checked, Int, Potential, Rates, System};

use crate::algebra::{Integers, Number};
use crate::budget::Budget;
use crate::graph::{Derived, Digraph};
use crate::spectral::critical_cycle;

/// The potential of a strongly connected system with a token on every cycle.
pub(super) fn potential(component: &System) -> Potential {
    let edges = component.edges();
    let ends: Vec<_> = edges
        .iter()
        .map(|edge| (edge.from as u32, edge.to as u32))
        .collect();
    let Derived { graph, origins } = Digraph::multigraph(component.node_count(), &ends);
    let (weights, tokens): (Vec<Number>, Vec<Number>) =
        (origins.iter().map(|&index| &edges[index as usize]))
            .map(|edge| (edge.weight.big().into(), edge.tokens.into()))
            .unzip();
    let [weights, tokens] = [weights, tokens].map(|numbers| Integers::from_numbers(&numbers));
    let (found, _) = critical_cycle(&graph, &weights, Some(&tokens), &mut Budget::new(u64::MAX));
    let integer = |number: Number| {
        Int::from(
            number
                .to_integer()
                .expect("the weights are scaled to integers"),
        )
    };
    Potential {
        weight: integer(found.mean.times(&found.mean.denominator())),
        tokens: integer(found.mean.denominator()),
        values: (0..graph.node_count())
            .map(|node| integer(found.potential.get(node)))
            .collect(),
    }
}

/// The rates of a system without a deadlock, as the checker has verified them.
pub(super) fn rates(system: &System) -> Checked<Rates<'_>> {
    let components = system.components(&|_| true).into_iter();
    Rates::verify(
        system,
        components
            .map(|nodes| potential(&system.restricted(&nodes)))
            .collect(),
    )
}
