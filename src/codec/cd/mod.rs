//! Color Distribution (Ivanov and Kuzmin, 2000): blocks share the colours stored at the nodes of a grid.

mod areas;
mod art;
mod budget;
mod clusters;
mod figures;
mod greedy;
mod icm;
mod layout;
mod mend;
mod metric;
mod node;
mod problem;
mod rule;
mod strips;
mod tuned;

use super::blocks::FOOTPRINT;
use super::interface::{Codec, Job};
use crate::error::Result;
use crate::options::{AlphaMode, ColorType, Method, Metric, Pattern, Tuning};
use crate::source::{AlphaAbility, Image};
use crate::texture::{Accepted, Descriptor, Entrant, Offer, Shader, ShaderPart, TexelType, Texture};
use layout::{Cd, Solution};
use problem::Problem;
use rule::Rule;
use texnodal_shaders as wgsl;

const fn descriptor(id: u16, palette: u32, place: u8, entrants: &'static [Entrant]) -> Descriptor {
    Descriptor {
        id,
        footprint: FOOTPRINT,
        texel: TexelType::Unorm8,
        channels: 4,
        alpha: AlphaAbility::WITH_COLOR,
        native: None,
        options: Accepted {
            methods: &[Method::Greedy, Method::Icm],
            metrics: &[Metric::Rgb, Metric::Weighted, Metric::Luv],
            color: true,
            pattern_cells: Some(palette),
            channels: true,
            ..Accepted::NOTHING
        },
        shader: Some(Shader {
            loads_fours: false,
            files: &[wgsl::COLOR, wgsl::CD, wgsl::APART],
            replaces: &[ShaderPart::Quad, ShaderPart::Rows],
        }),
        offer: Offer::own(place, &[("adaptive", adaptive)], entrants),
    }
}

fn adaptive(tuning: &mut Tuning) {
    tuning.pattern = Some(Pattern::ADAPTIVE);
}

pub(crate) const CD: Codec = Codec {
    explain: Some(figures::explain),
    ..Codec::new(
        descriptor(1, 4, 3, &[(3.0, |_| ()), (3.2, adaptive)]),
        |words| Cd::parse(4, words),
        |job| encode(job, 4),
    )
};
pub(crate) const CD8: Codec = Codec {
    explain: Some(figures::explain),
    ..Codec::new(
        descriptor(2, 8, 4, &[(4.0, |_| ()), (4.2, adaptive)]),
        |words| Cd::parse(8, words),
        |job| encode(job, 8),
    )
};

fn encode(job: &Job, palette: usize) -> Result<Texture> {
    let color = ColorType::for_job(job, ColorType::Rgb565)?;
    let layout = Cd { rule: Rule::new(palette, job.options.pattern), color };
    job.build(layout.clone(), |image, words| {
        layout.write(image.size(), &solve(job, &layout, image)?, words);
        Ok(())
    })
}

fn solve(job: &Job, layout: &Cd, image: &Image) -> Result<Solution> {
    let metric = job.options.metric.unwrap_or_default();
    let problem = Problem::new(image, layout, metric, job.progress);
    let solution = match job.options.method {
        Some(Method::Greedy) => greedy::solve(&problem, job.options.cluster.unwrap_or(0.0))?,
        Some(_) => icm::solve(&problem)?,
        None => {
            let in_rgb = Problem { metric: Metric::Rgb, ..problem };
            let is_opacity = matches!(job.description.alpha, AlphaMode::Straight | AlphaMode::Premultiplied);
            let solution = tuned::solve(&in_rgb, job.options.quality.unwrap_or_default(), is_opacity)?;
            // The tuned search runs in RGB, so another metric takes over from its result.
            if metric == Metric::Rgb { solution } else { icm::converge(&problem, solution.nodes)? }
        }
    };
    match job.promise(image) {
        Some(promise) => mend::keep_promise(&problem, solution, promise),
        None => Ok(solution),
    }
}
