//! Every quantity and claim equals the reference, on each kind of small system.

use mpx::{Analysis, Claim, Options, Quantity, Semiring};

use crate::engine::compare::{Demand, check, check_in, check_value, instance, show, with_budget};
use crate::engine::random::rounds;
use crate::reference::{CLAIMS, QUANTITIES, Reference, System, rational};

#[test]
fn the_reference_knows_the_same_names() {
    let names: Vec<_> = Quantity::ALL
        .iter()
        .map(|quantity| quantity.name())
        .collect();
    assert_eq!(names, QUANTITIES);
    let ids: Vec<_> = Claim::builtins().iter().map(Claim::id).collect();
    assert_eq!(ids, CLAIMS);
}

#[test]
fn every_two_node_system_of_small_weights() {
    let cells = [".", "0", "1", "3"];
    for code in 0..256 {
        let [a, b, c, d] = [0, 2, 4, 6].map(|place| cells[code >> place & 3]);
        for vector in ["0 0", "0 2", ". 0"] {
            check(&System::parse(&format!("{a} {b}; {c} {d}"), vector));
        }
    }
}

#[test]
fn sparse() {
    for mut random in rounds(1, 200) {
        let shape = random.sparse_graph(1..=8);
        check(&random.plain(&shape));
    }
}

#[test]
fn dense() {
    for mut random in rounds(2, 100) {
        let shape = random.dense_graph(2..=6);
        check(&random.plain(&shape));
    }
}

#[test]
fn tied() {
    for mut random in rounds(3, 120) {
        for shape in [random.sparse_graph(2..=9), random.dense_graph(2..=5)] {
            check(&random.tied(&shape));
        }
    }
}

#[test]
fn imprimitive() {
    for mut random in rounds(4, 80) {
        let shape = random.imprimitive_graph(2..=10);
        check(&random.plain(&shape));
        check(&random.tied(&shape));
    }
}

#[test]
fn near_ties() {
    for mut random in rounds(5, 40) {
        let far = rational(random.pick(&[10, 30, 100]));
        for shape in [random.sparse_graph(2..=5), random.dense_graph(2..=4)] {
            check(&random.near_tie(&shape, &far));
        }
    }
}

#[test]
fn rings_of_several_cyclicities() {
    for mut random in rounds(11, 40) {
        check(&random.rings(4, 5, &rational(3)));
    }
}

/// Long enough for the engine to jump, and short enough for the reference to step.
#[test]
fn transients_of_thousands_of_steps() {
    for mut random in rounds(12, 10) {
        check(&random.rings(3, 2, &rational(700)));
    }
}

/// With many cycles but few enough to list, on both sides of the 20 nodes that a table covers.
#[test]
fn hard_quantities_on_graphs_with_many_cycles() {
    use Quantity::{Cd, CdNc, Cr, CrC, CrNc, Ep, EpC, F, Girth, P, Rho0, Rho1, RhoCt};
    for mut random in rounds(13, 30) {
        let (nodes, classes) = (random.size(9..=30), random.pick(&[1, 1, 1, 2, 3]));
        let extra = random.size(3..=14);
        let shape = match random.percent(70) {
            true => random.strong_graph(nodes, classes, extra),
            false => random.tree(nodes, (extra - 3) / 2),
        };
        let system = match random.percent(70) {
            true => random.tied(&shape),
            false => random.plain(&shape),
        };
        let (instance, truth) = (instance(&system), Reference::new(system.clone()));
        let small = with_budget(10_u64.pow(random.int(2..=6) as u32));
        for (options, demand) in [(Options::default(), Demand::Exact), (small, Demand::Sound)] {
            let analysis = Analysis::new(&instance, &options).unwrap();
            for quantity in [
                Cd, CdNc, Cr, CrC, CrNc, Ep, EpC, F, Girth, P, Rho0, Rho1, RhoCt,
            ] {
                let context = format!("{} with {options:?}", show(&system));
                check_value(
                    &analysis.components()[0],
                    quantity,
                    &truth,
                    demand,
                    &context,
                );
            }
        }
    }
}

#[test]
fn larger_sparse_graphs() {
    for mut random in rounds(6, 6) {
        let shape = random.sparse_graph(14..=26);
        check(&random.tied(&shape));
    }
}

#[test]
fn reducible() {
    for mut random in rounds(7, 150) {
        let (nodes, chance) = (random.size(1..=9), random.int(8..=30));
        let shape = random.any_graph(nodes, chance);
        let mut system = random.plain(&shape);
        if random.percent(25) {
            random.erase(&mut system.vector);
        }
        check(&system);
    }
}

#[test]
fn vectors_with_minus_infinity() {
    for mut random in rounds(8, 200) {
        let mut system = random.irreducible(7);
        random.erase(&mut system.vector);
        check(&system);
    }
}

#[test]
fn min_plus() {
    for mut random in rounds(9, 40) {
        let shape = random.any_graph(6, 25);
        for system in [random.plain(&shape), random.irreducible(6)] {
            check_in(&system, Semiring::MinPlus, &Options::default());
        }
    }
}

/// Quantities are cached and share work, so the first one asked for takes a path of its own.
#[test]
fn each_quantity_asked_for_alone() {
    for mut random in rounds(10, 40) {
        let system = random.irreducible(7);
        let (instance, truth) = (instance(&system), Reference::new(system.clone()));
        for &quantity in Quantity::ALL {
            let analysis = Analysis::new(&instance, &Options::default()).unwrap();
            check_value(
                &analysis.components()[0],
                quantity,
                &truth,
                Demand::Exact,
                &show(&system),
            );
        }
    }
}
