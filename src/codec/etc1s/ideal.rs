//! The best endpoint for one block, if it could have any selectors.
//!
//! The base colour's hue follows from the block's mean. Its brightness and its table do not: a block may use only two or
//! three of the modifiers, so its error has many valleys. Every table is therefore tried at several brightnesses, each in a
//! lane. A second search then tries the colours around the best.

use super::space::{GREY_STEP, Space};
use super::target::{BREACH, Target};
use crate::codec::etc1::Precision;
use crate::runtime::codec::etc1s::endpoint::{Endpoint, LAST_CODE, MODIFIERS};
use crate::runtime::image::Texel;
use crate::runtime::simd::{F, I, Simd, each, lanes, simd};

/// Endpoints that are judged side by side: the three codes of each, and its modifier for each selector.
struct Trials<const N: usize> {
    codes: [[f32; N]; 3],
    modifiers: [[f32; N]; 4],
}

/// The trials of the first search. The table of each is its number modulo 8.
const WIDE: usize = 64;

/// For each table, the codes from one brightness that is tried to the next. A larger table has wider valleys.
const STRIDES: [i32; 8] = [1, 1, 1, 1, 1, 2, 2, 3];

/// What each of those trials adds to all three codes of the base colour.
const SHIFTS: [f32; WIDE] = each!(trial in WIDE => ((trial as i32 / 8 - 4) * STRIDES[trial % 8]) as f32);

/// For each selector, its modifier in each of those trials.
const WIDE_MODIFIERS: [[f32; WIDE]; 4] =
    each!(k in 4 => each!(trial in WIDE => MODIFIERS[trial % 8][k] as f32));

/// The trials of the second search, which raise or lower each set of channels by one code.
const NEAR: usize = 16;
const NUDGES: [[f32; NEAR]; 3] =
    each!(c in 3 => each!(trial in NEAR => (trial >> c & 1) as f32 * if trial < 8 { 1.0 } else { -1.0 }));

/// The same for a grey block, in which the channels move only together.
const GREY_NUDGES: [[f32; NEAR]; 3] =
    [each!(trial in NEAR => if trial % 8 == 7 { NUDGES[0][trial] } else { 0.0 }); 3];

/// The second search is made about the best trials of so many `valleys`, each of which has another table.
#[simd]
pub(super) fn best_endpoint<S: Simd>(
    s: S,
    space: &Space,
    texels: &[Texel; 16],
    target: &Target,
    valleys: usize,
) -> Endpoint {
    let (low, high) = target
        .contrasts
        .iter()
        .fold((0, 0), |(low, high), &contrast| (contrast.min(low), contrast.max(high)));
    // The trials lie about the middle of the block's range of brightness. They reach a step further down than up, so that
    // middle is raised by half a step.
    let shift = (low + high) as f32 * (0.5 / GREY_STEP) + Precision::Five.factor() / 2.0;
    let middle =
        each!(c in 3 => texels.iter().map(|texel| u32::from(texel[c])).sum::<u32>() as f32 / 16.0 + shift);
    let base = nearest_hue(space, middle);
    let wide = Trials {
        codes: each!(c in 3 => each!(trial in WIDE => base[c] + SHIFTS[trial])),
        modifiers: WIDE_MODIFIERS,
    };
    let keys = wide.judge(s, space, target);
    let mut of_tables =
        each!(table in 8 => (0..WIDE / 8).map(|step| keys[8 * step + table]).fold(i32::MAX, i32::min));
    let mut best = (i32::MAX, Endpoint::default());
    for _ in 0..valleys {
        let trial = number_in(of_tables.into_iter().fold(i32::MAX, i32::min));
        of_tables[trial % 8] = i32::MAX;
        best = best.min(descend(s, space, target, each!(c in 3 => wide.code(c, trial)), trial % 8));
    }
    if target.limits.is_none() { best.1 } else { within_limits(s, space, target, best.1) }
}

/// Goes downhill from the `codes` of a base colour. It gives the key and the endpoint that it ends at.
#[inline(always)]
fn descend<S: Simd>(
    s: S,
    space: &Space,
    target: &Target,
    mut codes: [f32; 3],
    table: usize,
) -> (i32, Endpoint) {
    let modifiers = each!(k in 4 => [WIDE_MODIFIERS[k][table]; NEAR]);
    let nudges = if target.is_grey() { &GREY_NUDGES } else { &NUDGES };
    loop {
        let near =
            Trials { codes: each!(c in 3 => each!(trial in NEAR => codes[c] + nudges[c][trial])), modifiers };
        let key = near.judge(s, space, target).into_iter().fold(i32::MAX, i32::min);
        codes = each!(c in 3 => near.code(c, number_in(key)));
        // The first trial is no move, and wins among equals.
        if number_in(key) == 0 {
            return (key, Endpoint { color: codes.map(|code| code as u8), table: table as u8 });
        }
    }
}

/// The codes of the base colour around one that is `wanted` whose hue is nearest. They may lie beyond the codes that there
/// are.
#[inline(always)]
fn nearest_hue(space: &Space, wanted: [f32; 3]) -> [f32; 3] {
    let places = each!(c in 3 => wanted[c] / Precision::Five.factor());
    let fractions = each!(c in 3 => places[c] - places[c].floor());
    // Each of three rounds up the channels whose fractions are at least that of one of them.
    let [a, b, c] = each!(least in 3 => {
        let codes = each!(c in 3 => places[c].floor() + f32::from(fractions[c] >= fractions[least]));
        let [_, first, second] = space.map(each!(c in 3 => codes[c] - places[c]));
        (first * first + second * second, codes)
    });
    let nearer = |a: (f32, [f32; 3]), b: (f32, [f32; 3])| if b.0 < a.0 { b } else { a };
    nearer(nearer(a, b), c).1
}

/// The number of the trial that a key is of.
fn number_in(key: i32) -> usize {
    key as usize % WIDE
}

impl<const N: usize> Trials<N> {
    #[inline(always)]
    fn code(&self, channel: usize, trial: usize) -> f32 {
        self.codes[channel][trial].clamp(0.0, f32::from(LAST_CODE))
    }

    /// A key for each, which is its error less a constant, with its number in place of the lowest bits.
    #[inline(always)]
    fn judge<S: Simd>(&self, s: S, space: &Space, target: &Target) -> [i32; N] {
        let mut keys = [0; N];
        for first in (0..N).step_by(lanes::<S>()) {
            let codes = each!(c in 3 => F::load(s, &self.codes[c][first..]).clamp(0.0, f32::from(LAST_CODE)));
            let color = each!(c in 3 => (codes[c] * Precision::Five.factor()).floor());
            let palette = each!(k in 4 => {
                let modifier = F::load(s, &self.modifiers[k][first..]);
                space.map_lanes(&each!(c in 3 => (color[c] + modifier).clamp(0.0, 255.0)))
            });
            let errors = target.least_errors(&palette) & -(WIDE as i32);
            (errors + I::lane_numbers(s) + first as i32).store(&mut keys[first..]);
        }
        keys
    }
}

/// The best grey endpoint from one that is `free` up, in which each texel of a block of alpha has a colour that it may take.
/// The largest table about the middle grey reaches both 0 and 255, so there always is one.
#[simd]
fn within_limits<S: Simd>(s: S, space: &Space, target: &Target, free: Endpoint) -> Endpoint {
    let limits = target.limits.unwrap_or([[0, 255]; 16]);
    let (darkest, brightest) =
        limits.iter().fold((255, 0), |all, own| (own[1].min(all.0), own[0].max(all.1)));
    let mut best = (BREACH, Endpoint { color: [LAST_CODE / 2; 3], table: 7 });
    for table in free.table.saturating_sub(1)..MODIFIERS.len() as u8 {
        let greys = (0..=LAST_CODE).map(|code| Endpoint { color: [code; 3], table });
        let reaches = |grey: &Endpoint| grey.palette()[0][1] <= darkest && grey.palette()[3][1] >= brightest;
        // Those that reach are a row of codes. Of them, the one nearest to the free base is tried.
        if let Some(grey) = greys.filter(reaches).min_by_key(|grey| grey.color[1].abs_diff(free.color[1])) {
            let palette = space.palette(grey);
            let error = target.error(s, &palette, target.own_selectors(s, &palette));
            best = if error < best.0 { (error, grey) } else { best };
        }
    }
    best.1
}
