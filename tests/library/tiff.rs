//! TIFF files, each made by its test.

use crate::common::*;
use std::io::Write;
use texnodal::{HdrImage, Image, ImageFile, SourceFile, Warning};

const WIDTH: u32 = 21;
const HEIGHT: u32 = 19;

#[derive(Clone, Copy, Debug, Default)]
struct Layout {
    is_big_endian: bool,
    is_bigtiff: bool,
    is_planar: bool,
    is_tiled: bool,
    /// With Deflate.
    has_predictor: bool,
    bits: u32,
}

fn layouts(depths: &[u32]) -> impl Iterator<Item = Layout> {
    depths.iter().flat_map(|&bits| {
        (0..32).map(move |n| Layout {
            is_big_endian: n & 1 != 0,
            is_bigtiff: n & 2 != 0,
            is_planar: n & 4 != 0,
            is_tiled: n & 8 != 0,
            has_predictor: n & 16 != 0 && matches!(bits, 8 | 16),
            bits,
        })
    })
}

impl Layout {
    fn number(self, value: u64, bytes: usize) -> Vec<u8> {
        if self.is_big_endian {
            value.to_be_bytes()[8 - bytes..].into()
        } else {
            value.to_le_bytes()[..bytes].into()
        }
    }

    /// A row of `samples`, so many to a pixel.
    fn row(self, mut samples: Vec<u32>, per_pixel: usize) -> Vec<u8> {
        for at in (per_pixel..samples.len()).rev().filter(|_| self.has_predictor) {
            samples[at] = samples[at].wrapping_sub(samples[at - per_pixel]);
        }
        if self.bits.is_multiple_of(8) {
            return samples
                .into_iter()
                .flat_map(|sample| self.number(sample.into(), self.bits as usize / 8))
                .collect();
        }
        let bits: Vec<u8> = samples
            .iter()
            .flat_map(|sample| (0..self.bits).rev().map(move |bit| (sample >> bit & 1) as u8))
            .collect();
        bits.chunks(8)
            .map(|byte| byte.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum())
            .collect()
    }

    /// A file with `channels` of `sample(x, y, channel)`, and these further `tags`.
    fn file(self, channels: u32, sample: impl Fn(u32, u32, u32) -> u32, tags: &[(u16, &[u32])]) -> Vec<u8> {
        let (across, down, per_pixel) =
            (if self.is_tiled { 16 } else { WIDTH }, 16, if self.is_planar { 1 } else { channels });
        let mut chunks = Vec::new();
        for (plane, top) in (0..channels / per_pixel).flat_map(|plane| [(plane, 0), (plane, down)]) {
            for left in (0..WIDTH).step_by(across as usize) {
                let rows = (top..top + down).filter(|&y| self.is_tiled || y < HEIGHT);
                let samples = |y| {
                    (0..across * per_pixel)
                        .map(|i| sample(left + i / per_pixel, y, plane + i % per_pixel))
                        .collect()
                };
                chunks.push(rows.flat_map(|y| self.row(samples(y), per_pixel as usize)).collect());
            }
        }
        self.file_of_chunks(channels, chunks, tags)
    }

    fn file_of_chunks(self, channels: u32, chunks: Vec<Vec<u8>>, tags: &[(u16, &[u32])]) -> Vec<u8> {
        let (mut file, mut offsets, mut lengths) = (vec![0; 16], Vec::new(), Vec::new());
        for chunk in chunks {
            let start = file.len();
            if self.has_predictor {
                flate2::write::ZlibEncoder::new(&mut file, Default::default()).write_all(&chunk).unwrap();
            } else {
                file.extend(chunk);
            }
            offsets.push(start as u32);
            lengths.push((file.len() - start) as u32);
        }
        let (compression, predictor) = if self.has_predictor { (8, 2) } else { (1, 1) };
        let singles = [
            (256, WIDTH),
            (257, HEIGHT),
            (258, self.bits),
            (259, compression),
            (277, channels),
            (284, 1 + u32::from(self.is_planar)),
            (317, predictor),
        ];
        let mut all: Vec<(u16, Vec<u32>)> = singles.map(|(tag, value)| (tag, vec![value])).into();
        all.extend(match self.is_tiled {
            true => vec![(322, vec![16]), (323, vec![16]), (324, offsets), (325, lengths)],
            false => vec![(273, offsets), (278, vec![16]), (279, lengths)],
        });
        all.extend(tags.iter().map(|&(tag, values)| (tag, values.into())));
        all.sort();
        self.with_directory(file, &all)
    }

    fn with_directory(self, mut file: Vec<u8>, tags: &[(u16, Vec<u32>)]) -> Vec<u8> {
        let wide = if self.is_bigtiff { 8 } else { 4 };
        let mut directory = self.number(tags.len() as u64, if self.is_bigtiff { 8 } else { 2 });
        for (tag, values) in tags {
            let (kind, bytes) = if values.iter().all(|&value| value < 1 << 16) { (3, 2) } else { (4, 4) };
            let mut data: Vec<u8> =
                values.iter().flat_map(|&value| self.number(value.into(), bytes)).collect();
            if data.len() > wide {
                let offset = self.number(file.len() as u64, wide);
                file.extend(std::mem::replace(&mut data, offset));
            }
            data.resize(wide, 0);
            directory.extend(
                [
                    self.number((*tag).into(), 2),
                    self.number(kind, 2),
                    self.number(values.len() as u64, wide),
                    data,
                ]
                .concat(),
            );
        }
        let version =
            if self.is_bigtiff { [43, 8, 0].map(|n| self.number(n, 2)).concat() } else { self.number(42, 2) };
        let header = [
            if self.is_big_endian { b"MM".into() } else { b"II".into() },
            version,
            self.number(file.len() as u64, wide),
        ]
        .concat();
        file[..header.len()].copy_from_slice(&header);
        [file, directory, vec![0; wide]].concat()
    }

    /// An 8-bit value at this depth, which must be able to hold it.
    fn scaled(self, value: u8) -> u32 {
        ((u64::from(value) * ((1 << self.bits) - 1) + 127) / 255) as u32
    }
}

const PHOTOMETRIC: u16 = 262;
const EXTRA_SAMPLES: u16 = 338;

fn texel(x: u32, y: u32) -> [u8; 4] {
    Random((y * 100 + x).into()).rgba()
}

fn assert_reads(file: &[u8], expected: impl Fn(u32, u32) -> [u8; 4], warnings: &[Warning], layout: Layout) {
    let read = ImageFile::from_bytes(file).unwrap_or_else(|error| panic!("{layout:?}: {error}"));
    assert!(read.image == image(WIDTH, HEIGHT, expected) && read.warnings == warnings, "{layout:?}");
}

#[test]
fn every_layout_keeps_its_fourth_channel() {
    for layout in layouts(&[8, 12, 16, 32]) {
        let sample = |x, y, c: u32| layout.scaled(texel(x, y)[c.min(3) as usize]);
        let rgb = |x, y| [texel(x, y)[0], texel(x, y)[1], texel(x, y)[2], 255];
        assert_reads(&layout.file(3, sample, &[(PHOTOMETRIC, &[2])]), rgb, &[], layout);
        assert_reads(
            &layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[2])]),
            texel,
            &[],
            layout,
        );
        let unmarked = layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[0])]);
        assert_reads(&unmarked, texel, &[Warning::ExtraChannel], layout);
        let second_is_alpha = layout.file(
            5,
            |x, y, c| if c == 3 { 1 } else { sample(x, y, c) },
            &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[0, 2])],
        );
        assert_reads(&second_is_alpha, texel, &[], layout);
    }
}

#[test]
fn associated_alpha_becomes_straight() {
    for layout in layouts(&[8, 16]) {
        let straight = |x, y| [(5 * x) as u8, (10 * y) as u8, 255, 51];
        let sample = |x, y, c: u32| layout.scaled(straight(x, y)[c as usize] / if c < 3 { 5 } else { 1 });
        assert_reads(
            &layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (EXTRA_SAMPLES, &[1])]),
            straight,
            &[],
            layout,
        );
    }
}

#[test]
fn grey_with_alpha_and_palettes_are_read_at_every_depth() {
    for layout in layouts(&[1, 2, 4, 8, 16]) {
        let (count, step) = (1_u32 << layout.bits, (255 / ((1 << layout.bits.min(8)) - 1)) as u8);
        let value = |x, y, c: u32| texel(x, y)[c as usize] / step * step;
        for zero_is_black in [0, 1] {
            let file = layout.file(
                2,
                |x, y, c| layout.scaled(value(x, y, c)),
                &[(PHOTOMETRIC, &[zero_is_black]), (EXTRA_SAMPLES, &[2])],
            );
            let grey = |x, y| if zero_is_black == 1 { value(x, y, 0) } else { !value(x, y, 0) };
            assert_reads(&file, |x, y| [grey(x, y), grey(x, y), grey(x, y), value(x, y, 1)], &[], layout);
        }
        let (index, color) = (|x: u32, y: u32| (x * 977 + y * 31) % count, |index| texel(index, 0));
        for scale in [1, 256, 257] {
            let map: Vec<u32> = (0..3 * count)
                .map(|at| scale * u32::from(color(at % count)[(at / count) as usize]))
                .collect();
            let expected = |x, y| [color(index(x, y))[0], color(index(x, y))[1], color(index(x, y))[2], 255];
            assert_reads(
                &layout.file(1, |x, y, _| index(x, y), &[(PHOTOMETRIC, &[3]), (320, &map)]),
                expected,
                &[],
                layout,
            );
        }
    }
}

#[test]
fn ycbcr_is_converted_with_and_without_subsampling() {
    // BT.601 at full range: red, and the same chroma on a darker luma.
    let (luma, chroma) = (|x: u32| if x.is_multiple_of(2) { 76 } else { 40 }, [85, 255]);
    let expected = image(WIDTH, HEIGHT, |x, _| [if x.is_multiple_of(2) { 254 } else { 218 }, 0, 0, 255]);
    for layout in layouts(&[8]) {
        let file = layout.file(
            3,
            |x, _, c| if c == 0 { luma(x) } else { chroma[c as usize - 1] },
            &[(PHOTOMETRIC, &[6]), (530, &[1, 1])],
        );
        assert!(Image::from_file_bytes(&file).unwrap() == expected, "{layout:?}");
    }
    let cells = |rows: usize| [76, 40, 76, 40, 85, 255].repeat(11 * rows);
    let file = Layout { bits: 8, ..Layout::default() }.file_of_chunks(
        3,
        vec![cells(8), cells(2)],
        &[(PHOTOMETRIC, &[6])],
    );
    assert!(Image::from_file_bytes(&file).unwrap() == expected);
}

#[test]
fn inks_and_orientation_are_applied() {
    let layout = Layout { bits: 8, ..Layout::default() };
    let file =
        layout.file(4, |x, y, c| [10 * x, 10 * y, 255, 204][c as usize], &[(PHOTOMETRIC, &[5]), (274, &[3])]);
    assert_reads(
        &file,
        |x, y| [51 - 2 * (WIDTH - 1 - x) as u8, 51 - 2 * (HEIGHT - 1 - y) as u8, 0, 255],
        &[],
        layout,
    );
}

#[test]
fn floats_open_as_light_in_every_layout() {
    let value = |x: u32, y: u32, c: u32| (x * 100 + c) as f32 / (1 << y) as f32 * 4.0 - 1.0;
    for layout in layouts(&[16, 32]) {
        let bits = |x, y, c| match layout.bits {
            16 => half::f16::from_f32(value(x, y, c)).to_bits().into(),
            _ => value(x, y, c).to_bits(),
        };
        let grey = layout.file(1, bits, &[(262, &[1]), (339, &[3])]);
        let expected =
            hdr::light(WIDTH, HEIGHT, |x, y| [value(x, y, 0), value(x, y, 0), value(x, y, 0), 1.0]);
        assert!(HdrImage::from_file_bytes(&grey).unwrap() == expected, "{layout:?}");
        assert!(Image::from_file_bytes(&grey).unwrap_err().to_string().contains("high dynamic range"));
        let rgba =
            SourceFile::from_bytes(&layout.file(4, bits, &[(262, &[2]), (338, &[1]), (339, &[3])])).unwrap();
        let expected = hdr::light(WIDTH, HEIGHT, |x, y| [0, 1, 2, 3].map(|c| value(x, y, c)));
        assert!(
            matches!(rgba, SourceFile::Hdr(file) if file.is_premultiplied && file.image == expected),
            "{layout:?}"
        );
    }
}
