//! The `-f` list of `compare`, `view` and `bench`.

use crate::command::variant::Variant;
use crate::memory::stay_on_this_thread;
use crate::{Outcome, refused};
use texnodal::{Encoder, Image, Progress};

/// A range of numbers doubles, so it has no more than 32.
const MOST_VARIANTS: usize = 32;

/// An entry stands for a few variants. Each has a label that means the same, and encodes a small image or says why not.
pub fn format_list(bytes: &[u8]) -> Outcome {
    let Ok(entry) = str::from_utf8(bytes) else { return Outcome::Refused };
    let variants = match Variant::parse_list(&[entry], &[]) {
        Ok(variants) => variants,
        Err(error) => return refused(error),
    };
    assert!((1..=MOST_VARIANTS).contains(&variants.len()));
    for variant in &variants {
        assert_eq!(Variant::parse(&variant.label, &[]).unwrap(), *variant);
    }
    assert_encodes(&variants[0], entry.len().is_multiple_of(2));
    Outcome::Read
}

fn assert_encodes(variant: &Variant, has_alpha: bool) {
    stay_on_this_thread();
    let texel = |x: u32, y: u32| [50 * x, 90 * y, 17 * x * y, if has_alpha { 255 - 63 * x } else { 255 }];
    let image = Image::from_fn(5, 3, |x, y| texel(x, y).map(|value| value as u8)).unwrap();
    // An entry may ask for any size.
    let options = variant.options.clone().max_size(8);
    match Encoder::new(image, &options).and_then(|encoder| encoder.encode(&Progress::new())) {
        Ok(texture) => _ = texture.decode(0, 0).unwrap(),
        Err(error) => _ = refused(error),
    }
}
