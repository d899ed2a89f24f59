//! One attempt at a texture, with one grid of nodes.
//!
//! 1. Nodes are fitted to the image alone.
//! 2. Every class on offer gets a codebook, and is trained on samples of the blocks.
//! 3. The classes that save most are kept. The price of a bit, known by now, sets the steps of the nodes.
//! 4. Training goes on, on samples and then on all blocks, which also move the nodes to suit their codes.
//! 5. Each block is given its class, at the price that meets the goal.

use super::budget::Budget;
use super::goal::Goal;
use super::ladder::{guess_classes, likely_floor, residual_books};
use super::lattice::Lattice;
use super::learn::Step;
use super::ledger::{Ledger, Limit};
use super::model::{Book, MOST_BOOKS, Tables};
use super::nodes::Nodes;
use super::nudge::nudge_nodes;
use super::palette::Art;
use super::prune::prune;
use super::scene::{Member, Scene, members_of, sample_of};
use super::survey::{Findings, Survey};
use super::trial::Price;
use super::write::write;
use crate::cluster::sample;
use crate::codec::interface::Job;
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use rayon::prelude::*;

/// A block pulls on its nodes half as hard at this many times the energy that codes will leave.
const QUIET: f32 = 1.5;

/// The most that one codebook of residuals takes of the bits for codes. A palette may take eight times that.
const BOOK_SHARE: f32 = 0.03;

/// The bits of a block's code, for sizing codebooks where no size is asked for.
const USUAL_CODE: u64 = 40;

/// From one survey to the next, the price is not expected to fall below this share of itself.
const PRICE_MARGIN: f32 = 0.7;

/// Below this price errors are so small that rounding decides them, and any change of the nodes may upset it.
const ROUNDING_PRICE: f32 = 1.0;

/// The step of a node over the root of the price of a bit in its own error. Rounding to steps `s` leaves `s² / 12`,
/// and a further bit quarters that, which gives about 3. Nodes that round in turn make up for each other, so they can
/// be coarser.
const NODE_STEP: f32 = 5.5;

/// The fewest blocks that give a useful price.
const SMALLEST_PROBE: usize = 512;

/// The nodes that the lattice is fitted to.
const LATTICE_SAMPLE: usize = 4096;

/// On a sample, codebooks overshoot, as the next sample corrects them.
const SAMPLE_STEP: Step = Step { stride: 1.4, splits: true };

pub(super) struct Attempt<'a> {
    job: &'a Job<'a>,
    goal: &'a Goal,
    budget: Budget,
    scene: Scene<'a>,
    members: Vec<Member>,
    /// The last sample of them, and how many have been taken.
    sample: Vec<Member>,
    samples: usize,
    books: Vec<Book>,
    lattice: Lattice,
    price: f32,
    /// The energy that codes are likely to leave.
    floor: f32,
    first_error: f64,
}

/// An attempt that could be written as it is.
pub(super) struct Trained<'a> {
    attempt: Attempt<'a>,
    pub rank: Rank,
}

/// Lower is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Rank {
    /// Zero unless a size was asked for.
    error: f64,
    /// Of the file.
    pub bits: u64,
}

#[derive(Clone, Copy)]
enum Whom {
    Sample,
    All,
}

impl<'a> Attempt<'a> {
    /// Fits the nodes and seeds the codebooks. If the `scene`'s nodes have no bits, they all have the background colour of the `art`.
    pub(super) fn start(
        job: &'a Job<'a>,
        goal: &'a Goal,
        budget: Budget,
        mut scene: Scene<'a>,
        art: Option<&Art>,
    ) -> Result<Self> {
        let background = art.filter(|_| !scene.has_nodes()).map(|art| art.background);
        let start = |image: &&Image| {
            Nodes::new(scene.geometry, image.size(), |x, y| background.unwrap_or(image.row(y)[x]))
        };
        scene.nodes = job.images.iter().map(start).collect();
        let (members, lattice) = (members_of(scene.source), Lattice::only(background.unwrap_or_default()));
        let mut attempt = Self {
            job,
            goal,
            budget,
            scene,
            members,
            sample: Vec::new(),
            samples: 0,
            books: Vec::new(),
            lattice,
            price: 0.0,
            floor: f32::INFINITY,
            first_error: 0.0,
        };
        attempt.fit_nodes_to_image()?;
        attempt.offer_books(art)?;
        attempt.first_error = attempt.probe()?;
        Ok(attempt)
    }

    /// The error of a small sample before any training, by which attempts at one size can be compared.
    pub(super) fn first_error(&self) -> f64 {
        self.first_error
    }

    pub(super) fn train(mut self) -> Result<Trained<'a>> {
        self.train_on_samples(self.budget.open_surveys)?;
        let stiffness = self.keep_best_books()?;
        if self.scene.has_nodes() {
            self.choose_lattice(stiffness)?;
            self.scene.pull_to_image(&mut self.members, QUIET * self.floor)?;
            self.fit_nodes();
        }
        self.probe()?;
        self.train_on_samples(self.budget.sample_surveys)?;
        guess_classes(&mut self.members, &self.sample);
        for left in (1..self.budget.full_surveys).rev() {
            // Nodes overshoot less, and entries stay put, as the end comes near.
            self.refine(0.6 + 0.2 / (1 + left) as f32, left > 1)?;
        }
        let ledger = self.refine(0.8, false)?;
        let rank = self.settle(ledger)?;
        Ok(Trained { attempt: self, rank })
    }

    fn fit_nodes_to_image(&mut self) -> Result<()> {
        for _ in 0..if self.scene.has_nodes() { self.budget.node_fits } else { 0 } {
            self.scene.pull_to_image(&mut self.members, QUIET * self.floor)?;
            self.scene.nodes.par_iter_mut().for_each(|nodes| nodes.fit(None));
            self.sample = sample_of(&self.members, self.budget.sample / 2, 0);
            self.floor = likely_floor(&self.sample, self.limit(self.sample.len())?);
        }
        Ok(())
    }

    fn offer_books(&mut self, art: Option<&Art>) -> Result<()> {
        let code_bits =
            self.goal.free_bits(self.scene.geometry)?.unwrap_or(USUAL_CODE * self.members.len() as u64);
        let largest_book = ((code_bits as f32 * BOOK_SHARE / 32.0) as usize).max(16);
        if self.scene.has_nodes() {
            self.books =
                residual_books(&self.scene, &self.sample, self.floor, self.budget.ladder, largest_book);
        }
        if let Some(art) = art {
            self.books.extend(art.books(8 * largest_book, self.scene.source.channels));
        }
        self.books.sort_by_key(Book::bits);
        Ok(())
    }

    /// Surveys a small sample thoroughly, to find the price and the energies at which blocks take each class. Returns
    /// its error.
    fn probe(&mut self) -> Result<f64> {
        self.sample = sample_of(&self.members, (self.budget.sample / 8).max(SMALLEST_PROBE), 0);
        let ledger = self.survey(Whom::Sample, Survey::THOROUGH, None)?.ledger;
        let classes = ledger.settle(self.limit(self.sample.len())?);
        self.sample.iter_mut().zip(&classes).for_each(|(member, &class)| member.class = class);
        Ok(ledger.sums(&classes).0)
    }

    fn train_on_samples(&mut self, surveys: usize) -> Result<()> {
        for _ in 0..surveys {
            self.take_sample(self.budget.sample);
            self.survey(Whom::Sample, self.usual_survey(), Some(SAMPLE_STEP))?;
        }
        Ok(())
    }

    fn take_sample(&mut self, count: usize) {
        self.samples += 1;
        let mut sample = sample_of(&self.members, count, self.samples);
        guess_classes(&mut sample, &self.sample);
        self.sample = sample;
    }

    /// Returns how firmly the mean block holds its nodes.
    fn keep_best_books(&mut self) -> Result<f32> {
        self.take_sample(self.budget.sample / 4);
        let price = Price { now: self.price, least: 0.0 };
        let Findings { ledger, stiffness, .. } = self.survey(
            Whom::Sample,
            Survey { price, reach: 3 * self.budget.reach, ..Survey::THOROUGH },
            None,
        )?;
        let word_price = 32.0 * self.price * self.sample.len() as f32 / self.members.len() as f32;
        // Codebooks may take half of what is free.
        let most_words =
            self.goal.free_bits(self.scene.geometry)?.map_or(usize::MAX, |bits| (bits / 64) as usize);
        prune(&mut self.books, &ledger, self.price, word_price, most_words);
        Ok(stiffness)
    }

    fn choose_lattice(&mut self, stiffness: f32) -> Result<()> {
        let count: usize = self.scene.nodes.iter().map(|nodes| nodes.colors().len()).sum();
        let mut colors = Vec::new();
        for of_surface in self.scene.nodes.iter().map(Nodes::colors) {
            let places = sample(
                of_surface.len(),
                (LATTICE_SAMPLE as u64 * of_surface.len() as u64).div_ceil(count as u64) as usize,
            );
            colors.extend(places.map(|place| of_surface[place]));
        }
        let texels = (1 << (2 * self.scene.geometry.grid_shift)) as f32;
        let step = NODE_STEP * (self.price / (texels * stiffness.max(1e-6))).sqrt();
        let most_bits = self.goal.most_node_bits(self.scene.geometry, self.book_words())?;
        self.lattice = Lattice::spanning(&colors, self.scene.source, step, most_bits);
        self.scene.geometry.node_bits = self.lattice.bits();
        Ok(())
    }

    /// Surveys all blocks, and then fits the codebooks and nodes to their codes.
    fn refine(&mut self, hold: f32, splits: bool) -> Result<Ledger> {
        let survey = Survey { hold: self.scene.has_nodes().then_some(hold), ..self.usual_survey() };
        let ledger = self.survey(Whom::All, survey, Some(Step { stride: 1.0, splits }))?.ledger;
        if self.scene.has_nodes() {
            self.fit_nodes();
        }
        Ok(ledger)
    }

    /// Gives each block its class, and returns the rank of the result. The `ledger` is from before the last fit.
    fn settle(&mut self, mut ledger: Ledger) -> Result<Rank> {
        let limit = self.limit(self.members.len())?;
        // A fit changes no code's length, so for a size the old ledger will do.
        if matches!(limit, Limit::Squares(_)) || self.price < ROUNDING_PRICE {
            drop(ledger);
            ledger = self.survey(Whom::All, self.usual_survey(), None)?.ledger;
        }
        let classes = ledger.settle(limit);
        self.members.iter_mut().zip(&classes).for_each(|(member, &class)| member.class = class);
        let (error, code_bits) = ledger.sums(&classes);
        let bits = 32 * (self.goal.words_beside_shared(self.scene.geometry)? + self.book_words() as u64)
            + self.goal.fixed_bits()
            + code_bits;
        Ok(Rank { error: if matches!(limit, Limit::Bits(_)) { error } else { 0.0 }, bits })
    }

    fn fit_nodes(&mut self) {
        self.scene.nodes.par_iter_mut().for_each(|nodes| nodes.fit(Some(&self.lattice)));
    }

    fn tables(&self) -> Tables {
        Tables::new(&self.books, self.scene.source.channels)
    }

    /// The words of the codebooks, or while more are on offer than can be kept, of as many as can.
    fn book_words(&self) -> usize {
        self.books.iter().map(|book| book.texels.len()).sum::<usize>() * MOST_BOOKS
            / self.books.len().max(MOST_BOOKS)
    }

    fn limit(&self, blocks: usize) -> Result<Limit> {
        self.goal.limit(self.scene.geometry, self.book_words(), blocks)
    }

    fn usual_survey(&self) -> Survey {
        let price = Price { now: self.price, least: PRICE_MARGIN * self.price };
        Survey { price, reach: self.budget.reach, ..Survey::THOROUGH }
    }

    /// Runs a `survey`, finds the price anew, and with a `step` lets the codebooks learn.
    fn survey(&mut self, whom: Whom, survey: Survey, step: Option<Step>) -> Result<Findings> {
        let tables = self.tables();
        let members = match whom {
            Whom::Sample => &mut self.sample,
            Whom::All => &mut self.members,
        };
        let findings = Survey { learns: step.is_some(), ..survey }.run(&mut self.scene, members, &tables)?;
        self.price = findings.ledger.price(self.limit(findings.ledger.blocks())?);
        if let Some(step) = step {
            findings.lessons.apply(&mut self.books, &tables, step);
        }
        Ok(findings)
    }
}

impl Trained<'_> {
    pub(super) fn finish(self) -> Result<Texture> {
        let mut attempt = self.attempt;
        let nudges = if attempt.scene.has_nodes() { attempt.budget.nudges } else { &[] };
        for (done, &nudge) in (1..).zip(nudges) {
            let (tables, survey) = (attempt.tables(), attempt.usual_survey());
            nudge_nodes(&mut attempt.scene, &mut attempt.members, &tables, &attempt.lattice, survey, nudge)?;
            let ledger = attempt.refine(1.0, false)?;
            if done == nudges.len() {
                attempt.settle(ledger)?;
            }
        }
        let tables = attempt.tables();
        write(attempt.job, &mut attempt.scene, &mut attempt.members, &tables, &attempt.lattice)
    }
}
