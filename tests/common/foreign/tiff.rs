//! Makes TIFF files.

use std::io::Write;

pub const WIDTH: u32 = 21;
pub const HEIGHT: u32 = 19;

#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub is_big_endian: bool,
    pub is_bigtiff: bool,
    pub is_planar: bool,
    pub is_tiled: bool,
    /// With Deflate.
    pub has_predictor: bool,
    pub bits: u32,
}

pub fn layouts(depths: &[u32]) -> impl Iterator<Item = Layout> {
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
    pub fn number(self, value: u64, bytes: usize) -> Vec<u8> {
        if self.is_big_endian {
            value.to_be_bytes()[8 - bytes..].into()
        } else {
            value.to_le_bytes()[..bytes].into()
        }
    }

    /// A row of `samples`, so many to a pixel.
    pub fn row(self, mut samples: Vec<u32>, per_pixel: usize) -> Vec<u8> {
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
    pub fn file(
        self,
        channels: u32,
        sample: impl Fn(u32, u32, u32) -> u32,
        tags: &[(u16, &[u32])],
    ) -> Vec<u8> {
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

    pub fn file_of_chunks(self, channels: u32, chunks: Vec<Vec<u8>>, tags: &[(u16, &[u32])]) -> Vec<u8> {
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

    pub fn with_directory(self, mut file: Vec<u8>, tags: &[(u16, Vec<u32>)]) -> Vec<u8> {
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
    pub fn scaled(self, value: u8) -> u32 {
        ((u64::from(value) * ((1 << self.bits) - 1) + 127) / 255) as u32
    }
}
