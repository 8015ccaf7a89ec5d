//! The built-in claims, written out in Rust so that they do not pass through the engine's parser.

use super::Reference;
use super::extended::Extended::{self, Inf, NegInf, Undefined};
use super::extended::{ceil, int, max, min};

/// Every id that [`Reference::claim`] knows.
#[rustfmt::skip]
pub const CLAIMS: [&str; 48] = [
    "critical", "critical-simple", "critical-order", "critical-safe", "critical-simple-safe",
    "penalty", "denardo", "explorative-primitive", "explorative-primitive-simple",
    "explorative", "explorative-simple", "explorative-safe", "explorative-simple-safe",
    "repetitive", "repetitive-simple", "repetitive-safe", "repetitive-simple-safe",
    "repetitive-ha", "repetitive-ha-simple", "repetitive-ha-safe", "repetitive-ha-simple-safe",
    "mu", "mu-simple", "matrix-system", "matrix", "matrix-safe", "matrix-simple",
    "even-rajsbaum", "even-rajsbaum-order", "even-rajsbaum-gap",
    "hartmann-arguelles", "hartmann-arguelles-improved", "hartmann-arguelles-matrix",
    "soto", "soto-matrix", "soto-order", "soto-improved", "integer-gap", "integer-gap-simple",
    "csr-wielandt", "csr-schwarz", "csr-dulmage-mendelsohn", "csr-kim", "csr-repetitive",
    "csr-explorative", "csr-critical", "csr-domination", "csr-domination-vector",
];

/// The claims that make sense when the vector holds −∞: neither side depends on `norm_v`.
#[rustfmt::skip]
const FOR_ANY_VECTOR: [&str; 21] = [
    "penalty", "denardo", "mu", "mu-simple", "matrix-system", "matrix", "matrix-safe",
    "matrix-simple", "even-rajsbaum-gap", "hartmann-arguelles-matrix", "soto-matrix",
    "integer-gap", "integer-gap-simple", "csr-wielandt", "csr-schwarz", "csr-dulmage-mendelsohn",
    "csr-kim", "csr-repetitive", "csr-explorative", "csr-critical", "csr-domination",
];

/// What a claim comes to on one system. The sides are undefined where it does not apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub lhs: Extended,
    pub rhs: Extended,
    /// `holds`, `tight`, `rounding`, `violated` or `not-applicable`.
    pub status: &'static str,
}

impl Verdict {
    /// Left over right; undefined when a side is negative.
    pub fn ratio(&self) -> Extended {
        let (left, right) = (self.lhs.clone(), self.rhs.clone());
        if left < int(0) || right < int(0) {
            Undefined
        } else if right != int(0) {
            left / right
        } else if left == int(0) {
            int(1)
        } else {
            Inf
        }
    }
}

/// A left side: a count of steps by name, which can fail by rounding alone, or any other value.
enum Left {
    Steps(&'static str),
    Other(Extended),
}

impl Reference {
    /// Judges the claim called `id`, one of [`CLAIMS`], computing only the quantities in it.
    pub fn claim(&self, id: &str) -> Verdict {
        let not_applicable = Verdict {
            lhs: Undefined,
            rhs: Undefined,
            status: "not-applicable",
        };
        if !self.applies(id) {
            return not_applicable;
        }
        let (left, rhs) = self.sides(id);
        let (lhs, counts_steps) = match left {
            Left::Steps(name) => (self.value(name), true),
            Left::Other(value) => (value, false),
        };
        let status = if lhs == Undefined || rhs == Undefined {
            return not_applicable;
        } else if lhs < rhs {
            "holds"
        } else if lhs == rhs {
            "tight"
        } else if counts_steps && lhs == ceil(rhs.clone()) {
            "rounding"
        } else {
            "violated"
        };
        Verdict { lhs, rhs, status }
    }

    fn applies(&self, id: &str) -> bool {
        let q = |name: &str| self.value(name);
        let condition = match id {
            "explorative-primitive" | "explorative-primitive-simple" => q("cyc_c") == int(1),
            "even-rajsbaum" => q("natural") == int(1),
            "even-rajsbaum-gap" | "csr-domination" => q("rho_nc") > NegInf,
            "csr-domination-vector" => q("rho_0") > NegInf,
            "hartmann-arguelles" | "hartmann-arguelles-improved" | "hartmann-arguelles-matrix" => {
                q("gap_0") > int(0)
            }
            "integer-gap" | "integer-gap-simple" => q("integer") == int(1) && q("rho_nc") > NegInf,
            _ => true,
        };
        condition && (FOR_ANY_VECTOR.contains(&id) || q("norm_v") != Inf)
    }

    fn sides(&self, id: &str) -> (Left, Extended) {
        use Left::{Other, Steps};
        let q = |name: &str| self.value(name);
        let n_less_1 = || q("N") - int(1);
        let square = || q("N") * q("N");
        let transient = |first, second| (Steps("transient"), max(first, second));
        let matrix = |bound| (Steps("matrix_transient"), bound);
        let corollary_7 = |critical_term| {
            let walks = int(3) * n_less_1() + q("ep") + q("ep_c");
            let pump = min(min(q("pump_e_simple"), q("pump_r_simple")), square());
            matrix(max(max(walks, pump), critical_term))
        };
        let mu_term = |up| (q("mu_simple") + (up + q("low")) * n_less_1()) / q("gap");
        let l_0 = || q("N") * (q("norm_v") + q("spread") * n_less_1()) / q("f") + n_less_1();
        let range = || q("norm_v") + q("N") * q("spread");
        let gap_1 = || q("rho") - q("rho_1");
        let soto = || max(range() / gap_1(), int(2) * square());
        let expansion = |bound| (Other(max(q("T1"), q("T1_ha"))), bound);
        let wielandt = |n: Extended| match n == int(1) {
            true => int(0),
            false => (n.clone() - int(1)) * (n - int(1)) + int(1),
        };
        let m = || -ceil(-q("N") / q("cyc"));
        let kim = || q("girth_c") * (m() - int(2)) + q("N");
        let walks = |d: &str, cr| (q(d) - int(1)) * cr + (q(d) + int(1)) * q("cd");
        match id {
            "critical" => (Steps("onset"), q("B_c")),
            "critical-simple" => (Steps("onset"), q("B_c_simple")),
            "critical-order" => (Other(q("B_c")), q("B_c_simple")),
            "critical-safe" => (Steps("onset"), q("B_c_safe")),
            "critical-simple-safe" => (Steps("onset"), q("B_c_simple_safe")),
            "penalty" => (
                Steps("ep"),
                (int(2) * q("girth") * q("N") - q("girth")) / q("cyc") - int(2) * q("girth")
                    + q("cyc"),
            ),
            "denardo" => (Steps("ep"), q("N") + (q("N") - int(2)) * q("girth")),
            "explorative-primitive" => transient(q("B_c"), int(2) * q("cd") + q("ep_c")),
            "explorative-primitive-simple" => {
                transient(q("B_c_simple"), int(2) * n_less_1() + q("ep_c"))
            }
            "explorative" => (Steps("transient"), q("B_e")),
            "explorative-simple" => transient(q("B_c_simple"), q("pump_e_simple")),
            "explorative-safe" => transient(q("B_c_safe"), q("pump_e")),
            "explorative-simple-safe" => transient(q("B_c_simple_safe"), q("pump_e_simple")),
            "repetitive" => (Steps("transient"), q("B_r")),
            "repetitive-simple" => transient(q("B_c_simple"), q("pump_r_simple")),
            "repetitive-safe" => transient(q("B_c_safe"), q("pump_r")),
            "repetitive-simple-safe" => transient(q("B_c_simple_safe"), q("pump_r_simple")),
            "repetitive-ha" => (Steps("transient"), q("B_ha")),
            "repetitive-ha-simple" => transient(q("B_c_simple"), square()),
            "repetitive-ha-safe" => transient(q("B_c_safe"), square()),
            "repetitive-ha-simple-safe" => transient(q("B_c_simple_safe"), square()),
            "mu" => (
                Other(q("mu")),
                (q("w_max") - q("rho")) * q("cd")
                    + q("low") * (int(2) * q("cd") + q("ep") + q("d_c") - int(1)),
            ),
            "mu-simple" => (Other(q("mu")), q("mu_simple")),
            "matrix-system" => matrix(max(q("B_ms"), q("mu_transient"))),
            "matrix" => corollary_7(mu_term(q("up"))),
            "matrix-safe" => corollary_7(ceil(mu_term(max(q("up"), int(0))))),
            "matrix-simple" => matrix(max(
                n_less_1() * (int(2) * q("spread") + q("low") * (q("N") + int(2))) / q("gap"),
                square(),
            )),
            "even-rajsbaum" => (Steps("transient"), l_0() + q("N") + int(2) * square()),
            "even-rajsbaum-order" => (Other(q("B_c")), l_0()),
            "even-rajsbaum-gap" => (Other(q("f")), q("N") * q("gap")),
            "hartmann-arguelles" => transient(range() / q("gap_0"), int(2) * square()),
            "hartmann-arguelles-improved" => transient(range() / q("gap_0"), square()),
            "hartmann-arguelles-matrix" => matrix(int(2) * square() * q("spread") / q("gap_0")),
            "soto" => (Steps("transient"), soto()),
            "soto-matrix" => matrix(max(square() * q("spread") / gap_1(), int(2) * square())),
            "soto-order" => (Other(q("B_c")), range() / gap_1()),
            "soto-improved" => (Other(max(q("B_c_simple"), square())), soto()),
            "integer-gap" => (Other(int(1) / q("gap")), q("gcd_c") * q("cr_nc")),
            "integer-gap-simple" => (Other(int(1) / q("gap")), square() / int(4)),
            "csr-wielandt" => (
                Other(max(max(q("T1"), q("T1_ha")), q("T1_ct"))),
                wielandt(q("N")),
            ),
            "csr-schwarz" => expansion(q("cyc") * wielandt(m()) + q("N") - q("cyc") * m()),
            "csr-dulmage-mendelsohn" => expansion(q("girth_c") * (q("N") - int(2)) + q("N")),
            "csr-kim" => expansion(kim()),
            "csr-repetitive" => expansion(walks("girth_c", q("cr") - int(1))),
            "csr-explorative" => expansion(walks("d_c", q("cr") - int(1)) + q("ep_c")),
            "csr-critical" => (Other(q("critical_transient")), kim()),
            "csr-domination" => {
                let free = q("cd_nc") * (q("w_max_nc") - q("rho_nc"));
                (
                    Other(q("T2")),
                    ceil((walks("d_c", q("cr")) * q("low") + free) / q("gap")),
                )
            }
            "csr-domination-vector" => {
                let range = q("norm_v") + n_less_1() * q("spread");
                (Other(q("T2_v_ha")), ceil(range / (q("rho") - q("rho_0"))))
            }
            _ => panic!("the reference has no claim {id}"),
        }
    }
}
