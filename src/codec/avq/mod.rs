//! The encoder of `avq`, adaptive vector quantization.

mod encoder;

use super::interface::Codec;
use super::offer::Offer;
use crate::runtime::format::Format;
use crate::source::AlphaStray;

pub(super) const AVQ: Codec = Codec {
    alpha_stray: AlphaStray::ENDS_ONLY,
    offer: Offer::own(
        0,
        &[
            ("1", |tuning| tuning.bits = Some(1.0)),
            ("2", |tuning| tuning.bits = Some(2.0)),
            ("4", |tuning| tuning.bits = Some(4.0)),
            ("6", |tuning| tuning.bits = Some(6.0)),
        ],
        &[(0.0, |_, _| ())],
    ),
    ..Codec::new(Format::Avq, encoder::encode)
};
