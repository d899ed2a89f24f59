//! Programs that were built for Windows, run under Wine. `scripts/check-windows` builds them, and names their folder in
//! `TEXNODAL_WINDOWS`.

#[path = "../common/cli.rs"]
mod cli;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod fxc;
#[path = "../common/needs.rs"]
mod needs;

use std::path::Path;
use std::process::Command;

/// One of the programs, to be run in the sandbox.
fn wine(sandbox: &cli::Sandbox, program: &str) -> Command {
    let folder = std::env::var_os("TEXNODAL_WINDOWS").expect("scripts/check-windows runs these tests");
    let mut command = Command::new("wine");
    // Wine reads arguments and names of files in the locale's encoding.
    command
        .current_dir(&sandbox.0)
        .env("LC_ALL", "C.UTF-8")
        .arg(Path::new(&folder).join(program).with_extension("exe"));
    command
}

fn main() {
    let tests = tests![
        command::every_encoder_gives_the_recorded_bytes,
        command::files_are_those_that_linux_writes,
        command::paths_may_have_backslashes_and_any_letters,
        command::an_existing_file_is_replaced_whole_or_not_at_all,
        command::standard_output_is_binary,
        command::a_batch_encodes_only_what_changed,
        command::wildcards_are_expanded,
        fxc::it_refuses_a_store_to_a_vector_at_a_computed_index,
        fxc::it_takes_every_shader,
    ];
    needs::run(needs::trials("windows", None, tests))
}
