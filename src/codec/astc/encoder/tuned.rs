//! The tuned encoder: one line first, then ever more elaborate shapes for the blocks that still have error enough.
//!
//! A block of few colours, as in drawn art, often has a pattern that makes it nearly exact, so it has a budget of its own.

use super::candidate::Shape;
use super::fit::Effort;
use super::run::Run;
use super::search::{OFF_LINE_SHARE, Trial, mend, refit, try_one_line, try_shapes, try_two_planes};
use super::shapes;
use super::tour::Reach;
use crate::options::Quality;

/// The search limits of a quality, for one class of blocks.
struct Budget {
    /// How many modes of one line are listed.
    modes: usize,
    two_planes: Stage,
    /// For two partitions, three and four.
    partitions: [Stage; 3],
    reach: Reach,
    /// How many of a block's patterns of two partitions are also tried with a channel apart.
    both: usize,
    slack: f32,
    fit: Effort,
    refit: Option<Effort>,
}

#[derive(Clone, Copy)]
struct Stage {
    /// The squared error a texel above which a block takes part. It is lower in footprints under 6x6, as their errors are.
    floor: f32,
    shapes: usize,
    /// For each shape.
    modes: usize,
}

/// From a floor, and the numbers of shapes and modes.
const fn stage(floor: f32, shapes: usize, modes: usize) -> Stage {
    Stage { floor, shapes, modes }
}

const NEVER: Stage = stage(f32::MAX, 0, 0);

const FAST: Budget = Budget {
    modes: 2,
    two_planes: stage(8.0, 1, 1),
    partitions: [stage(40.0, 1, 1), NEVER, NEVER],
    reach: Reach::Few,
    both: 0,
    slack: 1.0,
    fit: Effort { starts: 2, passes: 2 },
    refit: None,
};

const FAST_DRAWN: Budget = Budget {
    modes: 3,
    two_planes: stage(1.0, 1, 1),
    partitions: [stage(2.0, 3, 2), stage(16.0, 1, 2), NEVER],
    reach: Reach::Many,
    slack: 2.5,
    ..FAST
};

const BALANCED: Budget = Budget {
    modes: 3,
    two_planes: stage(3.0, 1, 2),
    partitions: [stage(8.0, 2, 2), stage(100.0, 1, 2), NEVER],
    reach: Reach::Many,
    both: 0,
    slack: 1.1,
    fit: Effort { starts: 1, passes: 2 },
    refit: Some(Effort { starts: 5, passes: 2 }),
};

const BALANCED_DRAWN: Budget = Budget {
    modes: 8,
    two_planes: stage(0.5, 1, 2),
    partitions: [stage(1.0, 8, 4), stage(4.0, 4, 3), stage(16.0, 2, 3)],
    reach: Reach::All,
    both: 2,
    slack: 4.0,
    fit: Effort { starts: 2, passes: 2 },
    refit: Some(Effort { starts: 9, passes: 3 }),
};

const BEST: Budget = Budget {
    modes: 8,
    two_planes: stage(0.5, 2, 2),
    partitions: [stage(1.5, 10, 4), stage(25.0, 3, 3), stage(300.0, 2, 2)],
    reach: Reach::All,
    both: 1,
    slack: 1.25,
    fit: Effort { starts: 2, passes: 2 },
    refit: Some(Effort { starts: 16, passes: 4 }),
};

const BEST_DRAWN: Budget = Budget {
    modes: 12,
    two_planes: stage(0.0, 3, 4),
    partitions: [stage(0.0, 12, 5), stage(1.0, 10, 4), stage(4.0, 8, 4)],
    both: 6,
    slack: 3.5,
    ..BEST
};

impl Budget {
    fn trial(&self, modes: usize) -> Trial {
        Trial { modes, slack: self.slack, effort: self.fit }
    }
}

pub(super) fn search(run: &mut Run, quality: Quality) {
    // The least search does poorly at the edge of a cut-out.
    let is_hard =
        |&block: &u16| run.is_drawn(block) || quality == Quality::Fast && !run.is_opaque[usize::from(block)];
    let (drawn, others): (Vec<_>, Vec<_>) = run.open_blocks().into_iter().partition(is_hard);
    let (for_drawn, for_others) = match quality {
        Quality::Fast => (&FAST_DRAWN, &FAST),
        Quality::Balanced => (&BALANCED_DRAWN, &BALANCED),
        Quality::Best => (&BEST_DRAWN, &BEST),
    };
    search_within(run, &drawn, for_drawn);
    search_within(run, &others, for_others);
}

fn search_within(run: &mut Run, blocks: &[u16], budget: &Budget) {
    let fineness = (run.plan.texels() as f32 / 36.0).min(1.0);
    let fineness = fineness * fineness;
    try_one_line(run, blocks, budget.trial(budget.modes));
    let Stage { floor, shapes, modes } = budget.two_planes;
    try_two_planes(run, &run.above(floor * fineness, blocks), shapes, budget.trial(modes));
    for (parts, Stage { floor, shapes, modes }) in (2..).zip(budget.partitions) {
        // A partition of grey takes only two values, so it pays off at errors that colour's estimates would pass over.
        let mut blocks = run.above(floor * fineness / 8.0, blocks);
        let least = floor * fineness * run.plan.texels() as f32;
        blocks.retain(|&block| run.error(block) > least || run.is_grey(block));
        if blocks.is_empty() {
            break;
        }
        let leads = shapes::with_partitions(run, &blocks, run.plan.tour(parts, budget.reach), shapes);
        let hopeful = leads.iter().filter(|lead| {
            lead.score < OFF_LINE_SHARE * budget.slack * run.error(lead.block) || run.is_grey(lead.block)
        });
        let mut list: Vec<_> = hopeful.map(|lead| (lead.block, lead.shape)).collect();
        if parts == 2 && budget.both > 0 {
            for (channel, leads) in shapes::with_two_planes(run, &blocks, 1).iter().zip(leads.chunks(shapes))
            {
                let with_channel =
                    |lead: &shapes::Lead| (lead.block, Shape { apart: channel.shape.apart, ..lead.shape });
                list.extend(leads.iter().take(budget.both).map(with_channel));
            }
        }
        try_shapes(run, &list, budget.trial(modes));
    }
    mend(run, blocks, budget.fit);
    if let Some(effort) = budget.refit {
        refit(run, &run.above(0.0, blocks), effort);
    }
}
