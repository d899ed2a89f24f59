//! Pictures of what a format stores, and of how its encoder chose it.

use crate::error::Result;
use crate::source::Image;

/// A named diagnostic picture, which is drawn only when it is asked for.
///
/// ```
/// use texnodal::{EncodeOptions, Format, Image};
/// let texture = texnodal::encode(&Image::open("assets/brick.png")?, &EncodeOptions::new(Format::Cd))?;
/// let nodes = texture.figures().into_iter().find(|figure| figure.name() == "node colours").unwrap();
/// assert_eq!(nodes.draw()?.width(), texture.width() / 4 + 1);
/// # Ok::<(), texnodal::Error>(())
/// ```
pub struct Figure<'a> {
    name: &'static str,
    caption: &'static str,
    draw: Box<dyn Fn() -> Result<Image> + 'a>,
}

impl<'a> Figure<'a> {
    pub(crate) fn new(
        name: &'static str,
        caption: &'static str,
        draw: impl Fn() -> Result<Image> + 'a,
    ) -> Self {
        Self { name, caption, draw: Box::new(draw) }
    }

    /// A few words, such as `codebook`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A sentence or two on how to read it.
    pub fn caption(&self) -> &'static str {
        self.caption
    }

    /// Makes the picture. Some take as long as an encode.
    pub fn draw(&self) -> Result<Image> {
        (self.draw)()
    }
}

impl std::fmt::Debug for Figure<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Figure({})", self.name)
    }
}
