//! How a KTX2 file says what its texels are: by a name of Vulkan's, and by a data format descriptor.

use crate::runtime::codec::etc1s::layout::Etc1s;
use crate::runtime::container::ktx::basis::{
    ETC1S_RED_AND_GREEN, ETC1S_RGB_AND_ALPHA, UASTC_RGB, UASTC_RGBA, UASTC_RRRG,
};
use crate::runtime::container::native;
use crate::runtime::error::{Result, error};
use crate::runtime::format::Format;
use crate::runtime::texture::Texture;
use crate::runtime::values::{AlphaMode, ColorSpace};
use ktx2::{ColorModel, ColorPrimaries, TransferFunction, dfd};
use std::num::NonZeroU8;

pub(super) struct Naming {
    /// `None` for the formats of Basis Universal.
    pub format: Option<ktx2::Format>,
    pub type_size: u32,
    pub basic: dfd::Basic,
    /// Whether they tell a reader that there is alpha.
    pub has_alpha: bool,
}

impl Naming {
    pub(super) fn of(texture: &Texture) -> Result<Self> {
        if texture.format().is_basis() {
            return Ok(Self::of_basis(texture));
        }
        let (names, alpha) = (native::names(texture.descriptor())?, texture.alpha_mode());
        let opaque_names = names.vulkan_opaque.filter(|_| alpha == AlphaMode::Opaque);
        let format = opaque_names.unwrap_or(names.vulkan).name_for(texture.color_space());
        let (basic, type_size) =
            dfd::Basic::from_format_with(format, alpha == AlphaMode::Premultiplied, None, None, None)
                .map_err(|cause| error!(InvalidArgument, "cannot describe {format:?} in KTX2: {cause}"))?;
        let has_alpha = opaque_names.is_none() && texture.format().channels() == 4;
        Ok(Self { format: Some(format), type_size, basic, has_alpha })
    }

    fn of_basis(texture: &Texture) -> Self {
        let is_opaque = texture.alpha_mode() == AlphaMode::Opaque;
        let is_rrrg = texture.normal_swizzle().is_some_and(|swizzle| swizzle.to_string() == "rrrg");
        // The model, the bytes of a block for each sample, and each sample's channel.
        let (model, bytes, channels): (_, u8, &[u8]) = match texture.format() {
            Format::Etc1s => {
                let channels = if is_rrrg { &ETC1S_RED_AND_GREEN } else { &ETC1S_RGB_AND_ALPHA };
                (ColorModel::ETC1S, 8, &channels[..Etc1s::of(texture).slices])
            }
            _ if is_opaque => (ColorModel::UASTC, 16, &[UASTC_RGB]),
            _ if is_rrrg => (ColorModel::UASTC, 16, &[UASTC_RRRG]),
            _ => (ColorModel::UASTC, 16, &[UASTC_RGBA]),
        };
        let positive = |number: u8| NonZeroU8::new(number).unwrap_or(NonZeroU8::MIN);
        let sample = |(number, &channel_type): (u16, &u8)| dfd::SampleInformation {
            bit_offset: number * 8 * u16::from(bytes),
            bit_length: positive(8 * bytes),
            channel_type,
            channel_type_qualifiers: dfd::ChannelTypeQualifiers::empty(),
            sample_positions: [0; 4],
            lower: 0,
            upper: u32::MAX,
        };
        let (is_srgb, mut flags) = (texture.color_space() == ColorSpace::Srgb, dfd::DataFormatFlags::empty());
        flags
            .set(dfd::DataFormatFlags::ALPHA_PREMULTIPLIED, texture.alpha_mode() == AlphaMode::Premultiplied);
        let basic = dfd::Basic {
            color_model: Some(model),
            // glTF wants no primaries named for data.
            color_primaries: is_srgb.then_some(ColorPrimaries::BT709),
            transfer_function: Some(if is_srgb { TransferFunction::SRGB } else { TransferFunction::Linear }),
            flags,
            texel_block_dimensions: [4, 4, 1, 1].map(positive),
            bytes_planes: std::array::from_fn(|plane| if plane < channels.len() { bytes } else { 0 }),
            sample_information: (0..).zip(channels).map(sample).collect(),
        };
        Self { format: None, type_size: 1, basic, has_alpha: !is_opaque || channels.len() > 1 }
    }
}
