//! Replaces the values that a format cannot store, and counts them.

use crate::runtime::image::{HALF_MAX, HALF_SIGN, HalfTexel, HdrImage};
use crate::runtime::simd::with_simd;
use crate::runtime::warning::Warning;
use rayon::prelude::*;
use std::borrow::Cow;

const INFINITY: u16 = HALF_MAX + 1;

#[derive(Clone, Copy)]
enum Fault {
    NotANumber,
    Negative,
    Infinite,
}

impl Fault {
    #[inline]
    fn of(value: u16, is_signed: bool) -> Option<Self> {
        match value & !HALF_SIGN {
            magnitude if magnitude > INFINITY => Some(Self::NotANumber),
            _ if value > HALF_SIGN && !is_signed => Some(Self::Negative),
            INFINITY => Some(Self::Infinite),
            _ => None,
        }
    }
}

/// How many values have had each fault.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Repairs([u64; 3]);

impl Repairs {
    /// An image that needs none is not copied.
    pub(crate) fn make(&mut self, image: &mut Cow<HdrImage>, is_signed: bool) {
        let runs: Vec<_> = image.halves().par_chunks(1 << 12).map(|run| count(run, is_signed)).collect();
        if runs.iter().all(|counts| *counts == [0; 3]) {
            return;
        }
        self.0 =
            std::array::from_fn(|fault| runs.iter().fold(self.0[fault], |sum, counts| sum + counts[fault]));
        image.to_mut().recolor(|texel| {
            texel.map(|value| match Fault::of(value, is_signed) {
                None => value,
                Some(Fault::Infinite) => value & HALF_SIGN | HALF_MAX,
                Some(Fault::NotANumber | Fault::Negative) => 0,
            })
        });
    }

    pub(crate) fn warnings(self) -> Vec<Warning> {
        let kinds = [Warning::NotANumber, Warning::Negative, Warning::Clamped].into_iter().zip(self.0);
        kinds.filter(|&(_, count)| count > 0).map(|(warning, count)| warning(count)).collect()
    }
}

fn count(run: &[HalfTexel], is_signed: bool) -> [u64; 3] {
    let (values, mut counts) = (run.as_flattened(), [0; 3]);
    // This test runs in vector lanes, and most runs pass it.
    let bits = if is_signed { !HALF_SIGN } else { u16::MAX };
    if with_simd!(_s => greatest(values, bits)) > HALF_MAX {
        values
            .iter()
            .filter_map(|&value| Fault::of(value, is_signed))
            .for_each(|fault| counts[fault as usize] += 1);
    }
    counts
}

/// The greatest of some `values`, of which only these `bits` count.
#[inline(always)]
fn greatest(values: &[u16], bits: u16) -> u16 {
    values.iter().fold(0, |most, value| (value & bits).max(most))
}
