//! Mip levels, alpha, and the options that change the picture.

use crate::common::*;
use texnodal::*;

fn prepared(source: &Image, options: &EncodeOptions, level: u32) -> Image {
    Encoder::new(source, options).unwrap().reference(level, 0).unwrap().clone()
}

fn mipped() -> EncodeOptions {
    options(Format::Bc7).mipmaps(true)
}

#[test]
fn stripes_average_in_linear_light_unless_they_are_data() {
    let stripes = image(32, 32, |x, _| [[0, 0, 0, 255], [255; 4]][x as usize % 2]);
    for &filter in MipFilter::ALL {
        let options = mipped().mip_filter(filter).wrap(Wrap::Repeat);
        for level in 1..6 {
            assert!(
                prepared(&stripes, &options, level)
                    .pixels()
                    .iter()
                    .all(|texel| *texel == [188, 188, 188, 255]),
                "{filter}"
            );
            assert!(
                prepared(&stripes, &options.clone().color_space(ColorSpace::Linear), level)
                    .pixels()
                    .iter()
                    .all(|t| t[0] == 128)
            );
        }
    }
}

#[test]
fn a_solid_colour_is_the_same_at_every_level_and_size() {
    for color in [[1, 128, 254, 255], [200, 13, 90, 77]] {
        for &filter in MipFilter::ALL {
            let encoder = Encoder::new(
                image(77, 150, |_, _| color),
                &mipped().mip_filter(filter).resize(Resize::Exact(131, 9)),
            )
            .unwrap();
            assert!(
                (0..8).all(|level| encoder
                    .reference(level, 0)
                    .unwrap()
                    .pixels()
                    .iter()
                    .all(|texel| *texel == color)),
                "{filter}"
            );
        }
    }
}

#[test]
fn a_ramp_stays_in_place_at_odd_sizes() {
    let ramp = image(5, 251, |_, y| [y as u8, 0, 0, 255]);
    let level = prepared(&ramp, &mipped().color_space(ColorSpace::Linear).mip_filter(MipFilter::Triangle), 1);
    assert!(
        (1..124).all(|y| (f64::from(pixel(&level, 1, y)[0]) - ((f64::from(y) + 0.5) * 251.0 / 125.0 - 0.5))
            .abs()
            < 0.6)
    );
}

#[test]
fn wrapping_filters_across_the_edge() {
    let source = image(16, 4, |x, _| if x == 15 { [255; 4] } else { [0, 0, 0, 255] });
    let left =
        |wrap| pixel(&prepared(&source, &mipped().mip_filter(MipFilter::Triangle).wrap(wrap), 1), 0, 0)[0];
    assert_eq!([Wrap::Clamp, Wrap::Mirror, Wrap::Repeat].map(left), [0, 0, 99]);
}

#[test]
fn mips_weight_colour_by_alpha_unless_it_is_data() {
    let source = image(2, 2, |x, _| [[255, 0, 0, 255], [0, 255, 0, 0]][x as usize]);
    let mip = |alpha| pixel(&prepared(&source, &mipped().alpha(alpha), 1), 0, 0);
    assert_eq!(mip(Alpha::Straight), [255, 0, 0, 128]);
    assert_eq!(mip(Alpha::Premultiply), [188, 0, 0, 128]);
    assert_eq!(mip(Alpha::Data), [188, 188, 0, 128]);
    assert_eq!(prepared(&source, &mipped().alpha(Alpha::Data), 0), source);
}

#[test]
fn colour_is_bled_under_transparent_texels_in_every_format() {
    let inside = |x: u32, y: u32| (9..22).contains(&x) && (8..24).contains(&y);
    let source = image(32, 32, |x, y| if inside(x, y) { [250, 200, 40, 255] } else { [0; 4] });
    for format in [Format::Nvq, Format::Cd, Format::Cd8, Format::Vq, Format::Bc3, Format::Bc7] {
        let texture = compress(&source, &options(format).mipmaps(true));
        assert!(
            (0..3).all(|level| texture.decode(level, 0).unwrap().pixels().iter().all(|texel| texel[0] > 235)),
            "{format}"
        );
    }
    let two = image(16, 1, |x, _| {
        [[255, 0, 0, 255], [0; 4], [0, 0, 255, 255]][usize::from(x > 3) + usize::from(x > 11)]
    });
    let bled = prepared(&two, &options(Format::Bc7), 0);
    assert_eq!([pixel(&bled, 4, 0), pixel(&bled, 11, 0)], [[255, 0, 0, 0], [0, 0, 255, 0]]);
}

#[test]
fn alpha_coverage_holds_through_compression() {
    let mut random = Random(1);
    let thin =
        image(256, 256, |x, y| [60, 140, 50, if (x + y / 9 + random.bits() % 2) % 7 < 2 { 255 } else { 0 }]);
    let share = |image: &Image, cutoff: f32| {
        image.pixels().iter().filter(|t| f32::from(t[3]) / 255.0 >= cutoff).count() as f64
            / image.pixels().len() as f64
    };
    let foliage = asset("foliage");
    let formats = [Format::Nvq, Format::Cd, Format::Cd8, Format::Vq, Format::Bc3, Format::Bc7];
    let cases = formats
        .into_iter()
        .flat_map(|format| [(&thin, 0.5, format), (&thin, 0.75, format), (&foliage, 0.8, format)]);
    for (source, cutoff, format) in cases.chain([(&thin, 0.5, Format::Bc1)]) {
        let texture = compress(source, &options(format).mipmaps(true).alpha_coverage(cutoff));
        for level in 1..4 {
            let drift = share(&texture.decode(level, 0).unwrap(), cutoff) - share(source, cutoff);
            assert!(drift.abs() < 0.01, "{format} at {cutoff}, level {level}: {drift}");
        }
    }
    assert!(share(&prepared(&thin, &mipped(), 3), 0.5) < 0.05, "without the option it thins out");
}

#[test]
fn normal_maps_are_linear_and_their_mips_have_unit_length() {
    let options = mipped().normal_map(true);
    let ridges = image(8, 8, |x, _| [[218, 128, 218, 255], [37, 128, 218, 255]][x as usize % 2]);
    let two_channels = image(8, 8, |x, _| [[218, 128, 0, 255], [37, 128, 0, 255]][x as usize % 2]);
    for source in [ridges, two_channels] {
        assert_eq!(pixel(&prepared(&source, &options, 1), 1, 1), [128, 128, 255, 255]);
        assert_eq!(compress(&source, &options).color_space(), ColorSpace::Linear);
    }
}

#[test]
fn flip_and_swizzle() {
    let source = image(2, 3, |x, y| [x as u8, y as u8, 7, 200]);
    let changed = prepared(&source, &options(Format::Bc7).flip_y(true).swizzle("ag01".parse().unwrap()), 0);
    assert_eq!(changed, image(2, 3, |_, y| [200, 2 - y as u8, 0, 255]));
    assert!(["rgb", "rgbx", "rgbaa"].iter().all(|text| text.parse::<Swizzle>().is_err()));
}

#[test]
fn resizing_gives_the_size_that_was_asked_for() {
    let source = crop("brick", 250, 90);
    for (resize, most, expected) in [
        (Some("30x70"), None, (30, 70)),
        (Some("mult4"), None, (252, 92)),
        (Some("pow2"), None, (256, 64)),
        (None, Some(100), (100, 36)),
        (None, Some(1), (1, 1)),
        (None, Some(4000), (250, 90)),
        (Some("pow2"), Some(100), (64, 32)),
        (Some("mult4"), Some(50), (48, 20)),
    ] {
        let options = resize.map_or(mipped(), |text: &str| mipped().resize(text.parse().unwrap()));
        let resized = prepared(&source, &most.map_or(options.clone(), |most| options.max_size(most)), 0);
        assert_eq!((resized.width(), resized.height()), expected, "{resize:?} {most:?}");
    }
}

#[test]
fn mips_stop_at_the_level_asked_for_and_each_axis_wraps_by_itself() {
    let corner = image(8, 8, |x, y| [255 * u8::from(x == 7), 255 * u8::from(y == 7), 0, 255]);
    let wrapped = |across, down| {
        let options =
            options(Format::Rgba8).mip_levels(2).mip_filter(MipFilter::Triangle).wrap(across).wrap_v(down);
        let texture = compress(&corner, &options.color_space(ColorSpace::Linear));
        assert_eq!(texture.levels(), 2);
        pixel(&texture.decode(1, 0).unwrap(), 0, 0)
    };
    assert_eq!(
        [wrapped(Wrap::Repeat, Wrap::Clamp), wrapped(Wrap::Clamp, Wrap::Repeat)],
        [[32, 0, 0, 255], [0, 32, 0, 255]]
    );
    assert_eq!(compress(&corner, &options(Format::Bc1).mip_levels(15)).levels(), 4);
}

#[test]
fn green_is_inverted_before_the_swizzle() {
    let options =
        options(Format::Rgba8).invert_green(true).swizzle("rrrg".parse().unwrap()).alpha(Alpha::Data);
    assert_eq!(round_trip(&image(1, 1, |_, _| [10, 20, 30, 255]), &options).pixels(), [[10, 10, 10, 235]]);
}

#[test]
fn the_box_filter_is_the_mean_of_the_area_at_odd_sizes() {
    let linear = mipped().color_space(ColorSpace::Linear);
    let spike = image(5, 2, |x, _| [255 * u8::from(x == 2), 0, 0, 255]);
    assert_eq!(prepared(&spike, &linear, 1).pixels(), [[51, 0, 0, 255]; 2]);
    let mut random = Random(4);
    for (width, height) in [(3, 3), (1, 7), (11, 6), (37, 29)] {
        let source = image(width, height, |_, _| random.rgb());
        let level = prepared(&source, &linear, 1);
        let (across, down) = (level.width(), level.height());
        // Enlarged to a size that both divide, a mean has whole texels only.
        let expected = image(across, down, |x, y| {
            let under =
                |i: u32| pixel(&source, (x * width + i % width) / across, (y * height + i / width) / down);
            let sum = |c: usize| (0..width * height).map(|i| f64::from(under(i)[c])).sum::<f64>();
            std::array::from_fn(|c| (sum(c) / f64::from(width * height)).round() as u8)
        });
        assert!(largest_difference(&level, &expected) <= 1, "{width}x{height}");
    }
}

#[test]
fn a_normal_map_is_packed_after_its_mips_are_made() {
    let (source, plain) = (crop("brick_normal", 50, 37), mipped().normal_map(true).max_size(40));
    let packed = plain.clone().swizzle("rrrg".parse().unwrap());
    for level in 0..6 {
        let expected: Vec<_> =
            prepared(&source, &plain, level).pixels().iter().map(|&[x, y, ..]| [x, x, x, y]).collect();
        assert_eq!(prepared(&source, &packed, level).pixels(), expected);
    }
    let degrees = |options: EncodeOptions| {
        let encoder = Encoder::new(&source, &options.normal_map(true)).unwrap();
        encoder.angular_error(&encoder.encode(&Progress::new()).unwrap()).unwrap()
    };
    let (packed, plain) =
        (degrees(options(Format::Bc3).swizzle("rrrg".parse().unwrap())), degrees(options(Format::Bc5)));
    assert!(plain < packed && packed < 3.0 * plain, "{packed} {plain}");
}

#[test]
fn a_packed_normal_map_is_unpacked_before_its_mips_are_made() {
    let packed = image(8, 8, |x, _| [255, 128, 0, [218, 37][x as usize % 2]]);
    let options = mipped().normal_map(true).swizzle("ag01".parse().unwrap());
    assert_eq!(prepared(&packed, &options, 1).pixels(), [[128, 128, 255, 255]; 16]);
}

#[test]
fn given_mips_are_kept_and_the_rest_are_made_from_the_last() {
    let levels = [crop("brick", 20, 9), crop("flowers", 10, 4)];
    let given = |levels: &[Image], options: EncodeOptions| {
        Encoder::with_levels([levels.to_vec()], Shape::Single, &options)?.encode(&Progress::new())
    };
    let (own, whole) = (
        given(&levels, options(Format::Rgba8)).unwrap(),
        given(&levels, options(Format::Rgba8).mipmaps(true)).unwrap(),
    );
    assert_eq!((own.levels(), whole.levels()), (2, 5));
    assert!(
        own.decode(1, 0).unwrap() == levels[1]
            && whole.decode(2, 0).unwrap() == prepared(&levels[1], &mipped(), 1)
    );
    for (levels, options, words) in [
        (&[levels[0].clone(), crop("brick", 10, 5)][..], mipped(), "level 1 must be 10x4, not 10x5"),
        (&levels, mipped().max_size(8), "do not apply to levels that are given"),
        (&levels, mipped().mip_levels(1), "there can be only 1"),
        (&[], mipped(), "at least one level"),
    ] {
        assert!(given(levels, options).unwrap_err().to_string().contains(words), "{words}");
    }
    let uneven = Encoder::with_levels([&levels[..], &levels[..1]], Shape::Array, &options(Format::Bc7));
    assert_eq!(uneven.unwrap_err().to_string(), "layer 1 has 1 levels, but layer 0 has 2");
}
