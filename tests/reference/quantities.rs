//! The quantities of one irreducible system, each read off the list of all cycles or off an orbit.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use num_rational::BigRational;

use super::balance::heaviest_edge;
use super::extended::{Extended, count, rational};
use super::graph::{self, Graph, gcd, lcm, table};
use super::orbit::{Orbit, apply, identity, product};
use super::system::{Entry, Matrix, System};

/// Every name that [`Reference::value`] knows.
#[rustfmt::skip]
pub const QUANTITIES: [&str; 65] = [
    "N", "N_nc", "rho", "rho_nc", "rho_1", "f", "rho_0", "w_max", "w_min", "w_max_nc", "norm_v",
    "girth", "cr", "cd", "cyc", "p", "ep", "cd_nc", "cr_nc", "cr_c", "cyc_c", "d_c", "gcd_c", "ep_c",
    "period", "transient", "matrix_transient", "onset", "mu", "mu_transient", "integer", "natural",
    "edges", "components_c", "girth_c", "critical_transient", "rho_ct", "T1", "T1_ha", "T1_ct", "T2", "T2_ha", "T2_ct",
    "T2_v", "T2_v_ha", "T2_v_ct",
    "gap", "up", "low", "spread", "gap_0", "N_c", "B_c", "B_c_simple", "B_c_safe", "B_c_simple_safe",
    "pump_e", "pump_r", "pump_e_simple", "pump_r_simple", "B_e", "B_r", "B_ha", "B_ms", "mu_simple",
];

pub(super) struct Cycle {
    pub(super) nodes: Vec<usize>,
    pub(super) mean: BigRational,
}

impl Cycle {
    pub(super) fn all(matrix: &Matrix) -> Vec<Self> {
        let with_mean = |nodes: Vec<usize>| {
            let weight: BigRational = graph::edges_of(&nodes)
                .filter_map(|(i, j)| matrix[i][j].as_ref())
                .sum();
            let mean = weight / rational(nodes.len() as i64);
            Self { nodes, mean }
        };
        let cycles = graph::cycles(&graph::support(matrix));
        cycles.into_iter().map(with_mean).collect()
    }

    fn length(&self) -> usize {
        self.nodes.len()
    }
}

/// `matrix` with `amount` taken off every weight.
pub(super) fn shifted(matrix: &Matrix, amount: &BigRational) -> Matrix {
    table(matrix.len(), |i, j| Some(matrix[i][j].as_ref()? - amount))
}

/// An irreducible system, with each quantity computed when it is first asked for.
pub struct Reference {
    pub(super) system: System,
    pub(super) cycles: Vec<Cycle>,
    rho: BigRational,
    /// The matrix less `rho`: its orbits repeat exactly.
    level: Matrix,
    pub(super) critical_graph: Graph,
    pub(super) critical: Vec<bool>,
    powers: OnceCell<Orbit<Matrix>>,
    thresholds: OnceCell<HashMap<String, usize>>,
    known: RefCell<HashMap<String, Extended>>,
}

impl Reference {
    /// Lists the cycles. Panics unless the matrix is irreducible; see [`System::components`].
    pub fn new(system: System) -> Self {
        let n = system.matrix.len();
        assert_eq!(system.components(), [Vec::from_iter(0..n)], "reducible");
        let cycles = Cycle::all(&system.matrix);
        let means = cycles.iter().map(|cycle| &cycle.mean);
        let rho = means.max().expect("a component has a cycle").clone();
        let mut critical_graph = table(n, |_, _| false);
        for cycle in cycles.iter().filter(|cycle| cycle.mean == rho) {
            for (i, j) in graph::edges_of(&cycle.nodes) {
                critical_graph[i][j] = true;
            }
        }
        Self {
            level: shifted(&system.matrix, &rho),
            critical: critical_graph
                .iter()
                .map(|row| row.contains(&true))
                .collect(),
            critical_graph,
            system,
            cycles,
            rho,
            powers: OnceCell::new(),
            thresholds: OnceCell::new(),
            known: RefCell::default(),
        }
    }

    /// The quantity called `name`, one of [`QUANTITIES`].
    pub fn value(&self, name: &str) -> Extended {
        if let Some(value) = self.known.borrow().get(name) {
            return value.clone();
        }
        let value = self.compute(name);
        self.known.borrow_mut().insert(name.into(), value.clone());
        value
    }

    /// The matrix with `rho` taken off every weight.
    pub fn normalised(&self) -> &Matrix {
        &self.level
    }

    /// The critical edges, sorted.
    pub fn critical_edges(&self) -> Vec<(usize, usize)> {
        let n = self.critical.len();
        (0..n)
            .flat_map(|i| (0..n).map(move |j| (i, j)))
            .filter(|&(i, j)| self.critical_graph[i][j])
            .collect()
    }

    /// The sorted nodes of each critical component, by least node.
    pub fn critical_components(&self) -> Vec<Vec<usize>> {
        graph::components(&self.critical_graph)
    }

    fn compute(&self, name: &str) -> Extended {
        let System { matrix, vector } = &self.system;
        let n = matrix.len();
        let both_free = |i: usize, j: usize| !self.critical[i] && !self.critical[j];
        let weights = || matrix.iter().flatten().flatten();
        let lengths = || self.cycles.iter().map(Cycle::length);
        let all = || self.cycles.iter();
        let free = || all().filter(|cycle| cycle.nodes.iter().all(|&i| !self.critical[i]));
        let lighter = || all().filter(|cycle| cycle.mean < self.rho);
        let critical = || all().filter(|cycle| cycle.mean == self.rho);
        let cyclicities = || {
            let components = self.critical_components().into_iter();
            components.map(|nodes| self.cyclicity(&nodes))
        };
        let is_natural = |x: &BigRational| x.is_integer() && *x >= rational(0);
        match name {
            "N" => count(n),
            "N_nc" => count(self.critical.iter().filter(|&&critical| !critical).count()),
            "N_c" => count(self.critical.iter().filter(|&&critical| critical).count()),
            "edges" => count(weights().count()),
            "components_c" => count(self.critical_components().len()),
            "rho" => Extended::Finite(self.rho.clone()),
            "rho_nc" => free().map(|cycle| &cycle.mean).max().cloned().into(),
            "rho_1" => lighter().map(|cycle| &cycle.mean).max().cloned().into(),
            "f" => lighter()
                .map(|cycle| (&self.rho - &cycle.mean) * rational(cycle.length() as i64))
                .min()
                .map_or(Extended::Inf, Extended::Finite),
            "rho_0" => self.scheme("_ha").0.into(),
            "rho_ct" => self.scheme("_ct").0.into(),
            "girth_c" => largest(self.critical_components().iter().map(|nodes| {
                let inside = critical().filter(|cycle| nodes.contains(&cycle.nodes[0]));
                inside.map(Cycle::length).fold(n, usize::min)
            })),
            "critical_transient" => count(self.critical_transient()),
            _ if name.starts_with('T') => {
                count(self.thresholds.get_or_init(|| self.thresholds())[name])
            }
            "w_max" => weights().max().cloned().into(),
            "w_min" => weights().min().cloned().into(),
            "w_max_nc" => {
                heaviest_edge(matrix, both_free).map_or_else(|| self.value("rho"), Extended::Finite)
            }
            "norm_v" => norm(vector),
            "girth" => count(lengths().fold(n, usize::min)),
            "cr" => largest(lengths()),
            "cd" => count(graph::longest_path(&graph::support(matrix))),
            "cyc" => count(lengths().fold(0, gcd)),
            "p" => count(lengths().fold(1, lcm)),
            "ep" => count(graph::exploration_penalty(
                &graph::support(matrix),
                lengths().fold(0, gcd),
            )),
            "cd_nc" => count(graph::longest_path(&table(n, |i, j| {
                both_free(i, j) && matrix[i][j].is_some()
            }))),
            "cr_nc" => largest(free().map(Cycle::length)),
            "cr_c" => largest(critical().map(Cycle::length)),
            "cyc_c" => count(cyclicities().fold(1, lcm)),
            "d_c" => largest(cyclicities()),
            "gcd_c" => count(cyclicities().fold(0, gcd)),
            "ep_c" => largest(self.critical_components().iter().map(|nodes| {
                let part = table(nodes.len(), |i, j| self.critical_graph[nodes[i]][nodes[j]]);
                graph::exploration_penalty(&part, self.cyclicity(nodes))
            })),
            "period" => count(self.orbit(vector.clone()).period),
            "transient" => count(self.orbit(vector.clone()).transient),
            "matrix_transient" => count(self.powers().transient),
            "onset" => count(self.onset()),
            "mu" => Extended::Finite(self.mu()),
            "mu_transient" => largest(
                self.mu_vectors()
                    .into_iter()
                    .map(|start| self.orbit(start).transient),
            ),
            "integer" => count(weights().all(BigRational::is_integer).into()),
            "natural" => {
                let start = vector.iter().all(|x| x.as_ref().is_some_and(is_natural));
                count((start && weights().all(is_natural)).into())
            }
            _ => self.derived(name),
        }
    }

    /// The gcd of the lengths of the critical cycles inside one critical component.
    fn cyclicity(&self, component: &[usize]) -> usize {
        self.cycles
            .iter()
            .filter(|cycle| cycle.mean == self.rho && component.contains(&cycle.nodes[0]))
            .map(Cycle::length)
            .fold(0, gcd)
    }

    fn orbit(&self, start: Vec<Entry>) -> Orbit<Vec<Entry>> {
        Orbit::new(start, |state| apply(&self.level, state))
    }

    pub(super) fn powers(&self) -> &Orbit<Matrix> {
        self.powers.get_or_init(|| {
            Orbit::new(identity(self.level.len()), |power| {
                product(&self.level, power)
            })
        })
    }

    /// Steps the heaviest walks beside the heaviest walks through a critical node.
    fn onset(&self) -> usize {
        let through_critical = |any: &[Entry], later: Vec<Entry>| -> Vec<Entry> {
            (0..any.len())
                .map(|i| if self.critical[i] { &any[i] } else { &later[i] }.clone())
                .collect()
        };
        let start = &self.system.vector;
        let first = (
            start.clone(),
            through_critical(start, vec![None; start.len()]),
        );
        let orbit = Orbit::new(first, |(any, through)| {
            let any = apply(&self.level, any);
            let through = through_critical(&any, apply(&self.level, through));
            (any, through)
        });
        let differing = orbit.states().filter(|((any, through), _)| any != through);
        let onset = differing.map(|(_, time)| time + 1).max().unwrap_or(0);
        assert!(onset <= orbit.transient, "a difference recurs for ever");
        onset
    }

    fn mu(&self) -> BigRational {
        let start = self.value("B_ms").to_string().parse().expect("a count");
        let range =
            |row: &Vec<Entry>| Some(row.iter().flatten().max()? - row.iter().flatten().min()?);
        let rows = self.powers().states_from(start).flatten();
        rows.filter_map(range).max().expect("each row has a walk")
    }

    fn mu_vectors(&self) -> Matrix {
        let mu = self.mu();
        table(self.level.len(), |j, k| {
            Some(if j == k { rational(0) } else { -&mu })
        })
    }
}

fn largest(counts: impl Iterator<Item = usize>) -> Extended {
    count(counts.max().unwrap_or(0))
}

fn norm(vector: &[Entry]) -> Extended {
    match (vector.iter().max(), vector.iter().min()) {
        (Some(Some(high)), Some(Some(low))) => Extended::Finite(high - low),
        _ => Extended::Inf,
    }
}
