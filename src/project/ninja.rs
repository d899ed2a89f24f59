//! Writes a build's tasks as a Ninja file, in which each is one run of the command.

use super::config::Config;
use super::task::{Task, Work};
use crate::options::OptionInfo;
use crate::runtime::error::{Result, error};
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// The switches that are not among the options of [`OptionInfo`].
const OTHER_SWITCHES: [&str; 5] = ["array", "cubemap", "fallback", "from_equirect", "undeclared_alpha"];

/// Ninja starts a command for each core, so each keeps to one thread.
const HEAD: &str = "
rule texnodal
  command = $texnodal $arguments --threads 1
  description = texnodal $out
";

pub(super) fn ninja_file(tasks: &[Task], config: &Config, program: &Path) -> Result<String> {
    let mut text = format!("texnodal = {}\n{HEAD}", word(text_of(program)?));
    for task in tasks {
        // Ninja refuses an input that does not exist, but a pack may have a default for one.
        let has_default = |input: &&PathBuf| match &task.work {
            Work::Pack(_, pack) => !input.exists() && pack.has_default_for(input),
            _ => false,
        };
        let inputs =
            task.inputs.iter().filter(|input| !has_default(input)).map(|input| Ok(escaped(text_of(input)?)));
        let (output, inputs) =
            (escaped(text_of(&task.output)?), inputs.collect::<Result<Vec<_>>>()?.join(" "));
        let arguments: Vec<String> =
            arguments_of(task, config)?.iter().map(|argument| word(argument)).collect();
        _ = write!(text, "\nbuild {output}: texnodal {inputs}\n  arguments = {}\n", arguments.join(" "));
    }
    Ok(text)
}

fn arguments_of(task: &Task, config: &Config) -> Result<Vec<String>> {
    let input = not_a_flag(text_of(&task.inputs[0])?);
    let mut arguments = match &task.work {
        Work::Image(_) => vec!["encode".into(), input],
        Work::Pack(_, pack) => {
            let channels = pack.channels.iter().map(|channel| not_a_flag(&channel.to_string()));
            ["encode", "--pack"].map(String::from).into_iter().chain(channels).collect()
        }
        Work::Model(_) => {
            let folders = [&config.source].into_iter().chain(&config.allowed_folders);
            let allowed = folders.map(|folder| Ok(format!("--allow-folder={}", text_of(folder)?)));
            [Ok("model".into()), Ok(input)].into_iter().chain(allowed).collect::<Result<_>>()?
        }
    };
    arguments.push(format!("--output={}", text_of(&task.output)?));
    let values = task.settings.last_values(matches!(task.work, Work::Model(_)));
    arguments.extend(values.iter().filter_map(|&(name, value)| flag(name, value)));
    if arguments.iter().any(|flag| flag == "--from-equirect")
        && arguments.iter().all(|flag| flag != "--cubemap")
    {
        arguments.push("--cubemap".into());
    }
    Ok(arguments)
}

/// The flag for a setting. A switch that is off has none, but for `mipmaps`, which a target turns on.
fn flag(name: &str, value: &str) -> Option<String> {
    let is_switch =
        OTHER_SWITCHES.contains(&name) || OptionInfo::named(name).is_ok_and(OptionInfo::is_switch);
    let flag = format!("--{}", name.replace('_', "-"));
    match is_switch && name != "mipmaps" {
        true => value.eq_ignore_ascii_case("true").then_some(flag),
        false => Some(format!("{flag}={value}")),
    }
}

/// The command would take a path that starts with `-` for a flag, and one that starts with `@` for a list.
fn not_a_flag(path: &str) -> String {
    if path.starts_with(['-', '@']) { format!("./{path}") } else { path.into() }
}

fn text_of(path: &Path) -> Result<&str> {
    let text = path.to_str().filter(|text| !text.contains(['\n', '\r', '|']));
    text.ok_or_else(|| error!(Unsupported, "a Ninja file cannot hold this name").in_file(path))
}

/// A path as Ninja reads it in a `build` line.
fn escaped(path: &str) -> String {
    path.replace('$', "$$").replace(' ', "$ ").replace(':', "$:")
}

/// An argument as it must stand in a Ninja variable to reach the command whole. Ninja runs a command through the shell,
/// but directly on Windows.
fn word(argument: &str) -> String {
    let is_plain =
        argument.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_./=:,+".contains(letter));
    let quoted = match is_plain {
        true => argument.into(),
        false if cfg!(windows) => format!("\"{argument}\""),
        false => format!("'{}'", argument.replace('\'', r"'\''")),
    };
    quoted.replace('$', "$$")
}
