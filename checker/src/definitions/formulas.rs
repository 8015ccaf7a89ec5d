//! The derived quantities, written out so that they do not pass through the engine's parser.

use num_rational::BigRational;

use super::{Definitions, Extended};
use crate::{Checked, Refusal};

impl Definitions<'_> {
    pub(super) fn by_formula(&self, name: &str) -> Checked<Extended> {
        let (q, int) = (
            |name| self.finite(name),
            |value: i32| BigRational::from_integer(value.into()),
        );
        let most_edges = q("N")? - int(1);
        let reduced = |d| Ok((q(d)? - int(1)) * q("cr")? + (q(d)? + int(1)) * q("cd")?);
        let reduced_simple = |d| Ok(q(d)? - int(1) + int(2) * q(d)? * &most_edges);
        let at_least =
            |least: BigRational, other| Ok(self.value(other)?.max(Extended::Finite(least)));
        Ok(Extended::Finite(match name {
            "gap" if self.value("rho_nc")? == Extended::NegInf => return Ok(Extended::Inf),
            "gap" => q("rho")? - q("rho_nc")?,
            "up" => q("w_max_nc")? - q("rho")?,
            "low" => q("rho")? - q("w_min")?,
            "spread" => q("w_max")? - q("w_min")?,
            "gap_0" if self.value("rho_0")? == Extended::NegInf => q("spread")?,
            "gap_0" => q("rho")? - q("rho_0")?,
            "B_c" | "B_c_simple" | "B_c_safe" | "B_c_simple_safe" => {
                let Extended::Finite(norm) = self.value("norm_v")? else {
                    // Over an infinite gap it is undefined, and then there is no value to check.
                    return Ok(Extended::Inf);
                };
                let per_gap = match self.value("gap")? {
                    Extended::Finite(gap) => gap.recip(),
                    _ => int(0),
                };
                let (low, is_safe) = (q("low")?, name.ends_with("_safe"));
                let up = if is_safe {
                    q("up")?.max(int(0))
                } else {
                    q("up")?
                };
                let (bound, least) = if name.contains("simple") {
                    ((norm + (up + low) * most_edges) * per_gap, q("N_nc")?)
                } else {
                    let lead = norm + up * q("cd_nc")?;
                    let first = q("cd_nc")? + (&lead + &low * q("cd")?) * &per_gap;
                    let second = (lead + low * (q("N_nc")? + q("cr_c")? - int(1))) * per_gap;
                    let least = if q("N_nc")? > int(0) {
                        q("cd_nc")? + int(1)
                    } else {
                        int(0)
                    };
                    (first.min(second), least)
                };
                if is_safe {
                    bound.ceil().max(least)
                } else {
                    bound
                }
            }
            "pump_e" => reduced("d_c")? + q("ep_c")?,
            "pump_r" => reduced("cr_c")?,
            "pump_e_simple" => reduced_simple("d_c")? + q("ep_c")?,
            "pump_r_simple" => reduced_simple("cr_c")?,
            "B_e" => return at_least(q("pump_e")?, "B_c"),
            "B_r" => return at_least(q("pump_r")?, "B_c"),
            "B_ha" => return at_least(q("N")? * q("N")?, "B_c"),
            "B_ms" => int(2) * q("cd")? + q("ep")? + q("d_c")? + q("ep_c")? - int(1),
            "mu_simple" => {
                q("spread")? * &most_edges + q("low")? * (int(2) * most_edges + q("ep")?)
            }
            _ => return Err(Refusal::Unknown),
        }))
    }
}
