//! Makes KTX 1 files.

#[derive(Clone, Default)]
pub struct Ktx1 {
    pub is_big_endian: bool,
    /// OpenGL's type, its bytes, the order of channels, and the internal format.
    pub format: [u32; 4],
    pub size: [u32; 2],
    pub is_cube: bool,
    pub orientation: Option<&'static str>,
    /// The bytes of all the faces of each level, in little-endian order.
    pub levels: Vec<Vec<u8>>,
}

impl Ktx1 {
    pub fn new(format: [u32; 4], size: [u32; 2], level: &[u8]) -> Self {
        Self { format, size, levels: vec![level.into()], ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let word = |value: u32| if self.is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
        let mut keys = self.orientation.map_or(Vec::new(), |value| {
            let pair = format!("KTXorientation\0{value}\0");
            [&word(pair.len() as u32), pair.as_bytes()].concat()
        });
        keys.resize(keys.len().next_multiple_of(4), 0);
        let faces = if self.is_cube { 6 } else { 1 };
        let counts = [0, 0, faces, self.levels.len() as u32, keys.len() as u32];
        let header = [&[0x0403_0201][..], &self.format, &[0], &self.size, &counts].concat();
        let mut file = b"\xabKTX 11\xbb\r\n\x1a\n".to_vec();
        file.extend(header.into_iter().flat_map(word).chain(keys));
        for level in &self.levels {
            file.extend(word(level.len() as u32 / faces));
            for number in level.chunks(if self.is_big_endian { self.format[1] as usize } else { 1 }) {
                file.extend(number.iter().rev());
            }
        }
        file
    }

    /// The file in both byte orders.
    pub fn variants(&self) -> [Vec<u8>; 2] {
        [false, true].map(|is_big_endian| Self { is_big_endian, ..self.clone() }.bytes())
    }
}
