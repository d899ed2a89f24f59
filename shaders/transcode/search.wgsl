// Tries a format's ways of storing a block, and keeps the best. runtime/src/codec/realtime/search.rs is the CPU twin.
// The format defines `ways`, `patterns` and their counts, `put_solid` and `put_choice`.
//
// One call fits every line of every way. A compiler inlines each call, so a second would nearly double its time.
const block_words = 4u;

// What a block is like. A way is tried by the blocks that have all of its own traits.
const any_block = 0u;
const opaque = 1u;
const with_alpha = 2u;
const grey = 4u;
const with_hue = 8u;
const varying_alpha = 16u;

// A way is one line, or a second for one channel alone, or one for each of two subsets of the texels.
const whole = 0u;
const planes = 1u;
const subsets = 2u;

struct Way {
    // What the format's packer knows it by.
    form: u32,
    traits: u32,
    // It is tried only if the best so far has more error than this.
    above: i32,
    shape: u32,
    // For each line: the bits of an endpoint's channels, and of an index.
    end_bits: vec2u,
    index_bits: vec2u,
    parity: u32,
    spacing: i32,
}

// The best way so far, and the endpoints of its first line and then of its second.
var<private> chosen: Way;
var<private> chosen_ends: array<vec4i, 4>;
// Each texel's index on the first line and on the second.
var<private> chosen_places: array<vec2i, 16>;
// The place of the subsets among the format's `patterns`, and the channel that has a plane of its own.
var<private> pattern: u32;
var<private> apart: u32;

// The low 16 bits of a pattern are the texels of its second subset.
fn second_subset() -> u32 {
    return patterns[pattern] & 0xffffu;
}

// Decides the subsets and the channel apart from the first line that a block has tried.
fn learn_from(line: Line, steps: i32, traits: u32) {
    var places = line.places;
    var upper_half = 0u;
    for (var t = 0u; t < 16u; t++) {
        upper_half |= u32(2 * places[t] > steps) << t;
    }
    var nearest = 0xffffu;
    for (var i = 0u; i < pattern_count; i++) {
        let distance = countOneBits((patterns[i] ^ upper_half) & 0xffffu);
        nearest = min(nearest, (min(distance, 16u - distance) << 8u) | i);
    }
    pattern = nearest & 255u;
    let span = (line.ends[1] - line.ends[0]).rgb;
    let gains = line.errors.rgb * 256 / (288 - span * span * 256 / (dot(span, span) + 1));
    let best = select(u32(gains.g > gains.r), 2u, gains.b > max(gains.r, gains.g));
    apart = select(3u, best, (traits & varying_alpha) == 0u);
}

// Fits the lines of a way, and makes it the chosen one if its error is under the `least`. It returns the lower of the two.
fn try_way(way: Way, traits: u32, least: i32) -> i32 {
    var error = 0;
    var ends: array<vec4i, 4>;
    var places: array<vec2i, 16>;
    for (var part = 0u; part < select(2u, 1u, way.shape == whole); part++) {
        let every = select(7u, 15u, (way.traits & opaque) == 0u);
        let channels = select(every, select(every ^ (1u << apart), 1u << apart, part == 1u), way.shape == planes);
        let members = select(0xffffu, second_subset() ^ select(0xffffu, 0u, part == 1u), way.shape == subsets);
        let steps = (1 << way.index_bits[part]) - 1;
        let line = line_of(cloud_of(members, channels), Grid(vec4u(way.end_bits[part]), way.parity, steps, way.spacing), vec2i());
        error += line.error;
        ends[2u * part] = line.ends[0];
        ends[2u * part + 1u] = line.ends[1];
        var own = line.places;
        for (var t = 0u; t < 16u; t++) {
            places[t] = select(vec2i(own[t], 0), vec2i(places[t].x, own[t]), part == 1u);
        }
        if least > leaks {
            learn_from(line, steps, traits);
        }
    }
    if error < least {
        chosen = way;
        chosen_ends = ends;
        chosen_places = places;
    }
    return min(error, least);
}

fn encode_block() {
    var all_bits = vec4i(255);
    var any_bits = vec4i(0);
    var hue = vec2i(0);
    for (var t = 0u; t < 16u; t++) {
        all_bits &= texels[t];
        any_bits |= texels[t];
        hue |= texels[t].rg ^ texels[t].gb;
    }
    if all(all_bits == any_bits) {
        put_solid(all_bits);
        return;
    }
    let of_alpha = select(with_alpha, opaque, all_bits.a == 255) | select(varying_alpha, 0u, all_bits.a == any_bits.a);
    let traits = of_alpha | select(with_hue, grey, all(hue == vec2i()));
    var least = 2 * leaks;
    for (var i = 0u; i < way_count; i++) {
        let way = ways[i];
        if (traits & way.traits) == way.traits && least > way.above {
            least = try_way(way, traits, least);
        }
    }
    put_choice();
}
