//! Decides which models are trained, and picks the best of them for a size or a quality.
//!
//! A model is a set of nodes and codebooks, trained for one size of file. Its ledger then gives a file of any size or
//! quality, and with one model, more bits never give a worse file.
//!
//! On a large photograph training is steady, so one model is trained for the very size. On art and on small textures
//! it is erratic: a palette fits or just fails to, rounding hits a flat colour or just misses it, and two sizes that are
//! nearly the same can end several dB apart. There, models are trained only at fixed sizes, called *anchors*, which do
//! not depend on what was asked for. A request takes the best of the anchors near it. Two requests that are near each
//! other therefore choose among the same models, and so do a quality and the size that reaches it.

use super::allocate::Quotas;
use super::anchors::{Anchors, Window};
use super::attempt::{Attempt, Shortlisted};
use super::budget::{Budget, FAST};
use super::candidate::{Aim, Candidate};
use super::outlook::Outlook;
use super::sizes::Sizes;
use crate::runtime::codec::avq::geometry::Geometry;
use crate::runtime::error::Result;

/// The fine grid is tried only if it leaves each block this many bits for its code, which takes 2.4 bits a texel. Below
/// that its nodes use up most of the file.
const LEAST_CODE_ON_FINE_GRID: u64 = 18;

/// Nodes are not rounded yet when grids are first compared, which flatters the fine one. So it must lower the error to
/// this share.
const FINE_HANDICAP: f64 = 0.97;

/// The first guess at the size that a quality takes, in bits a block beyond the least file. It is about 3 bits a texel.
const GUESSED_BITS: u64 = 40;

/// The guess is improved until it moves by less than this factor, and at most [`MOST_GUESSES`] times.
const SETTLED: f64 = 1.25;
const MOST_GUESSES: usize = 3;

/// A model serves a quality if its file is within this factor of the size that it was trained for. On photographs the
/// file is then at most about 2% larger than the best.
const NEAR_ENOUGH: f64 = 1.06;

/// A size in words for which models are trained.
#[derive(Clone, Copy, PartialEq)]
enum Anchor {
    /// On the coarse grid, the fine one or both.
    WithNodes(u64),
    /// On the bare grid.
    Bare(Geometry, u64),
}

impl Anchor {
    fn has_nodes(self) -> bool {
        matches!(self, Self::WithNodes(_))
    }
}

pub(super) struct Search<'a> {
    pub outlook: Outlook,
    pub budget: Budget,
    pub sizes: &'a Sizes,
    /// Begins a model on a grid, for a file of so many words.
    pub start: &'a dyn Fn(Geometry, u64, Budget) -> Result<Attempt<'a>>,
}

impl<'a> Search<'a> {
    /// The size of the smallest file that any texture of these dimensions and this alpha can be given.
    pub(super) fn least_words(&self) -> Result<u64> {
        self.sizes.least_words(self.outlook.coarse)
    }

    pub(super) fn best(&self, aim: Aim) -> Result<Candidate<'a>> {
        match (aim, self.outlook.is_steady) {
            (Aim::Size(words), true) => self.steady_for_size(words),
            (Aim::Quality(quotas), true) => self.steady_for_quality(quotas),
            (Aim::Size(words), false) => self.anchored_for_size(words),
            (Aim::Quality(quotas), false) => self.anchored_for_quality(quotas),
        }
    }

    fn steady_for_size(&self, words: u64) -> Result<Candidate<'a>> {
        let trained = self.start_on_better_grid(words, self.budget)?.train()?;
        let trained = if trained.is_nearly_exact() { trained.surveyed()? } else { trained };
        Candidate::new(trained, Aim::Size(words), self.sizes)
    }

    /// Trains for the likely size, and again if the file comes out far from that.
    fn steady_for_quality(&self, quotas: &Quotas) -> Result<Candidate<'a>> {
        let (aim, words) = (Aim::Quality(quotas), self.likely_words(quotas)?);
        let trained = self.start_on_better_grid(words, self.budget)?.train()?;
        let better_guess = trained.words_for(quotas.of_level_0() as f64)?;
        let first = Candidate::new(trained.surveyed()?, aim, self.sizes)?;
        // The guess knows only level 0. If that was right, it is the mips or one of the layers that need more.
        let next = if is_near(better_guess, words, NEAR_ENOUGH) { first.words } else { better_guess };
        if is_near(next, words, NEAR_ENOUGH) {
            return Ok(first);
        }
        Ok(first.or_better(self.finish(self.start_on_better_grid(next, self.budget)?, aim)?, aim))
    }

    /// Estimates the size that a quality takes, from models that are trained with the least effort.
    fn likely_words(&self, quotas: &Quotas) -> Result<u64> {
        let squares = quotas.of_level_0() as f64 / self.budget.relative_error;
        let mut words = self.least_words()? + GUESSED_BITS * self.outlook.blocks / 32;
        for _ in 0..MOST_GUESSES {
            let before = words;
            words = self.start_on_better_grid(before, FAST)?.train()?.words_for(squares)?;
            if is_near(words, before, SETTLED) {
                break;
            }
        }
        Ok(words)
    }

    fn anchored_for_size(&self, words: u64) -> Result<Candidate<'a>> {
        let mut anchors = self.anchors_near(words, self.outlook.window_for_size())?;
        // The anchor above seldom wins until the size is nearer to it than to the one below, so a large texture leaves it
        // out until then. That cannot make quality fall as the size rises, since a further model only adds a choice.
        if let [.., Anchor::WithNodes(below), Anchor::WithNodes(above)] = anchors[..]
            && !self.outlook.is_small()
            && words < below.midpoint(above)
        {
            anchors.pop();
        }
        self.best_of(&anchors, Aim::Size(words))
    }

    /// Follows the smallest file so far from anchor to anchor, until all that are near it have been tried.
    fn anchored_for_quality(&self, quotas: &Quotas) -> Result<Candidate<'a>> {
        let aim = Aim::Quality(quotas);
        let mut tried = self.anchors_near(self.likely_words(quotas)?, Window { below: 0, above: 1 })?;
        let mut best = self.best_of(&tried, aim)?;
        loop {
            let near = self.anchors_near(best.words, self.outlook.window_for_quality())?;
            let Some(&next) = near.iter().find(|anchor| !tried.contains(anchor)) else { return Ok(best) };
            tried.push(next);
            best = best.or_better(self.train_at(next, aim)?, aim);
        }
    }

    /// The anchors whose models compete for a file of `words`. There is at least one.
    ///
    /// The bare grid also has one far above. Only there may art get a palette that holds it whole, and its codes are then
    /// so short that the file is small.
    fn anchors_near(&self, words: u64, window: Window) -> Result<Vec<Anchor>> {
        let mut near = Vec::new();
        if let Some(bare) = self.outlook.bare {
            let anchors = Anchors::sparse(self.sizes.least_words(bare)?);
            let sizes = anchors.around(words, window).chain(anchors.far_above(words));
            near.extend(sizes.map(|size| Anchor::Bare(bare, size)));
        }
        near.extend(
            Anchors::dense(self.least_words()?, self.outlook.blocks)
                .around(words, window)
                .map(Anchor::WithNodes),
        );
        Ok(near)
    }

    fn best_of(&self, anchors: &[Anchor], aim: Aim) -> Result<Candidate<'a>> {
        let mut best = self.train_at(anchors[0], aim)?;
        for (place, &anchor) in anchors.iter().enumerate().skip(1) {
            let fits = matches!(aim, Aim::Size(words) if best.words <= words);
            // Once no score could show the gain, more nodes are not worth a large texture's time.
            if fits && anchor.has_nodes() && !self.outlook.is_small() && best.is_all_but_exact() {
                break;
            }
            // An exact file can only get smaller. The largest anchor of each kind has the roomiest codebooks, and so the
            // best chance of that.
            let has_larger =
                anchors.get(place + 1).is_some_and(|next| next.has_nodes() == anchor.has_nodes());
            if !(fits && has_larger && best.is_exact()) {
                best = best.or_better(self.train_at(anchor, aim)?, aim);
            }
        }
        Ok(best)
    }

    fn train_at(&self, anchor: Anchor, aim: Aim) -> Result<Candidate<'a>> {
        let finish = |model| self.finish(model, aim);
        let words = match anchor {
            Anchor::Bare(bare, words) => return finish((self.start)(bare, words, self.budget)?.shortlist()?),
            Anchor::WithNodes(words) => words,
        };
        match self.start_on_grids(words, self.budget)? {
            // A tiny texture is the most erratic, and can afford to finish both.
            (coarse, Some(fine)) if self.outlook.is_tiny() => {
                Ok(finish(coarse.shortlist()?)?.or_better(finish(fine.shortlist()?)?, aim))
            }
            // Here the first errors flatter the fine grid a lot, so the two are compared again once their nodes are rounded.
            (coarse, Some(fine))
                if self.outlook.is_small()
                    || starts_better(&fine, &coarse) && coarse.is_nearly_lossless() =>
            {
                let (coarse, fine) = (coarse.shortlist()?, fine.shortlist()?);
                finish(if fine.squares < coarse.squares { fine } else { coarse })
            }
            attempts => finish(likelier(attempts).shortlist()?),
        }
    }

    fn start_on_better_grid(&self, words: u64, budget: Budget) -> Result<Shortlisted<'a>> {
        likelier(self.start_on_grids(words, budget)?).shortlist()
    }

    /// Begins a model on the coarse grid, and one on the fine grid if that may pay.
    fn start_on_grids(&self, words: u64, budget: Budget) -> Result<(Attempt<'a>, Option<Attempt<'a>>)> {
        let Outlook { coarse, fine, blocks, .. } = self.outlook;
        let least_for_fine = match self.outlook.is_tiny() {
            true => self.sizes.least_words(fine)?,
            false => self.sizes.file_words(fine, LEAST_CODE_ON_FINE_GRID * blocks)?,
        };
        let start = |geometry| (self.start)(geometry, words, budget);
        Ok((start(coarse)?, (words >= least_for_fine).then(|| start(fine)).transpose()?))
    }

    fn finish(&self, model: Shortlisted<'a>, aim: Aim) -> Result<Candidate<'a>> {
        Candidate::new(model.train()?.surveyed()?, aim, self.sizes)
    }
}

/// Of a coarse and a fine attempt, the one that starts better, which nearly always ends better.
fn likelier<'a>((coarse, fine): (Attempt<'a>, Option<Attempt<'a>>)) -> Attempt<'a> {
    fine.filter(|fine| starts_better(fine, &coarse)).unwrap_or(coarse)
}

fn starts_better(fine: &Attempt, coarse: &Attempt) -> bool {
    fine.first_error() < FINE_HANDICAP * coarse.first_error()
}

fn is_near(a: u64, b: u64, factor: f64) -> bool {
    (a.max(b) as f64) < factor * a.min(b) as f64
}
