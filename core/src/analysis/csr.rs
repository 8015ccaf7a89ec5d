//! The matrices of a CSR expansion.

use serde::{Serialize, Serializer};

use super::{Component, Scheme};
use crate::Error;
use crate::algebra::{Number, Value};

/// The most nodes for which the four matrices are written out.
const MAX_NODES: usize = 1_000;

/// The expansion Aⁿ = C Sⁿ R ⊕ Bⁿ of a component, with `rho` taken off every weight.
///
/// Rows and columns go with the [nodes](Component::nodes) of the component. For a min-plus system
/// the weights are in the user's sign, so ⊕ is then the minimum.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Csr {
    /// The scheme that chose X.
    pub scheme: Scheme,
    /// What was taken off every weight.
    pub rho: Number,
    /// The period of C Sⁿ R: `cyc_c`.
    pub cyc_c: Number,
    /// The nodes that B leaves out, as indices of the instance. JSON numbers them from 1.
    #[serde(rename = "X", serialize_with = "from_one")]
    pub x: Vec<usize>,
    /// The critical columns of M, the Kleene star of A to the power `cyc_c`.
    #[serde(rename = "C")]
    pub c: Vec<Vec<Number>>,
    /// The critical edges of A.
    #[serde(rename = "S")]
    pub s: Vec<Vec<Number>>,
    /// The critical rows of M.
    #[serde(rename = "R")]
    pub r: Vec<Vec<Number>>,
    /// A without the rows and columns of X.
    #[serde(rename = "B")]
    pub b: Vec<Vec<Number>>,
    /// The first n from which the expansion holds.
    #[serde(rename = "T1")]
    pub t1: Value,
    /// The first n from which C Sⁿ R ⊕ Bⁿ = C Sⁿ R.
    #[serde(rename = "T2")]
    pub t2: Value,
    /// The same with both sides applied to the start vector.
    #[serde(rename = "T2_v")]
    pub t2_v: Value,
}

fn from_one<S: Serializer>(nodes: &[usize], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(nodes.iter().map(|node| node + 1))
}

impl Component<'_> {
    /// The CSR expansion of its matrix. O(N³) for each digit of a threshold.
    ///
    /// ```
    /// use mpx_core::{Analysis, Instance, Options, Scheme};
    /// let instance = Instance::from_rows([[0.into(), (-5).into()], [(-5).into(), (-1).into()]])?;
    /// let analysis = Analysis::new(&instance, &Options::default())?;
    /// let csr = analysis.components()[0].csr(Scheme::Nachtigall)?;
    /// // The loop at node 1 is as light as the way through node 0 after 10 steps.
    /// assert_eq!((csr.x, csr.t2.to_string()), (vec![0], "10".into()));
    /// # Ok::<(), mpx_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it has more than 1,000 nodes, or the budget does not suffice for M or X.
    pub fn csr(&self, scheme: Scheme) -> Result<Csr, Error> {
        let nodes = self.nodes.len();
        if nodes > MAX_NODES {
            return Err(Error::TooLarge(format!(
                "the matrices of a CSR expansion are dense, so {nodes} nodes are too many: the limit is {MAX_NODES}"
            )));
        }
        let over_budget =
            |what: &str| Error::OverBudget(format!("{what} within the budget; raise the budget"));
        let removed = self.removed(scheme).ok_or_else(|| {
            over_budget(&format!(
                "the nodes that the scheme {} leaves out are not settled",
                scheme.name()
            ))
        })?;
        let star = (self.csr_star()).ok_or_else(|| over_budget("C and R are not found"))?;

        let (spectral, unit, semiring) = (self.spectral(), self.unit(), self.instance.semiring());
        let (form, is_critical) = (&spectral.form, &spectral.critical.is_critical);
        // Each entry is taken out of the normal form again.
        let matrix = |entry: &dyn Fn(usize, usize) -> Option<Number>| {
            let cell = |row, column| {
                let shift = form.potential.get(row).minus(&form.potential.get(column));
                let normal = entry(row, column).unwrap_or(Number::NEG_INF);
                semiring.signed(&normal.plus(&shift).over(&unit))
            };
            let row = |row| (0..nodes).map(|column| cell(row, column)).collect();
            (0..nodes).map(row).collect()
        };
        let star = |row: usize, column: usize| star.get(row * nodes + column);
        let weight = |tail, head| Some(form.weights.get(self.graph.find_edge(tail, head)?));
        let critical: std::collections::HashSet<_> = spectral.critical.edges().collect();
        let [_, t1, t2, t2_v] = scheme.quantities();
        Ok(Csr {
            scheme,
            rho: semiring.signed(&self.rho()),
            cyc_c: spectral.critical.cyclicity(),
            x: (self.nodes.iter().zip(removed))
                .filter_map(|(&node, &removed)| removed.then_some(node))
                .collect(),
            c: matrix(&|row, column| is_critical[column].then(|| star(row, column))),
            s: matrix(&|row, column| critical.contains(&(row, column)).then_some(Number::ZERO)),
            r: matrix(&|row, column| is_critical[row].then(|| star(row, column))),
            b: matrix(&|row, column| {
                weight(row, column).filter(|_| !removed[row] && !removed[column])
            }),
            t1: self.value(t1).clone(),
            t2: self.value(t2).clone(),
            t2_v: self.value(t2_v).clone(),
        })
    }
}
