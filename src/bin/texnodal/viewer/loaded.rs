//! A side that is ready to be drawn, with the score of each of its levels.

use super::source::Source;
use crate::error::{Result, error};
use crate::input::{Input, open_reference};
use crate::variant::Variant;
use std::path::Path;
use texnodal::{Container, EncodeOptions, Format, GpuTexture, Measure, Progress, Texture, Trial};

/// Which channel holds each of a normal's X, Y and Z, if one does.
pub(super) type NormalChannels = [Option<u32>; 3];

pub(super) struct Loaded {
    pub label: String,
    pub texture: Texture,
    pub on_gpu: GpuTexture,
    /// Whether the texture is an encode or a texture file, not a plain image, and so can be saved.
    pub compressed: bool,
    /// For each level that can be held against the source, its score and what that was taken on.
    pub scores: Vec<String>,
    /// Its size in bytes, and its bits a texel.
    pub size: (u64, f64),
    /// For an encode with `rdo`, the size of all its levels after Zstandard.
    pub download_bytes: Option<u64>,
    /// For a normal map.
    pub normals: Option<NormalChannels>,
}

impl Loaded {
    /// With no scores.
    pub(super) fn new(device: &wgpu::Device, label: String, texture: Texture) -> Result<Self> {
        let on_gpu = match texture.format().has_shader() {
            true => GpuTexture::upload(device, &texture)?,
            false => GpuTexture::upload(device, &texture.decompress()?)?,
        };
        let normals = texture.is_normal_map().then(|| normal_channels(&texture));
        Ok(Self {
            label,
            size: size_and_rate(&texture)?,
            texture,
            on_gpu,
            compressed: false,
            scores: Vec::new(),
            download_bytes: None,
            normals,
        })
    }

    pub(super) fn of_source(
        device: &wgpu::Device,
        label: String,
        source: &Source,
        progress: &Progress,
    ) -> Result<Self> {
        let options = source.settings.clone().or_all_levels().options()?;
        Self::new(device, label, texture_of(&source.reference.uncompressed(&options, progress)?)?)
    }

    pub(super) fn of_encode(
        device: &wgpu::Device,
        source: &Source,
        variant: &Variant,
        progress: &Progress,
    ) -> Result<Self> {
        let trial = variant.try_on(&source.reference, progress)?;
        let loaded = Self::new(device, variant.label.clone(), texture_of(&trial)?)?;
        let download = || (0..trial.levels()).map(|level| trial.level(level)?.download_bytes()).sum();
        let download_bytes: Option<texnodal::Result<u64>> =
            (variant.options.get_rdo() > Some(0.0)).then(download);
        Ok(Self {
            compressed: true,
            scores: scores_of(&trial)?,
            download_bytes: download_bytes.transpose()?,
            ..loaded
        }
        .with_z_for(source))
    }

    /// A file that cannot be held against the source is still shown, and the reason stands in for its score.
    pub(super) fn of_file(
        device: &wgpu::Device,
        label: String,
        source: &Source,
        path: &Path,
        progress: &Progress,
    ) -> Result<Self> {
        let options = source.settings.options()?;
        let (texture, compressed, trial) = match Input::open(path)? {
            Input::Texture(texture, _) => {
                (texture.clone(), true, source.reference.compare(texture, &options))
            }
            _ => {
                let as_it_is = EncodeOptions::default().mipmaps(true);
                let texture = texture_of(&open_reference(path)?.uncompressed(&as_it_is, progress)?)?;
                (texture, false, source.reference.compare(path, &options))
            }
        };
        let scores = match trial {
            _ if path == source.path => Vec::new(),
            Ok(trial) => scores_of(&trial)?,
            Err(cause) => vec![format!("no score: {}", crate::error::Error::from(cause))],
        };
        Ok(Self { compressed, scores, ..Self::new(device, label, texture)? }.with_z_for(source))
    }

    /// Takes two channels for normals if the source looks like them, since a DDS file cannot say so.
    fn with_z_for(self, source: &Source) -> Self {
        let is_like_normals = source.is_like_normals && self.texture.format().channels() == 2;
        Self { normals: self.normals.or(is_like_normals.then(|| normal_channels(&self.texture))), ..self }
    }

    /// The score of the nearest level that has one.
    pub(super) fn score(&self, level: u32) -> Option<&str> {
        self.scores.get(level as usize).or(self.scores.last()).map(String::as_str)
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

fn texture_of(trial: &Trial) -> Result<Texture> {
    trial.texture().cloned().ok_or_else(|| error!(Unsupported, "a plain image is not a texture"))
}

fn scores_of(trial: &Trial) -> Result<Vec<String>> {
    let in_words = |level| {
        let decoded = trial.level(level)?;
        let (basis, decibels) = (decoded.basis(), decoded.score().decibels());
        let figure = match decoded.angles() {
            Some(angles) => format!("{:.2}° mean and {:.1}° at worst", angles.mean, angles.worst),
            None if basis.measure == Measure::Mpsnr => format!("{decibels:.2} dB mPSNR"),
            None => format!("{decibels:.2} dB"),
        };
        let mips = if level == 0 && trial.levels() > 1 { ", encoded with mips" } else { "" };
        Ok(format!(
            "{figure} on {basis}{mips}{}",
            if trial.drops_alpha() { "; alpha is dropped" } else { "" }
        ))
    };
    (0..trial.levels()).map(in_words).collect()
}

/// Where a normal map holds its axes. Of several copies of one, that in green is stored best.
fn normal_channels(texture: &Texture) -> NormalChannels {
    let swizzle = texture.normal_swizzle().map_or("rgba".into(), |swizzle| swizzle.to_string());
    let stored = (0..texture.format().channels()).zip(swizzle.chars());
    ['r', 'g', 'b'].map(|axis| {
        stored
            .clone()
            .filter(|&(_, source)| source == axis)
            .map(|(channel, _)| channel)
            .min_by_key(|&channel| channel != 1)
    })
}

/// The bytes that a texture takes, and its bits a texel. `etc1s` is kept as BasisLZ until it is transcoded, so its figures
/// are those of its KTX2 file, over the texels of all levels.
fn size_and_rate(texture: &Texture) -> Result<(u64, f64)> {
    if texture.format() != Format::Etc1s {
        return Ok((texture.buffer_bytes().len() as u64, texture.bits_per_texel()));
    }
    let bytes = texture.to_bytes(Container::Ktx2)?.len() as u64;
    Ok((bytes, texnodal::json::bits_per_texel(texture, bytes)))
}
