//! `mpx csr`.

use super::batch::Batch;
use super::budget::BudgetArgs;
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
    #[arg(long, default_value = "nachtigall")]
    scheme: Scheme,
    /// Print a fragment of LaTeX
    #[arg(long, conflicts_with = "json")]
    latex: bool,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    batch: Batch,
}

pub(super) fn run(mut args: Args) -> Result<Exit, Failure> {
    let options = args.budget.options();
    args.batch.untitled = args.latex;
    args.batch.for_each(|instance, answer| {
        let analysis = Analysis::new(instance, &options)?;
        if !analysis.is_irreducible() {
            return Err(Failure::new(
                "the matrix is not irreducible, so it has no CSR expansion; \
                 `mpx exact --only T1,T2` gives the thresholds of each component",
            ));
        }
        let component = &analysis.components()[0];
        let csr = component.csr(args.scheme)?;
        let report = CsrReport::new(instance, &csr).with_deciding_entries(component);
        answer.print(report, |out, layout| match args.latex {
            true => report.write_latex(out),
            false => report.write(out, layout),
        });
        Ok(())
    })
}
