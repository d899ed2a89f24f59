// The bits of a block, as they are written from the lowest up.
var<private> packed: array<u32, 4>;
var<private> used: u32;

fn put(value: i32, bits: u32) {
    packed[used >> 5u] |= u32(value) << (used & 31u);
    if (used & 31u) + bits > 32u {
        packed[(used >> 5u) + 1u] = u32(value) >> (32u - (used & 31u));
    }
    used += bits;
}
