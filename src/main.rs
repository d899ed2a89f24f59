//! The `texnodal` command.

fn main() -> std::process::ExitCode {
    texnodal::run_command()
}
