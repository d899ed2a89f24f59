//! Rate-distortion optimisation of BC, ASTC and UASTC, for a smaller download. The blocks stay standard.
//!
//! A texture is shipped under an LZ coder such as Zstandard, which writes bytes that it has seen before as a short
//! *match*. After the plain encoder has run, each block is therefore chosen again, for the least error plus lambda times
//! the bits that the coder would spend on it. Its endpoints and its weights are each either new or a copy of an earlier
//! block's. Then each field that is shared is fitted again to all its users, and a further pass chooses among those.
//!
//! | Files | Job |
//! |---|---|
//! | `surface`, `importance`, `twins` | What each block is, how much it counts, and which have the same texels |
//! | `syntax`, `part`, `color`, `cloud`, `grid`, `ends`, `rounding` | The fields of each format, and how they are fitted and judged |
//! | `coder`, `prices` | The model of Zstandard |
//! | `stock`, `shelf`, `heads`, `tails`, `wholes` | What can be copied, and the scans that make shortlists of it |
//! | `picks`, `pairs`, `lines`, `question`, `choose` | From the shortlists to one block |
//! | `segment`, `passes`, `plan`, `refit` | The passes |

mod budget;
mod choose;
mod cloud;
mod coder;
mod color;
mod ends;
mod grid;
mod heads;
pub(super) mod importance;
mod lines;
mod pairs;
mod part;
mod passes;
mod picks;
mod plan;
mod prices;
mod question;
mod refit;
mod rounding;
mod segment;
mod shelf;
mod stock;
mod surface;
mod syntax;
mod tails;
mod twins;
mod wholes;

use super::interface::Job;
use super::table::codec_of;
use crate::container::compress_with_zstd;
use crate::options::Tuning;
use crate::runtime::container::ZstdLevel;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use budget::Budget;
use importance::{Aim, importances};
use rayon::prelude::*;
use segment::Segment;
use surface::{Anatomy, Surface};
use twins::Twins;

/// The squared error, summed over a block's RGB, that one bit is worth for each step of `rdo`. It makes 100 cost BC7 about
/// 8 dB on photographs. All formats share it, so that one setting spends a game's bits where they do most good.
const LAMBDA_PER_STEP: f32 = 0.28;

/// The perceptual error is larger than the plain one of the same picture, and this evens out their PSNR.
const PERCEPTUAL_SCALE: f32 = 1.4;

/// A highlight magnifies an error in a normal. With this, 100 adds about a third of a degree to the mean angle of a
/// game's normal maps in BC5.
const NORMAL_MAP_SCALE: f32 = 0.4;

/// The most blocks of a segment. Segments are optimised apart, each on one thread. The first thousand or so blocks of
/// each have little to copy from, so shorter ones would cost size.
const LONGEST_SEGMENT: usize = 32768;

/// How many plain encodes an encode with these options is worth, for its progress.
pub(crate) fn encodes(options: &Tuning) -> usize {
    1 + Budget::of(options.quality.unwrap_or_default()).passes * passes::ENCODES_IN_A_PASS
}

/// Makes the plain texture, and then optimises each of its surfaces.
pub(crate) fn encode(job: &Job) -> Result<Texture> {
    let format = Format::of(job.descriptor);
    let mut texture = (codec_of(format).encode)(job)?;
    let aim = Aim::of(job);
    let anatomy =
        Anatomy::new(format, job.options.block.unwrap_or_default(), job.description, aim == Aim::Perceptual);
    let places: Vec<(u32, u32)> = texture.levels_and_layers().collect();
    let optimise = |(image, &(level, layer)): (&&Image, _)| {
        let surface = Surface::new(&anatomy, image, job.promise(image));
        optimised(job, &surface, aim, texture.level_bytes(level, layer)?)
    };
    let results: Vec<_> =
        job.images.par_iter().zip(&places).with_max_len(1).map(optimise).collect::<Result<_>>()?;
    for (&(level, layer), bytes) in places.iter().zip(results) {
        if let Some(bytes) = bytes {
            bytemuck::cast_slice_mut(texture.surface_mut(level, layer)).copy_from_slice(&bytes);
        }
    }
    Ok(texture)
}

/// The bytes to put in place of a surface's `plain` ones, unless they would be no smaller a download.
fn optimised(job: &Job, surface: &Surface, aim: Aim, plain: &[u8]) -> Result<Option<Vec<u8>>> {
    let blocks = surface.blocks.texels();
    let (block_bytes, length) = (plain.len() / blocks, blocks.div_ceil(blocks.div_ceil(LONGEST_SEGMENT)));
    let importances = importances(job, surface.image);
    let (twins, mut bytes) = (Twins::find(surface), plain.to_vec());
    let syntax = &surface.anatomy.kinds[0].syntax;
    syntax.to_units(&mut bytes);
    bytes.par_chunks_mut(length * block_bytes).with_max_len(1).enumerate().try_for_each(
        |(number, bytes)| {
            let segment = Segment {
                surface,
                first_block: number * length,
                importances: &importances[number * length..],
                twins: &twins.distances[number * length..],
                lambda: lambda(job, aim),
                budget: Budget::of(job.options.quality.unwrap_or_default()),
                progress: job.progress,
            };
            segment.optimise(bytes)
        },
    )?;
    let is_repetitive = twins.copy_across_segments(length, &mut bytes);
    syntax.to_blocks(&mut bytes, lambda(job, aim));
    Ok(is_smaller(&bytes, plain, is_repetitive)?.then_some(bytes))
}

fn lambda(job: &Job, aim: Aim) -> f32 {
    // A format of one or two channels has in each a third of the error that RGB has of the same grey picture.
    let share = if job.descriptor.channels < 3 { 1.0 / 3.0 } else { 1.0 };
    let scale = match aim {
        Aim::Plain => 1.0,
        Aim::Perceptual => PERCEPTUAL_SCALE,
        Aim::Angles => NORMAL_MAP_SCALE,
    };
    job.options.rdo.unwrap_or_default() * LAMBDA_PER_STEP * share * scale
}

/// Whether `bytes` compress better than `plain`. Compressing a large surface whole is slow and takes 90 MB, so it is first
/// judged in pieces, which settle it if they win by a clear margin. They are no judge of a picture that repeats itself.
fn is_smaller(bytes: &[u8], plain: &[u8], is_repetitive: bool) -> Result<bool> {
    /// Levels of Zstandard, from the quickest, each with the share of the plain size that is a clear win there.
    const JUDGES: [(u32, f64); 2] = [(3, 0.88), (19, 0.96)];
    // The quick level looks little further back than this.
    const PIECE: usize = 1 << 20;
    let size = |bytes: &[u8], level: ZstdLevel| compress_with_zstd(bytes, level).map(|packed| packed.len());
    let judges = if plain.len() > PIECE { &JUDGES[..] } else { &JUDGES[..1] };
    for &(level, clear_win) in judges.iter().filter(|_| !is_repetitive) {
        let in_pieces = |bytes: &[u8]| -> Result<usize> {
            bytes.chunks(PIECE).map(|piece| size(piece, ZstdLevel::new(level)?)).sum()
        };
        let (own, of_plain) = (in_pieces(bytes)?, in_pieces(plain)?);
        if 3 * of_plain >= plain.len() && (own as f64) < clear_win * of_plain as f64 {
            return Ok(true);
        }
    }
    Ok(size(bytes, ZstdLevel::default())? < size(plain, ZstdLevel::default())?)
}
