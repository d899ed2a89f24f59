//! Trains one model, which is the nodes and codebooks for one size of file and one spacing of nodes.
//!
//! 1. The nodes are fitted to the image by least squares, as if no block had a code.
//! 2. Every class on offer gets a codebook, which is trained on samples of the blocks.
//! 3. The classes that lower the Lagrangian cost most are kept. Lambda is roughly known by now, and decides how finely
//!    the nodes are quantized.
//! 4. Training continues on samples, and then on all blocks. The passes over all blocks also refit the nodes, so that
//!    they suit the codes that were chosen.
//!
//! An [`Attempt`] has taken the first step, a [`Shortlisted`] the first three, and a [`Trained`] all of them. A search can
//! therefore drop a model before it has cost much.

use super::budget::Budget;
use super::ladder::{guess_classes, likely_floor, residual_books};
use super::lagrange::{Limit, fine_lambda, rough_lambda, settle};
use super::lattice::{FEWEST_NODE_BITS, Lattice, cloud_of};
use super::learn::Step;
use super::ledger::Ledger;
use super::model::{Book, MOST_BOOKS, Tables};
use super::nodes::Nodes;
use super::nudge::nudge_nodes;
use super::palette::Art;
use super::prune::{MOST_BOOK_SHARE, Purse, prune};
use super::scene::{Member, Scene, members_of, sample_of};
use super::sizes::Sizes;
use super::survey::{Findings, Survey};
use super::trial::Lambda;
use super::write::write;
use crate::cluster::sample;
use crate::codec::interface::Job;
use crate::runtime::codec::avq::axes::WIDEST_FIELD;
use crate::runtime::codec::avq::geometry::Geometry;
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

/// A palette may be this many times as large as a codebook of residuals, because it can make art exact. That is just
/// under [`MOST_BOOK_SHARE`] of the free bits.
const PALETTE_ALLOWANCE: usize = 29;

/// Most of the codebooks on offer will be dropped. Until then they are counted as at most this share of the free bits.
const OFFERED_SHARE: f64 = 0.5;

/// From one survey to the next, lambda is not expected to fall below this share of its value. A survey skips the classes
/// that could win only at a lower one.
const LAMBDA_MARGIN: f32 = 0.8;

/// The quantization step of a node is this times the square root of lambda, with lambda in units of the node's own
/// squared error. A step `s` leaves an error of `s² / 12`, and one more bit quarters that, so the Lagrangian cost is
/// least at a factor of about 3. Nodes are rounded one after another and make up for each other, so they can be coarser.
const NODE_STEP: f32 = 5.0;

/// The hold of a coded block on its nodes rises from about the budget's early hold by up to half of [`HOLD_RISE`] during the
/// passes over all blocks, and is [`LAST_HOLD`] in the last.
const HOLD_RISE: f32 = 0.2;
const LAST_HOLD: f32 = 0.8;

/// Under this floor, which is about 44 dB, textures with flat or smooth parts were seen to train erratically.
const LOSSLESS_FLOOR: f32 = 8.0;

/// The slope of a model's error is measured over this share of its bits for codes.
const SLOPE_SPAN: f64 = 0.05;

/// An estimate of a size changes the words beyond the least file by at most this factor, since a slope is only local.
const LONGEST_STEP: f64 = 4.0;

/// How many nodes are sampled to find the axes and the extent of the lattice.
const LATTICE_SAMPLE: usize = 4096;

/// On a sample, entries move further than to the mean of their tiles. This over-relaxation converges sooner, and the next
/// sample corrects any excess.
const SAMPLE_STEP: Step = Step { stride: 1.4, splits: true };

pub(super) struct Attempt<'a> {
    sizes: &'a Sizes,
    /// The size of file that it is trained for.
    words: u64,
    budget: Budget,
    scene: Scene<'a>,
    members: Vec<Member>,
    /// The latest sample of the members.
    sample: Vec<Member>,
    /// How many samples have been taken, so that the next one can take other blocks.
    samples: usize,
    books: Vec<Book>,
    /// The largest share of the free bits that the books are counted as taking.
    book_share: f64,
    lattice: Lattice,
    /// The Lagrange multiplier that met the size in the latest survey.
    lambda: f32,
    /// The energy that busy blocks are expected to have left after coding.
    floor: f32,
    first_error: f64,
}

/// An attempt whose nodes are quantized and whose classes are chosen.
pub(super) struct Shortlisted<'a> {
    attempt: Attempt<'a>,
    /// The squared error of a small sample. It lets attempts at one size be compared before the costly passes.
    pub squares: u64,
}

/// A trained model, with the ledger from which a file of any size or quality can be made.
pub(super) struct Trained<'a> {
    attempt: Attempt<'a>,
    pub ledger: Ledger,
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
        sizes: &'a Sizes,
        words: u64,
        budget: Budget,
        mut scene: Scene<'a>,
        art: Option<&Art>,
    ) -> Result<Self> {
        // Until the lattice is chosen, the nodes are taken to leave the codes at least half of what they could.
        if scene.has_nodes() {
            let halfway = FEWEST_NODE_BITS.midpoint(sizes.most_node_bits(words, scene.geometry)?);
            scene.geometry.node_bits = scene.geometry.node_bits.min(halfway);
        }
        let background = art.filter(|_| !scene.has_nodes()).map(|art| art.background);
        let start = |image: &&Image| {
            Nodes::new(scene.geometry, image.size(), |x, y| background.unwrap_or(image.row(y)[x]))
        };
        scene.nodes = scene.source.images.iter().map(start).collect();
        let (members, lattice) = (members_of(scene.source), Lattice::only(background.unwrap_or_default()));
        let mut attempt = Self {
            sizes,
            words,
            budget,
            scene,
            members,
            sample: Vec::new(),
            samples: 0,
            books: Vec::new(),
            book_share: OFFERED_SHARE,
            lattice,
            lambda: 0.0,
            floor: f32::INFINITY,
            first_error: 0.0,
        };
        attempt.fit_nodes_to_image()?;
        attempt.offer_books(art)?;
        let (ledger, classes) = attempt.probe()?;
        attempt.first_error = ledger.distortion(&classes);
        Ok(attempt)
    }

    /// The distortion of a small sample before any training. It lets attempts at one size be compared cheaply.
    pub(super) fn first_error(&self) -> f64 {
        self.first_error
    }

    /// Whether even the busy blocks are expected to end within a step or two of their values.
    pub(super) fn is_nearly_lossless(&self) -> bool {
        self.floor < LOSSLESS_FLOOR
    }

    /// Trains every class on offer, quantizes the nodes, and keeps the best classes.
    pub(super) fn shortlist(mut self) -> Result<Shortlisted<'a>> {
        self.train_on_samples(self.budget.open_surveys, self.budget.open_sample)?;
        let offers = self.survey_offers()?;
        if self.scene.has_nodes() {
            self.choose_lattice(&offers)?;
            self.scene.pull_to_image(&mut self.members, QUIET * self.floor)?;
            self.fit_nodes();
        }
        self.keep_best_books(offers.ledger)?;
        let (ledger, classes) = self.probe()?;
        Ok(Shortlisted { attempt: self, squares: ledger.squares(&classes) })
    }

    /// Fits unquantized nodes to the image alone, and estimates the floor from what they leave.
    fn fit_nodes_to_image(&mut self) -> Result<()> {
        for _ in 0..if self.scene.has_nodes() { self.budget.node_fits } else { 0 } {
            self.scene.pull_to_image(&mut self.members, QUIET * self.floor)?;
            self.scene.nodes.par_iter_mut().for_each(|nodes| nodes.fit(&self.lattice, 0));
            self.sample = sample_of(&self.members, self.budget.sample / 2, 0);
            self.floor = likely_floor(&self.sample, self.code_bits(self.sample.len())?);
        }
        Ok(())
    }

    /// Makes a first codebook for each class that the texture may use.
    fn offer_books(&mut self, art: Option<&Art>) -> Result<()> {
        let largest_book = ((self.free_bits()? as f32 * BOOK_SHARE / 32.0) as usize).max(SMALLEST_BOOK);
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
    /// the sample's ledger, and the class of each of its blocks.
    fn probe(&mut self) -> Result<(Ledger, Vec<u8>)> {
        self.sample = sample_of(&self.members, self.budget.probe, 0);
        let ledger = self.survey(Whom::Sample, Survey::THOROUGH, None)?.ledger;
        let classes = settle(&ledger, ledger.all(), Limit::Bits(self.code_bits(self.sample.len())?)).classes;
        self.sample.iter_mut().zip(&classes).for_each(|(member, &class)| member.class = class);
        Ok((ledger, classes))
    }

    fn train_on_samples(&mut self, surveys: usize, blocks: usize) -> Result<()> {
        for _ in 0..surveys {
            self.take_sample(blocks);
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

    /// Measures a sample with every class that is on offer and near a block's own.
    fn survey_offers(&mut self) -> Result<Findings> {
        self.take_sample(self.budget.sample / 4);
        // A class is tried even where a shorter one is exact, since that one may be dropped. No real lambda asks for that.
        let lambda = Lambda { now: self.lambda, least: -1.0 };
        self.survey(Whom::Sample, Survey { lambda, reach: 3 * self.budget.reach, ..Survey::THOROUGH }, None)
    }

    /// Chooses how nodes are quantized: the axes from a sample of their colours, and the step from lambda.
    ///
    /// Finer nodes leave fewer bits for the codes, which raises lambda, which in turn asks for coarser nodes. This takes
    /// the most bits that are still asked for once they are paid for.
    fn choose_lattice(&mut self, offers: &Findings) -> Result<()> {
        let cloud = cloud_of(&self.sample_of_nodes(), self.scene.source.channels);
        // An error in a node is felt by this many texels, each with the weight `stiffness`.
        let weight = (1 << (2 * self.scene.geometry.grid_shift)) as f32
            * (self.scene.measure.marginal_weight() * offers.stiffness).max(1e-6);
        let (mut affordable, mut too_many) =
            (FEWEST_NODE_BITS, self.sizes.most_node_bits(self.words, self.scene.geometry)? + 1);
        while too_many - affordable > 1 {
            let bits = affordable.midpoint(too_many);
            self.scene.geometry.node_bits = bits;
            let step = NODE_STEP * (self.lambda_of(&offers.ledger)? / weight).sqrt();
            *(if cloud.bits_for(step, WIDEST_FIELD) >= bits { &mut affordable } else { &mut too_many }) =
                bits;
        }
        self.lattice = Lattice::spanning(&cloud, self.scene.source, affordable);
        self.scene.geometry.node_bits = self.lattice.bits();
        Ok(())
    }

    /// About [`LATTICE_SAMPLE`] of the nodes' colours, from each surface in proportion to its size.
    fn sample_of_nodes(&self) -> Vec<[i32; 4]> {
        let count: usize = self.scene.nodes.iter().map(|nodes| nodes.colors().len()).sum();
        let of_surface = |colors: &[[i32; 4]]| {
            let share = (LATTICE_SAMPLE as u64 * colors.len() as u64).div_ceil(count as u64) as usize;
            sample(colors.len(), share).map(|place| colors[place]).collect::<Vec<_>>()
        };
        self.scene.nodes.iter().map(Nodes::colors).flat_map(of_surface).collect()
    }

    /// Drops the codebooks that do not pay for their own size, or that do not fit.
    fn keep_best_books(&mut self, offers: Ledger) -> Result<()> {
        let purse =
            Purse { free_bits: self.free_bits()?, share: offers.blocks() as f64 / self.members.len() as f64 };
        prune(&mut self.books, offers, purse);
        self.book_share = MOST_BOOK_SHARE;
        Ok(())
    }

    /// Surveys all blocks, and then fits the codebooks and nodes to their codes.
    fn refine(&mut self, reach: usize, hold: f32, splits: bool) -> Result<Ledger> {
        let survey = Survey { reach, hold: self.scene.has_nodes().then_some(hold), ..self.usual_survey() };
        let ledger = self.survey(Whom::All, survey, Some(Step { stride: 1.0, splits }))?.ledger;
        if self.scene.has_nodes() {
            self.fit_nodes();
        }
        Ok(ledger)
    }

    /// Tries each node a few steps away, as often as the budget allows. Returns the latest ledger.
    fn nudge(&mut self, mut ledger: Ledger) -> Result<Ledger> {
        for &nudge in if self.scene.has_nodes() { self.budget.nudges } else { &[] } {
            drop(ledger);
            let (tables, survey) = (self.tables(), self.usual_survey());
            nudge_nodes(&mut self.scene, &mut self.members, &tables, &self.lattice, survey, nudge)?;
            ledger = self.refine(self.budget.reach, 1.0, false)?;
        }
        Ok(ledger)
    }

    fn fit_nodes(&mut self) {
        let sweeps = self.budget.rounded_sweeps;
        self.scene.nodes.par_iter_mut().for_each(|nodes| nodes.fit(&self.lattice, sweeps));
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

    fn free_bits(&self) -> Result<u64> {
        self.sizes.free_bits(self.words, self.scene.geometry)
    }

    /// The bits for the codes of an even sample of this many `blocks`.
    fn code_bits(&self, blocks: usize) -> Result<u64> {
        let free = self.free_bits()?;
        let of_all = free - (32 * self.book_words() as u64).min((self.book_share * free as f64) as u64);
        Ok((u128::from(of_all) * blocks as u128 / self.members.len() as u128) as u64)
    }

    /// The lambda at which the blocks of a `ledger` take their share of the bits for codes.
    fn lambda_of(&self, ledger: &Ledger) -> Result<f32> {
        Ok(rough_lambda(ledger, Limit::Bits(self.code_bits(ledger.blocks())?)))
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
        // Where no block has tried another class of residuals, the ledger cannot say what a bit is worth.
        if survey.reach > 0 {
            self.lambda = self.lambda_of(&findings.ledger)?;
        }
        if let Some(step) = step {
            findings.lessons.apply(&mut self.books, &tables, step);
        }
        Ok(findings)
    }
}

impl<'a> Shortlisted<'a> {
    /// Trains the codebooks that were kept, and the nodes.
    pub(super) fn train(self) -> Result<Trained<'a>> {
        let Self { mut attempt, .. } = self;
        let budget = attempt.budget;
        attempt.train_on_samples(budget.sample_surveys, budget.sample)?;
        guess_classes(&mut attempt.members, &attempt.sample);
        for left in (1..budget.full_surveys).rev() {
            // Towards the end the nodes overshoot less. An entry that is split needs two more passes to settle.
            let reach = if budget.alternates && left % 2 == 1 { 0 } else { budget.reach };
            attempt.refine(reach, budget.early_hold + HOLD_RISE / (1 + left) as f32, left > 1)?;
        }
        let ledger = attempt.refine(budget.reach, LAST_HOLD, false)?;
        let ledger = attempt.nudge(ledger)?;
        Ok(Trained { attempt, ledger })
    }
}

impl Trained<'_> {
    /// Replaces the ledger by one of every class on every block, as the nodes and codebooks now are.
    ///
    /// The ledger that training leaves is from before the last fit, and has only the classes near each block's own. Its
    /// rates are right, so it serves the size that was trained for. Any other size, and any quality, needs this one.
    pub(super) fn surveyed(self) -> Result<Self> {
        let Self { mut attempt, ledger } = self;
        drop(ledger);
        let ledger = attempt.survey(Whom::All, Survey::THOROUGH, None)?.ledger;
        Ok(Self { attempt, ledger })
    }

    /// Whether errors are so small that rounding decides them, so that the last fit may have changed them all.
    pub(super) fn is_nearly_exact(&self) -> bool {
        self.attempt.lambda < 1.0
    }

    /// Estimates the size for which a model must be trained, for its level 0 to have these `squares`.
    ///
    /// The ledger cannot say, because a model is worse at any size than one that was trained for it. But at its own size
    /// the two agree, and so do their slopes. So this is a step of Newton's method, on the logarithm of the error.
    pub(super) fn words_for(&self, squares: f64) -> Result<u64> {
        let Self { attempt, ledger } = self;
        let log_squares_at = |code_bits: f64| {
            let lambda = fine_lambda(ledger, Limit::Bits(code_bits as u64));
            libm::log(ledger.totals(0..self.blocks_of_level_0(), lambda).squares as f64 + 1.0)
        };
        let spent = ledger.totals(ledger.all(), attempt.lambda).bits as f64;
        let [here, below] = [spent, spent * (1.0 - SLOPE_SPAN)].map(log_squares_at);
        let more_bits =
            (here - libm::log(squares + 1.0)) * spent * SLOPE_SPAN / (below - here).max(f64::EPSILON);
        let least = attempt.sizes.least_words(self.geometry())?;
        let spare =
            (attempt.sizes.file_words(self.geometry(), self.book_bits() + spent as u64)? - least) as f64;
        Ok(least + (spare + more_bits / 32.0).clamp(spare / LONGEST_STEP, spare * LONGEST_STEP) as u64)
    }

    pub(super) fn geometry(&self) -> Geometry {
        self.attempt.scene.geometry
    }

    pub(super) fn book_bits(&self) -> u64 {
        32 * self.attempt.book_words() as u64
    }

    pub(super) fn blocks_of_level_0(&self) -> usize {
        let source = self.attempt.scene.source;
        source.layers as usize * source.images[0].size().blocks()
    }

    /// Writes the texture in which the blocks have these `classes`.
    pub(super) fn write(self, job: &Job, classes: &[u8]) -> Result<Texture> {
        let Self { mut attempt, ledger } = self;
        drop(ledger);
        attempt.members.iter_mut().zip(classes).for_each(|(member, &class)| member.class = class);
        let tables = attempt.tables();
        write(job, &mut attempt.scene, &mut attempt.members, &tables, &attempt.lattice)
    }
}
