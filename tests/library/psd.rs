//! Photoshop files, each made by its test.

use texnodal::{ErrorKind, Image};

#[derive(Clone, Default)]
struct Psd {
    is_big: bool,
    bits: u8,
    mode: u8,
    palette: Vec<u8>,
    resources: Vec<u8>,
    /// The count of layers, if there is a section for them.
    layers: Option<i16>,
    is_packed: bool,
    /// Each has one row of 2 pixels.
    planes: Vec<Vec<u8>>,
}

impl Psd {
    fn new(mode: u8, planes: &[[u8; 2]]) -> Self {
        Self { bits: 8, mode, planes: planes.iter().map(|plane| plane.into()).collect(), ..Self::default() }
    }

    fn bytes(&self) -> Vec<u8> {
        let number = |value: usize, bytes: usize| (value as u64).to_be_bytes()[8 - bytes..].to_vec();
        let section = |data: &[u8], bytes: usize| [&number(data.len(), bytes), data].concat();
        let (wide, channels) = (1 + usize::from(self.is_big), self.planes.len() as u8);
        let header = [
            0, wide as u8, 0, 0, 0, 0, 0, 0, 0, channels, 0, 0, 0, 1, 0, 0, 0, 2, 0, self.bits, 0, self.mode,
        ];
        let layers = self.layers.map_or(Vec::new(), |count| {
            let count = section(&[&count.to_be_bytes()[..], &[0; 2]].concat(), 4 * wide);
            if self.bits == 16 {
                [&number(0, 4 * wide), &number(0, 4), &b"8BIMLr16"[..], &count].concat()
            } else {
                count
            }
        });
        let pack = |plane: &Vec<u8>| match plane[..] {
            [a, b] if a == b => vec![128, 255, a],
            _ => [&[plane.len() as u8 - 1], &plane[..]].concat(),
        };
        let pixels = match self.is_packed {
            true => [
                self.planes.iter().flat_map(|plane| number(pack(plane).len(), 2 * wide)).collect::<Vec<_>>(),
                self.planes.iter().flat_map(pack).collect(),
            ]
            .concat(),
            false => self.planes.concat(),
        };
        let sections =
            [section(&self.palette, 4), section(&self.resources, 4), section(&layers, 4 * wide)].concat();
        [&b"8BPS"[..], &header, &sections, &[0, self.is_packed.into()], &pixels].concat()
    }

    /// The same picture in 8 and 16 bits, packed and not, as PSD and PSB.
    fn variants(&self) -> impl Iterator<Item = Vec<u8>> {
        (0..8).map(|variant| {
            let mut psd = Self { is_big: variant & 1 == 1, is_packed: variant & 2 == 2, ..self.clone() };
            if variant >= 4 && self.palette.is_empty() {
                psd.bits = 16;
                psd.planes
                    .iter_mut()
                    .for_each(|plane| *plane = plane.iter().flat_map(|&value| [value; 2]).collect());
            }
            psd.bytes()
        })
    }
}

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
        (Psd { layers: Some(1), ..rgba.clone() }, [[214, 224, 234, 51], [1, 2, 2, 255]]),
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
        (Psd { bits: 32, ..Psd::new(1, &[[0; 2]]) }, "high dynamic range"),
        (Psd::new(9, &[[0; 2]; 3]), "convert it to RGB"),
    ] {
        let error = Image::from_file_bytes(&psd.bytes()).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(words), "{error}");
    }
}
