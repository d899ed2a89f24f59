//! The encoders of `cd` and `cd8`, Color Distribution (Ivanov and Kuzmin, 2000).

mod areas;
mod art;
mod budget;
mod clusters;
mod figures;
mod greedy;
mod icm;
mod mend;
mod metric;
mod node;
mod problem;
mod strips;
mod tuned;

use super::interface::{Codec, Job};
use super::offer::Offer;
use crate::options::{Method, Metric, Tuning};
use crate::runtime::codec::cd::layout::{Cd, Solution};
use crate::runtime::codec::cd::rule::Rule;
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::Image;
use crate::runtime::texture::Texture;
use crate::runtime::values::{AlphaMode, ColorType, Pattern};
use crate::source::AlphaStray;
use problem::Problem;

pub(super) const CD: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::own(3, &[("adaptive", adaptive)], &[(3.0, |_, _| ()), (3.2, |tuning, _| adaptive(tuning))]),
    explain: Some(|image, _, texture| figures::explain(image, texture, 4)),
    ..Codec::new(Format::Cd, |job| encode(job, 4))
};

pub(super) const CD8: Codec = Codec {
    alpha_stray: AlphaStray::WITH_COLOR,
    offer: Offer::own(4, &[("adaptive", adaptive)], &[(4.0, |_, _| ()), (4.2, |tuning, _| adaptive(tuning))]),
    explain: Some(|image, _, texture| figures::explain(image, texture, 8)),
    ..Codec::new(Format::Cd8, |job| encode(job, 8))
};

fn adaptive(tuning: &mut Tuning) {
    tuning.pattern = Some(Pattern::ADAPTIVE);
}

fn encode(job: &Job, palette: usize) -> Result<Texture> {
    let color = job.color_type(ColorType::Rgb565)?;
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
