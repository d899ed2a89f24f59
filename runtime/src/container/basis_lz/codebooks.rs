//! Reads the two codebooks. Each entry is stored as a difference from the one before.

use super::bits::{Bits, Flaw};
use super::huffman::Huffman;
use super::syntax::{FIRST_COLOR, color_context};
use crate::codec::etc1s::endpoint::{Endpoint, LAST_CODE, MODIFIERS};

const EMPTY: Flaw = "there are none";

pub(super) fn read_endpoints(bytes: &[u8], count: usize) -> Result<Vec<Endpoint>, Flaw> {
    let bits = &mut Bits::new(bytes);
    let of_colors = [Huffman::read(bits)?, Huffman::read(bits)?, Huffman::read(bits)?];
    let (of_tables, is_grey) = (Huffman::read(bits)?, bits.take(1)? == 1);
    let mut last = Endpoint { color: [FIRST_COLOR; 3], table: 0 };
    let next = |_| {
        last.table = ((usize::from(last.table) + of_tables.take(bits)?) % MODIFIERS.len()) as u8;
        for channel in &mut last.color[..if is_grey { 1 } else { 3 }] {
            *channel = channel.wrapping_add(of_colors[color_context(*channel)].take(bits)? as u8) & LAST_CODE;
        }
        if is_grey {
            last.color = [last.color[0]; 3];
        }
        Ok(last)
    };
    if count == 0 { Err(EMPTY) } else { (0..count).map(next).collect() }
}

pub(super) fn read_selectors(bytes: &[u8], count: usize) -> Result<Vec<u32>, Flaw> {
    let bits = &mut Bits::new(bytes);
    if bits.take(2)? != 0 {
        return Err("they refer to a global codebook, which KTX2 does not allow");
    }
    let is_plain = bits.take(1)? == 1;
    let (of_changes, mut rows) = (if is_plain { None } else { Some(Huffman::read(bits)?) }, [0; 4]);
    let next = |entry| {
        for row in &mut rows {
            *row = match &of_changes {
                Some(code) if entry > 0 => *row ^ code.take(bits)? as u8,
                _ => bits.take(8)? as u8,
            };
        }
        Ok(u32::from_le_bytes(rows))
    };
    if count == 0 { Err(EMPTY) } else { (0..count).map(next).collect() }
}
