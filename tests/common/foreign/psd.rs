//! Makes Photoshop files.

#[derive(Clone, Default)]
pub struct Psd {
    pub is_big: bool,
    pub bits: u8,
    pub mode: u8,
    pub palette: Vec<u8>,
    pub resources: Vec<u8>,
    /// The count of layers, if there is a section for them.
    pub layers: Option<i16>,
    pub is_packed: bool,
    /// Each has one row of 2 pixels.
    pub planes: Vec<Vec<u8>>,
}

impl Psd {
    pub fn new(mode: u8, planes: &[[u8; 2]]) -> Self {
        Self { bits: 8, mode, planes: planes.iter().map(|plane| plane.into()).collect(), ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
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
    pub fn variants(&self) -> impl Iterator<Item = Vec<u8>> {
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
