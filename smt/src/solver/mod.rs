//! The two ways to run a query: a solver process, and z3 linked into the program.
//!
//! Each query gets a fresh process or context, so its answer does not depend on what was asked before, and a saved query
//! is all that a referee needs. Only the words `sat` and `unsat` decide anything.

#[cfg(feature = "z3")]
mod linked;
mod process;
mod reply;

use std::fmt;
use std::fs;
use std::io::Write;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use num_rational::BigRational;

use crate::Error;
use crate::logic::{Query, Sum, Terms, rational};

/// Polled while a solver runs; returning `true` abandons the query.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// What became of a query.
#[derive(Debug, PartialEq)]
pub(crate) enum Answer {
    /// A model, as the values of the query's outputs.
    Sat(Vec<BigRational>),
    Unsat,
    /// No answer, and why.
    Unknown(String),
    Stopped,
}

#[derive(Clone, Debug)]
enum Driver {
    Process(process::Process),
    #[cfg(feature = "z3")]
    Linked,
}

/// An SMT solver that has answered two test queries correctly. It displays as its name, version and way of running.
#[derive(Clone, Debug)]
pub struct Solver {
    driver: Driver,
    name: String,
    time_limit: Duration,
    saved_queries: Option<PathBuf>,
    stop: OwnedStop,
}

#[derive(Clone)]
struct OwnedStop(Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for OwnedStop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

impl Solver {
    /// The time that a query may take unless [`Solver::with_time_limit`] says otherwise.
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

    /// The solver that `command` starts, or with `None` the default: the command in the environment variable
    /// `MPX_SOLVER`, else the linked z3 under the feature `z3`, else the `z3` on `PATH`. The command is split into words
    /// as a shell would, and gets each script both as a file named by one more argument and on standard input.
    ///
    /// # Errors
    /// If the command cannot be run, or does not answer as an SMT-LIB solver does.
    pub fn locate(command: Option<&str>) -> Result<Solver, Error> {
        let preferred = std::env::var("MPX_SOLVER").unwrap_or_default();
        let command = command.or((!preferred.is_empty()).then_some(&preferred));
        #[cfg(feature = "z3")]
        if command.is_none() {
            return Solver::tested(Driver::Linked, linked::name());
        }
        let process = process::Process::new(command.unwrap_or("z3"))?;
        let name = process.name()?;
        Solver::tested(Driver::Process(process), name)
    }

    fn tested(driver: Driver, name: String) -> Result<Solver, Error> {
        let solver = Solver {
            driver,
            name,
            time_limit: Solver::DEFAULT_TIME_LIMIT,
            saved_queries: None,
            stop: OwnedStop(Arc::new(|| false)),
        };
        let terms = Terms::new();
        let x = terms.variable("x");
        let ask = || {
            let query = terms.query("A test of the solver.".into(), &[("x".into(), x.clone())]);
            solver.solve(&query, &|| false)
        };
        terms.assert(
            terms.equal(&x.times(&rational(3)), &Sum::integer(-1)),
            "3x = -1",
        );
        let solves = ask()? == Answer::Sat(vec![rational(-1) / rational(3)]);
        terms.assert(terms.is_positive(&x), "x > 0");
        if solves && ask()? == Answer::Unsat {
            return Ok(solver);
        }
        Err(Error::Reply {
            solver: solver.name,
            problem: "did not solve the test equation 3x = -1, so its answers cannot be trusted"
                .into(),
        })
    }

    /// Limits each query to `limit`. One that takes longer counts as unknown.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Solver {
        self.time_limit = limit;
        self
    }

    /// Abandons each query once `stop`, which is polled, returns `true`.
    #[must_use]
    pub fn with_stop(
        mut self,
        stop: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static,
    ) -> Solver {
        self.stop = OwnedStop(Arc::new(stop));
        self
    }

    /// Saves each query in `directory`, which is created, as a script that records the answer it got.
    ///
    /// # Errors
    /// If the directory cannot be created or written to.
    pub fn saving_queries_in(mut self, directory: &Path) -> Result<Solver, Error> {
        fs::create_dir_all(directory).map_err(Error::at(directory))?;
        tempfile::tempfile_in(directory).map_err(Error::at(directory))?;
        self.saved_queries = Some(directory.to_owned());
        Ok(self)
    }

    pub(crate) fn solve(&self, query: &Query, stop: Stop) -> Result<Answer, Error> {
        let stop = || stop() || (self.stop.0)();
        if stop() {
            return Ok(Answer::Stopped);
        }
        let start = Instant::now();
        let give_up = || stop() || start.elapsed() >= self.time_limit;
        let answer = match &self.driver {
            Driver::Process(process) => process.solve(query, self.time_limit, &give_up),
            #[cfg(feature = "z3")]
            Driver::Linked => linked::solve(query, &give_up),
        };
        let answer = match answer {
            Ok(decided @ (Answer::Sat(_) | Answer::Unsat)) => decided,
            // Ctrl-C reaches the solver's process too, and it may then say anything.
            _ if stop() => return Ok(Answer::Stopped),
            Ok(Answer::Stopped) => {
                Answer::Unknown(format!("a query ran out of time ({:?})", self.time_limit))
            }
            other => other?,
        };
        if let Some(directory) = &self.saved_queries {
            save(query, &answer, directory)?;
        }
        Ok(answer)
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = match self.driver {
            Driver::Process(_) => "process",
            #[cfg(feature = "z3")]
            Driver::Linked => "linked",
        };
        write!(formatter, "{} ({way})", self.name)
    }
}

/// Names the file by its answer and content, so that threads, shards and reruns can share a directory.
fn save(query: &Query, answer: &Answer, directory: &Path) -> Result<(), Error> {
    let status = match answer {
        Answer::Sat(_) => "sat",
        Answer::Unsat => "unsat",
        Answer::Unknown(_) | Answer::Stopped => "unknown",
    };
    let script = query.script(Some(status));
    // FNV-1a, which unlike the standard library's hash is the same in every release.
    let hash = script
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    let path = directory.join(format!("{status}-{hash:016x}.smt2"));
    let mut partial = tempfile::Builder::new()
        .make_in(directory, |path| fs::File::create_new(path))
        .map_err(Error::at(directory))?;
    partial
        .write_all(script.as_bytes())
        .map_err(Error::at(&path))?;
    partial
        .persist(&path)
        .map_err(|failure| Error::at(&path)(failure.error))?;
    Ok(())
}
