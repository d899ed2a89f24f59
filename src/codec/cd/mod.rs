//! Color Distribution (Ivanov and Kuzmin, 2000): blocks share the colours stored at the nodes of a grid.

mod clusters;
mod flat;
mod greedy;
mod icm;
mod layout;
mod metric;
mod node;
mod problem;
mod rule;
mod strips;
mod tuned;

use super::{Codec, Job};
use crate::error::Result;
use crate::source::Image;
use crate::{ColorType, Method, Metric, Texture};
use layout::{Cd, Solution};
use problem::Problem;
use rule::Rule;

pub(super) const CD: Codec = Codec {
    id: 1,
    channels: 4,
    methods: &[Method::Greedy, Method::Icm],
    options: &["color", "pattern", "metric"],
    tiles: &[],
    layout: |parameters| Cd::parse(4, parameters),
    encode: |job| encode(job, 4),
};

pub(super) const CD8: Codec =
    Codec { id: 2, layout: |parameters| Cd::parse(8, parameters), encode: |job| encode(job, 8), ..CD };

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
    let problem = || Problem::new(image, layout, metric, job.progress);
    match job.options.method {
        Some(Method::Greedy) => greedy::solve(&problem(), job.options.cluster.unwrap_or(0.0)),
        Some(_) => icm::solve(&problem()),
        None => {
            let solution =
                tuned::solve(image, layout, job.options.quality.unwrap_or_default(), job.progress)?;
            // The tuned search runs in RGB, so another metric takes over from its result.
            if metric == Metric::Rgb { Ok(solution) } else { icm::converge(&problem(), solution.nodes) }
        }
    }
}

/// The paper's two figures for nodal `cd`: the colours of the nodes, and their starting priorities.
#[cfg(feature = "cli")]
pub(crate) fn explain(image: &Image, texture: &Texture) -> Option<(Image, Vec<f32>)> {
    let palette = if texture.format() == crate::Format::Cd { 4 } else { 8 };
    let layout = Cd::from_parameters(palette, texture.layout.parameter_words())?;
    let progress = crate::Progress::new();
    let problem = Problem::new(image, &layout, Metric::Rgb, &progress);
    Some((layout.node_image(&texture.surface(0, 0)), greedy::starting_priorities(&problem)))
}
