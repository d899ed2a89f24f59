//! How KTX2 names the formats of Basis Universal. Vulkan has no names for them, so the data format descriptor does it.

use crate::container::native::unsupported;
use crate::container::stored::Stored;
use crate::error::{Result, error};
use crate::format::Format;
use crate::values::{AlphaMode, ColorSpace};
use ktx2::{ColorModel, TransferFunction};

/// The channel of a sample of UASTC, which says what its blocks hold. With `RRRG`, alpha is a second channel of data.
pub const UASTC_RGB: u8 = 0;
/// See [`UASTC_RGB`].
pub const UASTC_RGBA: u8 = 3;
/// See [`UASTC_RGB`].
pub const UASTC_RRRG: u8 = 5;

/// The channels of the two samples of ETC1S, one for each slice, if they hold colour and alpha.
pub const ETC1S_RGB_AND_ALPHA: [u8; 2] = [0, 15];
/// The same if they hold two channels of data.
pub const ETC1S_RED_AND_GREEN: [u8; 2] = [3, 4];

/// The colour models that Basis Universal has added since.
const NEWER_MODELS: [(u8, &str); 4] =
    [(167, "UASTC HDR 4x4"), (168, "UASTC HDR 6x6"), (169, "XUASTC LDR"), (170, "XUBC7")];

/// Places in a descriptor. Its first block has a size at `BLOCK_SIZE`, which counts from `BLOCK`.
const BLOCK: usize = 4;
const BLOCK_SIZE: usize = 10;
const MODEL: usize = 12;
const TRANSFER: usize = 14;
const SAMPLES: usize = 28;

/// What the levels of a KTX2 file hold.
#[derive(Clone, Copy)]
pub(super) enum Payload {
    Plain(Stored),
    Etc1s { slices: usize },
}

pub(super) fn check_not_newer(model: u8) -> Result<()> {
    match NEWER_MODELS.iter().find(|row| row.0 == model) {
        Some((_, name)) => Err(unsupported(format_args!("{name} of Basis Universal"))),
        None => Ok(()),
    }
}

/// What a file with no name from Vulkan holds, by its `descriptor`, with its colour space and what its alpha is.
pub(super) fn describe(descriptor: &[u8]) -> Result<(Payload, ColorSpace, AlphaMode)> {
    let byte = |place: usize| descriptor.get(place).copied().unwrap_or(0);
    let end = BLOCK + usize::from(u16::from_le_bytes([byte(BLOCK_SIZE), byte(BLOCK_SIZE + 1)]));
    let samples = descriptor.get(SAMPLES..end).unwrap_or_default().as_chunks::<16>().0;
    let channels: Vec<u8> = samples.iter().map(|sample| sample[3] & 15).collect();
    let uastc = Payload::Plain(Stored::Native(Format::Uastc.descriptor()));
    let (payload, alpha) = match (ColorModel::new(byte(MODEL)), &channels[..]) {
        (Some(ColorModel::UASTC), [UASTC_RGBA]) => (uastc, AlphaMode::Straight),
        (Some(ColorModel::UASTC), [UASTC_RRRG]) => (uastc, AlphaMode::Data),
        (Some(ColorModel::UASTC), [_]) => (uastc, AlphaMode::Opaque),
        (Some(ColorModel::ETC1S), [_]) => (Payload::Etc1s { slices: 1 }, AlphaMode::Opaque),
        (Some(ColorModel::ETC1S), &[_, second]) => {
            let alpha = if second == ETC1S_RED_AND_GREEN[1] { AlphaMode::Data } else { AlphaMode::Straight };
            (Payload::Etc1s { slices: 2 }, alpha)
        }
        (Some(model @ (ColorModel::UASTC | ColorModel::ETC1S)), _) => {
            return Err(error!(
                Malformed,
                "the descriptor of {model:?} cannot have {} samples",
                channels.len()
            ));
        }
        _ => return Err(unsupported("VK_FORMAT_UNDEFINED")),
    };
    let is_srgb = TransferFunction::new(byte(TRANSFER)) == Some(TransferFunction::SRGB);
    Ok((payload, if is_srgb { ColorSpace::Srgb } else { ColorSpace::Linear }, alpha))
}
