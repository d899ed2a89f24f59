//! The formats and settings that are worth comparing.

use crate::codec::codec_of;
use crate::options::EncodeOptions;
use crate::runtime::format::Format;
use crate::runtime::image::Image;

/// A format with settings that are worth comparing with others.
///
/// ```
/// use texnodal::{Image, Preset};
/// let image = Image::open("assets/foliage.png")?;
/// let names: Vec<_> = Preset::all().into_iter().filter(|p| p.suits(&image)).map(|p| p.name().to_owned()).collect();
/// assert!(names.contains(&"cd:adaptive".into()) && !names.contains(&"bc1".into()));
/// # Ok::<(), texnodal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Preset {
    name: String,
    options: EncodeOptions,
    suits: fn(&Image) -> bool,
}

impl Preset {
    /// Each compressed format with its defaults, and after it any other notable settings.
    pub fn all() -> Vec<Self> {
        let mut offers: Vec<_> = Format::ALL
            .iter()
            .filter_map(|&format| Some((format, codec_of(format).offer.as_ref()?)))
            .collect();
        offers.sort_by_key(|(_, offer)| offer.place);
        let mut presets = Vec::new();
        for (format, offer) in offers {
            let plain =
                Self { name: format.name().into(), options: EncodeOptions::new(format), suits: offer.suits };
            presets.push(plain.clone());
            for (word, set) in offer.variants {
                let mut variant = Self { name: format!("{format}:{word}"), ..plain.clone() };
                set(&mut variant.options.tuning);
                presets.push(variant);
            }
        }
        presets
    }

    /// The format's name, and after a colon a word for any settings, such as `nvq:4x2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The options to encode with.
    pub fn options(&self) -> &EncodeOptions {
        &self.options
    }

    /// Whether the format can store all that `image` holds, and wastes no channel on it.
    pub fn suits(&self, image: &Image) -> bool {
        (self.suits)(image)
    }
}
