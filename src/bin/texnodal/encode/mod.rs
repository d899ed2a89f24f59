//! `texnodal encode`

mod arguments;
mod batch;
mod lists;
mod plan;
mod stamp;
mod task;

pub(super) use arguments::Arguments;

use crate::console;
use crate::failure::{Failure, Outcome, usage};
use crate::settings::use_threads;
use texnodal::Format;

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let recipe = arguments.recipe().map_err(usage)?;
    let (tasks, mut failures) = plan::plan(arguments, &recipe).map_err(usage)?;
    use_threads(arguments.threads)?;
    let total = tasks.len() + failures.len();
    let (mut skipped, budget) = (0, u64::from(arguments.memory_budget) << 20);
    let mut took_nvq = false;
    batch::run(&tasks, &recipe, budget, arguments.incremental, |result| {
        match result {
            Ok(record) => {
                skipped += usize::from(record["skipped"] == true);
                took_nvq |= arguments.format.is_none() && record["format"] == Format::Nvq.name();
                let line = if arguments.json { record.to_string() } else { task::line(&record) };
                if arguments.writes_to_stdout() { console::say_aside(line) } else { console::say(line)? }
            }
            Err(error) => failures.push(error),
        }
        Ok(())
    })?;
    if took_nvq {
        console::tell("note", "nvq is the default for .tnx, but -f avq is smaller and better");
    }
    failures.iter().for_each(|error| console::tell("error", error));
    if total > 1 {
        let (failed, encoded) = (failures.len(), total - skipped - failures.len());
        console::tell("summary", format_args!("{encoded} encoded, {skipped} up to date, {failed} failed"));
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
