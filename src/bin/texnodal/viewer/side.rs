//! One side of the comparison, which is encoded or read on a thread of its own.

use super::loaded::Loaded;
use super::source::Source;
use crate::console;
use crate::error::Result;
use crate::variant::Variant;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use texnodal::Progress;

#[derive(Clone, PartialEq)]
pub(super) enum Choice {
    Source,
    Encoded(Variant),
    File(PathBuf),
}

impl Choice {
    pub(super) fn label(&self) -> String {
        match self {
            Self::Source => "source".into(),
            Self::Encoded(variant) => variant.label.clone(),
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into(),
        }
    }

    fn load(&self, device: &wgpu::Device, source: &Source, progress: &Progress) -> Result<Loaded> {
        match self {
            Self::Source => Loaded::of_source(device, self.label(), source, progress),
            Self::Encoded(variant) => Loaded::of_encode(device, source, variant, progress),
            Self::File(path) => Loaded::of_file(device, self.label(), source, path, progress),
        }
    }
}

pub(super) struct Side {
    pub choice: Choice,
    /// The last that was ready. It stays on the screen while the next is made.
    pub loaded: Option<Arc<Loaded>>,
    pub error: Option<String>,
    work: Option<(Arc<Progress>, Receiver<Result<Loaded>>)>,
}

impl Side {
    pub(super) fn new(choice: Choice) -> Self {
        Self { choice, loaded: None, error: None, work: None }
    }

    /// Starts to load the choice, and abandons any earlier work.
    pub(super) fn start(&mut self, device: &wgpu::Device, source: &Arc<Source>) {
        let (progress, (sender, receiver)) = (Arc::new(Progress::new()), channel());
        if let Some((earlier, _)) = self.work.replace((progress.clone(), receiver)) {
            earlier.cancel();
        }
        self.error = None;
        let (device, source, choice) = (device.clone(), source.clone(), self.choice.clone());
        std::thread::spawn(move || drop(sender.send(choice.load(&device, &source, &progress))));
    }

    /// Takes the result of finished work, and prints its score so that it can be copied.
    pub(super) fn poll(&mut self) {
        if let Some(result) = self.work.as_ref().and_then(|(_, receiver)| receiver.try_recv().ok()) {
            self.work = None;
            match result {
                Ok(loaded) => {
                    // A closed terminal is no reason to close the window.
                    loaded
                        .score(0)
                        .inspect(|score| drop(console::say(format_args!("{}: {score}", loaded.label))));
                    self.loaded = Some(Arc::new(loaded));
                }
                Err(error) => self.error = Some(error.to_string()),
            }
        }
    }

    /// How far the work is, if there is any.
    pub(super) fn progress(&self) -> Option<f32> {
        self.work.as_ref().map(|(progress, _)| progress.fraction())
    }
}
