//! Errors that PSNR hardly sees, and the eye does: a tint on grey, and a seam in a flat area.

use crate::common::table::encoders;
use crate::common::*;
use texnodal::*;

#[test]
fn grey_stays_grey() {
    let ramp = image(96, 80, |x, y| {
        let grey = if y < 40 { (x + y) / 4 } else { x * 255 / 95 } as u8;
        [grey, grey, grey, 255]
    });
    let steps =
        image(32, 8, |x, _| [[12, 12, 12, 255], [29, 29, 29, 255], [202, 202, 202, 255]][x as usize % 3]);
    let more = [
        options(Format::Cd).pattern(Pattern::ADAPTIVE),
        options(Format::Cd).metric(Metric::Luv),
        options(Format::Vq).color(ColorType::Rgb565),
    ];
    for (name, options) in encoders().into_iter().chain(more.map(|options| (format!("{options:?}"), options)))
    {
        for source in [&ramp, &steps].into_iter().filter(|_| options.get_format().channels() > 2) {
            let tint = |&[r, g, b, _]: &[u8; 4]| r.max(g).max(b) - r.min(g).min(b);
            let most = round_trip(source, &options).pixels().iter().map(tint).max().unwrap();
            assert!(most <= 3, "{name} on {source:?}: {most}");
        }
    }
}

#[test]
fn the_flat_panels_of_a_normal_map_are_as_exact_as_a_solid_image() {
    let (bumps, panels) = (asset("brick_normal"), [[128, 128, 255, 255], [150, 110, 252, 255]]);
    let panel =
        |x: u32, y: u32| ((24..104).contains(&y) && (16..72).contains(&(x % 80))).then_some(x as usize / 80);
    let source = image(160, 128, |x, y| panel(x, y).map_or(pixel(&bumps, x, y), |number| panels[number]));
    for (name, options) in encoders().into_iter().filter(|(_, options)| options.get_format().channels() > 1) {
        let options = options.normal_map(true);
        let solid = panels.map(|color| round_trip(&image(16, 16, |_, _| color), &options).pixels()[0]);
        let decoded = round_trip(&source, &options);
        for (x, y) in (32..96).flat_map(|y| (24..64).chain(104..144).map(move |x| (x, y))) {
            assert_eq!(pixel(&decoded, x, y), solid[x as usize / 80], "{name} at ({x}, {y})");
        }
        let is_exact = matches!(options.get_format(), Format::Avq | Format::Nvq | Format::Vq | Format::Bc7);
        assert!(!is_exact || solid == panels, "{name}");
    }
}
