//! However small the budget, an interval holds the true value and a decided verdict is right.

use mpx::{Analysis, Claim, Quantity, Status, Value};

use crate::engine::compare::{Demand, check_component, instance, show, with_budget};
use crate::engine::random::rounds;
use crate::reference::{Reference, System, rational};

/// How often a run met what it is meant to test.
#[derive(Default)]
struct Seen {
    intervals: usize,
    undecided: usize,
    decided_on_intervals: usize,
}

impl Seen {
    fn check(&mut self, system: &System) {
        let (instance, truth) = (instance(system), Reference::new(system.clone()));
        for budget in [
            0, 1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000,
        ] {
            let analysis = Analysis::new(&instance, &with_budget(budget)).unwrap();
            let component = &analysis.components()[0];
            let context = format!("{} with budget {budget}", show(system));
            check_component(component, &truth, Demand::Sound, &context);

            let is_interval = |value: &Value| matches!(value, Value::Interval { .. });
            let values = Quantity::ALL
                .iter()
                .map(|&quantity| component.value(quantity).clone());
            self.intervals += values.filter(is_interval).count();
            for verdict in Claim::builtins().iter().map(|claim| component.judge(claim)) {
                if verdict.status == Status::Undecided {
                    self.undecided += 1;
                } else if is_interval(&verdict.lhs) || is_interval(&verdict.rhs) {
                    self.decided_on_intervals += 1;
                }
            }
        }
    }

    fn assert_all_kinds(&self) {
        assert!(self.intervals > 0 && self.undecided > 0 && self.decided_on_intervals > 0);
    }
}

#[test]
fn small_systems() {
    let mut seen = Seen::default();
    for mut random in rounds(20, 150) {
        let mut system = random.irreducible(9);
        if random.percent(20) {
            random.erase(&mut system.vector);
        }
        seen.check(&system);
    }
    seen.assert_all_kinds();
}

#[test]
fn longer_transients_and_larger_graphs() {
    let mut seen = Seen::default();
    for mut random in rounds(21, 6) {
        let shape = random.sparse_graph(3..=6);
        seen.check(&random.near_tie(&shape, &rational(50)));
        let shape = random.sparse_graph(12..=24);
        seen.check(&random.tied(&shape));
        seen.check(&random.rings(4, 5, &rational(10)));
    }
    seen.assert_all_kinds();
}
