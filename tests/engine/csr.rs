//! CSR expansions: the matrices, known answers, and thresholds too large to step to.

use mpx::{Analysis, BigRational, Number, Options, Quantity, Scheme, Semiring, formats};

use crate::engine::compare::{
    Demand, check_value, exact, in_semiring, instance, number, show, with_budget,
};
use crate::engine::random::rounds;
use crate::reference::{Matrix, Reference, System, apply, power, product, rational};

/// The answers come from two brute-force programs that share nothing with mpx or the reference.
#[test]
fn the_known_answers_match() {
    let mut compared = 0;
    for line in include_str!("answers/csr.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let input = case["input"].to_string();
        let reading = formats::read(input.as_bytes(), &Default::default()).unwrap();
        let document = reading.documents[0].as_ref().unwrap();
        let analysis = Analysis::new(&document.instance, &Options::default()).unwrap();
        for (name, expected) in case["answer"].as_object().unwrap() {
            let found = exact(&analysis, Quantity::from_name(name).unwrap());
            assert_eq!(found.to_string(), *expected, "{name} of {input}");
            compared += 1;
        }
    }
    assert_eq!(compared, 30 * 12);
}

#[test]
fn the_matrices_are_those_of_the_definition() {
    for mut random in rounds(20, 60) {
        let system = random.irreducible(6);
        let truth = Reference::new(system.clone());
        let semiring = random.pick(&[Semiring::MaxPlus, Semiring::MinPlus]);
        let instance = in_semiring(&system, semiring);
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let signed = |matrix: Matrix| -> Vec<Vec<Number>> {
            let entry = |entry: &Option<BigRational>| match semiring {
                Semiring::MinPlus => number(&-crate::reference::Extended::from(entry.clone())),
                _ => number(&entry.clone().into()),
            };
            let rows = matrix.iter();
            rows.map(|row| row.iter().filter_map(entry).collect())
                .collect()
        };
        for (&scheme, suffix) in Scheme::ALL.iter().zip(["", "_ha", "_ct"]) {
            let (found, expected) = (
                analysis.components()[0].csr(scheme).unwrap(),
                truth.csr(suffix),
            );
            assert_eq!(
                [found.c, found.s, found.r, found.b],
                [expected.c, expected.s, expected.r, expected.b].map(signed),
                "{scheme:?} of {}",
                show(&system)
            );
        }
    }
}

/// With the loops 0 and −1, and −L each way between them, the second loop holds out for 2L steps
/// against the way through the first, and for L + 1/3 steps where it may end there, 1/3 lower.
#[test]
fn thresholds_are_exact_at_every_width() {
    for digits in [3, 12, 30, 45] {
        let far = format!("1{}", "0".repeat(digits));
        let instance = instance(&System::parse(&format!("0 -{far}; -{far} -1"), "0 1/3"));
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let far: BigRational = far.parse().unwrap();
        for suffix in ["", "_ha", "_ct"] {
            let value = |name: &str| {
                exact(
                    &analysis,
                    Quantity::from_name(&format!("{name}{suffix}")).unwrap(),
                )
            };
            assert_eq!(value("T1"), 1.into());
            assert_eq!(value("T2"), (&far * rational(2)).into());
            assert_eq!(value("T2_v"), (&far + rational(1)).into());
        }
    }
}

/// Without a budget the search for cycles gives way to the table over sets of nodes.
#[test]
fn the_cycle_threshold_of_a_small_graph_is_exact_whatever_the_budget() {
    let (mut finite, mut below) = (0, 0);
    for mut random in rounds(21, 300) {
        let shape = random.sparse_graph(4..=10);
        let system = random.plain(&shape);
        let (instance, truth) = (instance(&system), Reference::new(system.clone()));
        let analysis = Analysis::new(&instance, &with_budget(0)).unwrap();
        let component = &analysis.components()[0];
        check_value(
            component,
            Quantity::RhoCt,
            &truth,
            Demand::Exact,
            &show(&system),
        );
        let rho_ct = exact(&analysis, Quantity::RhoCt);
        finite += usize::from(rho_ct.is_finite());
        below += usize::from(rho_ct < exact(&analysis, Quantity::Rho0));
    }
    assert!(
        finite.min(below) >= 10,
        "too few cases: {finite} finite, {below} below rho_0"
    );
}

/// The reference multiplies the matrices out, at the deciding power and at the next.
#[test]
fn the_deciding_entry_fails_at_the_last_power_before_its_threshold() {
    let mut decided = 0;
    for mut random in rounds(22, 40) {
        let system = random.irreducible(5);
        let (instance, truth) = (instance(&system), Reference::new(system.clone()));
        let analysis = Analysis::new(&instance, &Options::default()).unwrap();
        let component = &analysis.components()[0];
        let names = [
            ("T1", ""),
            ("T2", ""),
            ("T2_v", ""),
            ("T1", "_ha"),
            ("T2", "_ct"),
            ("critical_transient", ""),
        ];
        for (name, suffix) in names {
            let quantity = Quantity::from_name(&format!("{name}{suffix}")).unwrap();
            let (threshold, context) = (exact(&analysis, quantity), show(&system));
            let Some(entry) = component.deciding_entry(quantity) else {
                assert!(threshold.is_zero(), "{quantity} of {context}");
                continue;
            };
            assert_eq!(entry.power.plus(&1.into()), threshold);
            let (csr, powers) = (truth.csr(suffix), [entry.power.clone(), threshold]);
            let series = component.entry_series(&entry, &powers).unwrap();
            for (values, (n, holds)) in series.iter().zip(powers.iter().zip([false, true])) {
                let n = n.to_rational().unwrap();
                let periodic = product(&csr.c, &product(&power(&csr.s, &n), &csr.r));
                let expected =
                    [power(truth.normalised(), &n), periodic, power(&csr.b, &n)].map(|matrix| {
                        let value = match entry.column {
                            Some(column) => matrix[entry.row][column].clone(),
                            None => apply(&matrix, &system.vector)[entry.row].clone(),
                        };
                        number(&value.into()).unwrap()
                    });
                assert_eq!(
                    [&values.a, &values.csr, &values.b],
                    expected.each_ref(),
                    "{quantity} of {context}"
                );
                let condition = match name {
                    "T1" => values.a == *(&values.csr).max(&values.b),
                    "critical_transient" => values.a == values.csr,
                    _ => values.csr >= values.b,
                };
                assert_eq!(condition, holds, "{quantity} of {context}");
            }
            decided += 1;
        }
    }
    assert!(decided > 60, "only {decided} thresholds are positive");
}
