//! The table from a role, a target and a grade to formats and their settings.
//!
//! A grade is a quality. Formats with `rdo` get it as the error that a bit is worth, which by itself gives about one
//! SSIMULACRA 2 score on every picture. `avq`, the size of ASTC's blocks and the choice of `etc1s` get it as a PSNR that
//! depends on how smooth the picture is. `docs/benchmarks.md` has the scores, and `tests/corpus/purposes.rs` checks them.

use super::names::{Grade, Role, Target};
use crate::metrics::{EXACT, POOR};
use crate::options::{EncodeOptions, Quality};
use crate::runtime::format::Format;
use crate::runtime::values::BlockSize;

/// What one grade comes to.
struct Row {
    /// The PSNR that a picture of [`USUAL_SMOOTHNESS`] must reach.
    psnr: f64,
    /// The PSNR under which the role `ui` is stored uncompressed.
    ui_psnr: f64,
    /// The PSNR of the role `ui` in `avq`, which can reach any.
    ui_avq_psnr: f64,
    bc_rdo: f32,
    astc_rdo: f32,
    uastc_rdo: f32,
    /// Whether and how `etc1s` is tried for colour.
    etc1s_for_color: Option<Etc1s>,
    /// The same for normals, data and masks, in which its one hue a block does more harm.
    etc1s_for_data: Option<Etc1s>,
}

#[derive(Clone, Copy)]
struct Etc1s {
    rdo: f32,
    /// How far it may be under the grade's PSNR, in dB. About 3 dB of this is free, since its errors are mostly in hue.
    /// The rest is the price of a download that is a half or a third of `uastc`'s.
    slack: f64,
}

const fn row(grade: Grade) -> Row {
    match grade {
        Grade::Small => Row {
            psnr: 36.0,
            ui_psnr: 35.0,
            ui_avq_psnr: 45.0,
            bc_rdo: 80.0,
            astc_rdo: 20.0,
            uastc_rdo: 100.0,
            etc1s_for_color: Some(Etc1s { rdo: 30.0, slack: 6.0 }),
            etc1s_for_data: Some(Etc1s { rdo: 2.0, slack: 7.0 }),
        },
        Grade::Medium => Row {
            psnr: 39.5,
            ui_psnr: 40.0,
            ui_avq_psnr: 50.0,
            bc_rdo: 25.0,
            astc_rdo: 10.0,
            uastc_rdo: 40.0,
            etc1s_for_color: Some(Etc1s { rdo: 2.0, slack: 4.0 }),
            etc1s_for_data: None,
        },
        Grade::High => Row {
            psnr: 43.0,
            ui_psnr: 50.0,
            ui_avq_psnr: EXACT,
            bc_rdo: 5.0,
            astc_rdo: 5.0,
            uastc_rdo: 10.0,
            etc1s_for_color: None,
            etc1s_for_data: None,
        },
    }
}

/// The [smoothness](crate::metrics::smoothness) of a typical photograph or albedo map, in dB.
const USUAL_SMOOTHNESS: f64 = 30.0;

/// Detail hides errors. For one SSIMULACRA 2 score, a picture needs this much more PSNR for each dB of smoothness.
const PSNR_FOR_SMOOTHNESS: f64 = 1.0 / 3.0;

/// Beyond this smoothness a picture is all gradients, in which a step of one or two shows as a band. Each further dB
/// then needs a whole dB more.
const ALL_GRADIENTS: f64 = 42.0;

/// ASTC has the SSIMULACRA 2 score of `avq` at this much less PSNR, in dB.
const ASTC_SLACK: f64 = 1.0;

/// The square blocks of ASTC, from the smallest file up. Each takes about one and a half times the bits of the one before.
const ASTC_BLOCKS: [&str; 6] = ["12x12", "10x10", "8x8", "6x6", "5x5", "4x4"];

/// What the table needs to know of a texture.
#[derive(Clone, Copy)]
pub(crate) struct Traits {
    pub target: Target,
    pub role: Role,
    pub grade: Grade,
    /// Whether it is to stay near-exact and is never to be resampled. That holds for the role `ui`.
    pub is_exact: bool,
    pub is_hdr: bool,
    pub has_alpha: bool,
}

/// A format that may be good enough.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub format: Format,
    pub block: Option<BlockSize>,
    /// The PSNR that level 0 must reach in it.
    pub least_psnr: f64,
}

impl Traits {
    /// The PSNR that the grade asks of a picture of this `smoothness`.
    pub(crate) fn psnr(self, smoothness: f64) -> f64 {
        let for_detail = PSNR_FOR_SMOOTHNESS * (smoothness - USUAL_SMOOTHNESS);
        let for_banding = (smoothness - ALL_GRADIENTS).max(0.0);
        match (self.is_exact, self.target) {
            (true, Target::Tnx) => row(self.grade).ui_avq_psnr,
            (true, _) => row(self.grade).ui_psnr,
            // It is rounded to a tenth, so that it reads well in a message.
            _ => ((row(self.grade).psnr + for_detail + for_banding) * 10.0).round() / 10.0,
        }
    }

    /// The formats to try for a grade of this `psnr`, from the smallest file up. The last is taken if no other is good
    /// enough. A format that has been `named` is the only one, but ASTC still has its blocks to choose from.
    pub(crate) fn candidates(self, named: Option<Format>, psnr: f64) -> Vec<Candidate> {
        let format = named.unwrap_or(usual_format(self));
        // No grade chooses a result that would get a warning.
        let within =
            |slack: f64, format, block| Candidate { format, block, least_psnr: (psnr - slack).max(POOR) };
        let mut candidates = match format {
            Format::Astc if self.is_exact => vec![within(0.0, format, "4x4".parse().ok())],
            Format::Astc => ASTC_BLOCKS.map(|block| within(ASTC_SLACK, format, block.parse().ok())).into(),
            _ => vec![within(0.0, format, None)],
        };
        if let (None, Format::Uastc, Some(etc1s)) = (named, format, self.etc1s()) {
            candidates.insert(0, within(etc1s.slack, Format::Etc1s, None));
        }
        if self.is_exact && named.is_none() && self.target != Target::Tnx && !self.is_hdr {
            candidates.push(within(0.0, Format::Rgba8, None));
        }
        candidates
    }

    fn etc1s(self) -> Option<Etc1s> {
        match self.role {
            _ if self.is_exact => None,
            Role::Color | Role::Cutout | Role::Ui => row(self.grade).etc1s_for_color,
            Role::Normal | Role::Data | Role::Mask => row(self.grade).etc1s_for_data,
        }
    }
}

/// The format that takes any picture with these traits on their target.
pub(crate) fn usual_format(Traits { target, role, is_hdr, has_alpha, .. }: Traits) -> Format {
    match (target, role) {
        (Target::Tnx | Target::Desktop, _) if is_hdr && !has_alpha => Format::Bc6h,
        _ if is_hdr => Format::Rgba16f,
        (Target::Tnx, _) => Format::Avq,
        (Target::Desktop, Role::Normal) if !has_alpha => Format::Bc5,
        (Target::Desktop, Role::Mask) => Format::Bc4,
        (Target::Desktop, _) => Format::Bc7,
        (Target::Phone, _) => Format::Astc,
        (Target::Web, _) => Format::Uastc,
    }
}

/// Whether `format` is one of the compressed formats that `target` loads.
pub(crate) fn is_written_by(target: Target, format: Format) -> bool {
    use Format::{Astc, Avq, Bc1, Bc3, Bc4, Bc5, Bc6h, Bc7};
    match target {
        Target::Tnx => matches!(format, Avq | Bc6h),
        Target::Desktop => matches!(format, Bc1 | Bc3 | Bc4 | Bc5 | Bc6h | Bc7),
        Target::Phone => format == Astc,
        Target::Web => format.is_basis(),
    }
}

/// The `options` with the grade's settings for their format, as far as they leave room for those.
pub(crate) fn tuned(options: EncodeOptions, traits: Traits) -> EncodeOptions {
    let row = row(traits.grade);
    let rdo = match options.format {
        Format::Astc => Some(row.astc_rdo),
        Format::Uastc => Some(row.uastc_rdo),
        Format::Etc1s => Some(traits.etc1s().map_or(0.0, |etc1s| etc1s.rdo)),
        format => is_written_by(Target::Desktop, format).then_some(row.bc_rdo),
    };
    let mut changed = options.clone();
    if traits.is_exact {
        changed.tuning.quality.get_or_insert(Quality::Best);
    } else {
        changed.tuning.rdo = options.tuning.rdo.or(rdo);
    }
    if changed.validate().is_ok() { changed } else { options }
}
