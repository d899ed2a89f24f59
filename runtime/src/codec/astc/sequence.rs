//! The integer sequence encoding: five digits in base 3 share 8 bits, and three in base 5 share 7.

use super::range::Range;
use std::sync::LazyLock;

/// How many bits of a group's packed digits follow each of its codes.
pub(super) const TRIT_SHARES: [u32; 5] = [2, 2, 1, 2, 1];
pub(super) const QUINT_SHARES: [u32; 3] = [3, 2, 2];

/// How the digits of one base are packed.
pub struct Packing {
    digits: Vec<[u8; 5]>,
    /// The packed bits of each group of digits. It is indexed by the number that the digits form, with the first as the
    /// least significant.
    pub packed: Vec<u8>,
}

impl Packing {
    pub fn of(range: Range) -> &'static Self {
        static PACKINGS: LazyLock<[Packing; 3]> = LazyLock::new(|| {
            [
                Packing::new(1, &[0], |_| [0; 5]),
                Packing::new(3, &TRIT_SHARES, trits),
                Packing::new(5, &QUINT_SHARES, quints),
            ]
        });
        &PACKINGS[range.base() / 2]
    }

    fn new(base: usize, shares: &[u32], unpack: fn(u8) -> [u8; 5]) -> Self {
        let digits: Vec<_> =
            (0..1_u32 << shares.iter().sum::<u32>()).map(|bits| unpack(bits as u8)).collect();
        let mut packed = vec![0; base.pow(shares.len() as u32)];
        // Two bit patterns may decode to the same digits. The lower one must be used, because a short last group is
        // stored without its high bits.
        for (bits, digits) in digits.iter().enumerate().rev() {
            packed[digits.iter().rev().fold(0, |number, &digit| number * base + usize::from(digit))] =
                bits as u8;
        }
        Self { digits, packed }
    }
}

/// Takes the lowest `count` bits off `bits`.
pub fn take(bits: &mut u128, count: u32) -> u32 {
    let taken = *bits as u32 & ((1 << count) - 1);
    *bits >>= count;
    taken
}

/// Fills `codes` from the lowest of `bits`.
pub fn read(range: Range, bits: u128, codes: &mut [u8]) {
    let bits = bits & ((1 << range.bits(codes.len())) - 1);
    match range.base() {
        3 => read_groups(range, TRIT_SHARES, bits, codes),
        5 => read_groups(range, QUINT_SHARES, bits, codes),
        _ => read_groups(range, [0; 4], bits, codes),
    }
}

#[inline(always)]
fn read_groups<const N: usize>(range: Range, shares: [u32; N], mut bits: u128, codes: &mut [u8]) {
    let (packing, plain_bits) = (Packing::of(range), range.plain_bits());
    for out in codes.chunks_mut(N) {
        // No group is longer than 38 bits.
        let (mut group, mut packed, mut filled) = (bits as u64, 0, 0);
        let plain = shares.map(|share| {
            let code = group & ((1 << plain_bits) - 1);
            packed |= (group >> plain_bits & ((1 << share) - 1)) << filled;
            (group, filled) = (group >> (plain_bits + share), filled + share);
            code
        });
        for ((out, plain), digit) in out.iter_mut().zip(plain).zip(packing.digits[packed as usize]) {
            *out = (u64::from(digit) << plain_bits | plain) as u8;
        }
        bits >>= N as u32 * plain_bits + filled;
    }
}

pub fn write(range: Range, codes: &[u8]) -> u128 {
    match range.base() {
        3 => write_groups(range, TRIT_SHARES, codes),
        5 => write_groups(range, QUINT_SHARES, codes),
        _ => write_groups(range, [0; 4], codes),
    }
}

#[inline(always)]
fn write_groups<const N: usize>(range: Range, shares: [u32; N], codes: &[u8]) -> u128 {
    let (packing, plain_bits, base) = (Packing::of(range), range.plain_bits(), range.base() as u64);
    codes.chunks(N).rev().fold(0, |later, codes| {
        let codes: [u64; N] = std::array::from_fn(|i| codes.get(i).copied().unwrap_or(0).into());
        let number = codes.iter().rev().fold(0, |number, code| number * base + (code >> plain_bits));
        let (mut packed, mut group, mut used) = (u64::from(packing.packed[number as usize]), 0, 0);
        for (code, share) in codes.into_iter().zip(shares) {
            group |= (code & ((1 << plain_bits) - 1) | (packed & ((1 << share) - 1)) << plain_bits) << used;
            (packed, used) = (packed >> share, used + plain_bits + share);
        }
        later << used | u128::from(group)
    })
}

fn trits(packed: u8) -> [u8; 5] {
    let (rest, fourth, fifth) = match (packed >> 2 & 7, packed >> 5 & 3) {
        (7, _) => (packed >> 5 << 2 | packed & 3, 2, 2),
        (_, 3) => (packed & 31, packed >> 7, 2),
        (_, fourth) => (packed & 31, fourth, packed >> 7),
    };
    match (rest & 3, rest >> 2 & 3, rest >> 4) {
        (3, middle, top) => [middle.min(2), top, 2, fourth, fifth],
        (low, 3, _) => [low, 2, 2, fourth, fifth],
        (low, middle, top) => [low, middle, top, fourth, fifth],
    }
}

fn quints(packed: u8) -> [u8; 5] {
    let (middle, top) = (packed >> 3 & 3, packed >> 5);
    let (low, third) = match (packed >> 1 & 3, top) {
        (3, 0) => return [4, 4, if packed & 1 == 1 { 4 } else { middle }, 0, 0],
        (3, _) => ((3 - top) << 1 | packed & 1, 4),
        _ => (packed & 7, top),
    };
    if low == 5 { [middle, 4, third, 0, 0] } else { [low, middle, third, 0, 0] }
}

#[cfg(test)]
mod tests {
    use super::{Range, read, write};
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_sequence_of_any_length_is_read_back(range in 0..21_u8, codes in prop::collection::vec(0..256_usize, 1..13)) {
            let range = Range(range);
            let codes: Vec<u8> = codes.iter().map(|code| (code % range.count()) as u8).collect();
            let (bits, mut again) = (write(range, &codes), vec![0; codes.len()]);
            prop_assert_eq!(bits >> range.bits(codes.len()), 0);
            read(range, bits | u128::MAX << range.bits(codes.len()), &mut again);
            prop_assert_eq!(again, codes);
        }
    }
}
