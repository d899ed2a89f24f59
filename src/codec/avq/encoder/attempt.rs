//! Encodes a texture with one spacing of nodes. The encoder may make several such attempts and keep the best.
//!
//! 1. The nodes are fitted to the image by least squares, as if no block had a code.
//! 2. Every class on offer gets a codebook, which is trained on samples of the blocks.
//! 3. The classes that lower the Lagrangian cost most are kept. Lambda is roughly known by now, and decides how finely
//!    the nodes are quantized.
//! 4. Training continues on samples, and then on all blocks. The passes over all blocks also refit the nodes, so that
//!    they suit the codes that were chosen.
//! 5. Each block gets its final class, at the lambda that meets the goal.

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
use super::trial::Lambda;
use super::write::write;
use crate::cluster::sample;
use crate::codec::interface::Job;
use crate::runtime::error::Result;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use rayon::prelude::*;

/// When the nodes are fitted to the image, a block counts half if its energy is this many times the floor. Busier blocks
/// count less still, because their codes will repair what the nodes miss.
const QUIET: f32 = 1.5;

/// The largest share of the bits for codes that one codebook of residuals may take. Six are kept, so together they stay
/// under a fifth of them.
const BOOK_SHARE: f32 = 0.03;

/// However small the texture, a codebook may have this many texels, which is one entry for a whole block.
const SMALLEST_BOOK: usize = 16;

/// A palette may be this many times as large as a codebook of residuals, because it can make art exact.
const PALETTE_ALLOWANCE: usize = 8;

/// When a quality is asked for, the size is not known in advance. Codebooks are then sized as if a block's code had this
/// many bits, which is about what it has at the default size.
const USUAL_CODE: u64 = 40;

/// From one survey to the next, lambda is not expected to fall below this share of its value. A survey skips the classes
/// that could win only at a lower one.
const LAMBDA_MARGIN: f32 = 0.7;

/// Below this lambda, errors are so small that rounding decides them, and any change of the nodes may change them all.
const ROUNDING_LAMBDA: f32 = 1.0;

/// The quantization step of a node is this times the square root of lambda, with lambda in units of the node's own
/// squared error. A step `s` leaves an error of `s² / 12`, and one more bit quarters that, so the Lagrangian cost is
/// least at a factor of about 3. Nodes are rounded one after another and make up for each other, so they can be coarser.
const NODE_STEP: f32 = 5.5;

/// The hold of a coded block on its nodes rises from about [`EARLY_HOLD`] by up to half of [`HOLD_RISE`] during the passes
/// over all blocks, and is [`LAST_HOLD`] in the last. A low hold makes the nodes overshoot, which converges sooner.
const EARLY_HOLD: f32 = 0.6;
const HOLD_RISE: f32 = 0.2;
const LAST_HOLD: f32 = 0.8;

/// The fewest blocks from which lambda can be estimated usefully.
const SMALLEST_PROBE: usize = 512;

/// How many nodes are sampled to find the axes and the extent of the lattice.
const LATTICE_SAMPLE: usize = 4096;

/// On a sample, entries move further than to the mean of their tiles. This over-relaxation converges sooner, and the next
/// sample corrects any excess.
const SAMPLE_STEP: Step = Step { stride: 1.4, splits: true };

pub(super) struct Attempt<'a> {
    job: &'a Job<'a>,
    goal: &'a Goal,
    budget: Budget,
    scene: Scene<'a>,
    members: Vec<Member>,
    /// The latest sample of the members.
    sample: Vec<Member>,
    /// How many samples have been taken, so that the next one can take other blocks.
    samples: usize,
    books: Vec<Book>,
    lattice: Lattice,
    /// The Lagrange multiplier that met the goal in the latest survey.
    lambda: f32,
    /// The energy that busy blocks are expected to have left after coding.
    floor: f32,
    first_error: f64,
}

/// An attempt whose training is complete, so that it can be compared with others and written.
pub(super) struct Trained<'a> {
    attempt: Attempt<'a>,
    pub rank: Rank,
}

/// Orders finished attempts, the best first: by error if a size was asked for, and otherwise by size.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Rank {
    /// The distortion of all blocks. It is zero when a quality was asked for, so that the size decides.
    error: f64,
    /// The size of the file.
    pub bits: u64,
}

/// The blocks that a survey visits.
#[derive(Clone, Copy)]
enum Whom {
    Sample,
    All,
}

impl<'a> Attempt<'a> {
    /// Fits the nodes and seeds the codebooks. If the `scene` gives its nodes no bits, every node has the background
    /// colour of the `art`.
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
            lambda: 0.0,
            floor: f32::INFINITY,
            first_error: 0.0,
        };
        attempt.fit_nodes_to_image()?;
        attempt.offer_books(art)?;
        attempt.first_error = attempt.probe()?;
        Ok(attempt)
    }

    /// The distortion of a small sample before any training. It lets attempts at one size be compared cheaply.
    pub(super) fn first_error(&self) -> f64 {
        self.first_error
    }

    /// Trains the codebooks and the nodes, and gives each block its class.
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
            // Towards the end the nodes overshoot less. An entry that is split needs two more passes to settle.
            self.refine(EARLY_HOLD + HOLD_RISE / (1 + left) as f32, left > 1)?;
        }
        let ledger = self.refine(LAST_HOLD, false)?;
        let rank = self.settle(ledger)?;
        Ok(Trained { attempt: self, rank })
    }

    /// Fits unquantized nodes to the image alone, and estimates the floor from what they leave.
    fn fit_nodes_to_image(&mut self) -> Result<()> {
        for _ in 0..if self.scene.has_nodes() { self.budget.node_fits } else { 0 } {
            self.scene.pull_to_image(&mut self.members, QUIET * self.floor)?;
            self.scene.nodes.par_iter_mut().for_each(|nodes| nodes.fit(None));
            self.sample = sample_of(&self.members, self.budget.sample / 2, 0);
            self.floor = likely_floor(&self.sample, self.limit(self.sample.len())?);
        }
        Ok(())
    }

    /// Makes a first codebook for each class that the texture may use.
    fn offer_books(&mut self, art: Option<&Art>) -> Result<()> {
        let code_bits =
            self.goal.free_bits(self.scene.geometry)?.unwrap_or(USUAL_CODE * self.members.len() as u64);
        let largest_book = ((code_bits as f32 * BOOK_SHARE / 32.0) as usize).max(SMALLEST_BOOK);
        if self.scene.has_nodes() {
            self.books =
                residual_books(&self.scene, &self.sample, self.floor, self.budget.ladder, largest_book);
        }
        if let Some(art) = art {
            self.books.extend(art.books(PALETTE_ALLOWANCE * largest_book, self.scene.source.channels));
        }
        self.books.sort_by_key(Book::bits);
        Ok(())
    }

    /// Tries every class on a small sample. That finds lambda, and shows which class blocks of each energy take. Returns
    /// the distortion of the sample.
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

    /// Drops the codebooks that do not pay for their own size, or that do not fit. Returns the mean stiffness of a
    /// block, which the same survey measures.
    fn keep_best_books(&mut self) -> Result<f32> {
        self.take_sample(self.budget.sample / 4);
        let lambda = Lambda { now: self.lambda, least: 0.0 };
        let Findings { ledger, stiffness, .. } = self.survey(
            Whom::Sample,
            Survey { lambda, reach: 3 * self.budget.reach, ..Survey::THOROUGH },
            None,
        )?;
        // A word of a codebook has 32 bits, of which the sample bears its share.
        let word_lambda = 32.0 * self.lambda * self.sample.len() as f32 / self.members.len() as f32;
        // Codebooks may take half of the free bits, in words of 32.
        let most_words =
            self.goal.free_bits(self.scene.geometry)?.map_or(usize::MAX, |bits| (bits / 64) as usize);
        prune(&mut self.books, &ledger, self.lambda, word_lambda, most_words);
        Ok(stiffness)
    }

    /// Chooses how nodes are quantized: the axes from a sample of their colours, and the step from lambda.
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
        // An error in a node is felt by this many texels, each with the weight `stiffness`.
        let texels = (1 << (2 * self.scene.geometry.grid_shift)) as f32;
        let step = NODE_STEP * (self.lambda / (texels * stiffness.max(1e-6))).sqrt();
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
        // A fit changes distortions but no rates, so the old ledger still meets a size. A quality needs a fresh one.
        if matches!(limit, Limit::Squares(_)) || self.lambda < ROUNDING_LAMBDA {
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

    /// The size of the codebooks in words. While more are on offer than a texture can store, it is scaled down to the
    /// number that will be kept.
    fn book_words(&self) -> usize {
        self.books.iter().map(|book| book.texels.len()).sum::<usize>() * MOST_BOOKS
            / self.books.len().max(MOST_BOOKS)
    }

    fn limit(&self, blocks: usize) -> Result<Limit> {
        self.goal.limit(self.scene.geometry, self.book_words(), blocks)
    }

    fn usual_survey(&self) -> Survey {
        let lambda = Lambda { now: self.lambda, least: LAMBDA_MARGIN * self.lambda };
        Survey { lambda, reach: self.budget.reach, ..Survey::THOROUGH }
    }

    /// Runs a `survey` and updates lambda from its ledger. With a `step`, the codebooks also take one Lloyd step.
    fn survey(&mut self, whom: Whom, survey: Survey, step: Option<Step>) -> Result<Findings> {
        let tables = self.tables();
        let members = match whom {
            Whom::Sample => &mut self.sample,
            Whom::All => &mut self.members,
        };
        let findings = Survey { learns: step.is_some(), ..survey }.run(&mut self.scene, members, &tables)?;
        self.lambda = findings.ledger.lambda(self.limit(findings.ledger.blocks())?);
        if let Some(step) = step {
            findings.lessons.apply(&mut self.books, &tables, step);
        }
        Ok(findings)
    }
}

impl Trained<'_> {
    /// Nudges the nodes if the budget allows it, and writes the texture.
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
