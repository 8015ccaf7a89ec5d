//! The names that claims are written in.
//!
//! A quantity is measured by the engine, or derived from others by a formula. A new derived
//! quantity is one more row of the table below.

use std::fmt;
use std::sync::LazyLock;

use super::{Expr, parser};

macro_rules! quantities {
    ($($variant:ident = $name:literal, $meaning:literal $(, $formula:literal)?;)*) => {
        /// A named number of an irreducible system. Later releases may add quantities at any
        /// position, so rely on the names and not on the order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Quantity {
            $(#[doc = concat!("`", $name, "`: ", $meaning, ".")] $variant,)*
        }

        impl Quantity {
            /// Every quantity: the measured ones, then the derived ones.
            pub const ALL: &'static [Quantity] = &[$(Quantity::$variant),*];

            /// The name in claims and reports.
            pub fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$($name),*];
                NAMES[self as usize]
            }

            /// What it measures, in a few words.
            pub fn meaning(self) -> &'static str {
                const MEANINGS: &[&str] = &[$($meaning),*];
                MEANINGS[self as usize]
            }

            /// The formula of a derived quantity.
            pub fn definition(self) -> Option<&'static str> {
                const FORMULAS: &[&[&str]] = &[$(&[$($formula)?]),*];
                FORMULAS[self as usize].first().copied()
            }
        }
    };
}

quantities! {
    Nodes = "N", "nodes";
    FreeNodes = "N_nc", "free nodes, which lie on no critical cycle";
    Rho = "rho", "largest cycle mean";
    RhoNc = "rho_nc", "largest mean of a cycle of free nodes";
    Rho1 = "rho_1", "largest cycle mean below rho";
    F = "f", "least length*rho - weight of a cycle of mean below rho";
    Rho0 = "rho_0", "largest threshold at which the max-balanced graph has a component of free nodes";
    WMax = "w_max", "largest finite weight";
    WMin = "w_min", "least finite weight";
    WMaxNc = "w_max_nc", "largest weight of an edge between free nodes";
    NormV = "norm_v", "max v - min v";
    Girth = "girth", "length of a shortest cycle";
    Cr = "cr", "length of a longest cycle";
    Cd = "cd", "length of a longest path";
    Cyc = "cyc", "gcd of all cycle lengths";
    P = "p", "lcm of all cycle lengths";
    Ep = "ep", "exploration penalty";
    CdNc = "cd_nc", "length of a longest path of free nodes";
    CrNc = "cr_nc", "length of a longest cycle of free nodes";
    CrC = "cr_c", "length of a longest critical cycle";
    CycC = "cyc_c", "lcm of the critical components' cyclicities";
    DC = "d_c", "largest cyclicity of a critical component";
    GcdC = "gcd_c", "gcd of the critical components' cyclicities";
    EpC = "ep_c", "largest exploration penalty of a critical component";
    Period = "period", "least eventual period of x";
    Transient = "transient", "first step from which x is periodic";
    MatrixTransient = "matrix_transient", "first step from which the powers of A are periodic";
    Onset = "onset", "first step from which every node has a heaviest walk through a critical node";
    Mu = "mu", "largest difference within a row of a power of A, from B_ms on";
    MuTransient = "mu_transient", "largest transient of a vector with one entry 0 and the rest -mu";
    Integer = "integer", "1 if all finite weights are integers";
    Natural = "natural", "1 if all finite weights and the entries of v are integers >= 0";
    Gap = "gap", "how far the free cycles fall short of rho",
        "rho - rho_nc";
    Up = "up", "how far an edge between free nodes can exceed rho",
        "w_max_nc - rho";
    Low = "low", "how far an edge can fall short of rho",
        "rho - w_min";
    Spread = "spread", "range of the weights",
        "w_max - w_min";
    Gap0 = "gap_0", "the gap of Hartmann and Arguelles",
        "if(rho_0 == -inf, spread, rho - rho_0)";
    Bc = "B_c", "critical bound of Theorem 2",
        "min(cd_nc + (norm_v + up*cd_nc + low*cd)/gap, (norm_v + up*cd_nc + low*(N_nc + cr_c - 1))/gap)";
    BcSimple = "B_c_simple", "critical bound of Corollary 1",
        "(norm_v + (up + low)*(N - 1))/gap";
    BcSafe = "B_c_safe", "B_c, repaired",
        "max(if(N_nc > 0, cd_nc + 1, 0), ceil(min(cd_nc + (norm_v + max(up, 0)*cd_nc + low*cd)/gap, (norm_v + max(up, 0)*cd_nc + low*(N_nc + cr_c - 1))/gap)))";
    BcSimpleSafe = "B_c_simple_safe", "B_c_simple, repaired",
        "max(N_nc, ceil((norm_v + (max(up, 0) + low)*(N - 1))/gap))";
    PumpE = "pump_e", "pumping term of Theorem 5",
        "(d_c - 1)*cr + (d_c + 1)*cd + ep_c";
    PumpR = "pump_r", "pumping term of Theorem 6",
        "(cr_c - 1)*cr + (cr_c + 1)*cd";
    PumpESimple = "pump_e_simple", "pumping term of Corollary 3",
        "d_c - 1 + 2*d_c*(N - 1) + ep_c";
    PumpRSimple = "pump_r_simple", "pumping term of Corollary 4",
        "cr_c - 1 + 2*cr_c*(N - 1)";
    Be = "B_e", "explorative bound",
        "max(B_c, pump_e)";
    Br = "B_r", "repetitive bound",
        "max(B_c, pump_r)";
    Bha = "B_ha", "improved Hartmann-Arguelles bound",
        "max(B_c, N*N)";
    Bms = "B_ms", "matrix/system bound",
        "2*cd + ep + d_c + ep_c - 1";
    MuSimple = "mu_simple", "bound on mu of Corollary 6",
        "spread*(N - 1) + low*(2*(N - 1) + ep)";
}

impl Quantity {
    pub(crate) const COUNT: usize = Quantity::ALL.len();

    /// The quantity with this name. Case matters.
    pub fn from_name(name: &str) -> Option<Quantity> {
        Quantity::ALL
            .iter()
            .copied()
            .find(|quantity| quantity.name() == name)
    }

    /// The parsed formula of a derived quantity.
    #[inline]
    pub(crate) fn formula(self) -> Option<&'static Expr> {
        static FORMULAS: LazyLock<Vec<Option<Expr>>> = LazyLock::new(|| {
            let parse =
                |text| parser::expression(text).expect("the table of quantities is well-formed");
            Quantity::ALL
                .iter()
                .map(|quantity| quantity.definition().map(parse))
                .collect()
        });
        FORMULAS[self as usize].as_ref()
    }

    /// Whether this only abbreviates other formulas, and so is left out of reports.
    pub(crate) fn is_shorthand(self) -> bool {
        matches!(
            self,
            Quantity::Gap | Quantity::Up | Quantity::Low | Quantity::Spread | Quantity::Gap0
        )
    }

    /// Whether this counts steps, so that a bound on it can fail by rounding alone.
    pub(crate) fn counts_steps(self) -> bool {
        matches!(
            self,
            Quantity::Transient | Quantity::MatrixTransient | Quantity::Onset | Quantity::Ep
        )
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
