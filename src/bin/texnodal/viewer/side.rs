//! One side of the comparison, which is encoded or read on a thread of its own.

use super::source::Source;
use crate::error::Result;
use crate::input::Input;
use crate::variant::Variant;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use texnodal::{GpuTexture, Progress, Texture};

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
}

/// A side that is ready to be drawn.
pub(super) struct Loaded {
    pub label: String,
    pub texture: Texture,
    pub on_gpu: GpuTexture,
    /// Whether the texture is an encode or a texture file, not a plain image, and so can be saved.
    pub compressed: bool,
    /// For a source of high dynamic range, the mPSNR.
    pub psnr: Option<f64>,
}

impl Loaded {
    fn new(device: &wgpu::Device, source: &Source, choice: &Choice, progress: &Progress) -> Result<Self> {
        let (texture, compressed, psnr) = match choice {
            Choice::Source => (source.uncompressed(progress)?, false, None),
            Choice::Encoded(variant) => {
                let (texture, psnr) = source.encode(variant.options.clone(), progress)?;
                (texture, true, Some(psnr))
            }
            Choice::File(path) => {
                let (texture, compressed) = match Input::open(path)? {
                    Input::Texture(texture, _) => (texture, true),
                    image => (Source::new(path, image)?.uncompressed(progress)?, false),
                };
                let psnr = source.psnr(&texture).filter(|_| *path != source.path);
                (texture, compressed, psnr)
            }
        };
        let on_gpu = match texture.format().has_shader() {
            true => GpuTexture::upload(device, &texture)?,
            false => GpuTexture::upload(device, &texture.decompress()?)?,
        };
        Ok(Self { label: choice.label(), on_gpu, texture, compressed, psnr })
    }

    /// The stored values at a place given from 0 to 1.
    pub(super) fn texel(&self, uv: [f32; 2], level: u32, layer: u32) -> String {
        let texture = &self.texture;
        let (level, layer) = (level.min(texture.levels() - 1), layer.min(texture.layers() - 1));
        let [x, y] = [(uv[0], texture.width()), (uv[1], texture.height())].map(|(along, side)| {
            let side = (side >> level).max(1);
            ((along * side as f32) as u32).min(side - 1)
        });
        match texture.format().is_hdr() {
            true => format!("{:.4?}", texture.hdr_texel(x, y, level, layer).unwrap_or_default()),
            false => format!("{:3?}", texture.texel(x, y, level, layer).unwrap_or_default()),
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
        std::thread::spawn(move || drop(sender.send(Loaded::new(&device, &source, &choice, &progress))));
    }

    /// Takes the result of finished work.
    pub(super) fn poll(&mut self) {
        if let Some(result) = self.work.as_ref().and_then(|(_, receiver)| receiver.try_recv().ok()) {
            self.work = None;
            match result {
                Ok(loaded) => self.loaded = Some(Arc::new(loaded)),
                Err(error) => self.error = Some(error.to_string()),
            }
        }
    }

    /// How far the work is, if there is any.
    pub(super) fn progress(&self) -> Option<f32> {
        self.work.as_ref().map(|(progress, _)| progress.fraction())
    }
}
