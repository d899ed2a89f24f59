//! ETC1S, by entropy-constrained vector quantization.
//!
//! Each block gets the endpoint and the selectors with the least error plus lambda times the bits that BasisLZ will spend
//! on them. Both codebooks start with as many entries as are worth their bits. Passes then alternate, as in Lloyd's
//! algorithm: every block chooses again, and every entry is fitted to the blocks that chose it. An entry that few blocks
//! want gets dearer, and dies out.
//!
//! | Files | Job |
//! |---|---|
//! | `source`, `space`, `target` | The blocks to encode, and the error of a choice |
//! | `model`, `order`, `prices` | The codebooks and the choices so far, and what those cost |
//! | `levels`, `endpoints`, `selectors` | The scans for the best entries of a codebook |
//! | `ideal`, `seed_endpoints`, `seed_selectors`, `choose`, `refit` | The steps |
//! | `effort` | How far each quality takes them |

mod choose;
mod effort;
mod endpoints;
mod ideal;
mod levels;
mod model;
mod order;
mod prices;
mod refit;
mod seed_endpoints;
mod seed_selectors;
mod selectors;
mod source;
mod space;
mod target;

use super::interface::{Codec, Job, Reach};
use super::offer::Offer;
use crate::runtime::codec::etc1s::layout::{Codebooks, Etc1s};
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::source::AlphaStray;
use effort::Effort;
use source::Source;
use space::UNIT_ERROR;

pub(super) const ETC1S: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::always(20, &[]),
    reach: |_| Reach::Image,
    ..Codec::new(Format::Etc1s, encode)
};

/// This gives photographs about the size that Basis Universal's default does.
const DEFAULT_RDO: f32 = 30.0;

/// The squared error, summed over a block's RGB, that one bit is worth. At 0 a photograph is within about 0.2 dB of the best that
/// the format can do, at 30 it takes about 1.1 bits a texel, and at 100 under 0.8.
fn lambda(rdo: f32) -> f32 {
    2.0 + rdo * (1.5 + 0.01 * rdo)
}

/// What lambda is multiplied by, for a texture in whose blocks the format leaves this `least_error` anyway. That error hides
/// some of what a smaller file adds. Without this, a noisy texture would take bits that nobody sees, and a sky too few.
fn masking(least_error: f32) -> f32 {
    /// About that of a photograph, which is 35 dB.
    const USUAL_ERROR: f32 = 1000.0;
    // The fourth root and its limits were tuned by trial on game textures.
    (least_error / USUAL_ERROR).sqrt().sqrt().clamp(0.4, 2.0)
}

fn encode(job: &Job) -> Result<Texture> {
    let effort = Effort::of(job.options.quality.unwrap_or_default());
    let mut source = Source::new(job, lambda(job.options.rdo.unwrap_or(DEFAULT_RDO)), 1 + effort.passes);
    let votes = seed_endpoints::votes(&source, effort.valleys);
    source.lambda *= masking(seed_endpoints::least_error(&votes) / UNIT_ERROR);
    let mut model = seed_endpoints::seed(&source, votes);
    seed_selectors::seed(&source, &mut model, effort.caution)?;
    for _ in 0..effort.passes {
        refit::refit(&source, &mut model);
        choose::choose_all(&source, &mut model, effort)?;
    }
    refit::refit(&source, &mut model);
    model.chain_selectors();

    let codebooks = Codebooks { endpoints: &model.endpoints, selectors: &model.selectors };
    let mut texture = Etc1s::blank(codebooks, if job.is_opaque() { 1 } else { 2 }, job.description)?;
    let mut blocks = &model.blocks[..];
    for (level, layer) in job.description.levels_and_layers() {
        let surface = bytemuck::cast_slice_mut(texture.surface_mut(level, layer));
        let own;
        (own, blocks) = blocks.split_at(surface.len());
        surface.copy_from_slice(own);
    }
    Ok(texture)
}
