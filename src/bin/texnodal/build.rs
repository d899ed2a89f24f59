//! `texnodal build`

use crate::error::{Error, Result};
use crate::failure::{Failure, Outcome, usage};
use crate::model::tell_if_not_standard;
use crate::panics::contained;
use crate::resources::Resources;
use crate::{console, record};
use std::collections::HashSet;
use std::path::PathBuf;
use texnodal::{BuildEvent, BuildSummary, Progress, Project};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The project's file, or the folder that has it
    #[arg(default_value = FILE_NAME, value_name = "FILE")]
    project: PathBuf,
    /// Build only these of the project's targets
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    target: Vec<String>,
    #[command(flatten)]
    resources: Resources,
    /// Print a line of JSON for each output
    #[arg(long)]
    json: bool,
    /// Build nothing, and print the work as a Ninja file
    #[arg(long, conflicts_with = "json")]
    ninja: bool,
}

const FILE_NAME: &str = "texnodal.toml";

impl Arguments {
    fn project(&self) -> texnodal::Result<Project> {
        let file = if self.project.is_dir() { self.project.join(FILE_NAME) } else { self.project.clone() };
        self.target.iter().try_fold(Project::open(file)?, |project, name| project.choose_target(name))
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let project = arguments.project().map_err(usage)?;
    let program = std::env::current_exe().unwrap_or("texnodal".into());
    if arguments.ninja {
        return Ok(console::say(project.ninja(program).map_err(usage)?.trim_end())?);
    }
    let (project, progress) = (project.made_by(program).batch(arguments.resources.start()?), Progress::new());
    let mut printer = Printer { is_json: arguments.json, with_models: HashSet::new(), failure: None };
    let work = || contained("the encoder", || Ok(project.build(&progress, |event| printer.tell(event))?));
    let summary = console::with_bar(|| progress.fraction(), work).map_err(usage)?;
    for (_, target) in project.targets().into_iter().filter(|(name, _)| printer.with_models.contains(*name)) {
        tell_if_not_standard(target);
    }
    let has_failed = !summary.failures.is_empty();
    tell_summary(summary);
    printer.failure.map_or(Ok(()), Err)?;
    if has_failed { Err(Failure::Reported) } else { Ok(()) }
}

struct Printer {
    is_json: bool,
    /// The targets for which a model has been built.
    with_models: HashSet<String>,
    /// Why standard output could not be written. The build goes on, since its files are its result.
    failure: Option<Error>,
}

impl Printer {
    fn tell(&mut self, event: BuildEvent) {
        if let BuildEvent::Built(file) = event
            && file.record["textures"].is_array()
        {
            self.with_models.insert(file.target.clone());
        }
        let result = self.print(event);
        self.failure = self.failure.take().or(result.err());
    }

    fn print(&self, event: BuildEvent) -> Result<()> {
        match event {
            BuildEvent::Built(file) | BuildEvent::UpToDate(file) if self.is_json => {
                console::say(&file.record)?
            }
            BuildEvent::Built(file) => console::say(record::line(&file.record))?,
            BuildEvent::Failed { input, error } if self.is_json => {
                console::say(record::of_failure(input, &Error::from(error)))?;
            }
            BuildEvent::Removed(path) => console::tell("removed", path.display()),
            BuildEvent::Warning(warning) => console::warn_of(warning, "".as_ref()),
            _ => {}
        }
        Ok(())
    }
}

fn tell_summary(BuildSummary { built, up_to_date, removed, failures, bytes_by_target, .. }: BuildSummary) {
    failures.iter().for_each(|error| console::tell("error", Error::from(error)));
    let sizes: Vec<String> = bytes_by_target
        .iter()
        .map(|(name, bytes)| format!("{name} has {}", console::bytes(*bytes)))
        .collect();
    let counts =
        format!("{built} encoded, {up_to_date} up to date, {} failed, {removed} removed", failures.len());
    console::tell("summary", format_args!("{counts}; {}", sizes.join(", ")));
}
