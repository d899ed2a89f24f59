// An opaque block of BC1, as one line of four colours. The line starts as the texels' principal axis, and its ends are then
// fitted by least squares. `planes.wgsl` comes before this.
const block_words = 2u;

const largest_codes = vec3f(31.0, 63.0, 31.0);

// The texels' offsets from their mean.
struct Cloud {
    mean: vec3f,
    red: Plane,
    green: Plane,
    blue: Plane,
}

fn total(plane: Plane) -> f32 {
    return dot(plane * vec4f(1.0), vec4f(1.0));
}

fn total_of_products(a: Plane, b: Plane) -> f32 {
    return dot(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3], vec4f(1.0));
}

// The sum of the offsets, with a weight for each texel.
fn moment(cloud: Cloud, weights: Plane) -> vec3f {
    return vec3f(total_of_products(cloud.red, weights), total_of_products(cloud.green, weights), total_of_products(cloud.blue, weights));
}

fn along(cloud: Cloud, axis: vec3f) -> Plane {
    return cloud.red * axis.r + cloud.green * axis.g + cloud.blue * axis.b;
}

// Two steps of power iteration. They start from the channel that varies most, which cannot be at right angles to the axis.
fn principal_axis(cloud: Cloud) -> vec3f {
    let scatter = mat3x3f(moment(cloud, cloud.red), moment(cloud, cloud.green), moment(cloud, cloud.blue));
    let most = max(max(scatter[0].r, scatter[1].g), scatter[2].b);
    let start = select(select(scatter[2], scatter[1], scatter[1].g == most), scatter[0], scatter[0].r == most);
    return scatter * (start / max(most * most, 1e-6));
}

// The nearest of the line's four places, from 0 to 3.
fn nearest_in_row(exact: vec4f) -> vec4f {
    return clamp(round(exact), vec4f(0.0), vec4f(3.0));
}

fn nearest_places(exact: Plane) -> Plane {
    return Plane(nearest_in_row(exact[0]), nearest_in_row(exact[1]), nearest_in_row(exact[2]), nearest_in_row(exact[3]));
}

fn code_of(color: vec3f) -> vec3f {
    return round(saturate(color / 255.0) * largest_codes);
}

fn color_of(code: vec3f) -> vec3f {
    return round(code * (255.0 / largest_codes));
}

// The codes of the ends that suit these places best. The second makes up for the rounding of the first.
fn fitted_ends(cloud: Cloud, places: Plane) -> mat2x3f {
    let sum = total(places);
    let squares = total_of_products(places, places);
    let moments = moment(cloud, places);
    let step = moments / max(squares - sum * sum / 16.0, 1e-6);
    let first = code_of(cloud.mean - step * (sum / 16.0));
    let start = color_of(first);
    return mat2x3f(first, code_of(start + 3.0 * (moments + (cloud.mean - start) * sum) / max(squares, 1.0)));
}

fn places_between(cloud: Cloud, first: vec3f, second: vec3f) -> Plane {
    let span = color_of(second) - color_of(first);
    let axis = span * (3.0 / max(dot(span, span), 1.0));
    return nearest_places(along(cloud, axis) + ones * dot(cloud.mean - color_of(first), axis));
}

// The eight bits of a row's indices. Along the line, they are 0, 2, 3 and 1.
fn row_indices(places: vec4f) -> u32 {
    return dot((vec4u(0x78u) >> (2u * vec4u(places))) & vec4u(3u), vec4u(1u, 4u, 16u, 64u));
}

fn block_at(surface: tnx_Surface, block: vec2u) -> vec4u {
    let planes = planes_at(surface, block);
    let mean = vec3f(total(planes[0]), total(planes[1]), total(planes[2])) / 16.0;
    let cloud = Cloud(mean, planes[0] - ones * mean.r, planes[1] - ones * mean.g, planes[2] - ones * mean.b);
    let distances = along(cloud, principal_axis(cloud));
    let range = range_of(distances);
    // One flat colour is put between the ends, where it can be nearer than any end is.
    let is_flat = range.x == range.y;
    let exact = (distances - ones * range.x) * (3.0 / max(range.y - range.x, 1e-6)) + ones * f32(is_flat);
    let ends = fitted_ends(cloud, nearest_places(exact));

    // A block has four colours if its larger end comes first. With equal ends, every place is 0.
    let words = vec2u(vec3f(2048.0, 32.0, 1.0) * ends);
    let turns = words.x < words.y;
    let places = places_between(cloud, select(ends[0], ends[1], turns), select(ends[1], ends[0], turns));
    let rows = vec4u(row_indices(places[0]), row_indices(places[1]), row_indices(places[2]), row_indices(places[3]));
    return vec2u(max(words.x, words.y) | (min(words.x, words.y) << 16u), dot(rows, vec4u(1u, 0x100u, 0x10000u, 0x1000000u))).xyxy;
}
