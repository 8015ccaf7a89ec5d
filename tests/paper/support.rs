//! Seeded systems and walks, brute-force answers about them, and a way to run the binary.

use mpx::walks::Walk;
use mpx::{BigRational, Instance, Number, Quantity, Weight};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::reference::{self, Entry, Extended, Matrix, Reference, System, rational};

pub type Rng = Xoshiro256PlusPlus;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// A system of up to `most` nodes with many ties, some fractions, and maybe no finite entry.
pub fn any_system(rng: &mut Rng, most: usize) -> System {
    let (nodes, density) = (rng.random_range(1..=most), rng.random_range(2..=8));
    let (range, denominator) = (*[1, 2, 9].choose(rng).unwrap(), rng.random_range(1..=3));
    let mut entry = |tenths: u32| {
        rng.random_ratio(tenths, 10)
            .then(|| rational(rng.random_range(-range..=range)) / rational(denominator))
    };
    let matrix = (0..nodes)
        .map(|_| (0..nodes).map(|_| entry(density)).collect())
        .collect();
    System {
        matrix,
        vector: (0..nodes).map(|_| entry(8)).collect(),
    }
}

/// `count` irreducible systems of up to `most` nodes, with finite vectors.
pub fn irreducible(seed: u64, count: usize, most: usize) -> Vec<Case> {
    let mut rng = rng(seed);
    let systems = std::iter::repeat_with(|| any_system(&mut rng, most));
    let connected = |system: &System| {
        system
            .components()
            .first()
            .is_some_and(|nodes| nodes.len() == system.vector.len())
    };
    let finite = |mut system: System| {
        system
            .vector
            .iter_mut()
            .for_each(|entry| *entry = entry.take().or(Some(rational(0))));
        Case::new(system)
    };
    systems.filter(connected).take(count).map(finite).collect()
}

/// An irreducible system, as the library and as the reference hold it.
pub struct Case {
    pub system: System,
    pub instance: Instance,
    pub truth: Reference,
    pub nodes: usize,
}

impl Case {
    pub fn new(system: System) -> Case {
        Case {
            instance: instance(&system),
            truth: Reference::new(system.clone()),
            nodes: system.vector.len(),
            system,
        }
    }

    pub fn value(&self, name: &str) -> BigRational {
        match self.truth.value(name) {
            Extended::Finite(value) => value,
            other => panic!("{name} is {other}"),
        }
    }

    /// The least natural number that is at least the quantity.
    pub fn count(&self, name: &str) -> usize {
        self.value(name).ceil().to_integer().try_into().unwrap_or(0)
    }

    /// The library's value of a quantity.
    pub fn engine(&self, name: &str) -> Number {
        engine(&self.instance, name)
    }

    /// The weight of the walk's edges, less the rate for each.
    pub fn gain(&self, walk: &Walk) -> BigRational {
        edge_weight(&self.system.matrix, walk) - self.value("rho") * rational(walk.length() as i64)
    }

    pub fn is_critical(&self, node: usize) -> bool {
        self.truth.critical_components().concat().contains(&node)
    }

    /// x(n) − n·rho for n up to `last`.
    pub fn normalised_orbit(&self, last: usize) -> Vec<Vec<Entry>> {
        orbit(self.truth.normalised(), &self.system.vector, last)
    }
}

pub fn engine(instance: &Instance, name: &str) -> Number {
    let analysis = mpx::Analysis::new(instance, &mpx::Options::default()).unwrap();
    let value = analysis.components()[0].value(Quantity::from_name(name).unwrap());
    value.exact().unwrap().clone()
}

pub fn weight(entry: &Entry) -> Weight {
    entry.clone().map_or(Weight::NegInf, Weight::Finite)
}

pub fn number(entry: &Entry) -> Number {
    weight(entry).into()
}

pub fn rows(matrix: &Matrix) -> Vec<Vec<Weight>> {
    matrix
        .iter()
        .map(|row| row.iter().map(weight).collect())
        .collect()
}

pub fn instance(system: &System) -> Instance {
    let instance = Instance::from_rows(rows(&system.matrix)).unwrap();
    instance
        .with_vector(system.vector.iter().map(weight).collect())
        .unwrap()
}

/// The max-plus system that an instance holds.
pub fn system_of(instance: &Instance) -> System {
    let nodes = 0..instance.node_count();
    let row = |tail| {
        nodes
            .clone()
            .map(|head| instance.weight(tail, head).finite().cloned())
            .collect()
    };
    let vector = instance
        .vector()
        .iter()
        .map(|entry| entry.finite().cloned())
        .collect();
    System {
        matrix: nodes.clone().map(row).collect(),
        vector,
    }
}

pub fn orbit(matrix: &Matrix, vector: &[Entry], last: usize) -> Vec<Vec<Entry>> {
    let states = std::iter::successors(Some(vector.to_vec()), |state| {
        Some(reference::apply(matrix, state))
    });
    states.take(last + 1).collect()
}

/// Whether there is a walk of n edges from i to j, as `[n][i][j]` for n up to `last`.
pub fn reachability(matrix: &Matrix, last: usize) -> Vec<Vec<Vec<bool>>> {
    let nodes = 0..matrix.len();
    let start = nodes
        .clone()
        .map(|i| nodes.clone().map(|j| i == j).collect())
        .collect();
    let step = |table: &Vec<Vec<bool>>| {
        let row = |row: &Vec<bool>| {
            nodes
                .clone()
                .map(|j| nodes.clone().any(|k| row[k] && matrix[k][j].is_some()))
                .collect()
        };
        Some(table.iter().map(row).collect())
    };
    std::iter::successors(Some(start), step)
        .take(last + 1)
        .collect()
}

/// Fails if an edge of the walk is missing.
pub fn edge_weight(matrix: &Matrix, walk: &Walk) -> BigRational {
    walk.nodes()
        .windows(2)
        .map(|pair| matrix[pair[0]][pair[1]].clone().expect("an edge"))
        .sum()
}

/// A random walk of up to `length` edges from `from` through `allowed` nodes.
pub fn walk_within(
    rng: &mut Rng,
    matrix: &Matrix,
    from: usize,
    length: usize,
    allowed: impl Fn(usize) -> bool,
) -> Walk {
    let next = |&node: &usize| {
        let heads: Vec<usize> = (0..matrix.len())
            .filter(|&head| matrix[node][head].is_some() && allowed(head))
            .collect();
        heads.choose(rng).copied()
    };
    Walk::new(
        std::iter::successors(Some(from), next)
            .take(length + 1)
            .collect(),
    )
    .unwrap()
}

/// A random walk of `length` edges in an irreducible system.
pub fn any_walk(rng: &mut Rng, case: &Case, length: usize) -> Walk {
    let from = rng.random_range(0..case.nodes);
    walk_within(rng, &case.system.matrix, from, length, |_| true)
}

pub fn all_differ(nodes: &[usize]) -> bool {
    (0..nodes.len()).all(|place| !nodes[..place].contains(&nodes[place]))
}

/// What a run of `mpx` left.
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Runs `mpx` with the words of `arguments`, and `input` on standard input.
pub fn mpx(arguments: &str, input: &str) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_mpx"));
    run(command
        .args(arguments.split_whitespace())
        .write_stdin(input))
}

pub fn run(command: &mut assert_cmd::Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().expect("no signal"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// The standard output of a run that succeeds.
pub fn text(arguments: &str, input: &str) -> String {
    let run = mpx(arguments, input);
    assert_eq!(run.status, 0, "mpx {arguments}: {}", run.err);
    run.out
}

pub fn json(arguments: &str, input: &str) -> serde_json::Value {
    serde_json::from_str(&text(&format!("{arguments} --json"), input)).unwrap()
}
