//! The tuned encoder's step for one node a lane: the best colour, given its neighbours.

use crate::runtime::codec::color::MOST_TINT;
use crate::runtime::simd::{F, I, M, Simd, each};
use crate::runtime::values::ColorType;

/// Below every score, so that a texel with this rival is never won.
pub(super) const UNWINNABLE: i32 = -(1 << 19);

/// Above every score, so that a node with this score never wins.
pub(super) const ABSENT: i32 = 1 << 21;

/// How many texels compete to be one try.
const CONTENDERS: usize = 4;

/// A colour as the pairs (red, blue) and (green, alpha).
#[derive(Clone, Copy)]
pub(super) struct Pairs<S: Simd>([I<S>; 2]);

impl<S: Simd> Pairs<S> {
    #[inline(always)]
    pub(super) fn new(rgba: I<S>) -> Self {
        Self([rgba & 0x00ff_00ff, (rgba >> 8) & 0x00ff_00ff])
    }

    #[inline(always)]
    fn rgba(self) -> I<S> {
        self.0[0] | (self.0[1] << 8)
    }

    #[inline(always)]
    fn square(self) -> I<S> {
        self.0[0].dot_pairs(self.0[0]) + self.0[1].dot_pairs(self.0[1])
    }
}

/// A node's colour, ready to be scored against texels.
#[derive(Clone, Copy)]
pub(super) struct Scorer<S: Simd> {
    twice_negated: [I<S>; 2],
    pub square: I<S>,
}

impl<S: Simd> Scorer<S> {
    #[inline(always)]
    pub(super) fn new(rgba: I<S>) -> Self {
        let pairs = Pairs::new(rgba);
        Self { twice_negated: each!(i in 2 => pairs.0[i].scale_pairs(-2)), square: pairs.square() }
    }

    /// The squared distance to `texel`, less the texel's own square, which no choice changes.
    #[inline(always)]
    pub(super) fn score(&self, texel: Pairs<S>) -> I<S> {
        self.square
            + texel.0[0].dot_pairs(self.twice_negated[0])
            + texel.0[1].dot_pairs(self.twice_negated[1])
    }
}

/// How a node's colour is rounded.
#[derive(Clone, Copy)]
pub(super) struct Storage<S: Simd> {
    pub color: ColorType,
    /// Whether one of its blocks is grey.
    pub serves_grey: M<S>,
    /// Whether alpha 0 and 255 have to be exact. Leaning to them here leaves little to mend.
    pub keeps_ends: bool,
}

/// A texel that could use the node.
#[derive(Clone, Copy)]
pub(super) struct Client<S: Simd> {
    pub texel: Pairs<S>,
    /// The best score among the other nodes of its block.
    pub rival: I<S>,
}

/// The summed score of `clients` for each of several colours of the node.
#[inline(always)]
fn costs<S: Simd, const N: usize>(clients: &[Client<S>], colors: [I<S>; N]) -> [I<S>; N] {
    let scorers = each!(i in N => Scorer::new(colors[i]));
    let mut costs = [colors[0].all(0); N];
    for client in clients {
        for i in 0..N {
            costs[i] += scorers[i].score(client.texel).min(client.rival);
        }
    }
    costs
}

/// Moves `color` to the mean of the texels that it wins.
#[inline(always)]
pub(super) fn settle<S: Simd>(clients: &[Client<S>], color: I<S>, storage: Storage<S>) -> I<S> {
    let scorer = Scorer::new(color);
    // 144 texels of 255 fit the 16 bits of half a lane.
    let (mut sums, mut count) = ([color.all(0); 2], color.all(0));
    for client in clients {
        let won = scorer.score(client.texel).lt(client.rival);
        sums[0].add_when(won, client.texel.0[0]);
        sums[1].add_when(won, client.texel.0[1]);
        count.add_when(won, 1);
    }
    let share = count.max(1).float().recip();
    let mut moved = each!(c in 4 => ((sums[c % 2] >> (c / 2 * 16)) & 0xffff).float() * share);
    if storage.keeps_ends {
        let [clear, solid] = ends_won(clients, &scorer);
        moved[3] = share
            .all(0.0)
            .when((clear * 3).gt(count), share.all(255.0).when((solid * 2).gt(count), moved[3]));
    }
    nearest(moved, storage).when(count.gt(0), color)
}

/// How many of the texels that a node wins have alpha 0, and how many 255.
#[inline(always)]
fn ends_won<S: Simd>(clients: &[Client<S>], scorer: &Scorer<S>) -> [I<S>; 2] {
    let mut counts = [scorer.square.all(0); 2];
    for client in clients {
        let (won, alpha) = (scorer.score(client.texel).lt(client.rival), client.texel.0[1] >> 16);
        counts[0].add_when(won & alpha.eq(0), 1);
        counts[1].add_when(won & alpha.eq(255), 1);
    }
    counts
}

/// Tries the colours of `tries` of the texels, in fours, and returns the best once it has settled.
#[inline(always)]
pub(super) fn propose<S: Simd>(
    clients: &[Client<S>],
    tries: usize,
    seed: usize,
    storage: Storage<S>,
) -> I<S> {
    let zero = clients[0].rival.all(0);
    let (mut best, mut best_cost) = (zero, zero.all(i32::MAX));
    // Each try is the worst served of a few scattered texels: a good place for a new colour. The stride shares
    // no factor with any number of clients.
    let mut next = seed % clients.len();
    for _ in (0..tries).step_by(4) {
        let mut colors = [zero; 4];
        for color in &mut colors {
            let mut worst = zero.all(i32::MIN);
            for _ in 0..CONTENDERS {
                next += 13;
                next -= if next >= clients.len() { clients.len() } else { 0 };
                let error = clients[next].rival + clients[next].texel.square();
                (*color, worst) =
                    (clients[next].texel.rgba().when(error.gt(worst), *color), error.max(worst));
            }
        }
        for (color, cost) in colors.into_iter().zip(costs(clients, colors)) {
            (best, best_cost) = (color.when(cost.lt(best_cost), best), cost.min(best_cost));
        }
    }
    settle(clients, best, storage)
}

/// Whether to take `proposal` over `current`. At a temperature above zero it may be worse, by up to that
/// share of the error.
#[inline(always)]
pub(super) fn accepts<S: Simd>(
    clients: &[Client<S>],
    current: I<S>,
    proposal: I<S>,
    temperature: f32,
) -> M<S> {
    let [stay, jump] = costs(clients, [current, proposal]);
    let mut error = stay;
    if temperature > 0.0 {
        for client in clients {
            error += client.texel.square().when(client.rival.gt(UNWINNABLE), -UNWINNABLE);
        }
    }
    (jump - stay).float().lt(error.float() * temperature)
}

/// The mean of the texels, moved by `deviations` along the direction in which they brighten.
#[inline(always)]
pub(super) fn spread<S: Simd>(clients: &[Client<S>], deviations: F<S>, storage: Storage<S>) -> I<S> {
    let zero = deviations.all(0.0);
    let (mut count, mut sums, mut products) = (zero, [zero; 4], [zero; 4]);
    // Every third texel is enough for a start.
    for client in clients.iter().step_by(3) {
        let present = client.rival.gt(UNWINNABLE);
        let color = each!(c in 4 => client.texel.rgba().byte(c).float().when(present, 0.0));
        let brightness = color[0] + color[1] + color[2] + color[3];
        count.add_when(present, 1.0);
        for c in 0..4 {
            sums[c] += color[c];
            products[c] = color[c].exact_mul_add(brightness, products[c]);
        }
    }
    let share = count.max(1.0).recip();
    let brightness = (sums[0] + sums[1] + sums[2] + sums[3]) * share;
    let slope = each!(c in 4 => (products[c] - sums[c] * brightness) * share);
    let scale = deviations / (slope[0] + slope[1] + slope[2] + slope[3]).max(0.5).sqrt();
    nearest(each!(c in 4 => sums[c] * share + slope[c] * scale), storage)
}

/// [`ColorType::nearest`] for a colour a lane, or where it serves grey, [`ColorType::nearest_untinted`].
#[inline(always)]
fn nearest<S: Simd>(color: [F<S>; 4], storage: Storage<S>) -> I<S> {
    let bits = if storage.color == ColorType::Rgb565 { [5, 6, 5, 0] } else { [8; 4] };
    let mut stored =
        each!(c in 4 => if bits[c] == 0 { color[0].int().all(255) } else { snapped(color[c], bits[c]) });
    if storage.color == ColorType::Rgb565 && storage.serves_grey.any() {
        let is_grey = storage.serves_grey & color[0].eq(color[1]) & color[1].eq(color[2]);
        let is_tinted = (stored[0] - stored[1]).abs().gt(i32::from(MOST_TINT));
        stored[1] = snapped(stored[0].float(), 6).when(is_grey & is_tinted, stored[1]);
    }
    stored[0] | (stored[1] << 8) | (stored[2] << 16) | (stored[3] << 24)
}

/// The nearest value of so many `bits`, widened to 8.
#[inline(always)]
fn snapped<S: Simd>(value: F<S>, bits: usize) -> I<S> {
    let steps = ((1 << bits) - 1) as f32;
    let high = (value * (steps / 255.0) + 0.5).clamp(0.0, steps).int() << (8 - bits);
    high | (high >> bits)
}
