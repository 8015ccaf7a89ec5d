//! Runs a query in the linked z3, which parses the same text that a process would get.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use z3::ast::Real;
use z3::{Config, Context, Params, SatResult};

use super::{Answer, Stop, reply};
use crate::Error;
use crate::logic::Query;

pub(super) fn name() -> String {
    let version = z3::full_version().trim_start_matches("Z3 ");
    let numbers: Vec<&str> = version.split(['.', ' ']).take(3).collect();
    format!("z3 {}", numbers.join("."))
}

pub(super) fn solve(query: &Query, give_up: Stop) -> Result<Answer, Error> {
    z3::with_z3_config(&Config::new(), || solve_in_context(query, give_up)).map_err(|problem| {
        Error::Reply {
            solver: name(),
            problem,
        }
    })
}

fn solve_in_context(query: &Query, give_up: Stop) -> Result<Answer, String> {
    let solver = z3::Solver::new_for_logic(query.logic.as_str()).unwrap_or_default();
    let mut parameters = Params::new();
    // Ctrl-C is the program's to handle; z3 would swap in a handler of its own.
    parameters.set_bool("ctrl_c", false);
    solver.set_params(&parameters);
    solver.from_string(query.body.as_str());
    // The crate does not pass on parse errors; they show as lost assertions.
    let assertions = query
        .body
        .lines()
        .filter(|line| line.starts_with("(assert "))
        .count();
    if solver.get_assertions().len() != assertions {
        return Err("refused a query".into());
    }

    let context = Context::thread_local();
    let handle = context.handle();
    let (done, finished) = mpsc::channel::<()>();
    let result = thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout)
            {
                if give_up() {
                    handle.interrupt();
                }
            }
        });
        let result = solver.check();
        drop(done);
        result
    });
    match result {
        SatResult::Unsat => Ok(Answer::Unsat),
        // An interrupt that lands just after `check` would spoil the model.
        _ if give_up() => Ok(Answer::Stopped),
        SatResult::Unknown => Ok(reply::unknown()),
        SatResult::Sat => {
            let model = solver.get_model().ok_or("gave no model")?;
            let mut values = String::from("sat (");
            for name in &query.outputs {
                let value = model.eval(&Real::new_const(name.as_str()), true);
                values += &format!("({name} {})", value.ok_or("gave no value")?);
            }
            reply::answer(&(values + ")"), query.outputs.len())
        }
    }
}
