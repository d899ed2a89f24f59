//! Gathers a model's slots into encodes: one for each image in each of its roles.

use super::fields::{BASISU, WEBP, extensions, index, list};
use super::slots::{Slot, slots_of};
use crate::options::Alpha;
use crate::purpose::Role;
use crate::runtime::error::Result;
use crate::runtime::values::Wrap;
use serde_json::Value;
use std::collections::{BTreeMap, HashSet};

// The numbers by which a sampler names its modes, which are OpenGL's.
const NEAREST: u64 = 9728;
const LINEAR: u64 = 9729;
const CLAMP_TO_EDGE: u64 = 33071;
const MIRRORED_REPEAT: u64 = 33648;

/// What the samplers of an image need of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    /// Across and down.
    pub wrap: [Wrap; 2],
    pub has_mips: bool,
    /// Whether its texels are magnified as squares, as those of pixel art are.
    pub is_nearest: bool,
}

impl Sampling {
    fn of(sampler: &Value) -> Self {
        let mode = |key: &str| sampler[key].as_f64().map(|number| number as u64);
        let wrap = ["wrapS", "wrapT"].map(|axis| match mode(axis) {
            Some(CLAMP_TO_EDGE) => Wrap::Clamp,
            Some(MIRRORED_REPEAT) => Wrap::Mirror,
            _ => Wrap::Repeat,
        });
        let has_mips = !matches!(mode("minFilter"), Some(NEAREST | LINEAR));
        Self { wrap, has_mips, is_nearest: mode("magFilter") == Some(NEAREST) }
    }

    /// What serves both. Where they wrap differently, clamping at least brings in nothing from the far edge.
    fn and(self, other: Self) -> Self {
        Self {
            wrap: [0, 1]
                .map(|axis| if self.wrap[axis] == other.wrap[axis] { self.wrap[axis] } else { Wrap::Clamp }),
            has_mips: self.has_mips || other.has_mips,
            is_nearest: self.is_nearest || other.is_nearest,
        }
    }
}

/// One image in one role, and the slots that are to get the result.
#[derive(Debug)]
pub(super) struct Job {
    pub image: usize,
    pub role: Role,
    pub alpha: Alpha,
    pub cutoff: Option<f32>,
    pub sampling: Sampling,
    pub slots: Vec<Slot>,
}

impl Job {
    fn add(&mut self, slot: Slot, sampling: Sampling) {
        // As data, an image keeps both its alpha and the colour under it, so that serves any two uses.
        if slot.alpha != self.alpha {
            self.alpha = Alpha::Data;
        }
        self.sampling = self.sampling.and(sampling);
        self.slots.push(slot);
    }
}

/// The images that one texture names.
#[derive(Clone, Debug)]
pub(super) struct Sources {
    /// Its own `source`, which is the fallback if an extension has another.
    pub plain: Option<usize>,
    /// The one that a viewer which knows our extensions would draw.
    pub drawn: Option<usize>,
    /// Those of the extensions that we read, and that a compressed texture loses.
    pub known: Vec<usize>,
    /// Those of other extensions, which stay.
    pub foreign: Vec<usize>,
}

impl Sources {
    fn of(root: &Value, place: usize, texture: &Value) -> Result<Self> {
        let source_in = |object: &Value| index(root, "images", object, "source", &format!("texture {place}"));
        let known =
            [BASISU, WEBP].into_iter().filter_map(|name| source_in(&texture["extensions"][name]).transpose());
        let (plain, known) = (source_in(texture)?, known.collect::<Result<Vec<_>>>()?);
        let others = extensions(texture).filter(|(name, _)| ![BASISU, WEBP].contains(&name.as_str()));
        let foreign = others.filter_map(|(_, extension)| source_in(extension).ok().flatten()).collect();
        Ok(Self { plain, drawn: known.first().copied().or(plain), known, foreign })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = usize> {
        self.plain.iter().chain(&self.known).chain(&self.foreign).copied()
    }
}

#[derive(Debug)]
pub(super) struct Plan {
    /// In the order of the images.
    pub jobs: Vec<Job>,
    /// For each texture.
    pub sources: Vec<Sources>,
}

impl Plan {
    pub(super) fn of(root: &Value) -> Result<Self> {
        let textures = list(root, "textures");
        let sources = textures.iter().enumerate().map(|(place, texture)| Sources::of(root, place, texture));
        let sources: Vec<Sources> = sources.collect::<Result<_>>()?;
        let slots = slots_of(root)?.into_iter().filter_map(|slot| Some((sources[slot.texture].drawn?, slot)));
        let slots: Vec<(usize, Slot)> = slots.collect();
        let with_data: HashSet<usize> =
            slots.iter().filter(|(_, slot)| slot.role == Role::Data).map(|&(image, _)| image).collect();
        let mut jobs = BTreeMap::new();
        for (image, slot) in slots {
            let owner = format!("texture {}", slot.texture);
            let sampler = index(root, "samplers", &textures[slot.texture], "sampler", &owner)?;
            let sampling = Sampling::of(sampler.map_or(&Value::Null, |place| &list(root, "samplers")[place]));
            // Occlusion is usually packed with roughness and metalness, and is then one channel of that texture.
            let role =
                if slot.role == Role::Mask && with_data.contains(&image) { Role::Data } else { slot.role };
            let Slot { alpha, cutoff, .. } = slot;
            let new = || Job { image, role, alpha, cutoff, sampling, slots: Vec::new() };
            jobs.entry((image, role as u8)).or_insert_with(new).add(slot, sampling);
        }
        Ok(Self { jobs: jobs.into_values().collect(), sources })
    }

    /// For each texture, whether a job replaces its image.
    pub(super) fn replaced_textures(&self) -> Vec<bool> {
        let mut replaced = vec![false; self.sources.len()];
        self.jobs.iter().flat_map(|job| &job.slots).for_each(|slot| replaced[slot.texture] = true);
        replaced
    }
}
