//! The greatest start below v that settles by a given step.

use mpx::{Analysis, BigUint, Instance, InstanceBuilder, Number, Semiring, SettlingStart};

use crate::engine::compare::with_budget;
use crate::engine::random::{Random, rounds};
use crate::reference::rational;
use crate::reference::whole::Recurrence;
use crate::whole::{analyse, exactly, plain, scaled};

/// A ring with chords and small weights, so that ties are common.
fn irreducible(random: &mut Random, nodes: usize) -> Recurrence {
    let mut edges = Vec::new();
    for (tail, head) in (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head))) {
        if head == (tail + 1) % nodes || random.percent(45) {
            edges.push((tail, head, random.int(-2..=1), 1));
        }
    }
    let start = (0..nodes).map(|_| Some(random.int(0..=3))).collect();
    Recurrence { edges, start }
}

/// Whether x(by + 12) − x(by) is constant. On up to four nodes every period divides 12.
fn settles(system: &Recurrence, start: &[i64], by: usize) -> bool {
    let start = start.iter().copied().map(Some).collect();
    let orbit = Recurrence {
        start,
        ..system.clone()
    }
    .orbit(by + 13);
    let growth = |node: usize| orbit[by + 12][node].unwrap() - orbit[by][node].unwrap();
    (0..system.start.len()).all(|node| growth(node) == growth(0))
}

fn settling_start(instance: &Instance, by: usize) -> SettlingStart {
    analyse(instance).settling_start(&by.into()).unwrap()
}

#[test]
fn it_settles_and_no_greater_start_below_v_does() {
    let mut lowered = 0;
    for mut random in rounds(73, 400) {
        let (nodes, by) = (random.size(2..=4), random.size(0..=3));
        let mut system = irreducible(&mut random, nodes);
        // With these weights `rho` is whole, and so is the greatest start.
        let rho = analyse(&plain(&system)).rho().as_small().unwrap();
        system.edges.iter_mut().for_each(|edge| edge.2 *= rho.1);
        let found = settling_start(&plain(&system), by);
        let start: Vec<i64> = found
            .start
            .iter()
            .map(|entry| entry.to_string().parse().unwrap())
            .collect();
        let given: Vec<i64> = system.start.iter().flatten().copied().collect();
        assert!(
            found.is_nearest && settles(&system, &start, by),
            "{system:?} {by}"
        );
        let room: Vec<i64> = given
            .iter()
            .zip(&start)
            .map(|(given, start)| given - start)
            .collect();
        assert!(room.iter().all(|&room| room >= 0));
        assert_eq!(found.shift, (*room.iter().max().unwrap()).into());
        // Starts that settle are closed under maxima, so a greater one would lie between the two.
        for mut code in 1..room.iter().map(|room| room + 1).product::<i64>() {
            let raise = |(entry, room): (&i64, &i64)| {
                let digit = code % (room + 1);
                code /= room + 1;
                entry + digit
            };
            let greater: Vec<i64> = start.iter().zip(&room).map(raise).collect();
            assert!(
                !settles(&system, &greater, by),
                "{system:?} {by} {greater:?}"
            );
        }
        lowered += usize::from(start != given && by > 0);

        // A min-plus user sees it all negated, and here in sevenths.
        let seventh = rational(1) / rational(7);
        let mirrored = settling_start(&scaled(&system, &seventh, Semiring::MinPlus), by);
        let expected: Vec<Number> = start
            .iter()
            .map(|&entry| (rational(-entry) * &seventh).into())
            .collect();
        assert_eq!(mirrored.start, expected);
    }
    assert!(lowered > 30, "{lowered}");
}

/// A node that has the edges and the start of another, and that none waits for more than for the other, shares its
/// fate. So many copies make the graph too large for dense powers, and leave the answer as it is.
#[test]
fn a_large_graph_gets_the_answer_of_the_small_one_that_it_copies() {
    for mut random in rounds(74, 8) {
        let (system, by) = (irreducible(&mut random, 4), random.size(1..=3));
        let mut large = system.clone();
        for copy in 4..410 {
            large.start.push(system.start[0]);
            for &(tail, head, weight, _) in &system.edges {
                large
                    .edges
                    .extend((tail == 0).then_some((copy, head, weight, 1)));
                large
                    .edges
                    .extend((head == 0).then_some((tail, copy, weight, 1)));
            }
        }
        let (small, found) = (
            settling_start(&plain(&system), by),
            settling_start(&plain(&large), by),
        );
        assert_eq!(
            (&found.start[..4], found.is_nearest),
            (&small.start[..], true),
            "{system:?} {by}"
        );
    }
}

/// x₁(n) = max(x₁, n − 1 − w) and x₂(n) = n, so the orbit is periodic from K on if x₁ ≤ K − 1 − w.
#[test]
fn huge_weights_and_steps_cost_no_more_than_their_digits() {
    let (huge, by) = (10_i128.pow(36), 10_i128.pow(30));
    let mut builder = InstanceBuilder::new(2);
    for (tail, head, weight) in [(0, 0, 0), (0, 1, -huge), (1, 0, -huge), (1, 1, 1)] {
        builder.number_edge(tail, head, weight.into());
    }
    let instance = builder.build().unwrap();
    for by in [0, 1, by] {
        let found = analyse(&instance)
            .settling_start(&BigUint::from(by as u128))
            .unwrap();
        assert_eq!(
            (found.start, found.is_nearest),
            (vec![(by - 1 - huge).into(), 0.into()], true)
        );
    }
}

#[test]
fn past_the_budget_the_start_still_settles() {
    let mut open = 0;
    for mut random in rounds(75, 40) {
        let (system, budget) = (
            irreducible(&mut random, 4),
            random.pick(&[0, 3_000, 20_000]),
        );
        let instance = plain(&system);
        let starved = Analysis::new(&instance, &with_budget(budget)).unwrap();
        let (found, nearest) = (
            starved.settling_start(&1_u8.into()).unwrap(),
            settling_start(&instance, 1),
        );
        let vector = found
            .start
            .iter()
            .map(|entry| entry.to_rational().unwrap().into())
            .collect();
        let transient = analyse(&instance.clone().with_vector(vector).unwrap()).transient();
        assert!([exactly(0), exactly(1)].contains(&transient));
        assert!(
            found
                .start
                .iter()
                .zip(&nearest.start)
                .all(|(found, nearest)| found <= nearest)
        );
        assert!(!found.is_nearest || found == nearest);
        open += usize::from(!found.is_nearest);
    }
    assert!(open > 0);
}

#[test]
fn it_needs_an_irreducible_matrix_and_a_finite_vector() {
    let refusal = |edges, start| {
        let instance = plain(&Recurrence { edges, start });
        analyse(&instance)
            .settling_start(&0_u8.into())
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(vec![(0, 0, 0, 1)], vec![Some(0); 2]).contains("irreducible"));
    assert!(refusal(vec![(0, 1, 0, 1), (1, 0, 0, 1)], vec![Some(0), None]).contains("entry 2"));
}
