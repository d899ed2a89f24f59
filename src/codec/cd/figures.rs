//! The paper's figure of the greedy encoder's queue.

use super::greedy::starting_priorities;
use super::problem::Problem;
use crate::options::Metric;
use crate::progress::Progress;
use crate::runtime::codec::cd::layout::Cd;
use crate::runtime::image::Image;
use crate::runtime::texture::{Figure, Texture};

/// `palette` is the number of colours of a block.
pub(super) fn explain<'a>(image: &'a Image, texture: &'a Texture, palette: usize) -> Vec<Figure<'a>> {
    let layout = Cd::from_parameters(palette, texture.layout().parameter_words());
    let caption = "The greedy encoder's queue before any node is set: the brightest go first.";
    Vec::from_iter(
        layout.map(|layout| {
            Figure::new("starting priorities", caption, move || Ok(priorities(image, &layout)))
        }),
    )
}

/// A pixel a node, as bright as its place in the queue is early.
fn priorities(image: &Image, layout: &Cd) -> Image {
    let progress = Progress::new();
    let problem = Problem::new(image, layout, Metric::Rgb, &progress);
    let distances = starting_priorities(&problem);
    let mut sorted = distances.clone();
    sorted.sort_by(f32::total_cmp);
    Image::generate(problem.grid, |x, y| {
        let earlier = sorted.partition_point(|&other| other < distances[y * problem.grid.width + x]);
        let grey = (255 - 255 * earlier / sorted.len()) as u8;
        [grey, grey, grey, 255]
    })
}
