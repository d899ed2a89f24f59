//! What the bindings build on: a caller's own pixels, settings by name, and progress with no second thread.

use crate::common::*;
use std::sync::{Arc, Mutex};
use texnodal::*;

fn encoded<'a>(settings: &[(&str, &str)], sources: Vec<Source<'a>>) -> Result<Encoded> {
    let mut recipe = Recipe::default();
    settings.iter().try_for_each(|(name, value)| recipe.set(name, value))?;
    recipe.run(sources, &Progress::new())
}

#[test]
fn pixels_of_any_channels_are_read_as_their_png_file_is() {
    use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    for (channels, color) in [(1, Grayscale), (2, GrayscaleAlpha), (3, Rgb), (4, Rgba)] {
        let wide: Vec<u16> = (0..15 * channels).map(|place| (place * 1033 + 7) as u16).collect();
        let narrow: Vec<u8> = wide.iter().map(|value| (value >> 8) as u8).collect();
        let big_endian: Vec<u8> = wide.iter().flat_map(|value| value.to_be_bytes()).collect();
        for (samples, depth, bytes) in [
            (Samples::U8(&narrow), png::BitDepth::Eight, &narrow),
            (Samples::U16(&wide), png::BitDepth::Sixteen, &big_endian),
        ] {
            let mut file = Vec::new();
            let mut writer = png::Encoder::new(&mut file, 5, 3);
            writer.set_color(color);
            writer.set_depth(depth);
            writer.write_header().unwrap().write_image_data(bytes).unwrap();
            for format in ["rgba8", "rgba16f"] {
                let settings = [("format", format), ("color_space", "linear")];
                let [ours, expected] = [Pixels::new(5, 3, samples).unwrap().into(), Source::bytes(&file)]
                    .map(|source| encoded(&settings, vec![source]).unwrap());
                assert!(ours.texture == expected.texture, "{channels} channels of {depth:?} in {format}");
                assert_eq!(ours.warnings, expected.warnings);
            }
        }
    }
}

#[test]
fn floats_keep_their_light_and_a_wrong_count_is_refused() {
    let source = Pixels::new(2, 1, Samples::F32(&[0.5, 100_000.0])).unwrap();
    let texture =
        encoded(&[("format", "rgba16f"), ("mipmaps", "true"), ("mip_filter", "box")], vec![source.into()])
            .unwrap()
            .texture;
    assert_eq!(texture.hdr_texel(0, 0, 0, 0).unwrap(), [0.5, 0.5, 0.5, 1.0]);
    assert!((texture.hdr_texel(0, 0, 1, 0).unwrap()[0] - 50_000.0).abs() < 100.0);
    for count in [0, 7, 20] {
        let error = Pixels::new(2, 2, Samples::U8(&vec![0; count])).unwrap_err();
        assert_eq!(error.to_string(), format!("{count} values are not 1 to 4 channels of 2x2 pixels"));
    }
    assert!(Pixels::new(0, 2, Samples::U8(&[])).is_err());
}

#[test]
fn the_arrangement_is_set_by_name_in_any_order() {
    let face = crop("brick", 4, 4);
    let shape = |settings: &[(&str, &str)], count| {
        let texture = encoded(settings, (0..count).map(|_| (&face).into()).collect()).ok()?.texture;
        Some((texture.shape(), texture.layers()))
    };
    let (array, cube) = (("array", "true"), ("cubemap", "true"));
    assert_eq!(
        shape(&[array, ("cubemap", "false"), ("mipmaps", "true"), ("wrap", "true")], 2),
        Some((Shape::Array, 2))
    );
    assert_eq!([shape(&[array, cube], 12), shape(&[cube, array], 12)], [Some((Shape::Cube, 12)); 2]);
    assert_eq!(shape(&[cube, array, ("array", "false")], 6), Some((Shape::Cube, 6)));
    assert_eq!(shape(&[array, ("array", "false")], 2), None);
}

#[test]
fn a_watched_progress_is_shown_and_can_cancel_itself() {
    let (recipe, brick) = (Recipe::new("bc7:fast".parse().unwrap()), crop("brick", 256, 256));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = seen.clone();
    let progress = Progress::watched(move |progress| record.lock().unwrap().push(progress.fraction()));
    pool.install(|| recipe.run([&brick], &progress)).unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 2 && seen.is_sorted() && seen[0] < 0.5 && seen[seen.len() - 1] > 0.9, "{seen:?}");
    let error = recipe.run([&brick], &Progress::watched(Progress::cancel)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}
