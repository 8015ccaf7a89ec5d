//! The weight of a walk: the sum over its edges, w_*(π), and with the vector's entry at its end,
//! w(π). By Lemma 8, x_i(n) is the largest w(π) of a walk of n edges from i.

use num_bigint::BigInt;

use super::refusals::check_node;
use super::{LongWalk, Names, Walk};
use crate::{Error, Instance, Number};

impl Walk {
    /// The sum of the weights of the edges, w_*(π), in the max-plus system that `instance` holds.
    ///
    /// # Errors
    /// If a node or an edge of the walk is not in `instance`.
    pub fn edge_weight(&self, instance: &Instance) -> Result<Number, Error> {
        self.nodes()
            .iter()
            .try_for_each(|&node| check_node(instance, node))?;
        let mut sum = Number::ZERO;
        for pair in self.nodes().windows(2) {
            let edge = instance
                .graph()
                .find_edge(pair[0], pair[1])
                .ok_or_else(|| {
                    let edge = Names(instance.labels()).list(pair, " → ");
                    Error::Invalid(format!("there is no edge {edge}"))
                })?;
            sum = sum.plus(&instance.weights().get(edge));
        }
        Ok(sum.over(instance.scale()))
    }

    /// w(π): the [`edge_weight`](Self::edge_weight) plus the vector's entry at the last node.
    ///
    /// # Errors
    /// If a node or an edge of the walk is not in `instance`.
    pub fn weight(&self, instance: &Instance) -> Result<Number, Error> {
        Ok(self
            .edge_weight(instance)?
            .plus(&instance.start(self.end())))
    }
}

impl LongWalk {
    /// w(π), as [`Walk::weight`], at a cost that does not grow with the number of turns.
    ///
    /// # Errors
    /// If a node or an edge of the walk is not in `instance`.
    pub fn weight(&self, instance: &Instance) -> Result<Number, Error> {
        let turns = Number::from(BigInt::from(self.times().clone()));
        let repeated = self.cycle().edge_weight(instance)?.times(&turns);
        let before = self.prefix().edge_weight(instance)?;
        Ok(before
            .plus(&repeated)
            .plus(&self.suffix().weight(instance)?))
    }
}
