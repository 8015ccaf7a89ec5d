//! §2: the critical graph, the path formula and periodicity.

use mpx::matrix::Matrix;
use mpx::walks::{CycleKind, Walk, cycles, states};
use mpx::{Analysis, Number, Options, Weight};
use rand::RngExt;

use crate::paper::support::*;
use crate::reference::{Entry, Reference, System, rational};

/// The same system with `amount` added to every weight.
fn shifted(case: &Case, amount: i64) -> Case {
    let mut system = case.system.clone();
    system
        .matrix
        .iter_mut()
        .flatten()
        .flatten()
        .for_each(|weight| *weight += rational(amount) / rational(7));
    Case::new(system)
}

fn critical_cycles(case: &Case) -> Vec<Walk> {
    cycles(&case.instance)
        .filter(|cycle| cycle.kind == CycleKind::Critical)
        .map(|cycle| cycle.walk)
        .collect()
}

#[test]
fn lemma_3_a_shift_moves_the_rate_and_keeps_the_critical_graph() {
    for (case, amount) in irreducible(3, 100, 5).iter().zip(-50..) {
        let moved = shifted(case, amount);
        assert_eq!(
            moved.engine("rho"),
            (case.value("rho") + rational(amount) / rational(7)).into()
        );
        assert_eq!(critical_cycles(&moved), critical_cycles(case));
    }
}

#[test]
fn lemma_4_a_shift_keeps_the_distances_from_the_rate() {
    for (case, amount) in irreducible(4, 100, 5).iter().zip(-50..) {
        let moved = shifted(case, amount);
        for name in ["w_max", "w_max_nc", "w_min"] {
            let distance = moved.engine(name).to_rational().unwrap() - moved.value("rho");
            assert_eq!(distance, case.value(name) - case.value("rho"));
        }
    }
}

#[test]
fn lemma_5_the_mean_of_a_closed_walk_lies_between_those_of_its_parts() {
    let (mut rng, mut tested) = (rng(5), 0);
    for case in irreducible(5, 300, 4) {
        let walk = any_walk(&mut rng, &case, 12);
        let (before, cycle, after) = walk.split();
        let rest = Walk::new([before.nodes(), &after.nodes()[1..]].concat()).unwrap();
        let mean = |walk: &Walk| {
            walk.edge_weight(&case.instance)
                .unwrap()
                .to_rational()
                .unwrap()
                / rational(walk.length() as i64)
        };
        let mut parts = [mean(&cycle), mean(&rest)];
        parts.sort();
        assert!(parts[0] <= mean(&walk) && mean(&walk) <= parts[1]);
        tested += usize::from(walk.start() == walk.end() && parts[0] < parts[1]);
    }
    assert!(tested > 20);
}

#[test]
fn lemma_6_no_closed_walk_has_a_larger_mean_than_the_best_cycle() {
    for case in irreducible(6, 100, 5) {
        let best = cycles(&case.instance)
            .map(|cycle| cycle.mean)
            .max()
            .unwrap();
        assert_eq!(best, case.value("rho").into());
        let matrix = Matrix::from_instance(&case.instance).unwrap();
        let mut means = Vec::new();
        for length in 1..=12u8 {
            let power = matrix.power(&length.into()).unwrap();
            let closed =
                (0..case.nodes).filter_map(|node| power.entry(node, node).finite().cloned());
            means.extend(closed.map(|weight| weight / rational(length.into())));
        }
        assert_eq!(Number::from(means.into_iter().max().unwrap()), best);
    }
}

#[test]
fn lemma_7_every_cycle_of_critical_edges_is_critical() {
    for case in irreducible(7, 200, 5) {
        let edges = case.truth.critical_edges();
        for cycle in cycles(&case.instance) {
            let inside = cycle
                .walk
                .nodes()
                .windows(2)
                .all(|pair| edges.contains(&(pair[0], pair[1])));
            assert_eq!(inside, case.gain(&cycle.walk) == rational(0));
            assert_eq!(inside, cycle.kind == CycleKind::Critical);
        }
    }
}

#[test]
fn cycles_are_judged_in_their_own_component() {
    let mut rng = rng(70);
    for _ in 0..300 {
        let system = any_system(&mut rng, 6);
        for cycle in cycles(&instance(&system)) {
            let nodes = system
                .components()
                .into_iter()
                .find(|nodes| nodes.contains(&cycle.walk.start()))
                .unwrap();
            let truth = Reference::new(system.restricted_to(&nodes));
            let touches = truth
                .critical_components()
                .concat()
                .iter()
                .any(|&place| cycle.walk.nodes().contains(&nodes[place]));
            let weight = edge_weight(&system.matrix, &cycle.walk);
            let critical = (&weight / rational(cycle.walk.length() as i64)).to_string()
                == truth.value("rho").to_string();
            assert_eq!(cycle.weight, weight.into());
            assert_eq!(
                (
                    cycle.kind == CycleKind::Critical,
                    cycle.kind == CycleKind::Free
                ),
                (critical, !touches)
            );
        }
    }
}

/// The weight of each walk of `length` edges from `from`, with its end.
fn every_walk(system: &System, from: usize, length: usize) -> Vec<(usize, Entry)> {
    (0..length).fold(vec![(from, Some(rational(0)))], |walks, _| {
        let onward = |(end, weight): (usize, Entry)| {
            (0..system.vector.len()).filter_map(move |next| {
                Some((
                    next,
                    Some(weight.clone()? + system.matrix[end][next].clone()?),
                ))
            })
        };
        walks.into_iter().flat_map(onward).collect()
    })
}

#[test]
fn lemma_8_powers_and_states_are_the_weights_of_heaviest_walks() {
    let mut rng = rng(8);
    for _ in 0..150 {
        let (system, length) = (any_system(&mut rng, 4), rng.random_range(0..=5usize));
        let instance = instance(&system);
        let power = Matrix::from_instance(&instance)
            .unwrap()
            .power(&length.into())
            .unwrap();
        let state = states(&instance).nth(length).unwrap();
        for (from, entry) in state.iter().enumerate() {
            let walks = every_walk(&system, from, length);
            for to in 0..state.len() {
                let best = walks
                    .iter()
                    .filter(|(end, _)| *end == to)
                    .filter_map(|(_, weight)| weight.clone())
                    .max();
                assert_eq!(power.entry(from, to), weight(&best));
            }
            let best = walks
                .into_iter()
                .filter_map(|(end, weight)| Some(weight? + system.vector[end].clone()?))
                .max();
            assert_eq!(*entry, number(&best));
        }
    }
}

#[test]
fn theorem_1_the_powers_repeat_with_the_cyclicity_and_rho_is_the_eigenvalue() {
    for case in irreducible(1, 100, 5) {
        let normal = Matrix::from_instance(&case.instance)
            .unwrap()
            .shifted(&-case.value("rho"));
        let (from, period) = (case.count("matrix_transient"), case.count("cyc_c"));
        let power = |exponent: usize| normal.power(&exponent.into()).unwrap();
        assert_eq!(power(from + period), power(from));
        assert!(from == 0 || power(from - 1 + period) != power(from - 1));

        let analysis = Analysis::new(&case.instance, &Options::default()).unwrap();
        let basis = analysis.components()[0].eigenbasis().collect::<Vec<_>>();
        assert_eq!(basis.len(), case.truth.critical_components().len());
        for vector in basis {
            let vector: Vec<Weight> = vector
                .iter()
                .map(|entry| entry.to_rational().unwrap().into())
                .collect();
            assert_eq!(normal.apply(&vector).unwrap(), vector);
        }
    }
}

#[test]
fn lemma_9_the_transient_is_the_same_for_every_period() {
    for case in irreducible(9, 100, 5) {
        let (transient, period) = (case.count("transient"), case.count("period"));
        let orbit = case.normalised_orbit(transient + 4 * period);
        for multiple in 1..=4 {
            let first =
                (0..=transient).find(|&step| orbit[step] == orbit[step + multiple * period]);
            assert_eq!(first.map(Number::from), Some(case.engine("transient")));
        }
    }
}

#[test]
fn lemma_10_a_shift_keeps_both_transients() {
    for (case, amount) in irreducible(10, 100, 4).iter().zip(-50..) {
        for name in ["transient", "matrix_transient"] {
            assert_eq!(shifted(case, amount).engine(name), case.value(name).into());
        }
    }
}
