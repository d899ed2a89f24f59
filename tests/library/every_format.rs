//! What holds for all formats and methods.

use crate::common::table::encoders;
use crate::common::*;
use texnodal::*;

#[test]
fn any_size_encodes_and_stays_opaque() {
    for (width, height) in [(1, 1), (2, 3), (5, 1), (1, 70), (67, 9)] {
        let source = crop("brick", width, height);
        for (name, options) in encoders() {
            let texture = compress(&source, &options.mipmaps(true));
            assert_eq!(texture.levels(), width.max(height).ilog2() + 1);
            for level in 0..texture.levels() {
                let decoded = texture.decode(level, 0).unwrap();
                assert_eq!(
                    (decoded.width(), decoded.height()),
                    ((width >> level).max(1), (height >> level).max(1))
                );
                assert!(!decoded.has_alpha(), "{name} at {width}x{height}");
            }
            let reds = |image: &Image| crate::common::image(width, height, |x, y| [pixel(image, x, y)[0]; 4]);
            let psnr = psnr(&reds(&source), &reds(&texture.decode(0, 0).unwrap())).unwrap();
            assert!(psnr > 27.0, "{name} at {width}x{height}: {psnr} dB");
        }
    }
}

#[test]
fn the_longest_sides_encode() {
    for (width, height) in [(MAX_SIZE, 3), (3, MAX_SIZE)] {
        let source = image(width, height, |x, y| [((x + y) / 64) as u8, 90, 200, 255]);
        for &format in Format::ALL {
            let encoder =
                Encoder::new(&source, &options(format).quality(Quality::Fast).mipmaps(true)).unwrap();
            assert!(encoder.psnr(&encoder.encode(&Progress::new()).unwrap()).unwrap() > 36.0, "{format}");
        }
    }
    let error = Image::from_fn(MAX_SIZE + 1, 1, |_, _| [0; 4]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn noise_stays_opaque() {
    let mut random = Random(1);
    let source = image(48, 48, |x, _| if x < 24 { random.rgb() } else { random.rgb().map(|v| v | 0xf0) });
    for (name, options) in encoders() {
        assert!(!round_trip(&source, &options).has_alpha(), "{name}");
    }
}

#[test]
fn partial_blocks_get_no_dark_fringe() {
    let source = image(13, 6, |x, y| [230 + x as u8, 220 + y as u8, 240, 255]);
    for (name, options) in encoders() {
        let darkest = round_trip(&source, &options).pixels().iter().map(|texel| texel[0]).min().unwrap();
        assert!(darkest >= 222, "{name}: {darkest}");
    }
}

#[test]
fn bytes_do_not_depend_on_the_number_of_threads() {
    let pools = [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let source = crop("brick", 301, 230);
    let sets = encoders().into_iter().map(|(name, options)| (name, options, source.clone()));
    for (name, options, source) in
        sets.chain(variants().into_iter().map(|(n, o, a)| (n.into(), o.mipmaps(true), asset(a))))
    {
        let [one, three] = pools.each_ref().map(|pool| pool.install(|| compress(&source, &options)));
        assert!(one == three, "{name}");
    }
}

#[test]
fn alpha_is_never_dropped_silently() {
    let rgb565 = |format| options(format).color(ColorType::Rgb565);
    for options in [
        options(Format::Bc1),
        options(Format::Bc4),
        options(Format::Bc5),
        rgb565(Format::Cd),
        rgb565(Format::Vq),
    ] {
        let error = texnodal::encode(&asset("foliage"), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::AlphaLoss);
        assert!(error.to_string().contains("`alpha = ignore`"), "{error}");
        assert_eq!(
            compress(&asset("foliage"), &options.alpha(Alpha::Ignore)).alpha_mode(),
            AlphaMode::Opaque
        );
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    for (options, words) in [
        (options(Format::Bc7).tile(Tile::T2x2), "`tile` does not apply to bc7"),
        (options(Format::Nvq).tile(Tile::T1x1), "`tile = 1x1` does not apply"),
        (options(Format::Nvq).codebook(257), "from 2 to 256"),
        (options(Format::Vq).codebook(1), "from 2 to 8192"),
        (options(Format::Vq).split(Split::Extent), "needs `method = gla`"),
        (options(Format::Vq).target_psnr(f64::NAN), "`target_psnr`"),
        (options(Format::Bc7).channels(Channels::Rgba), "`channels` does not apply to bc7"),
        (options(Format::Vq).index_bits(IndexBits::Eight).codebook(257), "at most 256"),
        (options(Format::Cd).channels(Channels::Rgba).color(ColorType::Rgb565), "contradicts"),
        (options(Format::Bc7).block(BlockSize::B4x4), "`block` does not apply to bc7"),
        (options(Format::Astc).block(BlockSize::B4x4).target_psnr(40.0), "`target_psnr` contradicts `block`"),
        (options(Format::Astc).resize(Resize::WholeBlocks).target_psnr(40.0), "needs a `block`"),
        (options(Format::Nvq).bits(2.0), "`bits` does not apply to nvq"),
        (options(Format::Avq).bits(f64::NAN), "`bits` must be"),
        (options(Format::Avq).metric(Metric::Luv), "`metric = luv` does not apply to avq"),
        (options(Format::Cd).metric(Metric::Perceptual), "`metric = perceptual` does not apply to cd"),
        (options(Format::Cd).method(Method::SegTc), "greedy, icm"),
        (options(Format::Cd).method(Method::Icm).quality(Quality::Best), "`quality`"),
        (options(Format::Cd8).pattern("nodal".parse().unwrap()), "needs 8 cells"),
        (options(Format::Bc5).color_space(ColorSpace::Srgb), "srgb"),
        (options(Format::Bc7).alpha_coverage(0.5), "needs `mipmaps`"),
        (options(Format::Bc7).resize(Resize::Exact(0, 4)), "`resize`"),
    ] {
        let error = texnodal::encode(&image(1, 1, |_, _| [255; 4]), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains(words), "{error}");
    }
}

/// Cancels an encode once it reports any progress. Returns whether it then stopped well short of its end.
fn stops_midway(encoder: &Encoder) -> bool {
    let progress = Progress::new();
    let result = std::thread::scope(|scope| {
        let work = scope.spawn(|| encoder.encode(&progress));
        while progress.fraction() == 0.0 && !work.is_finished() {
            std::thread::yield_now();
        }
        progress.cancel();
        work.join().unwrap()
    });
    result.is_err_and(|error| error.kind() == ErrorKind::Cancelled) && progress.fraction() < 0.9
}

#[test]
fn every_encoder_reports_progress_and_stops_when_cancelled() {
    // A fast encoder can finish before the watcher's turn comes, so it gets larger images until it does not.
    let sources = [256, 1024, 4096].map(|side| crop("brick", side, side));
    let target = ("vq:target".into(), options(Format::Vq).target_psnr(36.0));
    for (name, options) in encoders().into_iter().chain([target]) {
        let mut attempts = [0, 1].into_iter().chain([2; 20]).map(|size| &sources[size]);
        assert!(attempts.any(|source| stops_midway(&Encoder::new(source, &options).unwrap())), "{name}");
    }
}

#[test]
fn one_texel_is_that_of_the_decoded_level() {
    for (name, options, asset) in variants() {
        let texture = compress(&crop(asset, 22, 14), &options.mipmaps(true));
        let by_texel = image(11, 7, |x, y| texture.texel(x, y, 1, 0).unwrap());
        assert!(by_texel == texture.decode(1, 0).unwrap(), "{name}");
        assert_eq!(
            texture.texel(11, 0, 1, 0).unwrap_err().to_string(),
            "(11, 0) is beyond level 1, which is 11x7"
        );
    }
}

#[test]
fn the_perceptual_metric_trades_psnr_for_ssim_in_hardware_formats() {
    let (brick, mut random) = (crop("brick", 96, 96), Random(9));
    let source = image(96, 96, |x, y| {
        let (texel, noise) = (pixel(&brick, x, y), random.rgba());
        std::array::from_fn(|c| texel[c].saturating_add(noise[c] % 16))
    });
    for format in [Format::Bc1, Format::Bc3, Format::Bc7, Format::Astc] {
        for quality in [Quality::Fast, Quality::Balanced] {
            let [rgb, perceptual] = [Metric::Rgb, Metric::Perceptual].map(|metric| {
                let decoded = round_trip(&source, &options(format).quality(quality).metric(metric));
                (psnr(&source, &decoded).unwrap(), ssim(&source, &decoded).unwrap())
            });
            assert!(
                perceptual.1 > rgb.1 && perceptual.0 > rgb.0 - 2.0,
                "{format} {quality}: {rgb:?}, {perceptual:?}"
            );
        }
    }
}
