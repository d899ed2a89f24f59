// A block of BC7. runtime/src/codec/bc7/realtime.rs is the CPU twin. The form of a way is its mode.

// Endpoints of 5 or 6 bits add about this much error to a block by themselves, so one with less does not try them.
const coarse = 48;

const way_count = 7u;
const ways = array(
    Way(6u, any_block, 0, whole, vec2u(8u), vec2u(4u), own_p_bit, 0),
    Way(5u, any_block, 0, planes, vec2u(7u, 8u), vec2u(2u), no_p_bit, 0),
    Way(4u, any_block, coarse, planes, vec2u(5u, 6u), vec2u(3u, 2u), no_p_bit, 0),
    Way(4u, with_alpha, coarse, planes, vec2u(5u, 6u), vec2u(2u, 3u), no_p_bit, 0),
    Way(3u, opaque, 0, subsets, vec2u(8u), vec2u(2u), own_p_bit, 0),
    Way(1u, opaque, coarse, subsets, vec2u(7u), vec2u(3u), shared_p_bit, 0),
    Way(7u, with_alpha, coarse, subsets, vec2u(6u), vec2u(2u), own_p_bit, 0),
);

// The specification's partitions of two subsets. Above the texels of each one's second subset is that subset's anchor.
const pattern_count = 64u;
const patterns = array<u32, 64>(
    0xfccccu, 0xf8888u, 0xfeeeeu, 0xfecc8u, 0xfc880u, 0xffeecu, 0xffec8u, 0xfec80u, 0xfc800u, 0xfffecu,
    0xffe80u, 0xfe800u, 0xfffe8u, 0xfff00u, 0xffff0u, 0xff000u, 0xff710u, 0x2008eu, 0x87100u, 0x208ceu,
    0x2008cu, 0x87310u, 0x83100u, 0xf8cceu, 0x2088cu, 0x83110u, 0x26666u, 0x2366cu, 0x817e8u, 0x80ff0u,
    0x2718eu, 0x2399cu, 0xfaaaau, 0xff0f0u, 0x65a5au, 0x833ccu, 0x23c3cu, 0x855aau, 0xf9696u, 0xfa55au,
    0x273ceu, 0x813c8u, 0x2324cu, 0x23bdcu, 0x26996u, 0xfc33cu, 0xf9966u, 0x60660u, 0x60272u, 0x204e4u,
    0x64e40u, 0x82720u, 0xfc936u, 0xf936cu, 0x239c6u, 0x2639cu, 0xf9336u, 0xf9cc6u, 0xf817eu, 0xfe718u,
    0xfccf0u, 0x20fccu, 0x27744u, 0xfee22u,
);

// The top bit of an anchor's index is not stored, so a line on which it is set is turned round.
fn turn_lines(second_anchor: u32) {
    let steps = (vec2i(1) << chosen.index_bits) - 1;
    let turns = vec2i(chosen_places[0].x, chosen_places[second_anchor].y) * 2 > steps;
    let ends = chosen_ends;
    chosen_ends = array(
        select(ends[0], ends[1], turns.x),
        select(ends[1], ends[0], turns.x),
        select(ends[2], ends[3], turns.y),
        select(ends[3], ends[2], turns.y),
    );
    for (var t = 0u; t < 16u; t++) {
        let is_second = is_member(second_subset(), t);
        let is_on_line = vec2(!is_second, is_second) | vec2(chosen.shape != subsets);
        chosen_places[t] ^= select(vec2i(), steps, turns & is_on_line);
    }
}

// Every endpoint's red, then every endpoint's green, and so on, and last the p-bits.
fn put_ends() {
    let count = select(2u, 4u, chosen.shape == subsets);
    let has_p_bits = chosen.parity != no_p_bit;
    for (var c = 0u; c < select(3u, 4u, (chosen.traits & opaque) == 0u); c++) {
        // The channel apart trades places with alpha, and is on the second line.
        let line = u32(chosen.shape == planes && c == 3u);
        let channel = select(c, select(select(c, 3u, c == apart), apart, c == 3u), chosen.shape == planes);
        let bits = chosen.end_bits[line] - u32(has_p_bits);
        for (var e = 0u; e < count; e++) {
            put(chosen_ends[2u * line + e][channel] >> (8u - bits), bits);
        }
    }
    for (var e = 0u; has_p_bits && e < count; e += 1u + u32(chosen.parity == shared_p_bit)) {
        put((chosen_ends[e].r >> (8u - chosen.end_bits.x)) & 1, 1u);
    }
}

fn put_choice() {
    let second_anchor = select(0u, patterns[pattern] >> 16u, chosen.shape == subsets);
    turn_lines(second_anchor);
    // Mode 4 stores its coarser indices first, and has a bit that says whose they are.
    let selection = u32(chosen.index_bits.x > chosen.index_bits.y);
    put(1 << chosen.form, chosen.form + 1u);
    if chosen.shape == subsets {
        put(i32(pattern), 6u);
    } else if chosen.shape == planes {
        put(i32(((apart + 1u) & 3u) | (selection << 2u)), 2u + u32(chosen.form == 4u));
    }
    put_ends();
    for (var i = 0u; i < select(16u, 32u, chosen.shape == planes); i++) {
        let line = (i >> 4u) ^ selection;
        let t = i & 15u;
        let place = select(chosen_places[t].x | chosen_places[t].y, chosen_places[t][line], chosen.shape == planes);
        put(place, chosen.index_bits[line] - u32(t == 0u || t == second_anchor));
    }
}

// Mode 5 stores one colour exactly. Its 7-bit endpoints reach only every other value, and index 1 between a code and its
// neighbour gives the rest.
fn put_solid(color: vec4i) {
    let near = color >> vec4u(1u);
    let other = near + color - ((near << vec4u(1u)) | (near >> vec4u(6u)));
    put(32, 8u);
    for (var c = 0u; c < 3u; c++) {
        put(near[c] | (other[c] << 7u), 14u);
    }
    put(color.a * 257, 16u);
    // Every index of the colour is 1, and the first has only one bit. Those of alpha are 0.
    put(0x2aaaaaab, 31u);
}
