//! The key and value data of KTX2.

use crate::values::{AlphaMode, Swizzle};
use crate::warning::Warning;
use ktx2::KeyValueDataIterator;

/// The descriptor can only say "premultiplied", so a key of our own keeps the other alpha modes.
pub const ALPHA_KEY: &str = "texnodalAlphaMode";

/// KTX2 has no way to say that a texture is a normal map, so this key of our own does. Its value is the swizzle through
/// which the normals were stored, which is `rgba` for none.
pub const NORMAL_MAP_KEY: &str = "texnodalNormalMap";

/// The standard key for a swizzle that a reader should apply.
pub const SWIZZLE_KEY: &str = "KTXswizzle";

fn value<'a>(keys: &'a [u8], key: &str) -> Option<&'a str> {
    let (_, value) = KeyValueDataIterator::new(keys).find(|pair| pair.0 == key)?;
    Some(str::from_utf8(value).ok()?.trim_end_matches('\0'))
}

pub(super) fn alpha_mode(keys: &[u8]) -> Option<AlphaMode> {
    value(keys, ALPHA_KEY)?.parse().ok()
}

pub(super) fn normals(keys: &[u8]) -> Option<Swizzle> {
    value(keys, NORMAL_MAP_KEY)?.parse().ok()
}

/// The keys that would change how a texture of so many `channels` looks. Blocks cannot be turned or swizzled without a
/// loss, so they are not applied.
pub(super) fn unapplied(keys: &[u8], channels: usize) -> impl Iterator<Item = Warning> {
    // Channels that are not stored are 0, and alpha is 1. One channel is shown as grey.
    let probe: [u8; 4] = std::array::from_fn(|c| if c < channels { 1 + c as u8 } else { [0, 0, 0, 255][c] });
    let changes = |swizzle: &Swizzle| {
        swizzle.apply(probe) != probe && (channels > 1 || swizzle.apply(probe) != [1, 1, 1, 255])
    };
    // A normal map's own swizzle says as much, and stays with the texture.
    let is_kept = normals(keys).is_some_and(|swizzle| swizzle != Swizzle::RGBA);
    let swizzle =
        value(keys, SWIZZLE_KEY).filter(|_| !is_kept).and_then(|text| text.parse().ok()).filter(changes);
    orientation(keys).into_iter().chain(swizzle.map(Warning::Swizzle))
}

/// A warning unless rows run right and down. KTX2 writes that as `rd`, and KTX 1 as `S=r,T=d`.
pub(super) fn orientation(keys: &[u8]) -> Option<Warning> {
    let orientation = value(keys, "KTXorientation")?;
    let (leftward, upward) = (orientation.contains('l'), orientation.contains('u'));
    (leftward || upward).then_some(Warning::Orientation { leftward, upward })
}
