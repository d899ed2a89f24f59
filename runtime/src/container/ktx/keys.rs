//! The key and value data of KTX2.

use crate::values::{AlphaMode, Swizzle};
use crate::warning::Warning;
use ktx2::KeyValueDataIterator;

/// The descriptor can only say "premultiplied", so a key of our own keeps the other alpha modes.
pub const ALPHA_KEY: &str = "texnodalAlphaMode";

/// KTX2 has no way to say that a texture is a normal map, so this key and value of our own do.
pub const NORMAL_MAP_ENTRY: (&str, &str) = ("texnodalNormalMap", "true");

fn value<'a>(keys: &'a [u8], key: &str) -> Option<&'a str> {
    let (_, value) = KeyValueDataIterator::new(keys).find(|pair| pair.0 == key)?;
    Some(str::from_utf8(value).ok()?.trim_end_matches('\0'))
}

pub(super) fn alpha_mode(keys: &[u8]) -> Option<AlphaMode> {
    value(keys, ALPHA_KEY)?.parse().ok()
}

pub(super) fn is_normal_map(keys: &[u8]) -> bool {
    value(keys, NORMAL_MAP_ENTRY.0) == Some(NORMAL_MAP_ENTRY.1)
}

/// The keys that would change how a texture of so many `channels` looks. Blocks cannot be turned or swizzled without a
/// loss, so they are not applied.
pub(super) fn unapplied(keys: &[u8], channels: usize) -> impl Iterator<Item = Warning> {
    // Channels that are not stored are 0, and alpha is 1. One channel is shown as grey.
    let probe: [u8; 4] = std::array::from_fn(|c| if c < channels { 1 + c as u8 } else { [0, 0, 0, 255][c] });
    let changes = |swizzle: &Swizzle| {
        swizzle.apply(probe) != probe && (channels > 1 || swizzle.apply(probe) != [1, 1, 1, 255])
    };
    let swizzle = value(keys, "KTXswizzle").and_then(|text| text.parse().ok()).filter(changes);
    orientation(keys).into_iter().chain(swizzle.map(Warning::Swizzle))
}

/// A warning unless rows run right and down. KTX2 writes that as `rd`, and KTX 1 as `S=r,T=d`.
pub(super) fn orientation(keys: &[u8]) -> Option<Warning> {
    let orientation = value(keys, "KTXorientation")?;
    let (leftward, upward) = (orientation.contains('l'), orientation.contains('u'));
    (leftward || upward).then_some(Warning::Orientation { leftward, upward })
}
