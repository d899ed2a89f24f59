//! What a format offers the rest of the runtime.

use crate::texture::{Descriptor, Layout, ParameterWords, Texture};
use std::sync::Arc;

/// Makes the layout that some parameters stand for. It gives `None` if the format has no such variant.
type LayoutOf = fn(ParameterWords) -> Option<Arc<dyn Layout>>;

/// A format's descriptor and its decoder: a row of the table of formats.
pub(crate) struct Codec {
    pub descriptor: Descriptor,
    /// If graphics APIs have several names for the format, this has a descriptor for each. They are in the order of
    /// [`BlockSize::ALL`](crate::BlockSize::ALL), or unsigned and then signed.
    pub variants: &'static [Descriptor],
    pub layout: LayoutOf,
    /// DDS and KTX2 store no parameters. This picks the variant of a texture from such a file by looking at its blocks.
    pub settle: Option<fn(&mut Texture)>,
    /// The shader of its real-time encoder, as the text of files in `shaders/transcode`: those that it shares, and then
    /// its own. It is `None` unless textures can be transcoded to the format.
    pub transcoder: Option<&'static [&'static str]>,
}

impl Codec {
    pub(super) const fn new(descriptor: Descriptor, layout: LayoutOf) -> Self {
        Self { descriptor, variants: &[], layout, settle: None, transcoder: None }
    }
}
