//! The header of an `avq` texture, which starts its shared words.

use super::axes::Axes;
use super::class::{CLASSES, Class};
use bytemuck::{Pod, Zeroable};

pub const HEADER_WORDS: usize = size_of::<Header>() / 4;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    pub axes: Axes,
    pub node_bits: u32,
    /// Nodes are 2 to this power texels apart.
    pub grid_shift: u32,
    /// A hidden texel becomes `decoded & hidden_keep | hidden_fill`, as RGBA8888.
    pub hidden_keep: u32,
    pub hidden_fill: u32,
    /// It is 1 if a texel's blue is not stored, but computed from its red and green as the Z of a unit vector.
    pub rebuilds_z: u32,
    /// A code's length is the sum of `length_terms[k - 1]` for each `k` whose bits are all set in its class's number.
    pub length_terms: [i32; CLASSES - 1],
    pub classes: [Class; CLASSES],
}

impl Header {
    pub fn read(shared: &[u32]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&shared[..HEADER_WORDS]))
    }
}

/// The terms whose sums are the lengths of the classes' codes. In that form, the length of a run of blocks is seven
/// population counts of their class bits.
pub fn length_terms(classes: &[Class; CLASSES]) -> [i32; CLASSES - 1] {
    let mut terms = classes.map(|class| class.bits() as i32);
    for bit in [1, 2, 4] {
        for k in (0..CLASSES).filter(|k| k & bit != 0) {
            terms[k] -= terms[k ^ bit];
        }
    }
    // Class 0 has no code, so its term is always 0 and is not stored.
    std::array::from_fn(|k| terms[k + 1])
}
