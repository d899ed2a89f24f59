//! The table of formats: the one place that names every codec.

use crate::codec::realtime::RowEncoder;
use crate::codec::{self, Codec};
use crate::error::{Result, error};
use crate::texture::{Descriptor, Layout, Texture, Variation};
use crate::values::{AlphaSupport, BlockSize, choices};
use std::sync::Arc;

/// Declares [`Format`], and the codec of each variant.
macro_rules! formats {
    ($($(#[$doc:meta])* $Variant:ident = $name:literal => $codec:expr,)+) => {
        choices! {
            /// A format of textures.
            Format, "format" { $($(#[$doc])* $Variant = $name,)+ }
        }

        impl Format {
            pub(crate) fn codec(self) -> &'static Codec {
                // A constant would be copied, with the text of its shaders, into each code unit that inlines this.
                match self { $(Self::$Variant => { static ROW: Codec = $codec; &ROW })+ }
            }
        }
    };
}

formats! {
    /// Bilinear nodal colour plus a vector-quantized residual: smaller than BC1, and better.
    Nvq = "nvq" => codec::nvq::NVQ,
    /// Color Distribution with four colours a block, at 3 bits a texel: the cheapest to decode.
    Cd = "cd" => codec::cd::CD,
    /// Color Distribution with eight colours a block, at 4 bits a texel.
    Cd8 = "cd8" => codec::cd::CD8,
    /// Vector quantization, at 2, 4 or 8 bits a texel plus a codebook.
    Vq = "vq" => codec::vq::VQ,
    /// S3TC colour with optional 1-bit alpha, at 4 bits a texel.
    Bc1 = "bc1" => codec::bc1::BC1,
    /// S3TC colour and alpha, at 8 bits a texel.
    Bc3 = "bc3" => codec::bc3::BC3,
    /// RGTC red, at 4 bits a texel.
    Bc4 = "bc4" => codec::bc4::BC4,
    /// RGTC red and green, at 8 bits a texel.
    Bc5 = "bc5" => codec::bc5::BC5,
    /// BPTC colour and alpha, at 8 bits a texel.
    Bc7 = "bc7" => codec::bc7::BC7,
    /// Uncompressed, at 32 bits a texel: for inputs, references and baselines.
    Rgba8 = "rgba8" => codec::rgba8::RGBA8,
    /// `nvq` with a rate for each block: any size or quality, and the best of our formats.
    Avq = "avq" => codec::avq::AVQ,
    /// ASTC colour and alpha, at 0.89 to 8 bits a texel, which phones and Apple's GPUs have in hardware.
    Astc = "astc" => codec::astc::ASTC,
    /// BPTC colour of high dynamic range, unsigned or signed, at 8 bits a texel.
    Bc6h = "bc6h" => codec::bc6h::BC6H,
    /// Uncompressed half floats, at 64 bits a texel.
    Rgba16f = "rgba16f" => codec::rgba16f::RGBA16F,
    /// Basis Universal's colour and alpha of high quality, at 8 bits a texel, which is transcoded for each device.
    Uastc = "uastc" => codec::uastc::UASTC,
    /// Basis Universal's small colour and alpha, at about 1 bit a texel in a file, which is transcoded for each device.
    Etc1s = "etc1s" => codec::etc1s::ETC1S,
}

impl Format {
    /// How many of red, green, blue and alpha it stores.
    pub fn channels(self) -> u32 {
        self.descriptor().channels as u32
    }

    /// How much of an image's alpha it can store.
    pub fn alpha_support(self) -> AlphaSupport {
        self.descriptor().alpha
    }

    /// Whether GPUs can sample the format in hardware, and KTX2 can hold it.
    pub fn is_native(self) -> bool {
        self.descriptor().native.is_some()
    }

    /// Whether it is one of Basis Universal's two, which glTF takes. Only KTX2 holds them, and they are
    /// [transcoded](Texture::transcode) before they are drawn.
    pub fn is_basis(self) -> bool {
        matches!(self, Self::Uastc | Self::Etc1s)
    }

    /// Whether there is WGSL to sample, decode and transcode it. `astc`, `uastc` and `etc1s` have none.
    pub fn has_shader(self) -> bool {
        self.descriptor().shader.is_some()
    }

    /// Whether it stores half floats, and so takes an [`HdrImage`](crate::HdrImage).
    pub fn is_hdr(self) -> bool {
        self.descriptor().texel.is_half()
    }

    /// The CPU twin of its transcoder. These are a fifth of the runtime's code. They are kept out of the table, so that
    /// an app that never transcodes on the CPU does not link them.
    pub(crate) fn row_encoder(self) -> Option<RowEncoder> {
        match self {
            Self::Bc1 => Some(codec::bc1::realtime::ENCODE_ROW),
            Self::Bc4 => Some(codec::bc4::realtime::ENCODE_ROW),
            Self::Bc5 => Some(codec::bc5::ENCODE_ROW),
            Self::Bc7 => Some(codec::bc7::realtime::ENCODE_ROW),
            Self::Astc => Some(codec::astc::realtime::ENCODE_ROW),
            _ => None,
        }
    }

    /// What turns one of its blocks into one of the `target`'s without decoding it, if there is such a way.
    pub(crate) fn block_transcoder(self, target: Self) -> Option<fn([u32; 4]) -> [u32; 4]> {
        match (self, target) {
            (Self::Uastc, Self::Astc) => Some(codec::uastc::to_astc::transcode),
            (Self::Uastc, Self::Bc7) => Some(codec::uastc::to_bc7::transcode),
            _ => None,
        }
    }

    /// The descriptor of its default variant.
    #[doc(hidden)]
    pub fn descriptor(self) -> &'static Descriptor {
        &self.codec().descriptor
    }

    /// The descriptor of a `block` or a sign, if the format has the choice.
    #[doc(hidden)]
    pub fn descriptor_for(self, block: Option<BlockSize>, is_signed: bool) -> &'static Descriptor {
        let Codec { descriptor, variants, .. } = self.codec();
        match block {
            Some(block) if descriptor.variation == Variation::Footprint => &variants[block as usize],
            _ if descriptor.variation == Variation::Sign => &variants[usize::from(is_signed)],
            _ => descriptor,
        }
    }

    /// One for each variant that graphics APIs have a name for, from the smallest footprint.
    #[doc(hidden)]
    pub fn descriptors(self) -> &'static [Descriptor] {
        match self.codec().variants {
            [] => std::slice::from_ref(self.descriptor()),
            several => several,
        }
    }

    #[doc(hidden)]
    pub fn of(descriptor: &Descriptor) -> Self {
        Self::with_id(descriptor.id).expect("every descriptor comes from the table")
    }

    /// The format with this number in a `.tnx` header.
    pub(crate) fn with_id(id: u16) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.descriptor().id == id)
    }
}

/// The layout of a format whose blocks stand alone: `uastc`, or a native one as a graphics API takes it.
pub fn plain_layout(descriptor: &Descriptor) -> Result<Arc<dyn Layout>> {
    let format = Format::of(descriptor);
    let is_plain = format.is_native() || format == Format::Uastc;
    let layout = (format.codec().layout)(descriptor.plain_parameters()).filter(|_| is_plain);
    layout.ok_or_else(|| {
        error!(Unsupported, "{format} is not made of plain blocks, as the hardware formats are")
    })
}

impl Texture {
    /// The format.
    pub fn format(&self) -> Format {
        Format::of(self.descriptor)
    }
}
