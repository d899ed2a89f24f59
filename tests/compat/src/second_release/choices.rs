//! Each new variant, with its name or its fields.

use std::fmt::{Debug, Display};
use std::str::FromStr;
use texnodal::*;

/// Checks that the `named` variants stand in `all` from place `first` on.
fn follow<T: Copy + Debug + Display + FromStr + PartialEq>(all: &[T], first: usize, named: &[(T, &str)]) {
    for (place, &(variant, name)) in (first..).zip(named) {
        assert_eq!(
            (all[place], variant.to_string().as_str(), name.parse().ok()),
            (variant, name, Some(variant))
        );
    }
}

#[test]
fn named_choices() {
    use Format::*;
    follow(
        Format::ALL,
        9,
        &[(Rgba8, "rgba8"), (Avq, "avq"), (Astc, "astc"), (Bc6h, "bc6h"), (Rgba16f, "rgba16f")],
    );
    follow(Metric::ALL, 3, &[(Metric::Perceptual, "perceptual")]);
    follow(Filter::ALL, 4, &[(Filter::Stochastic, "stochastic")]);
    follow(Channels::ALL, 0, &[(Channels::Rgb, "rgb"), (Channels::Rgba, "rgba")]);
    follow(IndexBits::ALL, 0, &[(IndexBits::Eight, "8"), (IndexBits::Sixteen, "16")]);
    let supports =
        [(AlphaSupport::None, "none"), (AlphaSupport::CutOut, "cut-out"), (AlphaSupport::Full, "full")];
    follow(AlphaSupport::ALL, 0, &supports);
    follow(BlockSize::ALL, 0, &[(BlockSize::new(4, 4).unwrap(), "4x4")]);
}

#[test]
fn names_and_defaults() {
    assert_eq!((Container::Astc.extension(), Packaging::Astc.container()), ("astc", Container::Astc));
    assert_eq!(DdsHeader::default(), DdsHeader::Dx10);
    assert!(!SamplerOptions::default().get_specialized());
    assert_eq!(EncodeOptions::auto().get_format(), Format::Avq);
}

const _: Resize = Resize::WholeBlocks;
const _: [Packaging; 3] =
    [Packaging::Tnx, Packaging::Dds(DdsHeader::Legacy), Packaging::Ktx2(None::<ZstdLevel>)];

const _: [ImageType; 10] = {
    use ImageType::*;
    [Png, Jpeg, Tga, WebP, Tiff, Bmp, Gif, Psd, Exr, Radiance]
};

const _: fn(Pattern, BlockSize, u32) -> [Parameter; 8] = |pattern, block, count| {
    use Parameter::{Block, Codebook, Color, NodeBits, NodeSpacing, Signed};
    let [color, pattern, tile] =
        [Color(ColorType::Rgb565), Parameter::Pattern(pattern), Parameter::Tile(Tile::T2x2)];
    [color, pattern, tile, Codebook(count), NodeBits(count), NodeSpacing(count), Block(block), Signed(true)]
};

const _: [Warning; 7] = {
    use Warning::*;
    [PqTransfer, HlgTransfer, NothingVisible, ExtraChannel, UnusedChannel, Signed, BeyondDisplayWindow]
};
const _: fn(Swizzle) -> Warning = Warning::Swizzle;
const _: fn(u8) -> Warning = Warning::Primaries;
const _: [fn(u64) -> Warning; 3] = [Warning::NotANumber, Warning::Negative, Warning::Clamped];
const _: [Warning; 3] = [
    Warning::Orientation { leftward: true, upward: true },
    Warning::MissingLevels { present: 1_u32, promised: 2_u32 },
    Warning::ErrorBlocks { illegal: 1_u64, hdr: 1_u64 },
];
