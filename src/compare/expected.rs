//! Works out what a finished file should hold, as the options that would have made it from the source.
//!
//! A file says much of this itself: its size, its levels, its colour space, what its alpha means and whether it is a
//! normal map. The caller's options supply the rest, such as a flip, and may overrule the file.

use super::any_image::AnyImage;
use crate::options::{Alpha, EncodeOptions, Picture, Resize};
use crate::runtime::error::Result;
use crate::runtime::format::Format;
use crate::runtime::image::{Image, Size};
use crate::runtime::texture::{Parameter, Texture};
use crate::runtime::values::{AlphaMode, AlphaSupport, Swizzle};

/// What matters here of the source.
#[derive(Clone, Copy)]
pub(super) struct SourceFacts {
    pub size: Size,
    pub is_hdr: bool,
    pub is_premultiplied: bool,
    pub is_normal_map: bool,
}

/// The options that would make this `texture`, in its own format.
pub(super) fn for_texture(texture: &Texture, source: SourceFacts, asked: &Picture) -> Result<EncodeOptions> {
    let (description, format) = (texture.description(), texture.format());
    let mut options = EncodeOptions { picture: asked.clone(), ..EncodeOptions::new(format) };
    for parameter in texture.parameters() {
        match parameter {
            Parameter::Block(block) => options.tuning.block = Some(block),
            Parameter::Signed(is_signed) => options.tuning.signed = is_signed,
            _ => {}
        }
    }
    let picture = &mut options.picture;
    picture.mip_levels = Some(description.levels);
    picture.normal_map |= texture.is_normal_map() || source.is_normal_map;
    if picture.normal_map {
        picture.swizzle = match description.normals {
            // A swizzle that fetches X or Y from alpha is about the source, not the file.
            Some(Swizzle::RGBA) => {
                asked.swizzle.filter(|swizzle| swizzle.places_of(3).any(|place| place < 2))
            }
            None if asked.swizzle.is_none() && format.channels() > 2 => {
                apparent_swizzle(&texture.decode(0, 0)?)
            }
            recorded => recorded.or(asked.swizzle),
        };
    } else if !format.is_hdr() {
        picture.color_space.get_or_insert(description.color_space);
    }
    picture.alpha = asked.alpha.or(match description.alpha {
        AlphaMode::Opaque => Some(Alpha::Ignore),
        _ if picture.normal_map => Some(Alpha::Data),
        _ if source.is_premultiplied || asked.premultiplied => None,
        AlphaMode::Premultiplied if format.alpha_support() == AlphaSupport::Full => Some(Alpha::Premultiply),
        AlphaMode::Data => Some(Alpha::Data),
        _ => Some(Alpha::Straight),
    });
    if picture.alpha == Some(Alpha::Ignore) {
        picture.alpha_coverage = None;
    }
    follow_resizing(picture, source.size, description.size(0), texture.descriptor().footprint);
    Ok(options)
}

/// The same for a plain `image`. It does not say what its alpha means, so by default that is data.
pub(super) fn for_image(image: &AnyImage, source: SourceFacts, asked: &Picture) -> EncodeOptions {
    let mut picture = asked.clone();
    picture.normal_map |= source.is_normal_map;
    if let (true, AnyImage::Standard(image)) = (picture.normal_map, image) {
        picture.swizzle = asked.swizzle.or_else(|| apparent_swizzle(image));
    }
    if !source.is_premultiplied {
        picture.alpha.get_or_insert(Alpha::Data);
    }
    follow_resizing(&mut picture, source.size, image.size(), Size::new(4, 4));
    uncompressed(&picture, source)
}

/// Options that make this `picture` of the source in a format that loses nothing of it.
pub(super) fn uncompressed(picture: &Picture, source: SourceFacts) -> EncodeOptions {
    let format = if source.is_hdr { Format::Rgba16f } else { Format::Rgba8 };
    EncodeOptions { picture: picture.clone(), ..EncodeOptions::new(format) }
}

/// Resizes the source as the file's encoder must have, if the file's `size` is the source's rounded up to whole blocks
/// or to a multiple of 4. Any other difference is more likely a wrong file, and has to be asked for.
fn follow_resizing(picture: &mut Picture, source: Size, size: Size, block: Size) {
    let rounded_up_to = |unit: Size| Size {
        width: source.width.next_multiple_of(unit.width),
        height: source.height.next_multiple_of(unit.height),
    };
    let is_open =
        picture.resize.is_none_or(|resize| resize == Resize::WholeBlocks) && picture.max_size.is_none();
    if is_open && size != source && [block, Size::new(4, 4)].map(rounded_up_to).contains(&size) {
        picture.resize = Some(Resize::Exact(size.width as u32, size.height as u32));
    }
}

/// The swizzle of a normal map whose file does not record one, if its texels show one of the usual three.
fn apparent_swizzle(stored: &Image) -> Option<Swizzle> {
    // Lossy formats do not keep equal channels quite equal, or a constant one quite constant.
    const SLACK: u8 = 8;
    let holds_for_all = |test: fn([u8; 4]) -> bool| stored.pixels().iter().all(|&texel| test(texel));
    let name = match stored.has_alpha() {
        true if holds_for_all(|[r, g, b, _]| r.abs_diff(g).max(b.abs_diff(g)) <= SLACK) => "rrrg",
        true if holds_for_all(|[r, ..]| r >= 255 - SLACK) => "1g0r",
        _ if holds_for_all(|[_, _, b, _]| b <= SLACK) => "rg0a",
        _ => return None,
    };
    name.parse().ok()
}
