//! Handing over the results of `mpx search` and `mpx merge`: the report, the corpus file and the page.
//!
//! A search may have run for days, so paths are checked before it starts, and at the end each output is tried whatever
//! became of the others.

use std::io::Write;
use std::path::PathBuf;

use crate::cli::{Exit, Failure, input, output};
use crate::formats::{FileKind, Format, Target};
use crate::report::search::SearchReport;
use crate::search::{Conclusion, Outcome, Sweep};
use crate::{Error, json};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(in crate::cli) struct ResultArgs {
    /// Print the result as one line of JSON (one for each claim with `--bound all`)
    #[arg(long)]
    json: bool,
    /// Print the best instance in LaTeX
    #[arg(long, conflicts_with = "json")]
    latex: bool,
    /// Save the best instance as a corpus file, with its `expect` (an array for many claims or sizes)
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Show the best instance in a self-contained web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Show an instance for each size of a range, or each claim of `--bound all`
    #[arg(long)]
    witnesses: bool,
    /// Take the simplest violation for --witnesses, --out, --html and --latex, not the one of largest ratio
    #[arg(long)]
    simplest: bool,
}

/// Where the results go, once the files are known to be writable.
pub(in crate::cli) struct Outputs<'a> {
    args: &'a ResultArgs,
    out: Option<Target>,
    html: Option<Target>,
}

impl ResultArgs {
    /// `others` are the files that the command reads or writes besides.
    pub(in crate::cli) fn check(&self, others: &[&PathBuf]) -> Result<Outputs<'_>, Failure> {
        let target = |path: &Option<PathBuf>, kind, twin: &Option<PathBuf>| {
            let target = |path| output::target(path, kind, others.iter().copied().chain(twin));
            path.as_ref().map(target).transpose().map_err(Failure::new)
        };
        Ok(Outputs {
            args: self,
            out: target(&self.out, FileKind::Data(Format::Json), &None)?,
            html: target(&self.html, FileKind::Html, &self.out)?,
        })
    }
}

impl Outputs<'_> {
    /// Writes everything that was asked for, and gives the exit status. With a `sweep`, the outcomes are its own.
    pub(in crate::cli) fn deliver(&self, outcomes: &[Outcome], sweep: Option<&Sweep>) -> Exit {
        let report = sweep.map_or(SearchReport::new(outcomes), SearchReport::of_sweep);
        let report = report
            .with_simplest(self.args.simplest)
            .with_witnesses(self.args.witnesses);
        let delivered = [
            self.out
                .as_ref()
                .map(|target| save(target, report.corpus_file())),
            self.html.as_ref().map(|target| save(target, report.html())),
            Some(self.print(&report, outcomes, sweep)),
        ];
        let mut exit = Exit::Done;
        for failure in delivered.into_iter().flatten().filter_map(Result::err) {
            output::report_error(&failure);
            if matches!(failure, Failure::Message(_)) {
                exit = Exit::BadInput;
            }
        }
        for outcome in outcomes.iter().chain(sweep.and_then(Sweep::next)) {
            if outcome.claim().is_safe() && outcome.conclusion() == Conclusion::Violated {
                let id = outcome.claim().id();
                output::note(format!(
                    "the repaired bound {id} is violated: please report this instance"
                ));
                exit = exit.max(Exit::Disagreed);
            }
        }
        exit
    }

    fn print(
        &self,
        report: &SearchReport,
        outcomes: &[Outcome],
        sweep: Option<&Sweep>,
    ) -> Result<(), Failure> {
        let mut out = output::stdout();
        match sweep {
            Some(sweep) if self.args.json => json::write_line(&mut out, sweep)?,
            None if self.args.json => outcomes
                .iter()
                .try_for_each(|outcome| json::write_line(&mut out, outcome))?,
            _ if self.args.latex => match report.latex().map_err(Failure::new)? {
                Some(latex) => out.write_all(latex.as_bytes())?,
                None => output::note(
                    "there is nothing to print, since the claim applied to no instance",
                ),
            },
            _ => report.write_text(&mut out, &output::terminal_layout(false))?,
        }
        Ok(out.flush()?)
    }
}

fn save(target: &Target, contents: Result<Option<String>, Error>) -> Result<(), Failure> {
    let Some(contents) = contents.map_err(Failure::new)? else {
        let path = input::shown(target.path());
        output::note(format!(
            "{path} is not written, since the claim applied to no instance"
        ));
        return Ok(());
    };
    target.write(contents).map_err(Failure::new)
}
