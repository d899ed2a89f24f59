//! Segments an image once for all the entries that differ only in their block size.

use texnodal::{BlockSize, EncodeOptions, Encoder, Method, Progress, Resize, Segmentation, Texture};

/// The last segmentation of one image, and the options that it is good for.
#[derive(Default)]
pub(super) struct Segmentations(Option<(EncodeOptions, Segmentation)>);

impl Segmentations {
    pub(super) fn encode(&mut self, encoder: &Encoder, options: &EncodeOptions) -> texnodal::Result<Texture> {
        let progress = &Progress::new();
        if options.get_method() != Some(Method::SegTc) || options.get_resize() == Some(Resize::WholeBlocks) {
            return encoder.encode(progress);
        }
        let key = options.clone().block(BlockSize::default());
        let segmentation = match self.0.take() {
            Some((known, segmentation)) if known == key => segmentation,
            _ => encoder.segment(progress)?,
        };
        encoder.encode_segmented(&self.0.insert((key, segmentation)).1, progress)
    }
}
