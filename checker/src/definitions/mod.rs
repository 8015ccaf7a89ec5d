//! The quantities of a small irreducible system, from their definitions.
//!
//! Cycles and paths are listed one by one, and matrices are multiplied out. Nothing here needs a
//! certificate, and whatever takes more than the effort allows is refused.

mod csr;
mod formulas;
mod listing;
mod matrix;
mod powers;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use crate::{Checked, Edge, Effort, Int, Refusal, System};
use matrix::Matrix;

/// The value of a quantity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extended {
    /// −∞.
    NegInf,
    /// A rational number.
    Finite(BigRational),
    /// +∞.
    Inf,
}

impl std::fmt::Display for Extended {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Extended::NegInf => f.write_str("-inf"),
            Extended::Finite(number) => number.fmt(f),
            Extended::Inf => f.write_str("inf"),
        }
    }
}

fn count(count: impl Into<BigInt>) -> Extended {
    Extended::Finite(BigRational::from_integer(count.into()))
}

/// The most nodes of a system whose matrices are written out, and whose paths are followed by recursion.
const MOST_NODES: usize = 500;

/// The matrix with `rho` taken off, and its critical graph.
struct Spectrum {
    /// `rho`, times the scale of the system.
    mean: BigRational,
    /// A − `rho`, times the scale and the denominator of `mean`.
    level: Matrix,
    /// The critical edges of `level`.
    critical: Matrix,
    is_critical: Vec<bool>,
    /// Each critical component, as a system of its critical edges.
    components: Vec<System>,
}

/// An irreducible system of a matrix, with each quantity computed when it is first asked for.
pub struct Definitions<'a> {
    system: &'a System,
    effort: &'a Effort<'a>,
    spectrum: OnceCell<Checked<Spectrum>>,
    known: RefCell<HashMap<String, Checked<Extended>>>,
}

impl<'a> Definitions<'a> {
    /// All quantities share the `effort`, and a refusal is remembered like a value.
    pub fn new(system: &'a System, effort: &'a Effort<'a>) -> Checked<Definitions<'a>> {
        let is_whole = |nodes: &Vec<usize>| nodes.len() == system.node_count();
        crate::refusal::require(
            system.components(&|_| true).iter().any(is_whole),
            "the quantities are those of an irreducible matrix",
        )?;
        Ok(Definitions {
            system,
            effort,
            spectrum: OnceCell::new(),
            known: RefCell::default(),
        })
    }

    /// The quantity of this name. The transient and the period are left to [`verify_orbit`](crate::verify_orbit).
    pub fn value(&self, name: &str) -> Checked<Extended> {
        if let Some(value) = self.known.borrow().get(name) {
            return value.clone();
        }
        let value = self.compute(name);
        self.known.borrow_mut().insert(name.into(), value.clone());
        value
    }

    fn compute(&self, name: &str) -> Checked<Extended> {
        let (system, effort) = (self.system, self.effort);
        let weights = || system.edges.iter().map(|edge| &edge.weight);
        let is_integer = |number: &Int| number.big().is_multiple_of(&system.scale);
        let is_natural = |number: &Int| is_integer(number) && *number >= 0.into();
        Ok(match name {
            "N" => count(system.node_count()),
            "edges" => count(system.edges.len()),
            "w_max" => self.unscaled(weights().max().map(whole)),
            "w_min" => self.unscaled(weights().min().map(whole)),
            "norm_v" => match (system.start.iter().max(), system.start.iter().min()) {
                (Some(Some(high)), Some(Some(low))) => self.unscaled(Some(whole(&(high - low)))),
                _ => Extended::Inf,
            },
            "integer" => count(u8::from(weights().all(is_integer))),
            "natural" => {
                let start = system
                    .start
                    .iter()
                    .all(|entry| entry.as_ref().is_some_and(is_natural));
                count(u8::from(start && weights().all(is_natural)))
            }
            "cyc" => count(cyclicity(system)),
            "girth" => count(powers::girth(system, effort)?),
            "ep" => count(powers::exploration_penalty(system, effort)?),
            "cd" => count(listing::longest_path(system, effort)?),
            "cr" => count(listing::longest_cycle(system, effort)?),
            "p" => count(
                listing::lengths(system, effort)?
                    .iter()
                    .fold(BigInt::from(1), |lcm, &length| lcm.lcm(&length.into())),
            ),
            _ => return self.of_spectrum(name, self.spectrum()?),
        })
    }

    fn of_spectrum(&self, name: &str, spectrum: &Spectrum) -> Checked<Extended> {
        let (system, effort) = (self.system, self.effort);
        let nodes =
            Vec::from_iter((0..system.node_count()).filter(|&node| !spectrum.is_critical[node]));
        let free = system.restricted(&nodes);
        let cyclicities = || spectrum.components.iter().map(cyclicity);
        let largest_critical = |measure: fn(&System, &Effort) -> Checked<usize>| {
            let mut parts = spectrum.components.iter();
            parts
                .try_fold(0, |most, part| Ok(measure(part, effort)?.max(most)))
                .map(count)
        };
        Ok(match name {
            "N_nc" => count(nodes.len()),
            "N_c" => count(system.node_count() - nodes.len()),
            "components_c" => count(spectrum.components.len()),
            "rho" => self.unscaled(Some(spectrum.mean.clone())),
            "rho_nc" => self.unscaled(Matrix::of(&free)?.largest_mean(effort)?),
            "w_max_nc" => match free.edges.iter().map(|edge| &edge.weight).max() {
                Some(weight) => self.unscaled(Some(whole(weight))),
                None => self.value("rho")?,
            },
            "rho_1" | "f" => {
                let heaviest = listing::heaviest_below(system, &spectrum.mean, effort)?;
                let cycles = heaviest
                    .iter()
                    .map(|(&length, weight)| (whole(&(length as i64).into()), whole(weight)));
                match name {
                    "rho_1" => self.unscaled(cycles.map(|(length, weight)| weight / length).max()),
                    _ => match cycles
                        .map(|(length, weight)| length * &spectrum.mean - weight)
                        .min()
                    {
                        None => Extended::Inf,
                        least => self.unscaled(least),
                    },
                }
            }
            "cd_nc" => count(listing::longest_path(&free, effort)?),
            "cr_nc" => count(listing::longest_cycle(&free, effort)?),
            "cyc_c" => count(spectrum.cyclicity()),
            "d_c" => count(cyclicities().fold(0, usize::max)),
            "gcd_c" => count(cyclicities().fold(0, num_integer::gcd)),
            "cr_c" => largest_critical(listing::longest_cycle)?,
            "girth_c" => largest_critical(powers::girth)?,
            "ep_c" => largest_critical(powers::exploration_penalty)?,
            "matrix_transient" => count(self.matrix_transient(spectrum)?),
            "critical_transient" => count(self.critical_transient(spectrum)?),
            "onset" => count(self.onset(spectrum)?),
            "mu" => self.unscaled(Some(whole(&self.mu(spectrum)?) / spectrum.mean.denom())),
            "mu_transient" => count(self.mu_transient(spectrum)?),
            "rho_0" => self.unscaled(self.scheme(spectrum, "_ha")?.0),
            "rho_ct" => self.unscaled(self.scheme(spectrum, "_ct")?.0),
            _ if name.starts_with('T') => count(self.threshold(spectrum, name)?),
            _ => self.by_formula(name)?,
        })
    }

    fn spectrum(&self) -> Checked<&Spectrum> {
        let spectrum = self.spectrum.get_or_init(|| {
            let (system, matrix) = (self.system, Matrix::of(self.system)?);
            let mean = matrix
                .largest_mean(self.effort)?
                .expect("an irreducible matrix has a cycle");
            let level = matrix.less(&mean);
            let critical = level.critical_edges(&level.star(self.effort)?);
            let is_kept = |edge: &Edge| critical[(edge.from, edge.to)].is_some();
            let members = system.components(&is_kept);
            let mut is_critical = vec![false; system.node_count()];
            members
                .iter()
                .flatten()
                .for_each(|&node| is_critical[node] = true);
            let graph = system.filtered(&is_kept);
            Ok(Spectrum {
                components: members
                    .iter()
                    .map(|nodes| graph.restricted(nodes))
                    .collect(),
                mean,
                level,
                critical,
                is_critical,
            })
        });
        spectrum.as_ref().map_err(Refusal::clone)
    }

    /// A weight or a mean in the user's unit, where `None` is −∞.
    fn unscaled(&self, scaled: Option<BigRational>) -> Extended {
        scaled.map_or(Extended::NegInf, |scaled| {
            Extended::Finite(scaled / &self.system.scale)
        })
    }

    /// The value of a quantity that is always finite.
    fn finite(&self, name: &str) -> Checked<BigRational> {
        match self.value(name)? {
            Extended::Finite(number) => Ok(number),
            _ => Err(Refusal::Invalid("a quantity that must be finite is not")),
        }
    }
}

impl Spectrum {
    /// `cyc_c`.
    fn cyclicity(&self) -> BigInt {
        let cyclicities = self.components.iter().map(cyclicity);
        cyclicities.fold(1.into(), |lcm: BigInt, next| lcm.lcm(&next.into()))
    }
}

fn whole(number: &Int) -> BigRational {
    BigRational::from_integer(number.big())
}

/// The gcd of the cycle lengths of a strongly connected graph. Around a cycle, the amounts by which its
/// edges overshoot the distances from one node add up to its length, and each is a difference of the
/// lengths of two closed walks.
fn cyclicity(graph: &System) -> usize {
    let (mut distance, mut gcd) = (vec![None; graph.node_count()], 0);
    let mut pending = std::collections::VecDeque::from([(0, 0_usize)]);
    while let Some((node, length)) = pending.pop_front() {
        match distance[node] {
            Some(least) => gcd = num_integer::gcd(gcd, length - least),
            None => {
                distance[node] = Some(length);
                pending.extend(graph.leaving(node).map(|edge| (edge.to, length + 1)));
            }
        }
    }
    gcd
}
