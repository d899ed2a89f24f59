//! The flags that limit the threads and the memory of a subcommand that encodes many files.

use crate::allocator::return_large_blocks;
use crate::error::Result;
use crate::settings::use_threads;
use texnodal::Batch;

#[derive(clap::Args)]
pub(crate) struct Resources {
    /// Threads to use [default: one a core]
    #[arg(long, help_heading = "Running", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// About how much memory the files that are encoded at one time may take
    #[arg(long, help_heading = "Running", value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    memory_budget: u32,
}

impl Resources {
    /// Starts the threads, and gives a batch that keeps to the budget.
    pub(crate) fn start(&self) -> Result<Batch> {
        use_threads(self.threads)?;
        Ok(Batch::within_mebibytes(self.memory_budget).when_memory_is_short(return_large_blocks))
    }
}
