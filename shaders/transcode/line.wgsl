// Fits a line of evenly spaced colours to some texels of the block. runtime/src/codec/realtime/line.rs is the CPU twin, and has
// the method and the range of each value.
struct Grid {
    // Of each channel, with any p-bit.
    bits: vec3u,
    has_parity: bool,
    steps: i32,
    // 0, or the distance in 256ths between the values of a range of ASTC, whose codes are then the values themselves.
    spacing: i32,
}

// The lower half of such a range is `(rung * spacing + rung_start) >> 8`, and the upper half is its mirror image.
const rung_start = 48;

// Some texels, seen along their principal axis.
struct Cloud {
    members: u32,
    // There are 2 to this power of them.
    count_shift: u32,
    sums: vec3i,
    axis: vec3i,
    low: i32,
    high: i32,
}

struct Line {
    codes: array<vec3i, 2>,
    places: array<i32, 16>,
    error: i32,
}

fn is_member(members: u32, t: u32) -> bool {
    return ((members >> t) & 1u) != 0u;
}

fn cloud_of(members: u32) -> Cloud {
    var cloud = Cloud(members, firstLeadingBit(countOneBits(members)), vec3i(), vec3i(), 0x7fffffff, -0x7fffffff);
    var squares = vec3i();
    var products = vec3i();
    for (var t = 0u; t < 16u; t++) {
        let color = select(vec3i(), texels[t].rgb, is_member(members, t));
        cloud.sums += color;
        squares += color * color;
        products += color * color.gbr;
    }
    squares = (squares << vec3u(cloud.count_shift)) - cloud.sums * cloud.sums;
    products = (products << vec3u(cloud.count_shift)) - cloud.sums * cloud.sums.gbr;
    let largest = max(max(squares.r, squares.g), max(squares.b, 1));
    let own = squares * 128 / largest;
    let mutual = products * 128 / largest;
    let rows = array(vec3i(own.r, mutual.r, mutual.b), vec3i(mutual.r, own.g, mutual.g), vec3i(mutual.b, mutual.g, own.b));
    let start = select(select(rows[2], rows[1], squares.g == largest), rows[0], squares.r == largest);
    cloud.axis = vec3i(dot(rows[0], start), dot(rows[1], start), dot(rows[2], start)) >> vec3u(6u);
    for (var t = 0u; t < 16u; t++) {
        if is_member(members, t) {
            cloud.low = min(cloud.low, dot(texels[t].rgb, cloud.axis));
            cloud.high = max(cloud.high, dot(texels[t].rgb, cloud.axis));
        }
    }
    return cloud;
}

// In 64ths.
fn weight_of(grid: Grid, place: i32) -> i32 {
    return (place * ((0x4000 + grid.steps / 2) / grid.steps) + 128) >> 8u;
}

// The nearest to a colour in 16ths, counted from the nearer end of the range.
fn rungs(grid: Grid, color: vec3i) -> vec3i {
    let folded = max(min(color, 4080 - color), vec3i());
    let rung = ((folded * 16 + 128 - rung_start + grid.spacing / 2) * (0x400000 / grid.spacing)) >> vec3u(22u);
    return min(rung, vec3i((0x7fff - rung_start) / grid.spacing));
}

// The nearest codes to a colour in 16ths.
fn snapped(grid: Grid, parity: i32, color: vec3i) -> vec3i {
    if grid.spacing > 0 {
        let lower = (rungs(grid, color) * grid.spacing + rung_start) >> vec3u(8u);
        return select(lower, 255 - lower, color > vec3i(2040));
    }
    let largest = (vec3i(1) << grid.bits) - 1;
    let spare = vec3u(u32(grid.has_parity));
    let place = (clamp(color, vec3i(0), vec3i(4080)) * largest * 257) >> vec3u(12u);
    let code = (place - parity * 256 + (vec3i(128) << spare)) >> (spare + 8u);
    return (clamp(code, vec3i(0), largest >> spare) << spare) + parity;
}

fn widened(grid: Grid, codes: vec3i) -> vec3i {
    return (codes << (8u - grid.bits)) | (codes >> (2u * grid.bits - 8u));
}

// The extreme texels start so many eighths of a step from the line's ends: its `insets`.
fn line_of(cloud: Cloud, grid: Grid, parity: i32, insets: vec2i) -> Line {
    let scale = ((8 * grid.steps - insets.x - insets.y) << 21u) / max(cloud.high - cloud.low, 1);
    var weights = 0;
    var squares = 0;
    var moments = vec3i();
    for (var t = 0u; t < 16u; t++) {
        if is_member(cloud.members, t) {
            let along = (dot(texels[t].rgb, cloud.axis) - cloud.low) * scale + (insets.x + 4) * 0x200000;
            let weight = weight_of(grid, clamp(along >> 24u, 0, grid.steps));
            weights += weight;
            squares += weight * weight;
            moments += texels[t].rgb * weight;
        }
    }
    let spread = max((squares << cloud.count_shift) - weights * weights, 1);
    let slope = ((moments << vec3u(cloud.count_shift)) - cloud.sums * weights) * 1024 / spread;
    let first = (cloud.sums * 1024 - slope * weights) >> vec3u(6u + cloud.count_shift);
    let follow = (64 * weights - squares) * 256 / (squares + 1);
    let start_codes = snapped(grid, parity, first);
    let start = widened(grid, start_codes);
    let end_codes = snapped(grid, parity, first + slope - (((start * 16 - first) * follow) >> vec3u(8u)));

    let span = widened(grid, end_codes) - start;
    let length = dot(span, span);
    let per_length = (grid.steps << 22u) / max(length, 1);
    var places: array<i32, 16>;
    var error = 0;
    for (var t = 0u; t < 16u; t++) {
        if is_member(cloud.members, t) {
            let offset = texels[t].rgb - start;
            let place = (clamp(dot(offset, span), 0, length) * per_length + 0x200000) >> 22u;
            let miss = ((span * weight_of(grid, place) + 32) >> vec3u(6u)) - offset;
            places[t] = place;
            error += dot(miss, miss);
        }
    }
    return Line(array(start_codes, end_codes), places, error);
}

// The same line from its other end, if `turns`.
fn turned(line: Line, grid: Grid, members: u32, turns: bool) -> Line {
    if !turns {
        return line;
    }
    var places = line.places;
    for (var t = 0u; t < 16u; t++) {
        places[t] = select(0, grid.steps - places[t], is_member(members, t));
    }
    return Line(array(line.codes[1], line.codes[0]), places, line.error);
}
