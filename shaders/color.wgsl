// Widens each field of RGB565 by repeating its top bits.
fn tnx_expand_565(packed: u32) -> u32 {
    let red_blue = ((packed >> 8u) & 0xf8u) | ((packed << 19u) & 0xf80000u);
    let green = (packed << 5u) & 0xfc00u;
    return red_blue | ((red_blue >> 5u) & 0x70007u) | green | ((green >> 6u) & 0x300u) | 0xff000000u;
}

// Colour `index` of the array that starts at word `start`.
fn tnx_color(start: u32, index: u32) -> u32 {
    if tnx_565 {
        return tnx_expand_565(tnx_half(start, index));
    }
    return tnx_word(start + index);
}
