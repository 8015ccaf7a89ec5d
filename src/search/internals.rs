//! The search's inner loop, for benchmarks. No promise of stability covers this module.

use super::candidate::Candidate;
use super::judge::{Effort, Judge};
use crate::{Claim, Error, Instance, Verdict};

/// An instance in the form that the search works on.
pub struct Loaded(Candidate);

impl Loaded {
    /// `None` unless the instance is irreducible, with a finite vector, and within the search's limits.
    pub fn new(instance: &Instance) -> Option<Loaded> {
        Candidate::of(instance).map(Loaded)
    }
}

/// Judges one claim as the exhaustive engine does. Make one for each thread.
pub struct Evaluator<'a>(Judge<'a>, usize);

impl<'a> Evaluator<'a> {
    /// An evaluator for instances of `nodes` nodes.
    pub fn new(claim: &'a Claim, nodes: usize) -> Evaluator<'a> {
        Evaluator(Judge::of_claim(claim, nodes, Effort::Thorough), nodes)
    }

    /// One evaluation. It allocates nothing for numbers up to 2^32. Facts about the graph are kept
    /// from the last call if the graph is the same, so a benchmark should go round instances with different graphs.
    ///
    /// # Errors
    /// If the instance has another number of nodes.
    pub fn evaluate(&mut self, instance: &Loaded) -> Result<Verdict, Error> {
        if instance.0.nodes() != self.1 {
            return Err(Error::Invalid(format!(
                "this evaluator is for {} nodes",
                self.1
            )));
        }
        self.0.verdict(&instance.0)
    }
}
