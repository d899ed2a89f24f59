//! What both sides are encoded from and measured against.

use crate::error::Result;
use crate::input::open_reference;
use crate::settings::Settings;
use crate::variant::Variant;
use std::path::{Path, PathBuf};
use texnodal::{Preset, Reference};

pub(super) struct Source {
    pub path: PathBuf,
    pub reference: Reference<'static>,
    /// The flags that the user gave.
    pub settings: Settings,
    /// Whether it looks like a normal map, so that a side of two channels is given its Z.
    pub is_like_normals: bool,
    /// What each side's picker offers: every format and layout with its tuned encoder.
    pub variants: Vec<Variant>,
}

impl Source {
    pub(super) fn open(path: &Path, settings: Settings) -> Result<Self> {
        let reference = open_reference(path)?;
        let is_tuned = |preset: &&Preset| preset.options().get_method().is_none();
        let entries = match reference.is_hdr() {
            true => Variant::entries_for_hdr(reference.has_alpha()),
            false => Preset::all().iter().filter(is_tuned).map(|preset| preset.name().into()).collect(),
        };
        let variants = Variant::those_that_take(&entries, &settings.clone().or_all_levels().0)?;
        Ok(Self {
            path: path.into(),
            is_like_normals: reference.looks_like_normal_map(),
            reference,
            settings,
            variants,
        })
    }

    pub(super) fn is_hdr(&self) -> bool {
        self.reference.is_hdr()
    }
}
