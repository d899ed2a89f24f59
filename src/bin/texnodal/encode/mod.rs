//! `texnodal encode`

mod arguments;
mod lists;
mod plan;
mod stamp;
mod task;

pub(super) use arguments::Arguments;

use crate::error::Error;
use crate::failure::{Failure, Outcome, usage};
use crate::{console, record};
use std::path::Path;
use task::Task;
use texnodal::{Arrangement, Format, Progress};

/// What is reported of a task that has not failed.
struct Done {
    line: String,
    is_skipped: bool,
    is_nvq: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let recipe = arguments.recipe().map_err(usage)?;
    let (tasks, mut failures) = plan::plan(arguments, &recipe).map_err(usage)?;
    let (batch, progress) = (arguments.resources.start()?, Progress::new());
    let total = tasks.len() + failures.len();
    let (mut skipped, mut took_nvq) = (0, false);
    let say = |line: String| {
        if arguments.writes_to_stdout() {
            console::say_aside(line)
        } else {
            console::say(line)?
        }
        Ok(())
    };
    let say_failure = |input: &Path, error: &Error| match arguments.json {
        true => say(record::of_failure(input, error).to_string()),
        false => Ok::<(), Error>(()),
    };
    failures.iter().try_for_each(|error| say_failure(error.path().unwrap_or(&arguments.inputs[0]), error))?;
    let work = |task: &Task, progress: &Progress| {
        let encode = || task.run(&recipe, progress);
        let record =
            if arguments.incremental { stamp::unless_current(task, &recipe, encode) } else { encode() }?;
        // The line is worded here, on all threads, since reports are taken on one.
        let line = if arguments.json { record.to_string() } else { record::line(&record) };
        Ok(Done {
            line,
            is_skipped: record["skipped"] == true,
            is_nvq: record["format"] == Format::Nvq.name(),
        })
    };
    let report = |task: &Task, result: Result<Done, Error>| {
        match result {
            Ok(Done { line, is_skipped, is_nvq }) => {
                skipped += usize::from(is_skipped);
                took_nvq |= arguments.format.is_none() && is_nvq;
                say(line)?;
            }
            Err(error) => {
                say_failure(&task.inputs[0], &error)?;
                failures.push(error);
            }
        }
        Ok::<(), Error>(())
    };
    let weigh = |task: &Task| recipe.workload(&task.inputs);
    console::with_bar(|| progress.fraction(), || batch.run(&tasks, &progress, weigh, work, report))?;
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
