//! The worst start, against every start of a grid.

use mpx::{Analysis, Error, Instance, Number, Semiring, Starts, Weight};

use crate::engine::compare::with_budget;
use crate::engine::random::rounds;
use crate::reference::rational;
use crate::reference::whole::Recurrence;
use crate::whole::{analyse, exactly, plain, scaled, small, truth};

fn transient_from(system: &Recurrence, start: &[i64]) -> usize {
    let start = start.iter().copied().map(Some).collect();
    truth(&Recurrence {
        start,
        ..system.clone()
    })
    .transient
}

/// All vectors of `length` entries from 0 to `most`.
fn grid(length: usize, most: i64) -> impl Iterator<Item = Vec<i64>> {
    let digits = move |code: i64| {
        (0..length)
            .map(|place| code / (most + 1).pow(place as u32) % (most + 1))
            .collect()
    };
    (0..(most + 1).pow(length as u32)).map(digits)
}

/// The start in the max-plus sign, times `factor`.
fn integers(start: &[Number], factor: i64) -> Vec<i64> {
    let entry = |entry: &Number| {
        (entry.to_rational().unwrap() * rational(factor))
            .to_string()
            .parse()
            .unwrap()
    };
    start.iter().map(entry).collect()
}

fn tiny(stream: u64) -> impl Iterator<Item = (Recurrence, crate::whole::Random)> {
    let systems = rounds(stream, 60).map(|mut random| (small(&mut random, false), random));
    systems.filter(|(system, _)| system.start.len() <= 3)
}

#[test]
fn no_disturbance_is_worse_than_the_one_found() {
    for (system, _) in tiny(74) {
        let own: Vec<i64> = system.start.iter().flatten().copied().collect();
        // In min-plus, raising the user's entries lowers those of the negated system.
        for (semiring, sign) in [(Semiring::MaxPlus, 1), (Semiring::MinPlus, -1)] {
            let instance = scaled(&system, &(rational(1) / rational(2)), semiring);
            let worst = analyse(&instance)
                .worst_start(&Starts::Disturbed("3/2".parse().unwrap()))
                .unwrap();
            let disturbed = |delays: Vec<i64>| {
                Vec::from_iter(
                    own.iter()
                        .zip(delays)
                        .map(|(entry, delay)| entry + sign * delay),
                )
            };
            let starts: Vec<_> = grid(own.len(), 3).map(disturbed).collect();
            let longest = starts
                .iter()
                .map(|start| transient_from(&system, start))
                .max()
                .unwrap();
            let start = integers(&worst.start, 2 * sign);
            assert_eq!(worst.transient, exactly(longest), "{system:?}");
            assert!(
                starts.contains(&start) && transient_from(&system, &start) == longest,
                "{system:?}"
            );
        }
    }
}

#[test]
fn no_start_within_constraints_is_worse_than_the_one_found() {
    for (system, mut random) in tiny(75) {
        let nodes = system.start.len();
        let bounds: Vec<Vec<i64>> = (0..nodes)
            .map(|_| (0..nodes).map(|_| random.int(-3..=0)).collect())
            .collect();
        let rows: Vec<Vec<Weight>> = bounds
            .iter()
            .map(|row| row.iter().map(|&bound| bound.into()).collect())
            .collect();
        let starts = Starts::Constrained(Instance::from_rows(rows).unwrap());
        for (semiring, sign) in [(Semiring::MaxPlus, 1), (Semiring::MinPlus, -1)] {
            let meets = |x: &Vec<i64>| {
                (0..nodes).all(|i| (0..nodes).all(|j| sign * (x[i] - x[j]) >= bounds[i][j]))
            };
            let longest = grid(nodes, 3)
                .filter(meets)
                .map(|start| transient_from(&system, &start))
                .max()
                .unwrap();
            let worst = analyse(&scaled(&system, &rational(1), semiring))
                .worst_start(&starts)
                .unwrap();
            let start = integers(&worst.start, sign);
            assert_eq!(worst.transient, exactly(longest), "{system:?} {bounds:?}");
            assert!(
                meets(&start) && transient_from(&system, &start) == longest,
                "{system:?} {bounds:?}"
            );
        }
    }
}

/// With more than eight nodes, whole groups of entries are cleared at once.
#[test]
fn groups_of_entries_and_small_budgets_hide_no_start() {
    let mut intervals = 0;
    for mut random in rounds(76, 8) {
        let mut system = small(&mut random, false);
        while system.start.len() < 18 {
            let (more, first) = (small(&mut random, false), system.start.len());
            system
                .edges
                .push((first, random.size(0..=first - 1), -5, 1));
            system.edges.extend(
                more.edges
                    .iter()
                    .map(|&(tail, head, weight, _)| (first + tail, first + head, weight, 1)),
            );
            system.start.extend(more.start);
        }
        let (delay, instance) = (random.pick(&[1, 9]), plain(&system));
        let raised = |raised: usize| {
            Vec::from_iter(
                (system.start.iter().flatten().zip(0..))
                    .map(|(entry, node)| entry + delay * i64::from(node == raised)),
            )
        };
        let each: Vec<usize> = (0..system.start.len())
            .map(|node| transient_from(&system, &raised(node)))
            .collect();
        let longest = Number::from(*each.iter().max().unwrap());
        for budget in [0, 20_000, 100_000, 300_000, 1 << 32] {
            let analysis = Analysis::new(&instance, &with_budget(budget)).unwrap();
            let worst = analysis
                .worst_start(&Starts::Disturbed(delay.into()))
                .unwrap();
            let (least, most) = worst.transient.bounds().unwrap();
            assert!(
                *least <= each[worst.node].into() && longest <= *most && most.is_finite(),
                "{system:?}"
            );
            assert_eq!(integers(&worst.start, 1), raised(worst.node));
            assert!(least == most || budget < 1 << 32, "{system:?}");
            intervals += usize::from(least < most);
        }
    }
    assert!(intervals >= 8);
}

fn rows(rows: [[Option<i64>; 2]; 2], names: [&str; 2]) -> Instance {
    let instance = Instance::from_rows(
        rows.map(|row| row.map(|entry| entry.map_or(Weight::NegInf, Weight::from))),
    );
    instance
        .unwrap()
        .with_labels(names.map(String::from).to_vec())
        .unwrap()
}

#[test]
fn constraints_are_matched_by_name() {
    let system = rows([[Some(0), Some(-1000)], [None, Some(1)]], ["a", "b"]);
    // 0 ≤ x_a − x_b ≤ 5, and each unit of that lead takes one more step to make up.
    let constraints = rows([[None, Some(-5)], [Some(0), None]], ["b", "a"]);
    let worst = analyse(&system)
        .worst_start(&Starts::Constrained(constraints))
        .unwrap();
    assert_eq!(
        (worst.transient, integers(&worst.start, 1)),
        (exactly(1006), vec![0, -5])
    );
}

#[test]
fn a_set_of_starts_that_makes_no_sense_is_refused() {
    let system = rows([[Some(0), Some(-1000)], [None, Some(1)]], ["a", "b"]);
    let infinite = system
        .clone()
        .with_vector(vec![0.into(), Weight::NegInf])
        .unwrap();
    let constrained =
        |forth, back, names| Starts::Constrained(rows([[None, forth], [back, None]], names));
    for (instance, starts, reason) in [
        (&system, Starts::Disturbed((-1).into()), "is -1"),
        (&system, Starts::Disturbed(Number::INF), "is inf"),
        (&infinite, Starts::Disturbed(1.into()), "entry 2"),
        (
            &system,
            constrained(Some(2), Some(-1), ["a", "b"]),
            "cannot all be met",
        ),
        (
            &system,
            constrained(Some(2), None, ["a", "b"]),
            "irreducible",
        ),
        (&system, constrained(Some(0), Some(0), ["a", "c"]), "\"b\""),
        (
            &system,
            Starts::Constrained(Instance::from_rows([[Weight::NegInf]]).unwrap()),
            "2 nodes",
        ),
    ] {
        let result = analyse(instance).worst_start(&starts);
        assert!(
            matches!(&result, Err(Error::Invalid(text)) if text.contains(reason)),
            "{result:?}"
        );
    }
}
