//! The first codebook of selectors, by the leader algorithm. The blocks of a sample come from the most contrast to the
//! least. Each takes the best entry so far, or adds its own selectors if those save more error than an entry's bits are worth.

use super::levels::Summary;
use super::model::{Model, UNCHOSEN};
use super::selectors::SelectorBook;
use super::source::Source;
use super::space::Palette;
use super::target::{BREACH, Target, best_selectors};
use crate::codec::hashing::Table;
use crate::codec::keys::in_order;
use crate::container::basis_lz::MOST_ENTRIES;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, simd, with_simd};

/// The most blocks of the sample. This step takes one thread.
const SAMPLE: usize = 1 << 16;

/// The bits that an entry must be worth to its first block: some for making all indices longer, and some for itself, which
/// the blocks outside the sample help to pay. Both were tuned by trial.
const INDEX_BITS: f32 = 8.0;
const ENTRY_BITS: f32 = 16.0;

/// If the sample could fill the codebook, an entry must also save this share of the contrast of the last block that there
/// is room for. That leaves some room for the blocks after it.
const SCARCE_PRICE: f32 = 0.05;

/// The entries that make a block flat, which smooth areas need and their blocks come too late to add.
const FLAT_ENTRIES: [u32; 4] = [0, 0x5555_5555, 0xaaaa_aaaa, u32::MAX];

/// Progress is told, and a cancellation heard, after so many blocks.
const BLOCKS_BETWEEN_REPORTS: usize = 4096;

struct Leaders<'a> {
    source: &'a Source<'a>,
    model: &'a mut Model,
    palettes: Vec<(Palette, Summary)>,
    book: SelectorBook,
    places: Table<u32, u16>,
    /// The error that an entry must save.
    price: f32,
}

pub(super) fn seed(source: &Source, model: &mut Model, caution: f32) -> Result<()> {
    let (count, space) = (source.blocks(), &source.space);
    let sampled = count.min(SAMPLE);
    let palettes = model.palettes(space);
    let price = source.lambda * (INDEX_BITS + ENTRY_BITS * sampled as f32 / count as f32);
    let book = SelectorBook::new(space.mean_count(), caution);
    let mut leaders = Leaders { source, model, palettes, book, places: Table::default(), price };
    for flat in FLAT_ENTRIES {
        leaders.add(flat);
    }
    // Blocks with limits come first, since they must have an entry that keeps those.
    for slice in source.slices.iter().filter(|slice| slice.has_promise()) {
        for block in slice.blocks.clone().filter(|&block| slice.read(block).1.is_some()) {
            with_simd!(s => leaders.visit(s, block));
        }
        source.advance(0)?;
    }
    let stride = scattering_stride(count);
    let weighed = |block: usize| {
        let target = with_simd!(s => source.slice_of(block).target(s, space, block));
        (target.importance * target.spread, block)
    };
    let mut sample: Vec<_> =
        (0..sampled as u64).map(|number| weighed((number * stride % count as u64) as usize)).collect();
    sample.sort_by(|a, b| b.0.total_cmp(&a.0));
    let room = MOST_ENTRIES - leaders.model.selectors.len();
    leaders.price = sample.get(room).map_or(price, |last| price.max(SCARCE_PRICE * last.0));
    for blocks in sample.chunks(BLOCKS_BETWEEN_REPORTS) {
        for &(_, block) in blocks {
            if leaders.model.blocks[block].selectors == UNCHOSEN {
                with_simd!(s => leaders.visit(s, block));
            }
        }
        source.advance(blocks.len() * (count / sampled))?;
    }
    Ok(())
}

/// A step that visits each of so many blocks once, and spreads any first few evenly. It is near the golden section.
fn scattering_stride(count: usize) -> u64 {
    fn common_divisor(a: usize, b: usize) -> usize {
        if b == 0 { a } else { common_divisor(b, a % b) }
    }
    ((count as f64 * 0.618_034) as usize..).find(|&stride| common_divisor(count, stride) == 1).unwrap_or(1)
        as u64
}

impl Leaders<'_> {
    /// Gives a block its selectors.
    #[simd]
    fn visit<S: Simd>(&mut self, s: S, block: usize) {
        let target = self.source.slice_of(block).target(s, &self.source.space, block);
        let (palette, summary) = self.palettes[usize::from(self.model.blocks[block].endpoint)];
        let (own, count) = (target.own_selectors(s, &palette), self.model.selectors.len());
        if let Some(&place) = self.places.get(&own) {
            return self.model.blocks[block].selectors = place;
        }
        // Blocks with limits leave most of the room to those that follow, unless they must have an entry.
        let has_room = count < if target.limits.is_some() { MOST_ENTRIES / 8 } else { MOST_ENTRIES };
        let price = if has_room { self.price / target.importance } else { f32::MAX };
        let keys = self.book.scan(s, &target, summary, 0.0, price);
        let mut nearest = (f32::INFINITY, 0);
        for key in in_order(&keys).take(if target.limits.is_some() { keys.len() } else { 1 }) {
            let error = target.error(s, &palette, self.model.selectors[key.slot()]);
            nearest = if error < nearest.0 { (error, key.slot() as u16) } else { nearest };
        }
        self.model.blocks[block].selectors = match nearest {
            (error, _) if has_room && error - target.error(s, &palette, own) > price => self.add(own),
            (error, _) if error >= BREACH && count < MOST_ENTRIES => {
                self.add(safe_selectors(s, &target, &palette, count))
            }
            (_, place) => place,
        };
    }

    fn add(&mut self, selectors: u32) -> u16 {
        *self.places.entry(selectors).or_insert_with(|| {
            self.book.push(selectors, 0.0);
            self.model.selectors.push(selectors);
            self.model.selectors.len() as u16 - 1
        })
    }
}

/// The selectors for a block that no entry can serve. Once the codebook has more than half its `count`, they are only the
/// outer ones, of which there are far fewer patterns.
#[inline(always)]
fn safe_selectors<S: Simd>(s: S, target: &Target, palette: &Palette, count: usize) -> u32 {
    let mut errors = target.texel_errors(s, palette);
    if count > MOST_ENTRIES / 2 {
        (errors[1], errors[2]) = ([BREACH; 16], [BREACH; 16]);
    }
    best_selectors(&errors)
}
