//! The flags for flow shops and dataflow graphs, which `timing`, `size` and `check` share.

use super::count::parse_small_count;
use crate::formats::{Buffer, ModelOptions};

const HEADING: &str = "Flow shops and dataflow graphs";

// (A doc comment would become a command's help.)
#[derive(clap::Args, Default)]
pub(super) struct ModelArgs {
    /// The file is a table of processing times, with a row for each job and a column for each machine
    #[arg(long, help_heading = HEADING)]
    flow_shop: bool,
    /// At most P jobs are in the shop at once
    #[arg(long, value_name = "P", value_parser = parse_small_count, help_heading = HEADING)]
    pallets: Option<u64>,
    /// The places behind a machine, or the size of a channel; without a name, of all others. Repeatable
    #[arg(long, value_name = "[NAME=]SIZE", allow_negative_numbers = true, help_heading = HEADING)]
    buffer: Vec<Buffer>,
    /// Bound each channel between two actors by its `bufferSize` in the file
    #[arg(long, help_heading = HEADING)]
    file_buffers: bool,
}

impl ModelArgs {
    pub(super) fn options(&self) -> ModelOptions {
        let mut options = ModelOptions::default();
        (options.flow_shop, options.pallets) = (self.flow_shop, self.pallets);
        (options.buffers, options.file_buffers) = (self.buffer.clone(), self.file_buffers);
        options
    }
}
