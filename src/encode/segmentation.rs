//! [`Segmentation`]: superpixels that several encodes share.

use crate::segment::Labels;

/// The superpixels of every level and layer of some images, which [`Method::SegTc`](crate::Method::SegTc) can use for any
/// size of block.
///
/// ```
/// use texnodal::{BlockSize, EncodeOptions, Encoder, Format, Image, Method, Progress};
/// let (image, progress) = (Image::open("assets/flowers.png")?, Progress::new());
/// let options = EncodeOptions::new(Format::Astc).method(Method::SegTc);
/// let segmentation = Encoder::new(&image, &options)?.segment(&progress)?;
/// for block in [BlockSize::B8x8, BlockSize::B12x12] {
///     let encoder = Encoder::new(&image, &options.clone().block(block))?;
///     assert_eq!(encoder.encode_segmented(&segmentation, &progress)?, encoder.encode(&progress)?);
/// }
/// # Ok::<(), texnodal::Error>(())
/// ```
pub struct Segmentation(pub(super) Vec<Labels>);

impl std::fmt::Debug for Segmentation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Segmentation({} images)", self.0.len())
    }
}
