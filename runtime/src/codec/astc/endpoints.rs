//! The endpoint modes: how two to eight stored values give the two ends of a partition's line.

use crate::image::Texel;

/// The specification's number for a colour endpoint mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EndpointMode(pub u8);

impl EndpointMode {
    pub const GREY: Self = Self(0);
    pub(super) const GREY_OFFSET: Self = Self(1);
    pub const GREY_ALPHA: Self = Self(4);
    pub(super) const GREY_ALPHA_OFFSET: Self = Self(5);
    pub const SCALED: Self = Self(6);
    pub const RGB: Self = Self(8);
    pub const RGB_OFFSET: Self = Self(9);
    pub const SCALED_ALPHA: Self = Self(10);
    pub const RGBA: Self = Self(12);
    pub const RGBA_OFFSET: Self = Self(13);

    /// The mode's class, from 0 to 3, which is its number of pairs of values less one. The classes of one block's
    /// partitions may differ by one at most.
    pub fn class(self) -> u8 {
        self.0 / 4
    }

    pub fn values(self) -> usize {
        2 * (usize::from(self.class()) + 1)
    }

    pub fn is_hdr(self) -> bool {
        self.ends(&[0; 8]).is_none()
    }

    /// Decodes the two endpoints from the start of `values`. It returns `None` for an HDR mode.
    pub fn ends(self, values: &[u8]) -> Option<[Texel; 2]> {
        let pair = |i: usize| [values[2 * i], values[2 * i + 1]].map(i32::from);
        let alpha = |i: usize| if 2 * i < self.values() { pair(i) } else { [255; 2] };
        let channels = match self {
            Self::GREY | Self::GREY_ALPHA => [pair(0), pair(0), pair(0), alpha(1)],
            Self::GREY_OFFSET => {
                let [low, high] = pair(0);
                let base = low >> 2 | high & 0xc0;
                let grey = [base, base + (high & 0x3f)];
                [grey, grey, grey, [255; 2]]
            }
            Self::GREY_ALPHA_OFFSET => [pair(0), pair(0), pair(0), pair(1)].map(with_offset),
            Self::SCALED | Self::SCALED_ALPHA => {
                let ([red, green], [blue, scale]) = (pair(0), pair(1));
                let scaled = |value: i32| [(value * scale) >> 8, value];
                [scaled(red), scaled(green), scaled(blue), alpha(2)]
            }
            Self::RGB | Self::RGBA => in_order([pair(0), pair(1), pair(2), alpha(3)]),
            Self::RGB_OFFSET => {
                in_order([with_offset(pair(0)), with_offset(pair(1)), with_offset(pair(2)), [255; 2]])
            }
            Self::RGBA_OFFSET => in_order([pair(0), pair(1), pair(2), pair(3)].map(with_offset)),
            _ => return None,
        };
        Some([0, 1].map(|end| channels.map(|ends| ends[end].clamp(0, 255) as u8)))
    }
}

/// Decodes a base and an offset into two endpoints. The offset's value holds the top bit of the base, and then six
/// signed bits. The specification calls this step bit transfer.
fn with_offset([low, high]: [i32; 2]) -> [i32; 2] {
    let base = low >> 1 | high & 0x80;
    [base, base + i32::from((high << 1) as i8 >> 2)]
}

/// Undoes blue contraction, which an encoder signals by storing the brighter endpoint first. The endpoints are swapped,
/// and their red and green move halfway to their blue.
fn in_order(channels: [[i32; 2]; 4]) -> [[i32; 2]; 4] {
    if channels[..3].iter().map(|[first, second]| second - first).sum::<i32>() >= 0 {
        return channels;
    }
    let [red, green, blue, alpha] = channels.map(|[first, second]| [second, first]);
    let contracted = |ends: [i32; 2]| [0, 1].map(|end| (ends[end] + blue[end]) >> 1);
    [contracted(red), contracted(green), blue, alpha]
}
