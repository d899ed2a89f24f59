use crate::common::*;
use texnodal::*;

#[test]
fn a_block_takes_six_bytes_and_an_index_steps_to_a_corner() {
    let texture = scrambled(&compress(&crop("brick", 8, 4), &options(Format::Cd)), &mut Random(3), 256);
    let (bytes, decoded) = (texture.level_bytes(0, 0).unwrap(), texture.decode(0, 0).unwrap());
    assert_eq!(bytes.len(), 2 * 4 + 3 * 2 * 2);
    for (x, y) in (0..4).flat_map(|y| (0..8).map(move |x| (x, y))) {
        let index = usize::from(bytes[x / 4 * 4 + y] >> (x % 4 * 2) & 3);
        let node = 8 + 2 * (index / 2 * 3 + x / 4 + index % 2);
        let color = u16::from_le_bytes([bytes[node], bytes[node + 1]]);
        let widen = |value: u16, bits: u32| (value << (8 - bits) | value >> (2 * bits - 8)) as u8;
        assert_eq!(
            pixel(&decoded, x as u32, y as u32),
            [widen(color >> 11, 5), widen(color >> 5 & 63, 6), widen(color & 31, 5), 255]
        );
    }
}

#[test]
fn four_exact_colours_come_back_exact_where_bc1_fails() {
    let mut random = Random(5);
    let colors = [[255, 0, 0, 255], [0, 255, 0, 255], [8, 4, 255, 255], [132, 130, 132, 255]];
    let noise = image(37, 22, |_, _| colors[random.bits() as usize % 4]);
    let patchy = image(41, 30, |x, y| {
        colors[if x < 12 {
            0
        } else if y < 9 {
            x as usize % 2
        } else {
            (x * y) as usize % 3 + 1
        }]
    });
    for source in [asset("flowers"), noise, patchy] {
        for base in
            [options(Format::Cd), options(Format::Cd8), options(Format::Cd).pattern(Pattern::ADAPTIVE)]
        {
            let tuned = Quality::ALL.iter().map(|&quality| base.clone().quality(quality));
            let greedy = base.clone().method(Method::Greedy);
            for options in
                tuned.chain([greedy.clone(), greedy.cluster(12.0), base.clone().method(Method::Icm)])
            {
                assert!(round_trip(&source, &options) == source, "{options:?}");
            }
        }
        assert!(psnr(&source, &round_trip(&source, &options(Format::Bc1))).unwrap() < 30.0);
    }
}

#[test]
fn greedy_keeps_a_few_coloured_area_exact_beside_detail() {
    let (flowers, brick) = (asset("flowers"), asset("brick"));
    let source = image(128, 64, |x, y| pixel(if x < 64 { &flowers } else { &brick }, x, y));
    let decoded = round_trip(&source, &options(Format::Cd).method(Method::Greedy));
    assert!((0..64).all(|y| (0..60).all(|x| pixel(&decoded, x, y) == pixel(&source, x, y))));
}

#[test]
fn every_fixed_pattern_encodes_with_every_method() {
    let source = crop("brick", 21, 18);
    for mask in (0..512_u32).filter(|mask| matches!(mask.count_ones(), 4 | 8)) {
        let pattern =
            Pattern::fixed([0, 3, 6].map(|row| [0, 1, 2].map(|x| mask >> (row + x) & 1 == 1))).unwrap();
        let base = options(if mask.count_ones() == 4 { Format::Cd } else { Format::Cd8 }).pattern(pattern);
        for options in [base.clone(), base.clone().method(Method::Greedy), base.method(Method::Icm)] {
            let texture = compress(&source, &options);
            assert!(psnr(&source, &texture.decode(0, 0).unwrap()).unwrap() > 27.0, "{options:?}");
            assert!(Texture::from_bytes(&texture.to_bytes(Container::Tnx).unwrap()).unwrap() == texture);
        }
    }
    assert!("110/100/000".parse::<Pattern>().unwrap_err().to_string().contains("not 3"));
}

#[test]
fn a_shifted_nodal_pattern_is_plain_cd() {
    let source = crop("brick", 40, 40);
    assert!(
        compress(&source, &options(Format::Cd).pattern("000/011/011".parse().unwrap()))
            == compress(&source, &options(Format::Cd))
    );
}

#[test]
fn more_neighbours_give_more_quality_by_every_method() {
    let source = crop("brick", 96, 96);
    let methods: [fn(EncodeOptions) -> EncodeOptions; 3] =
        [|o| o, |o| o.method(Method::Greedy), |o| o.method(Method::Icm)];
    for method in methods {
        let [nodal, adaptive, eight] =
            [options(Format::Cd), options(Format::Cd).pattern(Pattern::ADAPTIVE), options(Format::Cd8)]
                .map(|options| psnr(&source, &round_trip(&source, &method(options))).unwrap());
        assert!(nodal + 0.4 < adaptive && adaptive + 0.4 < eight, "{nodal} {adaptive} {eight}");
    }
}

#[test]
fn a_metric_lowers_its_own_error() {
    let mut random = Random(9);
    let source = image(48, 48, |_, _| random.rgb());
    let weighted_error = |decoded: Image| {
        let channels = decoded
            .as_bytes()
            .iter()
            .zip(source.as_bytes())
            .zip([0.299, 0.587, 0.114, 0.0].into_iter().cycle());
        channels.map(|((a, b), weight)| weight * f64::from(a.abs_diff(*b)).powi(2)).sum::<f64>()
    };
    for base in [
        options(Format::Cd),
        options(Format::Cd8).method(Method::Greedy),
        options(Format::Cd).method(Method::Icm),
    ] {
        let [rgb, weighted, luv] = [Metric::Rgb, Metric::Weighted, Metric::Luv]
            .map(|m| round_trip(&source, &base.clone().metric(m)));
        assert!(luv != rgb && psnr(&source, &luv).unwrap() < psnr(&source, &rgb).unwrap());
        assert!(weighted_error(weighted) < 0.95 * weighted_error(rgb), "{base:?}");
    }
}

fn decibels(source: &Image, options: &EncodeOptions) -> f64 {
    psnr(source, &round_trip(source, options)).unwrap()
}

#[test]
fn any_four_colours_are_exact_with_wide_nodes() {
    let mut random = Random(6);
    let colors = [(); 4].map(|_| random.rgb());
    let source = image(30, 21, |_, _| colors[random.bits() as usize % 4]);
    assert!(round_trip(&source, &options(Format::Cd).color(ColorType::Rgba8888)) == source);
}

#[test]
fn areas_of_few_colours_are_found_locally() {
    let (flowers, brick) = (asset("flowers"), asset("brick"));
    let source = image(200, 96, |x, y| match pixel(&flowers, x, y) {
        _ if (80..120).contains(&x) => pixel(&brick, x, y),
        [r, g, b, a] if x >= 120 => [b, g, r, a],
        color => color,
    });
    for &quality in Quality::ALL {
        let decoded = round_trip(&source, &options(Format::Cd).quality(quality));
        let inside = (0..96).flat_map(|y| (0..68).chain(132..200).map(move |x| (x, y)));
        let wrong = inside.filter(|&(x, y)| pixel(&decoded, x, y) != pixel(&source, x, y)).count();
        assert_eq!(wrong, 0, "{quality}");
    }
}

#[test]
fn on_art_the_tuned_encoder_is_not_under_a_published_one() {
    let mut spotted = asset("flowers");
    spotted.pixels_mut()[100 * 257] = [1, 2, 200, 255];
    let on_sky = |art: Image| {
        image(art.width(), art.height(), |x, y| {
            Some(pixel(&art, x, y)).filter(|texel| texel[3] > 0).unwrap_or([90, 140, 200, 255])
        })
    };
    let sheets = (0..6).flat_map(|seed| {
        [sprites(32 + 16 * seed, seed.into()), on_sky(sprites(32 + 16 * seed, seed.into()))]
    });
    for source in sheets.chain([spotted]) {
        for base in
            [options(Format::Cd), options(Format::Cd8), options(Format::Cd).pattern(Pattern::ADAPTIVE)]
        {
            let base = base.alpha(Alpha::Data);
            let [greedy, icm] =
                [Method::Greedy, Method::Icm].map(|method| decibels(&source, &base.clone().method(method)));
            for &quality in Quality::ALL {
                let tuned = decibels(&source, &base.clone().quality(quality));
                assert!(
                    tuned > greedy.max(icm) - 0.5,
                    "{source:?} {base:?} {quality}: {tuned} {greedy} {icm}"
                );
            }
        }
    }
}

#[test]
fn clusters_let_the_preprocessing_see_through_noise() {
    let (flowers, mut random) = (crop("flowers", 96, 96), Random(3));
    let noisy = image(96, 96, |x, y| {
        let (color, noise) = (pixel(&flowers, x, y), random.rgba());
        std::array::from_fn(
            |c| if c < 3 { color[c].saturating_add(noise[c] % 3).saturating_sub(1) } else { 255 },
        )
    });
    let greedy = options(Format::Cd).method(Method::Greedy);
    assert!(decibels(&noisy, &greedy) < 40.0 && decibels(&noisy, &greedy.cluster(8.0)) > 48.0);
}
