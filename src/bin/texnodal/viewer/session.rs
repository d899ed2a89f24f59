//! What is open: the source and the two sides, and the files that are dropped or saved.

use super::loaded::Loaded;
use super::side::{Choice, Side};
use super::source::Source;
use super::state::Extent;
use crate::error::Result;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use texnodal::{Container, Image};

/// The result of work on files, which is kept off the window's thread.
enum Done {
    Source(Box<Source>),
    Texture(PathBuf),
    Saved(PathBuf),
}

pub(super) struct Session {
    device: wgpu::Device,
    pub source: Arc<Source>,
    pub sides: [Side; 2],
    /// The start of the path of each file that is saved.
    pub save_as: String,
    pub message: String,
    pending: usize,
    channel: (Sender<Result<Done>>, Receiver<Result<Done>>),
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

impl Session {
    pub(super) fn new(device: wgpu::Device, source: Source, choices: [Choice; 2]) -> Self {
        let (save_as, source) = (stem(&source.path), Arc::new(source));
        let mut sides = choices.map(Side::new);
        sides.iter_mut().for_each(|side| side.start(&device, &source));
        Self { device, source, sides, save_as, message: String::new(), pending: 0, channel: channel() }
    }

    pub(super) fn choose(&mut self, side: usize, choice: Choice) {
        self.sides[side].choice = choice;
        self.sides[side].start(&self.device, &self.source);
    }

    /// What each side's picker offers.
    pub(super) fn choices(&self) -> Vec<Choice> {
        [Choice::Source]
            .into_iter()
            .chain(self.source.variants.iter().cloned().map(Choice::Encoded))
            .collect()
    }

    /// Whether there is anything to expose.
    pub(super) fn has_hdr(&self) -> bool {
        self.source.is_hdr()
            || self.sides.iter().flat_map(|side| &side.loaded).any(|side| side.texture.format().is_hdr())
    }

    pub(super) fn next_format(&mut self, side: usize) {
        let (label, mut choices) = (self.sides[side].choice.label(), self.choices());
        let place = choices.iter().position(|choice| choice.label() == label).unwrap_or(0);
        self.choose(side, choices.swap_remove((place + 1) % choices.len()));
    }

    /// Both sides, once either is ready.
    pub(super) fn shown(&self) -> Option<[Arc<Loaded>; 2]> {
        let [a, b] = self.sides.each_ref().map(|side| side.loaded.clone());
        Some([a.clone().or(b.clone())?, b.or(a)?])
    }

    pub(super) fn extent(&self, viewport: [f32; 2]) -> Extent {
        let textures = || self.sides.iter().filter_map(|side| Some(&side.loaded.as_ref()?.texture));
        Extent {
            viewport,
            size: <[u32; 2]>::from(self.source.reference.size()).map(|side| side as f32),
            levels: textures().map(|texture| texture.levels()).max().unwrap_or(1),
            layers: textures().map(|texture| texture.layers()).max().unwrap_or(1),
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.pending > 0 || self.sides.iter().any(|side| side.progress().is_some())
    }

    fn in_background(&mut self, work: impl FnOnce() -> Result<Done> + Send + 'static) {
        let sender = self.channel.0.clone();
        self.pending += 1;
        std::thread::spawn(move || drop(sender.send(work())));
    }

    /// Opens a dropped file: an image becomes the source, and a texture side B, which moves an earlier one to A.
    pub(super) fn open(&mut self, path: PathBuf) {
        let settings = self.source.settings.clone();
        self.in_background(move || {
            let source = Source::open(&path, settings)?;
            Ok(if source.reference.texture().is_some() {
                Done::Texture(path)
            } else {
                Done::Source(source.into())
            })
        });
    }

    pub(super) fn poll(&mut self) {
        self.sides.iter_mut().for_each(Side::poll);
        while let Ok(done) = self.channel.1.try_recv() {
            self.pending -= 1;
            match done {
                Ok(Done::Source(source)) => {
                    (self.save_as, self.source) = (stem(&source.path), source.into());
                    for side in 0..2 {
                        let choice = match self.sides[side].choice.clone() {
                            Choice::File(_) => Choice::Source,
                            Choice::Encoded(variant)
                                if variant.options.get_format().is_hdr() != self.source.is_hdr() =>
                            {
                                Choice::Encoded(self.source.variants[0].clone())
                            }
                            same => same,
                        };
                        self.choose(side, choice);
                    }
                }
                Ok(Done::Texture(path)) => {
                    if let earlier @ Choice::File(_) = self.sides[1].choice.clone() {
                        self.choose(0, earlier);
                    }
                    self.choose(1, Choice::File(path));
                }
                Ok(Done::Saved(path)) => self.message = format!("Saved {}", path.display()),
                Err(error) => self.message = error.to_string(),
            }
        }
    }

    /// A path that no file has yet.
    fn fresh_path(&self, what: &str, extension: &str) -> PathBuf {
        let what = what.replace(|c: char| !c.is_alphanumeric(), "-");
        let suffix = |number: u32| if number == 1 { String::new() } else { format!("-{number}") };
        let mut paths = (1..)
            .map(|number| PathBuf::from(format!("{}-{what}{}.{extension}", self.save_as, suffix(number))));
        paths.find(|path| !path.exists()).unwrap_or_default()
    }

    pub(super) fn save_side(&mut self, side: usize) {
        let Some(loaded) = self.sides[side].loaded.clone().filter(|loaded| loaded.compressed) else { return };
        let container =
            if Container::Ktx2.holds(loaded.texture.format()) { Container::Ktx2 } else { Container::Tnx };
        let path = self.fresh_path(&loaded.label, container.extension());
        self.in_background(move || Ok(loaded.texture.save(&path).map(|()| Done::Saved(path))?));
    }

    pub(super) fn save_view(&mut self, picture: Result<Image>) {
        let path = self.fresh_path("view", "png");
        self.in_background(move || Ok(picture?.save_png(&path).map(|()| Done::Saved(path))?));
    }
}
