//! What a project's file says.

use super::reader::{Field, on_line, parse};
use super::settings::{Setting, Settings};
use crate::pipeline::{Pack, PackChannel};
use crate::purpose::Target;
use crate::runtime::error::{Result, ensure};
use globset::{GlobBuilder, GlobMatcher};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub(super) struct Config {
    pub source: PathBuf,
    pub output: PathBuf,
    /// Where a model's URIs may lead, beyond the source folder.
    pub allowed_folders: Vec<PathBuf>,
    pub targets: Vec<NamedTarget>,
    pub rules: Vec<Rule>,
    pub packs: Vec<PackRule>,
}

/// One table under `targets`.
#[derive(Clone, Debug)]
pub(super) struct NamedTarget {
    /// It is also the name of its folder.
    pub name: String,
    pub settings: Settings,
}

/// What a rule and a pack share: options, and the targets that they are for.
#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub line: usize,
    /// The names of its targets, with their lines. If there are none, it is for all.
    targets: Vec<(String, usize)>,
    pub settings: Vec<Setting>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    patterns: Vec<GlobMatcher>,
    /// Whether the files are left out, if it says.
    pub skip: Option<bool>,
    pub scope: Scope,
}

#[derive(Clone, Debug)]
pub(super) struct PackRule {
    /// The folders that it is for. `None` is the source folder alone.
    folders: Option<GlobMatcher>,
    /// The name of the output, without its extension.
    pub stem: String,
    /// Each channel, and what its file's name matches. Paths are from the pack's folder.
    pub channels: Vec<(PackChannel, Option<GlobMatcher>)>,
    pub scope: Scope,
}

impl Config {
    /// Reads the `text` of a file whose paths are from this `folder`.
    pub(super) fn read(text: &str, folder: &Path) -> Result<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let root = parse(text)?;
        let mut config = Self {
            source: folder.into(),
            output: folder.join("built"),
            allowed_folders: Vec::new(),
            targets: Vec::new(),
            rules: Vec::new(),
            packs: Vec::new(),
        };
        let path_of = |field: Field| Ok(folder.join(field.string()?));
        for field in Field::root(text, &root).fields()? {
            match field.name().as_str() {
                "source" => config.source = path_of(field)?,
                "output" => config.output = path_of(field)?,
                "allow_folder" => config.allowed_folders = each_of(field, path_of)?,
                "targets" => {
                    config.targets = field.fields()?.map(NamedTarget::read).collect::<Result<_>>()?
                }
                "rule" => config.rules = each_of(field, Rule::read)?,
                "pack" => config.packs = each_of(field, PackRule::read)?,
                _ => {
                    let known = "source, output, allow-folder, [targets.NAME], [[rule]] and [[pack]]";
                    return Err(
                        field.error(format_args!("unknown key \"{}\": the file has {known}", field.key))
                    );
                }
            }
        }
        if config.source.as_os_str().is_empty() {
            config.source = ".".into();
        }
        config.check_targets()?;
        Ok(config)
    }

    fn check_targets(&self) -> Result<()> {
        ensure!(
            !self.targets.is_empty(),
            InvalidArgument,
            "there is no target: add a table such as [targets.desktop]"
        );
        let scopes =
            self.rules.iter().map(|rule| &rule.scope).chain(self.packs.iter().map(|pack| &pack.scope));
        let mut names = scopes.flat_map(|scope| &scope.targets);
        match names.find(|(name, _)| self.targets.iter().all(|target| target.name != *name)) {
            Some((name, line)) => Err(on_line(*line, format_args!("there is no table [targets.{name}]"))),
            None => Ok(()),
        }
    }
}

fn each_of<T>(list: Field, read: impl Fn(Field) -> Result<T>) -> Result<Vec<T>> {
    list.items().into_iter().map(read).collect()
}

/// In a `pattern`, `*` stays within one name and `**` crosses folders.
fn matcher_of(pattern: &str, field: Field) -> Result<GlobMatcher> {
    let mut builder = GlobBuilder::new(pattern.strip_prefix("./").unwrap_or(pattern));
    let glob = builder.literal_separator(true).backslash_escape(true).build();
    glob.map(|glob| glob.compile_matcher()).map_err(|cause| field.error(cause))
}

impl NamedTarget {
    fn read(table: Field) -> Result<Self> {
        let name = table.key;
        if name.is_empty() || !name.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter)) {
            return Err(
                table.error("the name of a target is that of its folder, and takes letters, digits, - and _")
            );
        }
        let given: Vec<Setting> = table.fields()?.map(Setting::read).collect::<Result<_>>()?;
        let named = Settings(given.clone()).value_of("target").unwrap_or(name).parse::<Target>();
        let hint =
            |cause| table.error(format_args!("{cause}, or say which it is, as with target = \"phone\""));
        let implied = [("target", named.map_err(hint)?.name()), ("role", "auto")]
            .map(|(name, value)| Setting { name: name.into(), value: value.into(), line: table.line() });
        let settings = Settings(implied.into_iter().chain(given).collect());
        // Every output of the target would fail alike.
        _ = settings.recipe()?;
        Ok(Self { name: name.into(), settings })
    }
}

impl Scope {
    fn of(table: Field) -> Self {
        Self { line: table.line(), targets: Vec::new(), settings: Vec::new() }
    }

    /// Takes a field that is not the table's own.
    fn add(&mut self, field: Field) -> Result<()> {
        match field.key {
            "targets" => self.targets = each_of(field, |item| Ok((item.string()?.into(), item.line())))?,
            "target" => {
                return Err(field.error("to keep this to some of the targets, write targets = [\"NAME\"]"));
            }
            _ => self.settings.push(Setting::read(field)?),
        }
        Ok(())
    }

    pub(super) fn is_for(&self, target: &NamedTarget) -> bool {
        self.targets.is_empty() || self.targets.iter().any(|(name, _)| *name == target.name)
    }
}

impl Rule {
    fn read(table: Field) -> Result<Self> {
        let mut rule = Self { patterns: Vec::new(), skip: None, scope: Scope::of(table) };
        let pattern_of = |item: Field| match item.string()? {
            // As in a .gitignore file, a pattern with no slash is for names in any folder.
            name if !name.contains('/') => matcher_of(&format!("**/{name}"), item),
            path => matcher_of(path, item),
        };
        for field in table.fields()? {
            match field.key {
                "match" => rule.patterns = each_of(field, pattern_of)?,
                "skip" => rule.skip = Some(field.switch()?),
                _ => rule.scope.add(field)?,
            }
        }
        if rule.patterns.is_empty() {
            Err(table.error("a rule needs a pattern, as in match = \"hud/**\""))
        } else {
            Ok(rule)
        }
    }

    /// Whether it is for the file with this path from the source folder.
    pub(super) fn matches(&self, path: &Path) -> bool {
        self.patterns.iter().any(|pattern| pattern.is_match(path))
    }
}

impl PackRule {
    fn read(table: Field) -> Result<Self> {
        let mut pack =
            Self { folders: None, stem: String::new(), channels: Vec::new(), scope: Scope::of(table) };
        for field in table.fields()? {
            match field.key {
                "name" => pack.read_name(field)?,
                "channels" => {
                    pack.channels = each_of(field, read_channel)?;
                    field.blame(Pack::new(pack.channels.iter().map(|(channel, _)| channel.clone())))?;
                }
                _ => pack.scope.add(field)?,
            }
        }
        let is_whole = !pack.stem.is_empty() && !pack.channels.is_empty();
        if is_whole { Ok(pack) } else { Err(table.error("a pack needs a name and channels")) }
    }

    fn read_name(&mut self, field: Field) -> Result<()> {
        let name = field.string()?;
        let (folders, stem) = name.rsplit_once('/').unwrap_or((".", name));
        if stem.is_empty() || stem.starts_with('.') || stem.contains(['*', '?', '[', '{', '\\', ':']) {
            return Err(
                field.error("the last part of a pack's name is the name of its file, as in \"*/orm\"")
            );
        }
        self.folders = (folders != ".").then(|| matcher_of(folders, field)).transpose()?;
        self.stem = stem.into();
        Ok(())
    }

    /// Whether it is for the folder with this path from the source folder.
    pub(super) fn matches(&self, folder: &Path) -> bool {
        match (&self.folders, folder.as_os_str().is_empty()) {
            (None, is_top) => is_top,
            (Some(folders), true) => folders.glob().glob() == "**",
            (Some(folders), false) => folders.is_match(folder),
        }
    }
}

/// A channel is a number, the text that `--pack` takes, or a table of `file`, `channel`, `invert` and `default`.
fn read_channel(item: Field) -> Result<(PackChannel, Option<GlobMatcher>)> {
    let channel = if item.is_table() { read_channel_table(item)? } else { item.blame(item.text()?.parse())? };
    let name = channel.file.as_ref().map(|file| file.to_string_lossy());
    let pattern =
        name.filter(|name| name.contains(['*', '?', '{'])).map(|name| matcher_of(&name, item)).transpose()?;
    Ok((channel, pattern))
}

fn read_channel_table(table: Field) -> Result<PackChannel> {
    let file = table.fields()?.find(|field| field.key == "file");
    let mut channel =
        PackChannel::file(file.ok_or_else(|| table.error("a channel's table needs a file"))?.string()?);
    for field in table.fields()? {
        channel = match field.key {
            "channel" => channel.component(field.blame(field.string()?.parse())?),
            "invert" if field.switch()? => channel.inverted(),
            "default" => {
                let value = field.text()?.parse().map_err(|_| field.error("default takes a number"))?;
                field.blame(channel.or_default(value))?
            }
            "file" | "invert" => channel,
            key => {
                return Err(field.error(format_args!(
                    "unknown key \"{key}\": a channel has file, channel, invert and default"
                )));
            }
        };
    }
    Ok(channel)
}
