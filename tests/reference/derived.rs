//! The derived quantities, written out in Rust so that they do not pass through the engine's parser.

use super::Reference;
use super::extended::{Extended, ceil, int, max, min};

impl Reference {
    pub(super) fn derived(&self, name: &str) -> Extended {
        let q = |name: &str| self.value(name);
        let n_less_1 = || q("N") - int(1);
        let critical_bound = |up: Extended| {
            let lead = q("norm_v") + up * q("cd_nc");
            let first = q("cd_nc") + (lead.clone() + q("low") * q("cd")) / q("gap");
            let second = (lead + q("low") * (q("N_nc") + q("cr_c") - int(1))) / q("gap");
            min(first, second)
        };
        let simple_bound = |up: Extended| (q("norm_v") + (up + q("low")) * n_less_1()) / q("gap");
        let reduced = |d: &str| (q(d) - int(1)) * q("cr") + (q(d) + int(1)) * q("cd");
        let reduced_simple = |d: &str| q(d) - int(1) + int(2) * q(d) * n_less_1();
        match name {
            "gap" => q("rho") - q("rho_nc"),
            "up" => q("w_max_nc") - q("rho"),
            "low" => q("rho") - q("w_min"),
            "spread" => q("w_max") - q("w_min"),
            "gap_0" if q("rho_0") == Extended::NegInf => q("spread"),
            "gap_0" => q("rho") - q("rho_0"),
            "B_c" => critical_bound(q("up")),
            "B_c_simple" => simple_bound(q("up")),
            "B_c_safe" => max(
                if q("N_nc") > int(0) {
                    q("cd_nc") + int(1)
                } else {
                    int(0)
                },
                ceil(critical_bound(max(q("up"), int(0)))),
            ),
            "B_c_simple_safe" => max(q("N_nc"), ceil(simple_bound(max(q("up"), int(0))))),
            "pump_e" => reduced("d_c") + q("ep_c"),
            "pump_r" => reduced("cr_c"),
            "pump_e_simple" => reduced_simple("d_c") + q("ep_c"),
            "pump_r_simple" => reduced_simple("cr_c"),
            "B_e" => max(q("B_c"), q("pump_e")),
            "B_r" => max(q("B_c"), q("pump_r")),
            "B_ha" => max(q("B_c"), q("N") * q("N")),
            "B_ms" => int(2) * q("cd") + q("ep") + q("d_c") + q("ep_c") - int(1),
            "mu_simple" => q("spread") * n_less_1() + q("low") * (int(2) * n_less_1() + q("ep")),
            _ => panic!("the reference has no quantity {name}"),
        }
    }
}
