//! The encoder of `nvq`, nodal vector quantization.

mod codebook;
mod encode;
mod flats;
mod mend;
mod nodes;
mod search;
mod variant;

use super::interface::Codec;
use super::offer::Offer;
use crate::options::Tuning;
use crate::runtime::format::Format;
use crate::runtime::values::Tile;
use crate::source::AlphaStray;

pub(super) const NVQ: Codec = Codec {
    alpha_stray: AlphaStray::ENDS_ONLY,
    offer: Offer::own(
        1,
        &[("4x2", wide_tiles)],
        &[(2.125, |tuning, _| wide_tiles(tuning)), (3.125, |_, _| ())],
    ),
    ..Codec::new(Format::Nvq, encode::encode)
};

fn wide_tiles(tuning: &mut Tuning) {
    tuning.tile = Some(Tile::T4x2);
}
