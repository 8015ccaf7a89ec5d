//! One max-plus linear system.

use super::{Integers, Number, Weight};
use crate::Error;
use crate::graph::Digraph;

/// The semiring in which the user stated a system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semiring {
    /// ⊕ is max.
    #[default]
    MaxPlus,
    /// ⊕ is min. The instance holds the negated system, which is max-plus.
    MinPlus,
}

impl Semiring {
    /// Turns a number of the max-plus system into the user's sign, or back.
    pub fn signed(self, number: &Number) -> Number {
        match self {
            Semiring::MaxPlus => number.clone(),
            Semiring::MinPlus => number.negated(),
        }
    }
}

/// A system x(n+1) = A ⊗ x(n), x(0) = v, where `A[i][j]` is the weight of the edge i → j.
///
/// The matrix is held sparse, and always as max-plus: for a min-plus system, [`edges`](Self::edges)
/// and [`vector`](Self::vector) give the negated weights. Nodes are indices from 0.
///
/// ```
/// use mpx_core::{Instance, Weight};
/// let instance = Instance::from_rows([[3.into(), 7.into()], [Weight::NegInf, 4.into()]])?
///     .with_vector(vec![0.into(), 1.into()])?;
/// assert_eq!((instance.node_count(), instance.edge_count()), (2, 3));
/// # Ok::<(), mpx_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Instance {
    graph: Digraph,
    weights: Integers,
    scale: Number,
    semiring: Semiring,
    /// `None` stands for zeros.
    vector: Option<Vec<Number>>,
    name: Option<String>,
    labels: Option<Vec<String>>,
}

impl Instance {
    /// The system whose edge weights are `weights / scale`, for a positive integer `scale`.
    pub(crate) fn from_scaled(
        graph: Digraph,
        weights: Integers,
        scale: Number,
        semiring: Semiring,
    ) -> Instance {
        Instance {
            graph,
            weights,
            scale,
            semiring,
            vector: None,
            name: None,
            labels: None,
        }
    }

    /// Sets x(0), given as [`vector`](Self::vector) returns it: negated for a min-plus system.
    ///
    /// # Errors
    /// If it does not have one entry for each node.
    pub fn with_vector(self, vector: Vec<Weight>) -> Result<Instance, Error> {
        self.with_start(vector.into_iter().map(Number::from).collect())
    }

    /// [`with_vector`](Self::with_vector) without the detour through big rationals.
    #[doc(hidden)]
    pub fn with_start(mut self, vector: Vec<Number>) -> Result<Instance, Error> {
        self.check_length("the vector has", vector.len(), "entries")?;
        if let Some(index) = vector.iter().position(|entry| *entry == Number::INF) {
            return Err(Error::Invalid(format!(
                "entry {} of the vector is +inf",
                index + 1
            )));
        }
        self.vector = Some(vector);
        Ok(self)
    }

    /// Names the instance.
    pub fn with_name(mut self, name: impl Into<String>) -> Instance {
        self.name = Some(name.into());
        self
    }

    /// Names the nodes.
    ///
    /// # Errors
    /// If there is not one label for each node.
    pub fn with_labels(mut self, labels: Vec<String>) -> Result<Instance, Error> {
        self.check_length("there are", labels.len(), "labels")?;
        self.labels = Some(labels);
        Ok(self)
    }

    fn check_length(&self, subject: &str, length: usize, items: &str) -> Result<(), Error> {
        match self.node_count() {
            nodes if nodes == length => Ok(()),
            nodes => Err(Error::Invalid(format!(
                "{subject} {length} {items}, but the system has {nodes} nodes"
            ))),
        }
    }

    /// The same system with every edge reversed.
    pub fn transposed(self) -> Instance {
        let reversed = self.graph.reversed();
        Instance {
            weights: self.weights.select(&reversed.origins),
            graph: reversed.graph,
            ..self
        }
    }

    /// The number of nodes, N.
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// The number of finite entries.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the nodes, if they have any.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// The semiring in which the system was stated.
    pub fn semiring(&self) -> Semiring {
        self.semiring
    }

    /// The entry `A[tail][head]`; −∞ also outside the matrix.
    pub fn weight(&self, tail: usize, head: usize) -> Weight {
        let edge = (tail < self.node_count())
            .then(|| self.graph.find_edge(tail, head))
            .flatten();
        edge.map_or(Weight::NegInf, |edge| Weight::of(&self.edge_weight(edge)))
    }

    /// The finite entries as (row, column, weight), row by row.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, Weight)> + '_ {
        let edges = self.graph.edges().enumerate();
        edges.map(|(edge, (tail, head))| (tail, head, Weight::of(&self.edge_weight(edge))))
    }

    /// x(0).
    pub fn vector(&self) -> Vec<Weight> {
        (0..self.node_count())
            .map(|node| Weight::of(&self.start(node)))
            .collect()
    }

    #[doc(hidden)]
    pub fn graph(&self) -> &Digraph {
        &self.graph
    }

    /// The weight of each edge of [`graph`](Self::graph), multiplied by [`scale`](Self::scale).
    #[doc(hidden)]
    pub fn weights(&self) -> &Integers {
        &self.weights
    }

    /// A common denominator of the edge weights. The vector may have other denominators.
    #[doc(hidden)]
    pub fn scale(&self) -> &Number {
        &self.scale
    }

    #[doc(hidden)]
    pub fn edge_weight(&self, edge: usize) -> Number {
        self.weights.get(edge).over(&self.scale)
    }

    /// One entry of x(0).
    #[doc(hidden)]
    pub fn start(&self, node: usize) -> Number {
        self.vector
            .as_ref()
            .map_or(Number::ZERO, |vector| vector[node].clone())
    }
}

/// Instances are equal when their weights, vector, semiring, name and labels are.
impl PartialEq for Instance {
    fn eq(&self, other: &Instance) -> bool {
        self.graph == other.graph
            && (self.semiring, &self.name, &self.labels)
                == (other.semiring, &other.name, &other.labels)
            && (0..self.edge_count()).all(|edge| self.edge_weight(edge) == other.edge_weight(edge))
            && (0..self.node_count()).all(|node| self.start(node) == other.start(node))
    }
}

impl Eq for Instance {}
