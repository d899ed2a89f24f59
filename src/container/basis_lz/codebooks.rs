//! Writes the two codebooks. Each entry is stored as a difference from the one before.

use super::bits::Bits;
use super::huffman::Huffman;
use crate::runtime::codec::etc1s::endpoint::{Endpoint, LAST_CODE, MODIFIERS};
use crate::runtime::container::basis_lz::syntax::{FIRST_COLOR, color_context};

/// The code of the tables comes after the three of the colours.
const OF_TABLES: usize = 3;

pub(super) fn of_endpoints(endpoints: &[Endpoint]) -> Vec<u8> {
    let is_grey = endpoints.iter().all(|endpoint| endpoint.color == [endpoint.color[0]; 3]);
    // Each symbol, after the number of its code.
    let (mut symbols, mut last) = (Vec::new(), Endpoint { color: [FIRST_COLOR; 3], table: 0 });
    for &endpoint in endpoints {
        symbols.push((OF_TABLES, usize::from(endpoint.table.wrapping_sub(last.table)) % MODIFIERS.len()));
        for (own, last) in endpoint.color.into_iter().zip(last.color).take(if is_grey { 1 } else { 3 }) {
            symbols.push((color_context(last), usize::from(own.wrapping_sub(last) & LAST_CODE)));
        }
        last = endpoint;
    }
    let codes: [Huffman; 4] = std::array::from_fn(|number| {
        Huffman::new(symbols.iter().filter(|pair| pair.0 == number).map(|pair| pair.1).collect())
    });
    let mut bits = Bits::default();
    codes.iter().for_each(|code| code.write(&mut bits));
    bits.put(is_grey.into(), 1);
    symbols.into_iter().for_each(|(number, symbol)| codes[number].put(&mut bits, symbol));
    bits.finish()
}

pub(super) fn of_selectors(selectors: &[u32]) -> Vec<u8> {
    // Two reserved bits come first, and then one that says whether the entries are stored as they are.
    let [mut coded, mut plain] = [0, 1].map(|is_plain| {
        let mut bits = Bits::default();
        bits.put(is_plain << 2, 3);
        bits
    });
    selectors.iter().for_each(|&entry| plain.put(entry as usize, u32::BITS));
    let changes = || selectors.windows(2).flat_map(|pair| (pair[0] ^ pair[1]).to_le_bytes().map(usize::from));
    let code = Huffman::new(changes().collect());
    code.write(&mut coded);
    coded.put(selectors[0] as usize, u32::BITS);
    changes().for_each(|change| code.put(&mut coded, change));
    std::cmp::min_by_key(coded, plain, Bits::length).finish()
}
