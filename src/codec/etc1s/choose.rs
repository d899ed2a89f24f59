//! One pass in which every block chooses its endpoint and its selectors together, in the order in which they are stored.
//!
//! The endpoints worth trying are the neighbours', which are cheap, and the best of the whole codebook. The most promising
//! of those each get a scan of the selectors. A choice also changes what the blocks to the right and below must pay for the
//! endpoints that they had in the pass before, and that counts too.

use super::effort::Effort;
use super::endpoints::{EndpointBook, Wish};
use super::levels::Summary;
use super::model::{Model, UNCHOSEN};
use super::prices::{Neighbours, Prices};
use super::selectors::SelectorBook;
use super::source::{Band, Source};
use super::space::Palette;
use super::target::Target;
use crate::codec::keys::in_order;
use crate::runtime::codec::etc1s::layout::Indices;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, simd, with_simd};
use rayon::prelude::*;

/// The share that the bits of later blocks count for. Those will choose again, and may find something cheaper.
const FUTURE_SHARE: f32 = 0.7;

/// An entry from a scan is seldom a block's very own selectors, so it can use only this share of what might be saved.
const USABLE_SHARE: f32 = 0.85;

/// No entry from a scan costs fewer bits than this. The cheap ones are the neighbours', which are tried without one.
const LEAST_SCANNED_BITS: f32 = 3.0;

/// What all the bands of a pass share.
struct Pass<'a> {
    source: &'a Source<'a>,
    /// As the pass before left it.
    model: &'a Model,
    prices: Prices,
    palettes: Vec<(Palette, Summary)>,
    endpoints: EndpointBook,
    selectors: SelectorBook,
    effort: Effort,
}

pub(super) fn choose_all(source: &Source, model: &mut Model, effort: Effort) -> Result<()> {
    let (prices, mut chosen) = (Prices::learn(source, model), model.blocks.clone());
    let palettes = model.palettes(&source.space);
    let (mut endpoints, mut selectors) =
        (EndpointBook::default(), SelectorBook::new(source.space.mean_count(), effort.caution));
    palettes.iter().zip(&prices.endpoints).for_each(|(&(_, summary), &bits)| endpoints.push(summary, bits));
    model.selectors.iter().zip(&prices.selectors).for_each(|(&entry, &bits)| selectors.push(entry, bits));
    let pass = Pass { source, model, prices, palettes, endpoints, selectors, effort };
    source.bands(&mut chosen).into_par_iter().with_max_len(1).try_for_each(|(band, chosen)| {
        with_simd!(s => pass.choose_band(s, &band, chosen));
        source.advance(chosen.len())
    })?;
    model.blocks = chosen;
    Ok(())
}

/// What surrounds the block in hand.
struct Setting {
    own: Indices,
    neighbours: Neighbours,
    /// The blocks to its right, below it, and below to its right, as far as those exist: their endpoints and neighbours.
    later: [Option<(u16, Neighbours)>; 3],
    /// The selectors of the blocks before and after it, and whether the one before repeats those before that.
    before: u16,
    after: u16,
    was_repeat: bool,
}

/// An endpoint that is worth trying.
#[derive(Clone, Copy)]
struct Lead {
    endpoint: u16,
    /// Lambda times its bits.
    price: f32,
    /// That, with the error that no selectors can remove.
    least_cost: f32,
}

/// The search for one block.
struct Search<'a> {
    pass: &'a Pass<'a>,
    target: &'a Target,
    setting: &'a Setting,
    lambda: f32,
    best: (f32, Indices),
}

impl Pass<'_> {
    #[simd]
    fn choose_band<S: Simd>(&self, s: S, band: &Band, chosen: &mut [Indices]) {
        for block in band.blocks.clone() {
            let (target, setting) =
                (&band.slice.target(s, &self.source.space, block), &self.setting(band, block, chosen));
            let lambda = self.source.lambda / target.importance;
            let mut search =
                Search { pass: self, target, setting, lambda, best: (f32::INFINITY, setting.own) };
            search.run(s);
            chosen[block - band.blocks.start] = search.best.1;
        }
    }

    /// Blocks of the band are as they have been `chosen`, and the others as the pass before left them.
    fn setting(&self, Band { slice, blocks }: &Band, block: usize, chosen: &[Indices]) -> Setting {
        let at =
            |other: usize| *chosen.get(other.wrapping_sub(blocks.start)).unwrap_or(&self.model.blocks[other]);
        let ((x, y), endpoint_of) = (slice.place_of(block), |other: usize| at(other).endpoint);
        let later = |(right, down): (usize, usize)| {
            let other = block + right + down * slice.columns;
            let exists = x + right < slice.columns && other < slice.blocks.end;
            exists.then(|| {
                (endpoint_of(other), Neighbours::of(slice, other, (x + right, y + down), endpoint_of))
            })
        };
        let selectors_at =
            |other: usize| if slice.blocks.contains(&other) { at(other).selectors } else { UNCHOSEN };
        let before = selectors_at(block.wrapping_sub(1));
        Setting {
            own: at(block),
            neighbours: Neighbours::of(slice, block, (x, y), endpoint_of),
            later: [later((1, 0)), later((0, 1)), later((1, 1))],
            before,
            after: selectors_at(block + 1),
            was_repeat: before == selectors_at(block.wrapping_sub(2)),
        }
    }
}

impl Search<'_> {
    #[inline(always)]
    fn run<S: Simd>(&mut self, s: S) {
        let (Setting { own, neighbours, later, before, after, .. }, pass) = (self.setting, self.pass);
        let mut leads = Leads::default();
        let beside = [later[0].map(|later| later.0), later[1].map(|later| later.0)];
        for endpoint in [Some(own.endpoint)].into_iter().chain(neighbours.around).chain(beside).flatten() {
            self.add_lead(s, &mut leads, endpoint);
        }
        self.add_lead(s, &mut leads, self.fresh_endpoint(s));
        let leads = leads.best_first();
        for lead in leads {
            for selectors in [own.selectors, *before, *after] {
                if lead.least_cost < self.best.0 && selectors != UNCHOSEN {
                    self.consider(s, lead, selectors);
                }
            }
        }
        for lead in leads.iter().take(pass.effort.endpoints) {
            let budget = USABLE_SHARE * (self.best.0 - lead.least_cost);
            if budget > self.lambda * LEAST_SCANNED_BITS {
                let summary = pass.palettes[usize::from(lead.endpoint)].1;
                let keys = pass.selectors.scan(s, self.target, summary, self.lambda, budget);
                for key in in_order(&keys).take(pass.effort.selectors) {
                    self.consider(s, lead, key.slot() as u16);
                }
            }
        }
    }

    /// The best endpoint of the codebook, if it were stored as a difference.
    #[inline(always)]
    fn fresh_endpoint<S: Simd>(&self, s: S) -> u16 {
        let (Pass { model, palettes, prices, endpoints, source, .. }, own) = (self.pass, self.setting.own);
        let selectors = match model.selectors.get(usize::from(own.selectors)) {
            Some(&selectors) => selectors,
            None => self.target.own_selectors(s, &palettes[usize::from(own.endpoint)].0),
        };
        let wish = Wish::of(self.target, selectors, source.space.mean_count());
        endpoints.scan(s, &wish, self.lambda, prices.after(self.setting.neighbours.last)).slot() as u16
    }

    #[inline(always)]
    fn add_lead<S: Simd>(&self, s: S, leads: &mut Leads, endpoint: u16) {
        if leads.all[..leads.count].iter().all(|lead| lead.endpoint != endpoint) {
            let price = self.price_of(endpoint);
            let least_cost = price + self.target.least_error(s, &self.pass.palettes[usize::from(endpoint)].0);
            (leads.all[leads.count], leads.count) = (Lead { endpoint, price, least_cost }, leads.count + 1);
        }
    }

    /// Lambda times the bits of an `endpoint`, with those of the later blocks that may take theirs from it.
    fn price_of(&self, endpoint: u16) -> f32 {
        let (prices, mut of_later) = (&self.pass.prices, 0.0);
        // This block is to the left of the first, above the second, and above to the left of the third.
        for (side, later) in self.setting.later.iter().enumerate() {
            if let Some((theirs, mut neighbours)) = *later {
                neighbours.around[side] = Some(endpoint);
                neighbours.last = if side == 0 { endpoint } else { neighbours.last };
                of_later += prices.of_endpoint(theirs, neighbours);
            }
        }
        let own =
            prices.of_endpoint(endpoint, self.setting.neighbours) + prices.endpoints[usize::from(endpoint)];
        self.lambda * (own + FUTURE_SHARE * of_later)
    }

    /// Takes a pair if it is better than the best so far.
    #[inline(always)]
    fn consider<S: Simd>(&mut self, s: S, lead: &Lead, selectors: u16) {
        let (Pass { model, palettes, prices, .. }, Setting { before, after, was_repeat, .. }) =
            (self.pass, self.setting);
        let (index, is_repeat) = (usize::from(selectors), selectors == *before);
        let mut bits =
            prices.of_repeat(*was_repeat, is_repeat) + if is_repeat { 0.0 } else { prices.selectors[index] };
        if selectors == *after {
            bits -= FUTURE_SHARE
                * (prices.selectors[index] + prices.of_repeat(is_repeat, false)
                    - prices.of_repeat(is_repeat, true))
                .max(0.0);
        }
        let price = lead.price + self.lambda * bits;
        if lead.least_cost + self.lambda * bits < self.best.0 {
            let cost =
                price + self.target.error(s, &palettes[usize::from(lead.endpoint)].0, model.selectors[index]);
            if cost < self.best.0 {
                self.best = (cost, Indices { endpoint: lead.endpoint, selectors });
            }
        }
    }
}

/// A block's own endpoint, those of five neighbours, and a fresh one.
const MOST_LEADS: usize = 7;

struct Leads {
    all: [Lead; MOST_LEADS],
    count: usize,
}

impl Default for Leads {
    fn default() -> Self {
        Self { all: [Lead { endpoint: 0, price: 0.0, least_cost: 0.0 }; MOST_LEADS], count: 0 }
    }
}

impl Leads {
    fn best_first(&mut self) -> &[Lead] {
        let leads = &mut self.all[..self.count];
        leads.sort_by(|a, b| a.least_cost.total_cmp(&b.least_cost));
        leads
    }
}
