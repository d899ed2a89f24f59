// Fits a line of evenly spaced colours to some texels and channels of the block. runtime/src/codec/realtime/line.rs is the
// CPU twin, and has the method and the range of each value.

// How the p-bit, the lowest bit of every channel of an endpoint, may be set.
const no_p_bit = 0u;
const own_p_bit = 1u;
const shared_p_bit = 2u;

struct Grid {
    // Of each channel, with any p-bit.
    bits: vec4u,
    parity: u32,
    steps: i32,
    // 0, or the distance in 256ths between the values of a range of ASTC that has trits or quints.
    spacing: i32,
}

// The lower half of such a range is `(rung * spacing + rung_start) >> 8`, and the upper half is its mirror image.
const rung_start = 48;

// The error of a line that would move an alpha of 0 or 255.
const leaks = 0x10000000;

// Some texels and channels, seen along their principal axis.
struct Cloud {
    // A bit for each of its texels, for those of them whose alpha is 0, and for those whose alpha is 255.
    members: u32,
    clear: u32,
    full: u32,
    // All ones for each of its channels.
    channels: vec4i,
    count: i32,
    sums: vec4i,
    axis: vec4i,
    low: i32,
    high: i32,
}

struct Line {
    // Widened to 8 bits. A channel that is not the line's is 0, and so is the place of such a texel.
    ends: array<vec4i, 2>,
    places: array<i32, 16>,
    // The squared errors of each channel, and their sum or `leaks`.
    errors: vec4i,
    error: i32,
}

fn is_member(members: u32, t: u32) -> bool {
    return ((members >> t) & 1u) != 0u;
}

// `members` has a bit for each texel, and `channels` one for each channel.
fn cloud_of(members: u32, channels: u32) -> Cloud {
    let masks = -vec4i((vec4u(channels) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u));
    var cloud = Cloud(members, 0u, 0u, masks, i32(countOneBits(members)), vec4i(), vec4i(), 0x7fffffff, -0x7fffffff);
    // The products of each channel with itself, with the next, and with the one after that.
    var squares = vec4i();
    var near = vec4i();
    var far = vec4i();
    for (var t = 0u; t < 16u; t++) {
        let color = select(vec4i(), texels[t] & masks, is_member(members, t));
        cloud.sums += color;
        squares += color * color;
        near += color * color.gbar;
        far += color * color.barg;
        cloud.clear |= u32(texels[t].a == 0) << t;
        cloud.full |= u32(color.a == 255) << t;
    }
    cloud.clear &= members & u32(masks.a);
    squares = squares * cloud.count - cloud.sums * cloud.sums;
    let largest = max(max(max(squares.r, squares.g), max(squares.b, squares.a)), 1);
    let scale = 0x20000000 / largest;
    let own = (squares * scale) >> vec4u(22u);
    near = ((near * cloud.count - cloud.sums * cloud.sums.gbar) * scale) >> vec4u(22u);
    far = ((far * cloud.count - cloud.sums * cloud.sums.barg) * scale) >> vec4u(22u);
    let red = vec4i(own.r, near.r, far.r, near.a);
    let green = vec4i(near.r, own.g, near.g, far.g);
    let blue = vec4i(far.r, near.g, own.b, near.b);
    let alpha = vec4i(near.a, far.g, near.b, own.a);
    let start = select(select(select(alpha, blue, squares.b == largest), green, squares.g == largest), red, squares.r == largest);
    cloud.axis = vec4i(dot(red, start), dot(green, start), dot(blue, start), dot(alpha, start)) >> vec4u(6u);
    for (var t = 0u; t < 16u; t++) {
        if is_member(members, t) {
            cloud.low = min(cloud.low, dot(texels[t], cloud.axis));
            cloud.high = max(cloud.high, dot(texels[t], cloud.axis));
        }
    }
    return cloud;
}

// In 64ths.
fn weight_of(grid: Grid, place: i32) -> i32 {
    return (place * ((0x4000 + grid.steps / 2) / grid.steps) + 128) >> 8u;
}

// The rungs of a range of ASTC that are nearest to a colour in 16ths, counted from the nearer end of the range.
fn rungs(spacing: i32, color: vec4i) -> vec4i {
    let folded = max(min(color, 4080 - color), vec4i());
    let rung = ((folded * 16 + 128 - rung_start + spacing / 2) * (0x400000 / spacing)) >> vec4u(22u);
    return min(rung, vec4i((0x7fff - rung_start) / spacing));
}

// The endpoint of plain bits with this p-bit that is nearest to a colour in 16ths.
fn in_bits(grid: Grid, p_bit: i32, color: vec4i) -> vec4i {
    let largest = (vec4i(1) << grid.bits) - 1;
    let spare = vec4u(u32(grid.parity != no_p_bit));
    let place = (clamp(color, vec4i(0), vec4i(4080)) * largest * 257) >> vec4u(12u);
    let rounded = (place - p_bit * 256 + (vec4i(128) << spare)) >> (spare + 8u);
    let codes = (clamp(rounded, vec4i(0), largest >> spare) << spare) + p_bit;
    return (codes << (8u - grid.bits)) | (codes >> (2u * grid.bits - 8u));
}

// How much nearer a p-bit of 1 comes to a colour in 16ths than one of 0.
fn gain_of_odd(cloud: Cloud, grid: Grid, color: vec4i) -> i32 {
    let even = in_bits(grid, 0, color);
    let odd = in_bits(grid, 1, color);
    return dot((even - odd) & cloud.channels, (even + odd) * 8 - clamp(color, vec4i(0), vec4i(4080)));
}

// Rounds one endpoint. If the cloud has an alpha of 0, the end that `is_lower` in alpha gets exactly that. If it has one of
// 255, the other end does.
fn end_of(cloud: Cloud, grid: Grid, ideal: vec4i, is_odd: bool, is_lower: bool) -> vec4i {
    let is_clear = cloud.clear != 0u && (is_lower || cloud.clear == cloud.members);
    let is_full = cloud.full != 0u && (!is_lower || cloud.full == cloud.members);
    let color = vec4i(ideal.rgb, select(select(ideal.a, 4080, is_full), 0, is_clear));
    if grid.spacing > 0 {
        let lower = (rungs(grid.spacing, color) * grid.spacing + rung_start) >> vec4u(8u);
        return select(lower, 255 - lower, color > vec4i(2040)) & cloud.channels;
    }
    return in_bits(grid, i32(grid.parity != no_p_bit && !is_clear && (is_full || is_odd)), color) & cloud.channels;
}

// The extreme texels start so many eighths of a step from the line's ends: its `insets`.
fn line_of(cloud: Cloud, grid: Grid, insets: vec2i) -> Line {
    let scale = ((8 * grid.steps - insets.x - insets.y) << 21u) / max(cloud.high - cloud.low, 1);
    // One flat colour is put between the ends, where it can be nearer than any endpoint is.
    let offset = select((insets.x + 4) << 21u, ((grid.steps + 1) / 4) << 24u, cloud.high == cloud.low);
    var weights = 0;
    var squares = 0;
    var moments = vec4i();
    for (var t = 0u; t < 16u; t++) {
        if is_member(cloud.members, t) {
            let along = (dot(texels[t], cloud.axis) - cloud.low) * scale + offset;
            let weight = weight_of(grid, clamp(along >> 24u, 0, grid.steps));
            weights += weight;
            squares += weight * weight;
            moments += texels[t] * weight;
        }
    }
    let spread = max(squares * cloud.count - weights * weights, 1);
    let slope = ((moments & cloud.channels) * cloud.count - cloud.sums * weights) * 1024 / spread;
    let first = (cloud.sums * 1024 - slope * weights) / (cloud.count * 64);
    let follow = (64 * weights - squares) * 256 / (squares + 1);
    var gains = vec2i(gain_of_odd(cloud, grid, first), gain_of_odd(cloud, grid, first + slope));
    gains += select(vec2i(), gains.yx, grid.parity == shared_p_bit);
    let start = end_of(cloud, grid, first, gains.x > 0, slope.a >= 0);
    let end = end_of(cloud, grid, first + slope - (((start * 16 - first) * follow) >> vec4u(8u)), gains.y > 0, slope.a < 0);
    return placed(cloud, grid, start, end);
}

fn placed(cloud: Cloud, grid: Grid, start: vec4i, end: vec4i) -> Line {
    let span = end - start;
    let length = dot(span, span);
    let per_length = (grid.steps << 22u) / max(length, 1);
    var places: array<i32, 16>;
    var errors = vec4i();
    var moved = 0u;
    for (var t = 0u; t < 16u; t++) {
        if is_member(cloud.members, t) {
            let offset = (texels[t] & cloud.channels) - start;
            let place = (clamp(dot(offset, span), 0, length) * per_length + 0x200000) >> 22u;
            let miss = ((span * weight_of(grid, place) + 32) >> vec4u(6u)) - offset;
            places[t] = place;
            errors += miss * miss;
            moved |= u32(miss.a != 0) << t;
        }
    }
    let error = select(leaks, dot(errors, vec4i(1)), (moved & (cloud.clear | cloud.full)) == 0u);
    return Line(array(start, end), places, errors, error);
}
