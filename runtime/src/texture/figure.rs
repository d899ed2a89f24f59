//! Pictures of what a format stores, and of how its encoder chose it.

use crate::error::Result;
use crate::image::Image;

/// A named diagnostic picture, which is drawn only when it is asked for.
///
/// ```
/// use texnodal_runtime::Texture;
/// # std::env::set_current_dir("../tests/frozen/v1")?;
/// let texture = Texture::open("cd.tnx")?;
/// let nodes = texture.figures().into_iter().find(|figure| figure.name() == "node colours").unwrap();
/// assert_eq!(nodes.draw()?.width(), texture.width().div_ceil(4) + 1);
/// # Ok::<(), texnodal_runtime::Error>(())
/// ```
pub struct Figure<'a> {
    name: &'static str,
    caption: &'static str,
    draw: Box<dyn Fn() -> Result<Image> + 'a>,
}

impl<'a> Figure<'a> {
    #[doc(hidden)]
    pub fn new(name: &'static str, caption: &'static str, draw: impl Fn() -> Result<Image> + 'a) -> Self {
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
