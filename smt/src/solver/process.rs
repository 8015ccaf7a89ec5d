//! Runs a solver as a process. The script and the reply go through files, so neither side can block on a full pipe, and
//! the clock is ours, so a limit holds for any solver.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use super::{Answer, Solver, Stop, reply};
use crate::Error;
use crate::logic::Query;

/// Far above any model that is asked for; a program that prints without end is cut off here.
const LONGEST_REPLY: u64 = 256 << 20;

#[derive(Clone, Debug)]
pub(super) struct Process {
    command: String,
    program: String,
    arguments: Vec<String>,
}

struct Output {
    status: ExitStatus,
    reply: String,
    complaints: String,
}

/// Ends the process on every way out.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Process {
    pub(super) fn new(command: &str) -> Result<Process, Error> {
        let words = shlex::split(command).unwrap_or_default();
        let (program, arguments) = words.split_first().ok_or_else(|| Error::NoSolver {
            command: command.into(),
            cause: "the command is empty or has an open quote".into(),
        })?;
        Ok(Process {
            command: command.into(),
            program: program.clone(),
            arguments: arguments.to_vec(),
        })
    }

    /// The name and version that the solver gives, or else its command.
    pub(super) fn name(&self) -> Result<String, Error> {
        let (start, limit) = (Instant::now(), Solver::DEFAULT_TIME_LIMIT);
        let script = "(get-info :name)\n(get-info :version)\n(exit)\n";
        let output = self
            .run(script, limit, &|| start.elapsed() >= limit)?
            .ok_or_else(|| self.misbehaved("does not answer".into()))?;
        Ok(reply::name(&output.reply).unwrap_or_else(|| self.command.clone()))
    }

    pub(super) fn solve(
        &self,
        query: &Query,
        limit: Duration,
        give_up: Stop,
    ) -> Result<Answer, Error> {
        let Some(output) = self.run(&query.script(None), limit, give_up)? else {
            return Ok(Answer::Stopped);
        };
        reply::answer(&output.reply, query.outputs.len()).or_else(|problem| {
            if was_cut_off(&output) {
                let reason = format!("the solver was cut off ({})", output.status);
                return Ok(Answer::Unknown(reason));
            }
            let complaint = match output.complaints.trim() {
                "" => String::new(),
                text => format!(": {}", reply::excerpt(text)),
            };
            Err(self.misbehaved(format!("{problem} ({}){complaint}", output.status)))
        })
    }

    fn misbehaved(&self, problem: String) -> Error {
        Error::Reply {
            solver: self.command.clone(),
            problem,
        }
    }

    /// A later limit of the solver's own, so that it does not run for ever if this program is killed.
    fn own_limit(&self, limit: Duration) -> Option<String> {
        let seconds = limit.as_secs().min(1_000_000) + 10;
        match Path::new(&self.program).file_stem()?.to_str()? {
            _ if limit.as_secs() > seconds => None,
            "z3" => Some(format!("-T:{seconds}")),
            "cvc5" => Some(format!("--tlimit={}", seconds * 1000)),
            _ => None,
        }
    }

    /// What the solver printed, or `None` if `give_up` came first.
    fn run(&self, script: &str, limit: Duration, give_up: Stop) -> Result<Option<Output>, Error> {
        let scratch = || Error::at(env::temp_dir());
        let mut input = tempfile::Builder::new()
            .prefix("mpx-")
            .suffix(".smt2")
            .tempfile()
            .map_err(scratch())?;
        input.write_all(script.as_bytes()).map_err(scratch())?;
        let reply = tempfile::tempfile().map_err(scratch())?;
        let complaints = tempfile::tempfile().map_err(scratch())?;

        let mut command = Command::new(&self.program);
        command.args(self.own_limit(limit)).args(&self.arguments);
        if !self
            .arguments
            .iter()
            .any(|word| word == "-in" || word == "-")
        {
            command.arg(input.path());
        }
        command
            .stdin(input.reopen().map_err(scratch())?)
            .stdout(reply.try_clone().map_err(scratch())?)
            .stderr(complaints.try_clone().map_err(scratch())?);
        let mut running = Running(command.spawn().map_err(|cause| Error::NoSolver {
            command: self.command.clone(),
            cause: match cause.kind() {
                io::ErrorKind::NotFound => "no such program".into(),
                _ => cause.to_string(),
            },
        })?);

        let start = Instant::now();
        loop {
            if let Some(status) = running.0.try_wait().map_err(Error::at(&self.program))? {
                return Ok(Some(Output {
                    status,
                    reply: text_of(reply).map_err(scratch())?,
                    complaints: text_of(complaints).map_err(scratch())?,
                }));
            }
            if give_up() {
                return Ok(None);
            }
            let overflows =
                |file: &File| file.metadata().is_ok_and(|data| data.len() > LONGEST_REPLY);
            if overflows(&reply) || overflows(&complaints) {
                return Err(self.misbehaved("prints without end".into()));
            }
            thread::sleep(
                (start.elapsed() / 32).clamp(Duration::from_micros(500), Duration::from_millis(20)),
            );
        }
    }
}

/// Whether a solver that gave no answer was ended from outside, or by a limit of its own. That is the failure of one query
/// and not the end of a long search. `timeout` exits with 124, and a shell or a scheduler passes on a signal as 128 or more.
fn was_cut_off(output: &Output) -> bool {
    let has_limit = |text: &String| {
        let text = text.to_lowercase();
        let signs = [
            "interrupted by",
            "timeout",
            "timed out",
            "time limit",
            "out of memory",
        ];
        !text.contains("(error") && signs.iter().any(|sign| text.contains(sign))
    };
    output
        .status
        .code()
        .is_none_or(|code| code == 124 || code > 128)
        || [&output.reply, &output.complaints]
            .into_iter()
            .any(has_limit)
}

fn text_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(LONGEST_REPLY).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
