//! The first codebook of endpoints. Each block names the endpoint that it would like. From the most wanted down, one is kept
//! if the nearest that has been kept would cost its blocks more than an entry's bits are worth.

use super::endpoints::{EndpointBook, Wish};
use super::ideal::best_endpoint;
use super::levels::Summary;
use super::model::{Model, UNCHOSEN};
use super::source::{Band, Source};
use super::space::Space;
use super::target::Target;
use crate::codec::etc1::{Precision, nearest_flat};
use crate::codec::hashing::Table;
use crate::container::basis_lz::MOST_ENTRIES;
use crate::runtime::codec::etc1s::endpoint::Endpoint;
use crate::runtime::codec::etc1s::layout::Indices;
use crate::runtime::simd::{MAX_LANES, Simd, simd, with_simd};
use rayon::prelude::*;

/// The bits that an entry must be worth. These and the next were tuned by trial on the Kodak photographs.
const ENTRY_BITS: f32 = 12.0;

/// The share that a miss in brightness counts for. The selectors can make up for the rest.
const BRIGHTNESS_SHARE: f32 = 0.5;

/// The spread of the levels of usual selectors.
const USUAL_SPREAD: f32 = 400.0;

/// What a block would like.
#[derive(Clone, Copy, Default)]
pub(super) struct Vote {
    endpoint: Endpoint,
    /// What is left of the block's error with that, and with any selectors.
    error: f32,
    /// The block's importance. It is infinite if only this endpoint is known to keep the promise on its alpha.
    weight: f32,
}

/// Each block looks for its wish in so many `valleys`.
pub(super) fn votes(source: &Source, valleys: usize) -> Vec<Vote> {
    let mut votes = vec![Vote::default(); source.blocks()];
    let bands = source.bands(&mut votes).into_par_iter();
    bands.for_each(|(band, votes)| with_simd!(s => vote(s, &source.space, &band, valleys, votes)));
    votes
}

/// The mean error of a block that no size of file can remove.
pub(super) fn least_error(votes: &[Vote]) -> f32 {
    (votes.iter().map(|vote| f64::from(vote.error)).sum::<f64>() / votes.len() as f64) as f32
}

pub(super) fn seed(source: &Source, votes: Vec<Vote>) -> Model {
    let mut weights = Table::<Endpoint, f32>::default();
    votes.iter().for_each(|vote| *weights.entry(vote.endpoint).or_default() += vote.weight);
    let mut wanted: Vec<(Endpoint, f32)> = weights.into_iter().collect();
    wanted.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));

    let mut price = source.lambda * ENTRY_BITS;
    let (endpoints, places) = loop {
        match thinned(&source.space, &wanted, price) {
            Some(kept) => break kept,
            None => price *= 2.0,
        }
    };
    let blocks =
        votes.iter().map(|vote| Indices { endpoint: places[&vote.endpoint], selectors: UNCHOSEN }).collect();
    Model { endpoints, selectors: Vec::new(), blocks }
}

/// The endpoints that are worth a `price`, and the place among those of the nearest to each that is `wanted`. `None` if they
/// would be too many.
fn thinned(
    space: &Space,
    wanted: &[(Endpoint, f32)],
    price: f32,
) -> Option<(Vec<Endpoint>, Table<Endpoint, u16>)> {
    let (mut kept, mut places, mut book) = (Vec::new(), Table::default(), EndpointBook::default());
    let no_bits = vec![0.0; wanted.len() + MAX_LANES];
    let mean_counts = [BRIGHTNESS_SHARE, 1.0, 1.0].map(|share| share * space.mean_count());
    for &(endpoint, weight) in wanted {
        let own = Summary::of(&space.palette(endpoint));
        let wish =
            Wish { mean: own.centre, mean_counts, level: 0.0, scale: own.scale, scale_count: USUAL_SPREAD };
        let nearest = with_simd!(s => book.scan(s, &wish, 0.0, &no_bits));
        if !kept.is_empty() && weight * nearest.score() < price {
            places.insert(endpoint, nearest.slot() as u16);
            continue;
        }
        if kept.len() == MOST_ENTRIES {
            return None;
        }
        places.insert(endpoint, kept.len() as u16);
        kept.push(endpoint);
        book.push(own, 0.0);
    }
    Some((kept, places))
}

#[simd]
fn vote<S: Simd>(s: S, space: &Space, band: &Band, valleys: usize, votes: &mut [Vote]) {
    let mut last = None;
    for (block, vote) in band.blocks.clone().zip(votes) {
        let (texels, limits, importance) = band.slice.read(block);
        let target = Target::new(s, space, &texels, limits, importance);
        let endpoint = match last {
            Some((same, endpoint)) if same == texels => endpoint,
            _ if texels.iter().all(|texel| texel[..3] == texels[0][..3]) => {
                nearest_flat([texels[0][0], texels[0][1], texels[0][2]], Precision::Five).endpoint
            }
            _ => best_endpoint(s, space, &texels, &target, valleys),
        };
        last = Some((texels, endpoint));
        let error = importance * target.least_error(s, &space.palette(endpoint));
        *vote = Vote { endpoint, error, weight: if limits.is_some() { f32::INFINITY } else { importance } };
    }
}
