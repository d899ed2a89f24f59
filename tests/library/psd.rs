//! Photoshop files, each made by its test.

use crate::common::foreign::psd::Psd;
use texnodal::{ErrorKind, Image};

#[test]
fn the_flattened_image_is_read_in_every_mode() {
    let rgba = Psd::new(3, &[[214, 1], [224, 2], [234, 2], [51, 255], [9, 9]]);
    let palette = [[10, 40], [20, 50], [30, 60]].map(|colors| [&colors[..], &[0; 254]].concat()).concat();
    let transparent_index = [&b"8BIM\x04\x17\x01n"[..], &[0, 0, 0, 2, 0, 1]].concat();
    for (psd, expected) in [
        (Psd::new(3, &[[1, 4], [2, 5], [3, 3]]), [[1, 2, 3, 255], [4, 5, 3, 255]]),
        (Psd::new(1, &[[7, 9], [100, 0]]), [[7, 7, 7, 100], [9, 9, 9, 0]]),
        (Psd::new(4, &[[255, 0], [100, 255], [0, 255], [255, 51]]), [[255, 100, 0, 255], [0, 51, 51, 255]]),
        (
            Psd { palette, resources: transparent_index, ..Psd::new(2, &[[0, 1]]) },
            [[10, 20, 30, 255], [40, 50, 60, 0]],
        ),
        // A painted channel leaves colour alone, and transparent layers are flattened onto white.
        (Psd { layers: Some(1), ..rgba.clone() }, [[214, 224, 234, 255], [1, 2, 2, 255]]),
        (Psd { layers: Some(-1), ..rgba }, [[50, 100, 150, 51], [1, 2, 2, 255]]),
    ] {
        for file in psd.variants() {
            assert_eq!(Image::from_file_bytes(&file).unwrap().pixels(), expected);
            assert!((0..file.len() - 10).all(|length| Image::from_file_bytes(&file[..length]).is_err()));
        }
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_the_way_out() {
    let no_flattened_image = [&b"8BIM\x04\x21\0\0"[..], &[0, 0, 0, 5, 0, 0, 0, 1, 0, 0]].concat();
    for (psd, words) in [
        (Psd { resources: no_flattened_image, ..Psd::new(1, &[[0; 2]]) }, "Maximize Compatibility"),
        (Psd { bits: 32, planes: vec![vec![0; 8]], ..Psd::new(1, &[]) }, "high dynamic range"),
        (Psd::new(9, &[[0; 2]; 3]), "convert it to RGB"),
    ] {
        let error = Image::from_file_bytes(&psd.bytes()).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(words), "{error}");
    }
}
