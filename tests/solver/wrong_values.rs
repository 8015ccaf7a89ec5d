//! The cross-check blames each wrong value, and no other. The right values are derived by hand.

use mpx::BigRational;
use mpx_smt::{Finding, Solver, Stated, System, check};

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn system(edges: &[(usize, usize, &str)], vector: &[&str]) -> System {
    let edges = edges
        .iter()
        .map(|&(from, to, weight)| ((from, to), number(weight)));
    System::new(
        edges.collect(),
        vector.iter().map(|entry| entry.parse().ok()).collect(),
    )
    .unwrap()
}

/// A critical 4-cycle of zeros, on which the vector 0, 1, 0, 1 has period 2. The free node 4 starts at 10 and loses 1 a step
/// on its loop, until leaving for the cycle at the cost of 20 is as good: x_4(n) = max(10 - n, -20 + x_0(n - 1)), and the
/// second term is -20 for odd n and -19 for even n. The first term last wins at n = 29. Node 4 is out of the cycle's sight.
fn two_rates() -> (System, Stated) {
    let ring = [(0, 1, "0"), (1, 2, "0"), (2, 3, "0"), (3, 0, "0")];
    let tail = [(4, 4, "-1"), (4, 0, "-20"), (0, 4, "-50")];
    let mut stated = Stated::default();
    stated.rho = Some(number("0"));
    stated.rho_nc = Some(Some(number("-1")));
    stated.critical_edges = Some(ring.iter().map(|&(from, to, _)| (from, to)).collect());
    stated.transient = Some(30_u8.into());
    stated.period = Some(2_u8.into());
    (
        system(&[&ring[..], &tail].concat(), &["0", "1", "0", "1", "10"]),
        stated,
    )
}

/// A letter for each of rho, rho_nc, the critical edges, the transient and the period: confirmed, refuted or not checked.
fn findings(solver: &Solver, system: &System, stated: &Stated) -> String {
    let found = check(system, stated, solver, "test", &|node| node.to_string()).unwrap();
    let letter = |finding: Finding| match finding {
        Finding::Confirmed => 'c',
        Finding::Refuted(_) => 'R',
        Finding::NotChecked(_) => 'n',
    };
    [
        found.rho,
        found.rho_nc,
        found.critical_edges,
        found.transient,
        found.period,
    ]
    .map(letter)
    .iter()
    .collect()
}

#[test]
#[ignore = "needs z3"]
fn each_wrong_value_is_refuted_alone() {
    let solver = Solver::locate(None).unwrap();
    let (system, right) = two_rates();
    let with = |change: &dyn Fn(&mut Stated)| {
        let mut stated = right.clone();
        change(&mut stated);
        findings(&solver, &system, &stated)
    };
    assert_eq!(with(&|_| ()), "ccccc");
    for rho in ["1/1000000000000000000000", "-1"] {
        assert_eq!(with(&|stated| stated.rho = Some(number(rho))), "Rcccc");
    }
    for rate in [None, Some(number("-2")), Some(number("0"))] {
        assert_eq!(with(&|stated| stated.rho_nc = Some(rate.clone())), "cRccc");
    }
    assert_eq!(
        with(&|stated| stated.critical_edges.as_mut().unwrap().extend([(4, 4)])),
        "ccRcc"
    );
    assert_eq!(
        with(&|stated| stated
            .critical_edges
            .as_mut()
            .unwrap()
            .retain(|edge| edge.0 != 2)),
        "ccRcc"
    );
    assert_eq!(
        with(&|stated| stated.transient = Some(31_u8.into())),
        "cccRc"
    );
    for transient in [0_u8, 29] {
        assert_eq!(
            with(&|stated| stated.transient = Some(transient.into())),
            "cccRn"
        );
    }
    // 4 is a period, but not the least.
    for period in [0_u8, 1, 3, 4] {
        assert_eq!(with(&|stated| stated.period = Some(period.into())), "ccccR");
    }
    assert_eq!(findings(&solver, &system, &Stated::default()), "nnnnn");
}

#[test]
#[ignore = "needs z3"]
fn a_huge_transient_is_proved_to_the_step() {
    // x_1(n) = max(-n, -10^30).
    let light = format!("-1{}", "0".repeat(30));
    let system = system(
        &[(0, 0, "0"), (0, 1, &light), (1, 0, &light), (1, 1, "-1")],
        &["0", "0"],
    );
    let solver = Solver::locate(None).unwrap();
    let exact = 10_u128.pow(30);
    for (transient, expected) in [(exact, "nnncn"), (exact - 1, "nnnRn"), (exact + 1, "nnnRn")] {
        let mut stated = Stated::default();
        stated.transient = Some(transient.into());
        assert_eq!(findings(&solver, &system, &stated), expected);
    }
}

#[test]
#[ignore = "needs z3"]
fn a_missing_free_cycle_and_infinite_entries_count() {
    // x is (-inf, 0), (0, -inf), (0, -1), (0, -1), …, and the free node has no cycle.
    let system = system(&[(0, 0, "0"), (0, 1, "0"), (1, 0, "-1")], &["-inf", "0"]);
    let solver = Solver::locate(None).unwrap();
    let mut stated = Stated::default();
    (stated.rho_nc, stated.transient) = (Some(None), Some(2_u8.into()));
    assert_eq!(findings(&solver, &system, &stated), "ncncn");
    (stated.rho_nc, stated.transient) = (Some(Some(number("-1/2"))), Some(1_u8.into()));
    assert_eq!(findings(&solver, &system, &stated), "nRnRn");
}
