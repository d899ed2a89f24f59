//! `texnodal encode`

mod allocator;
mod arguments;
mod batch;
mod lists;
mod plan;
mod stamp;
mod task;

pub(super) use arguments::Arguments;

use crate::console;
use crate::error::Error;
use crate::failure::{Failure, Outcome, usage};
use crate::settings::use_threads;
use serde_json::json;
use std::path::Path;
use texnodal::{Arrangement, Format};

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let recipe = arguments.recipe().map_err(usage)?;
    let (tasks, mut failures) = plan::plan(arguments, &recipe).map_err(usage)?;
    use_threads(arguments.threads)?;
    let total = tasks.len() + failures.len();
    let (mut skipped, budget) = (0, u64::from(arguments.memory_budget) << 20);
    let mut took_nvq = false;
    let say = |line: String| {
        if arguments.writes_to_stdout() {
            console::say_aside(line)
        } else {
            console::say(line)?
        }
        Ok(())
    };
    let say_failure = |input: &Path, error: &Error| match arguments.json {
        true => say(json!({ "input": console::json_path(input), "error": error.to_string() }).to_string()),
        false => Ok::<(), Error>(()),
    };
    failures.iter().try_for_each(|error| say_failure(error.path().unwrap_or(&arguments.inputs[0]), error))?;
    batch::run(&tasks, &recipe, budget, arguments.incremental, |task, result| {
        match result {
            Ok(record) => {
                skipped += usize::from(record["skipped"] == true);
                took_nvq |= arguments.format.is_none() && record["format"] == Format::Nvq.name();
                say(if arguments.json { record.to_string() } else { task::line(&record) })?;
            }
            Err(error) => {
                say_failure(&task.inputs[0], &error)?;
                failures.push(error);
            }
        }
        Ok(())
    })?;
    if took_nvq {
        console::tell("note", "nvq is the default for .tnx, but -f avq is smaller and better");
    }
    // Only its content shows whether a lone input is a whole cube. If it is not, the arguments were wrong.
    let is_lone_cube =
        arguments.arrangement() == Arrangement::Cube && tasks.iter().all(|task| task.inputs.len() == 1);
    if let Some(error) = failures.pop_if(|_| is_lone_cube) {
        return Err(usage(error));
    }
    failures.iter().for_each(|error| console::tell("error", error));
    if total > 1 {
        let (failed, encoded) = (failures.len(), total - skipped - failures.len());
        console::tell("summary", format_args!("{encoded} encoded, {skipped} up to date, {failed} failed"));
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
