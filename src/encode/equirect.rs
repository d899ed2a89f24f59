//! A cube map from one 8-bit panorama.

use super::encoder::Encoder;
use crate::options::{EncodeOptions, Picture};
use crate::runtime::error::Result;
use crate::runtime::image::{HdrImage, Image};
use crate::source::hdr;
use std::borrow::Cow;

impl Encoder<'_> {
    /// Prepares a cube map from a panorama whose columns are longitudes and whose rows are latitudes.
    ///
    /// Its middle becomes +Z, with +X to the right and +Y above. A face is a quarter as wide, rounded up to a multiple of
    /// 4. [`flip_y`](EncodeOptions::flip_y) turns the panorama over, and [`resize`](EncodeOptions::resize) and
    /// [`max_size`](EncodeOptions::max_size) apply to the faces.
    ///
    /// ```
    /// use texnodal::{EncodeOptions, Encoder, Format, Image};
    /// let panorama = Image::from_fn(64, 32, |_, y| if y < 16 { [90, 160, 255, 255] } else { [60, 50, 40, 255] })?;
    /// let encoder = Encoder::from_equirect(&panorama, &EncodeOptions::new(Format::Bc7))?;
    /// assert_eq!(encoder.reference(0, 2)?.pixels(), [[90, 160, 255, 255]; 16 * 16]);
    /// # Ok::<(), texnodal::Error>(())
    /// ```
    pub fn from_equirect(panorama: &Image, options: &EncodeOptions) -> Result<Self> {
        options.validate()?;
        let color_space = options.effective_color_space();
        let faces = faces_of_light(&HdrImage::from_image(panorama, color_space), options);
        Self::cube(faces.map(|face| face.to_image(1.0, color_space)), &options.clone().flip_y(false))
    }
}

/// The faces that the light of a panorama gives, after it has been flipped if the options say so.
pub(crate) fn faces_of_light(panorama: &HdrImage, options: &EncodeOptions) -> [HdrImage; 6] {
    let flip = Picture { flip_y: options.picture.flip_y, ..Picture::default() };
    hdr::cube_faces(&hdr::arranged(Cow::Borrowed(panorama), &flip), &options.picture)
}
