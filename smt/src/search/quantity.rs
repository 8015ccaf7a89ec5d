//! The measured quantities, grouped by what it takes to encode them, under the names that mpx gives them.

/// A quantity that is measured on a system, and not given by a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Quantity {
    /// Fixed by the graph.
    Shape(Shape),
    /// Fixed by the graph and its critical subgraph.
    Critical(Critical),
    /// Measured in units of weight.
    Weight(Weight),
    /// Found by unrolling the system.
    Steps(Steps),
    Integer,
    Natural,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Nodes,
    Edges,
    Girth,
    LongestCycle,
    LongestPath,
    CycleGcd,
    CycleLcm,
    Penalty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Critical {
    FreeNodes,
    Components,
    LongestFreePath,
    LongestFreeCycle,
    LongestCycle,
    Girth,
    CyclicityLcm,
    CyclicityMax,
    CyclicityGcd,
    Penalty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Weight {
    Rate,
    SecondRate,
    Deficit,
    /// The largest cycle mean of B.
    Threshold(Scheme),
    Largest,
    Least,
    LargestFree,
    VectorNorm,
    Mu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Steps {
    Transient,
    MatrixTransient,
    Onset,
    MuTransient,
    Period,
    CriticalTransient,
    /// `T1`.
    Expansion(Scheme),
    /// `T2`.
    Domination(Scheme),
    /// `T2_v`.
    VectorDomination(Scheme),
}

/// A choice of the nodes that a CSR expansion takes out of A to leave B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scheme {
    Nachtigall,
    HartmannArguelles,
    CycleThreshold,
}
use Scheme::{CycleThreshold, HartmannArguelles, Nachtigall};

impl Quantity {
    /// Whether it is known only once the powers of the matrix have become periodic.
    pub(super) fn needs_periodic_powers(self) -> bool {
        matches!(
            self,
            Quantity::Weight(Weight::Mu)
                | Quantity::Steps(
                    Steps::MuTransient | Steps::Expansion(HartmannArguelles | CycleThreshold)
                )
        )
    }
}

#[rustfmt::skip]
pub(super) const NAMES: [(&str, Quantity); 46] = [
    ("N", Quantity::Shape(Shape::Nodes)),
    ("edges", Quantity::Shape(Shape::Edges)),
    ("girth", Quantity::Shape(Shape::Girth)),
    ("cr", Quantity::Shape(Shape::LongestCycle)),
    ("cd", Quantity::Shape(Shape::LongestPath)),
    ("cyc", Quantity::Shape(Shape::CycleGcd)),
    ("p", Quantity::Shape(Shape::CycleLcm)),
    ("ep", Quantity::Shape(Shape::Penalty)),
    ("N_nc", Quantity::Critical(Critical::FreeNodes)),
    ("components_c", Quantity::Critical(Critical::Components)),
    ("cd_nc", Quantity::Critical(Critical::LongestFreePath)),
    ("cr_nc", Quantity::Critical(Critical::LongestFreeCycle)),
    ("cr_c", Quantity::Critical(Critical::LongestCycle)),
    ("girth_c", Quantity::Critical(Critical::Girth)),
    ("cyc_c", Quantity::Critical(Critical::CyclicityLcm)),
    ("d_c", Quantity::Critical(Critical::CyclicityMax)),
    ("gcd_c", Quantity::Critical(Critical::CyclicityGcd)),
    ("ep_c", Quantity::Critical(Critical::Penalty)),
    ("rho", Quantity::Weight(Weight::Rate)),
    ("rho_nc", Quantity::Weight(Weight::Threshold(Nachtigall))),
    ("rho_1", Quantity::Weight(Weight::SecondRate)),
    ("f", Quantity::Weight(Weight::Deficit)),
    ("rho_0", Quantity::Weight(Weight::Threshold(HartmannArguelles))),
    ("rho_ct", Quantity::Weight(Weight::Threshold(CycleThreshold))),
    ("w_max", Quantity::Weight(Weight::Largest)),
    ("w_min", Quantity::Weight(Weight::Least)),
    ("w_max_nc", Quantity::Weight(Weight::LargestFree)),
    ("norm_v", Quantity::Weight(Weight::VectorNorm)),
    ("mu", Quantity::Weight(Weight::Mu)),
    ("transient", Quantity::Steps(Steps::Transient)),
    ("matrix_transient", Quantity::Steps(Steps::MatrixTransient)),
    ("onset", Quantity::Steps(Steps::Onset)),
    ("mu_transient", Quantity::Steps(Steps::MuTransient)),
    ("period", Quantity::Steps(Steps::Period)),
    ("critical_transient", Quantity::Steps(Steps::CriticalTransient)),
    ("T1", Quantity::Steps(Steps::Expansion(Nachtigall))),
    ("T1_ha", Quantity::Steps(Steps::Expansion(HartmannArguelles))),
    ("T1_ct", Quantity::Steps(Steps::Expansion(CycleThreshold))),
    ("T2", Quantity::Steps(Steps::Domination(Nachtigall))),
    ("T2_ha", Quantity::Steps(Steps::Domination(HartmannArguelles))),
    ("T2_ct", Quantity::Steps(Steps::Domination(CycleThreshold))),
    ("T2_v", Quantity::Steps(Steps::VectorDomination(Nachtigall))),
    ("T2_v_ha", Quantity::Steps(Steps::VectorDomination(HartmannArguelles))),
    ("T2_v_ct", Quantity::Steps(Steps::VectorDomination(CycleThreshold))),
    ("integer", Quantity::Integer),
    ("natural", Quantity::Natural),
];
