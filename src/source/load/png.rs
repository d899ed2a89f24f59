//! What a PNG file's chunks say of its colour space, beside a profile.

use super::file::{Source, read_array};
use crate::runtime::error::Result;
use crate::runtime::warning::Warning;
use std::io::SeekFrom;

const SIGNATURE_LENGTH: u64 = 8;
const SRGB_GAMMA: f64 = 0.45455;

// Code points of ITU-T H.273.
const BT_709_PRIMARIES: u8 = 1;
const SRGB_TRANSFER: u8 = 13;
const PQ_TRANSFER: u8 = 16;
const HLG_TRANSFER: u8 = 18;

#[derive(Default)]
pub(super) struct ColorTags {
    pub warning: Option<Warning>,
    /// Whether they take precedence over an ICC profile.
    pub overrides_profile: bool,
}

/// Reads the chunks before the pixels, and rewinds. Damage is left for the decoder to report.
pub(super) fn color_tags(reader: &mut dyn Source) -> Result<ColorTags> {
    let (mut gamma, mut has_space, mut code_points) = (None, false, None);
    let mut position = SIGNATURE_LENGTH;
    while let Ok(start) = reader.seek(SeekFrom::Start(position)).and_then(|_| read_array::<12>(reader)) {
        let [length, name, data]: [[u8; 4]; 3] = bytemuck::cast(start);
        match &name {
            b"gAMA" => gamma = Some(f64::from(u32::from_be_bytes(data)) / 100_000.0),
            b"sRGB" | b"iCCP" => has_space = true,
            b"cICP" => code_points = Some(data),
            b"IDAT" => break,
            _ => {}
        }
        position += u64::from(u32::from_be_bytes(length)) + 12;
    }
    reader.rewind()?;
    let warning = match code_points {
        Some([_, PQ_TRANSFER, ..]) => Some(Warning::PqTransfer),
        Some([_, HLG_TRANSFER, ..]) => Some(Warning::HlgTransfer),
        Some([BT_709_PRIMARIES, SRGB_TRANSFER, _, 1]) => None,
        Some(_) => Some(Warning::ColorProfile),
        None => gamma.filter(|gamma| !has_space && (gamma - SRGB_GAMMA).abs() > 0.01).map(Warning::Gamma),
    };
    Ok(ColorTags { warning, overrides_profile: code_points.is_some() })
}
