//! `--budget`, for the commands that analyse a system.

use super::count::parse_small_count;
use crate::Options;

#[derive(clap::Args)]
pub(super) struct BudgetArgs {
    /// The work allowed for each quantity, in counted steps of about a nanosecond
    #[arg(long, value_name = "STEPS", value_parser = parse_small_count, default_value_t = Options::DEFAULT_BUDGET)]
    budget: u64,
}

impl BudgetArgs {
    pub(super) fn options(&self) -> Options {
        Options::default().with_budget(self.budget)
    }
}
