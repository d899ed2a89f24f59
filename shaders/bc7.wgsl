// BC7, one texel at a time and with no branch: the mode decides only where each field lies.
// The tables of modes and partitions come before this file, written from the CPU decoder's.

// A mode's entry in a table that has a nibble for each.
fn tnx_of_mode(table: u32, mode: u32) -> u32 {
    return (table >> (mode << 2u)) & 15u;
}

fn tnx_texel(block: tnx_Block, within: vec2u) -> u32 {
    let t = within.y * 4u + within.x;
    let mode = countTrailingZeros(block.x | 0x80u);
    let subsets = tnx_of_mode(tnx_mode_subsets, mode);
    let partition_bits = tnx_of_mode(tnx_mode_partition_bits, mode);
    let color_bits = tnx_of_mode(tnx_mode_color_bits, mode);
    let alpha_bits = tnx_of_mode(tnx_mode_alpha_bits, mode);
    let p_bits = tnx_of_mode(tnx_mode_p_bits, mode);
    let index_bits = tnx_of_mode(tnx_mode_index_bits, mode);
    let second_bits = tnx_of_mode(tnx_mode_second_bits, mode);

    let head = block.x >> (mode + 1u);
    let rotation = select(0u, head & 3u, second_bits != 0u);
    let selection = mode == 4u && (head & 4u) != 0u;
    let entry = tnx_partition(tnx_low(head, partition_bits), subsets == 3u);
    let subset = select((entry.x >> (t << 1u)) & 3u, 0u, subsets == 1u);
    // An anchor that the mode lacks is put beyond the block.
    let anchors = select(vec2u(entry.y & 15u, entry.y >> 4u), vec2u(16u), vec2u(subsets) < vec2u(2u, 3u));

    // A channel's two endpoints lie side by side.
    let widths = vec4u(vec3u(color_bits), alpha_bits);
    let colors = tnx_of_mode(tnx_mode_color_start, mode);
    let channel_bits = 2u * subsets * color_bits;
    let starts = colors + vec4u(0u, 1u, 2u, 3u) * channel_bits + widths * (2u * subset);
    let pairs = vec4u(tnx_bits_from(block, starts.r), tnx_bits_from(block, starts.g), tnx_bits_from(block, starts.b), tnx_bits_from(block, starts.a));
    let p_start = colors + 3u * channel_bits + 2u * subsets * alpha_bits;
    let has_p = min(p_bits, 1u);
    let p = tnx_bits_from(block, p_start + select(2u * subset, subset, mode == 1u));
    let masks = (vec4u(1u) << widths) - 1u;
    let widths_with_p = widths + has_p;
    let top_0 = (((pairs & masks) << vec4u(has_p)) | vec4u(p & has_p)) << (8u - widths_with_p);
    let top_1 = ((((pairs >> widths) & masks) << vec4u(has_p)) | vec4u(select(p >> 1u, p, mode == 1u) & has_p)) << (8u - widths_with_p);

    // Each anchor before this texel has taken one bit less.
    let first = p_start + p_bits;
    let before = min(t, 1u) + u32(anchors.x < t) + u32(anchors.y < t);
    let short = u32(t == 0u || any(anchors == vec2u(t)));
    let index = tnx_low(tnx_bits_from(block, first + t * index_bits - before), index_bits - short);
    // The second set of indices ends the block. Its one anchor makes it a bit short.
    let second_start = 128u - (16u * second_bits - 1u);
    let second = tnx_low(tnx_bits_from(block, second_start + t * second_bits - before), max(second_bits, 1u) - short);
    let weight = tnx_weight(index, index_bits);
    let other = select(tnx_weight(second, second_bits), weight, second_bits == 0u);
    let weights = select(vec2u(weight, other), vec2u(other, weight), selection).xxxy;

    var color = ((top_0 | (top_0 >> widths_with_p)) * (64u - weights) + (top_1 | (top_1 >> widths_with_p)) * weights + 32u) >> vec4u(6u);
    color.a = select(color.a, 255u, alpha_bits == 0u);
    color = select(select(color, color.agbr, rotation == 1u), select(color.rabg, color.rgab, rotation == 3u), rotation >= 2u);
    // The reserved mode is transparent black.
    return select(tnx_pack(color), 0u, (block.x & 255u) == 0u);
}
