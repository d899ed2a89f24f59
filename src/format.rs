//! The table of formats: the one place that names every codec.

use crate::codec::{self, Codec};
use crate::error::{Result, error};
use crate::options::{AlphaSupport, choices};
use crate::texture::{Descriptor, Layout, Texture};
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
                match self { $(Self::$Variant => &$codec,)+ }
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
}

impl Format {
    /// How many of red, green, blue and alpha it stores.
    pub fn channels(self) -> u32 {
        self.descriptor().channels as u32
    }

    /// How much of an image's alpha it can store.
    pub fn alpha_support(self) -> AlphaSupport {
        self.descriptor().alpha.support
    }

    /// Whether GPUs can sample the format in hardware, and DDS and KTX2 can hold it.
    pub fn is_native(self) -> bool {
        self.descriptor().native.is_some()
    }

    pub(crate) fn descriptor(self) -> &'static Descriptor {
        &self.codec().descriptor
    }

    /// The layout of a native format, whose blocks need no parameters.
    pub(crate) fn plain_layout(self) -> Result<Arc<dyn Layout>> {
        let layout = (self.codec().layout)([0; 4]).filter(|_| self.is_native());
        layout.ok_or_else(|| {
            error!(Unsupported, "{self} is not made of plain blocks, as the hardware formats are")
        })
    }

    pub(crate) fn of(descriptor: &Descriptor) -> Self {
        Self::with_id(descriptor.id).expect("every descriptor comes from the table")
    }

    /// The format with this number in a `.tnx` header.
    pub(crate) fn with_id(id: u16) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.descriptor().id == id)
    }
}

impl Texture {
    /// The format.
    pub fn format(&self) -> Format {
        Format::of(self.descriptor)
    }
}
