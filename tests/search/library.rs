//! The search as a program uses it.

use std::sync::Mutex;

use mpx::report::search::SearchReport;
use mpx::search::{Conclusion, Ending, Engine, Monitor, Progress, Search};
use mpx::{Claim, Status};

use super::*;

#[test]
fn the_library_gives_what_the_command_prints() {
    let outcome = Search::new(Claim::builtin("explorative").unwrap().clone(), 3)
        .with_seed(5)
        .with_budget(20_000)
        .run()
        .unwrap();
    assert_eq!(
        (
            outcome.conclusion(),
            outcome.best().unwrap().verdict().status
        ),
        (Conclusion::Violated, Status::Violated)
    );
    let line = "search --bound explorative --n 3 --seed 5 --budget 20000";
    assert_eq!(
        mpx::json::to_string(&outcome),
        json_in(Path::new("."), line).to_string()
    );
    assert_eq!(
        SearchReport::new(&[outcome]).text(),
        run_in(Path::new("."), line)
    );
}

/// A row in the table of quantities is enough, with or without a form in the quick evaluator.
#[test]
fn every_quantity_can_be_searched() {
    for quantity in mpx::Quantity::ALL {
        for engine in [Engine::Native, Engine::Exhaustive] {
            let claim = Claim::parse(&format!("{quantity} <= inf"), None).unwrap();
            let search = Search::new(claim, 2).with_engine(engine).with_threads(1);
            let outcome = search.with_weights(0..=1).with_budget(99).run().unwrap();
            assert!(
                outcome.best().is_some() && !outcome.space().contains("undecided"),
                "{quantity}: {}",
                outcome.space()
            );
        }
    }
}

/// Stops at the first report, and keeps the count that it was told.
#[derive(Default)]
struct StopsSoon(Mutex<Option<u64>>);

impl Monitor for StopsSoon {
    fn should_stop(&self) -> bool {
        self.0.lock().unwrap().is_some()
    }

    fn progress(&self, progress: &Progress) {
        *self.0.lock().unwrap() = Some(progress.evaluated);
    }
}

#[test]
fn a_monitor_stops_a_search_which_keeps_its_best() {
    let search = Search::new(Claim::parse("cd <= 1", None).unwrap(), 3).with_budget(u64::MAX);
    let monitor = StopsSoon::default();
    let outcome = search.run_with(&monitor).unwrap();
    assert_eq!(
        (outcome.ending(), outcome.conclusion()),
        (Ending::Interrupted, Conclusion::Violated)
    );
    assert_eq!(Some(outcome.evaluated()), *monitor.0.lock().unwrap());
    let sweep = search.sweep(9, &StopsSoon::default()).unwrap();
    assert_eq!((sweep.outcomes().len(), sweep.guesses().len()), (1, 0));
}

/// So the checkpoint of an audit outlives the addition of claims.
#[test]
fn an_audit_resumes_the_claims_that_its_checkpoint_has() {
    let folder = tempfile::tempdir().unwrap();
    let claims = &Claim::builtins()[..3];
    let audit = |claims: &[Claim], budget| {
        let search = Search::new(claims[0].clone(), 2).with_engine(Engine::Exhaustive);
        let search = search
            .with_budget(budget)
            .with_checkpoint(folder.path().join("state"));
        let outcomes = search.audit(claims, &()).ok()?;
        Some(
            outcomes
                .iter()
                .map(|outcome| outcome.evaluated())
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(audit(&claims[1..], 50), Some(vec![50, 50]));
    assert_eq!(audit(claims, 10), Some(vec![10, 50, 50]));
    assert_eq!(audit(&claims[1..], 10), None);
}
