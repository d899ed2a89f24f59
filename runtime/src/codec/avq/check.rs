//! Refuses what would make a decoder read beyond its part of the buffer.

use super::bits::padded_words;
use super::class::{Base, Class, SYMMETRY_BITS};
use super::geometry::{GROUP, Geometry};
use super::header::{Header, length_terms};
use super::reader::Reader;
use crate::error::{Result, ensure};

/// The most bits of an index.
const WIDEST_INDEX: u8 = 13;

/// Checks the header against the file's parameters, of which `table_words` is where the codebooks end.
pub(super) fn check_header(header: &Header, geometry: Geometry, table_words: usize) -> Result<()> {
    let agrees = (header.node_bits, header.grid_shift) == (geometry.node_bits, geometry.grid_shift);
    ensure!(agrees, Malformed, "the payload's nodes contradict the header");
    let fits = header.axes.fits(geometry.node_bits) && (geometry.alpha || header.axes.masks[3] == 0);
    ensure!(fits, Malformed, "a field lies beyond its node");
    ensure!(header.axes.is_exact(), Malformed, "the nodes' axes are too long or too fine");
    ensure!((header.hidden_keep | header.hidden_fill) >> 24 == 0, Malformed, "hidden texels have alpha");
    ensure!(header.rebuilds_z <= 1, Malformed, "the flag that rebuilds Z is neither 0 nor 1");
    for (number, class) in header.classes.iter().enumerate() {
        ensure!(is_well_formed(class), Malformed, "class {number} is not one that the format has");
        let within = class.base() == Base::Literal || class.words().end <= table_words;
        ensure!(within, Malformed, "the indices of class {number} reach beyond the codebooks");
    }
    ensure!(header.classes[0].bits() == 0, Malformed, "class 0 has a code");
    ensure!(
        header.length_terms == length_terms(&header.classes),
        Malformed,
        "the lengths of codes contradict the classes"
    );
    Ok(())
}

fn is_well_formed(class: &Class) -> bool {
    if class.base() == Base::Literal {
        return [24, 32].map(Class::literal).contains(class);
    }
    class.tile_shift <= 4
        && [0, class.tile_shift].contains(&class.entry_shift)
        && class.index_bits <= WIDEST_INDEX
        && u32::from(class.lacking) <= SYMMETRY_BITS
}

/// Checks that each group's codes start where the last one's end, from bit `start` on. Returns where they all end.
pub(super) fn check_offsets(reader: &Reader, start: u64) -> Result<u64> {
    let (size, mut expected) = (reader.surface.size, start);
    for group in 0..Geometry::groups(size) {
        let offset = u64::from(reader.record(group)[0]);
        ensure!(
            offset == expected,
            Malformed,
            "a group of blocks starts at bit {offset}, but those before it end at {expected}"
        );
        let present = (size.blocks() - group * GROUP).min(GROUP);
        expected += reader.length(group, u32::MAX >> (GROUP - present)) as u64;
    }
    Ok(expected)
}

/// Checks that codes that end at bit `end` fill the shared words.
pub(super) fn check_end(end: u64, shared_words: usize) -> Result<()> {
    let needed = padded_words(end);
    ensure!(
        needed == shared_words && end <= u32::MAX.into(),
        Malformed,
        "the blocks' classes need {needed} shared words, not {shared_words}"
    );
    Ok(())
}
