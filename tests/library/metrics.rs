use crate::common::*;
use texnodal::*;

/// A pattern and a disturbed copy, from integer arithmetic that is easy to repeat in NumPy.
fn pair(strength: u32) -> (Image, Image) {
    let value = |x: u32, y: u32, c: u32| (x * x / 9 + y * (3 + c) + x * y / 7 * c) % 256;
    let make = |strength: u32| {
        image(97, 150, |x, y| {
            let [r, g, b] =
                [0, 1, 2].map(|c| (value(x, y, c) + (x * 7 + y * 13 + c * 5) % 11 * strength).min(255) as u8);
            [r, g, b, 255]
        })
    };
    (make(0), make(strength))
}

/// The expected values are scikit-image's `structural_similarity` on Rec. 601 grey, with `gaussian_weights=True`,
/// `sigma=1.5`, `use_sample_covariance=False` and `data_range=255`, and its `peak_signal_noise_ratio` on RGB.
#[test]
fn ssim_and_psnr_agree_with_scikit_image() {
    for (strength, expected_ssim, expected_psnr) in
        [(1, 0.9973251, 32.783703), (4, 0.9605336, 21.014440), (15, 0.6753347, 10.736152)]
    {
        let (a, b) = pair(strength);
        assert!((ssim(&a, &b).unwrap() - expected_ssim).abs() < 1e-6);
        assert!((psnr(&a, &b).unwrap() - expected_psnr).abs() < 1e-5);
    }
}

#[test]
fn psnr_counts_alpha_only_where_the_reference_has_it_and_is_capped() {
    let flat = |color| image(4, 4, move |_, _| color);
    let expected = |mean_square: f64| 10.0 * (255.0 * 255.0 / mean_square).log10();
    assert_eq!(psnr(&flat([9, 9, 9, 255]), &flat([12, 9, 9, 0])).unwrap(), expected(3.0));
    assert_eq!(psnr(&flat([9, 9, 9, 100]), &flat([9, 9, 9, 104])).unwrap(), expected(4.0));
    assert_eq!(psnr(&flat([1; 4]), &flat([1; 4])).unwrap(), 60.0);
    assert!(psnr(&flat([1; 4]), &asset("brick")).is_err() && ssim(&flat([1; 4]), &flat([1; 4])).is_err());
}

#[test]
fn a_scoring_leaves_out_what_it_says() {
    let reference = image(2, 1, |x, _| [10, 20, 30, 255 * x as u8]);
    let other = image(2, 1, |x, _| [[90, 20, 30, 2], [10, 20, 37, 255]][x as usize]);
    let all = Scoring::new(4).unwrap();
    let straight = all.alpha_mode(AlphaMode::Straight);
    let worst = |scoring: Scoring| scoring.measure(&reference, &other).unwrap().max_error;
    assert_eq!(
        [all, straight, Scoring::new(2).unwrap().alpha_mode(AlphaMode::Straight)].map(worst),
        [80, 7, 0]
    );
    assert_eq!(straight.error_map(&reference, &other).unwrap().pixels(), [[2, 2, 2, 255], [7, 7, 7, 255]]);
    assert!(Scoring::new(5).is_err() && all.measure(&reference, &asset("brick")).is_err());
    assert!(all.texture_psnr(&[&reference], &compress(&asset("brick"), &options(Format::Bc1))).is_err());
}

#[test]
fn hidden_colour_is_in_neither_the_error_nor_the_divisor() {
    let reference = image(4, 1, |x, _| [[10, 20, 30, 255], [0; 4], [0; 4], [40, 0, 0, 0]][x as usize]);
    let other = image(4, 1, |x, _| [[16, 20, 30, 255], [9, 9, 9, 2], [0; 4], [43, 0, 0, 0]][x as usize]);
    for (alpha, squares, samples) in [
        (AlphaMode::Straight, 36.0 + 4.0, 7.0),
        (AlphaMode::Premultiplied, 36.0 + 4.0 + 9.0, 10.0),
        (AlphaMode::Data, 36.0 + 4.0 + 9.0 + 243.0, 16.0),
        (AlphaMode::Opaque, 36.0 + 9.0 + 243.0, 12.0),
    ] {
        let scores = Scoring::new(4).unwrap().alpha_mode(alpha).measure(&reference, &other).unwrap();
        assert!((scores.psnr - 10.0 * f64::log10(255.0 * 255.0 * samples / squares)).abs() < 1e-9, "{alpha}");
    }
}

#[test]
fn a_clear_margin_does_not_raise_ssim() {
    let (a, b) = pair(15);
    let ssim_within = |width: u32| {
        let framed = |inner| image(width, 150, |x, y| if x < 97 { pixel(inner, x, y) } else { [0; 4] });
        let scoring = Scoring::new(4).unwrap().alpha_mode(AlphaMode::Straight);
        scoring.measure(&framed(&a), &framed(&b)).unwrap().ssim.unwrap()
    };
    assert_eq!(ssim_within(110), ssim_within(400));
}
