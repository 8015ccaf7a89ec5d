//! `mpx csr`.

use super::batch::Batch;
use super::budget::BudgetArgs;
use super::progress::Progress;
use super::{Exit, Failure};
use crate::report::CsrReport;
use crate::{Analysis, Scheme};

/// Print the CSR expansion A^n = C S^n R ⊕ B^n of an irreducible matrix, and when it holds
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx csr corpus/theorem-counterexample.json
  mpx gen near-tie --n 4 | mpx csr - --scheme hartmann-arguelles --latex")]
pub(super) struct Args {
    /// Which nodes B leaves out: nachtigall, hartmann-arguelles (ha) or cycle-threshold (ct)
    #[arg(long, default_value = "nachtigall", value_parser = parse_scheme)]
    scheme: Scheme,
    /// Print a fragment of LaTeX
    #[arg(long, conflicts_with = "json")]
    latex: bool,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    batch: Batch,
}

fn parse_scheme(name: &str) -> Result<Scheme, String> {
    Scheme::from_name(&name.to_lowercase().replace(['_', ' ', '–'], "-")).ok_or_else(|| {
        let names = Vec::from_iter(Scheme::ALL.iter().map(|scheme| scheme.name()));
        format!("the schemes are {}", names.join(", "))
    })
}

pub(super) fn run(mut args: Args) -> Result<Exit, Failure> {
    let options = args.budget.options();
    args.batch.untitled = args.latex;
    args.batch.for_each(|instance, printer| {
        let analysis = Analysis::new(instance, &options).map_err(Failure::new)?;
        if !analysis.is_irreducible() {
            return Err(Failure::new(
                "the matrix is not irreducible, so it has no CSR expansion; \
                 `mpx exact --only T1,T2` gives the thresholds of each component",
            ));
        }
        let csr = Progress::during("expanding", || analysis.components()[0].csr(args.scheme));
        let csr = csr.map_err(Failure::new)?;
        let report = CsrReport::new(instance, &csr);
        printer.print(instance, &csr, |out, layout| match args.latex {
            true => report.write_latex(out),
            false => report.write(out, layout),
        })
    })
}
