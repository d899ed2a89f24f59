// The quad filter, in place of `tap.wgsl`. Each pixel of a 2x2 quad decodes one texel, the four are exchanged through
// fine derivatives, and each pixel blends those that lie in its own bilinear footprint.
//
// Where a texture is magnified, a pixel takes the texel of its footprint whose coordinates have the pixel's own parity.
// The quad then mostly has the whole footprint. Elsewhere its footprints hardly overlap, so a pixel takes its nearest
// texel, which has half the squared error of a random one. The level and any anisotropic offset are picked at random,
// as in the stochastic filter.

// The two ways are equally good at about 1.5 pixels a texel. Each quad switches at a random scale from 1.3 to 1.9, so
// there is no seam. These are the squares of the texels for a pixel at those two ends.
const tnx_all_by_parity = 0.28;
const tnx_none_by_parity = 0.59;

// Coordinates from different surfaces are set at least this many texels apart, so that they are never blended.
const tnx_surface_spacing = 64u;

// A pixel's place in its quad.
struct tnx_Seat {
    // On each axis, 1 if it is the second pixel and 0 if it is the first.
    is_second: vec2f,
    // False on an axis along which the two pixels sample the same place, and so cannot be told apart.
    is_known: vec2<bool>,
}

// A derivative is the same in both pixels of a pair, so it does not say which of them this is. But if a value `a` changes
// by `d`, its square changes by `2ad + d²` as seen from the first pixel, and by `2ad - d²` as seen from the second.
fn tnx_seat(uv: vec2f) -> tnx_Seat {
    let ddx = dpdxFine(uv);
    let ddy = dpdyFine(uv);
    // This goes up by a half from one pixel to the next, whatever the scale, so `d²` is never lost in rounding.
    let value = fract(0.5 * vec2f(dot(uv, ddx), dot(uv, ddy)) / max(vec2f(dot(ddx, ddx), dot(ddy, ddy)), vec2f(1e-30)));
    let change = vec2f(dpdxFine(value.x), dpdyFine(value.y));
    let change_of_square = vec2f(dpdxFine(value.x * value.x), dpdyFine(value.y * value.y));
    let is_known = abs(change) > vec2f(0.01);
    return tnx_Seat(vec2f(is_known & (change_of_square < 2.0 * value * change)), is_known);
}

// The `value` of the quad's first pixel.
fn tnx_of_first(seat: tnx_Seat, value: f32) -> f32 {
    let of_row = value - seat.is_second.x * dpdxFine(value);
    return of_row - seat.is_second.y * dpdyFine(of_row);
}

// The column and row of the texel that this pixel decodes, for a `position` in texels. They may lie beyond the edges.
fn tnx_shared_texel(seat: tnx_Seat, position: vec2f, random: f32) -> vec2f {
    let ddx = dpdxFine(position);
    let ddy = dpdyFine(position);
    // The high bits of the random number have picked the level.
    let limit = mix(tnx_all_by_parity, tnx_none_by_parity, fract(16.0 * random));
    let is_magnified = max(dot(ddx, ddx), dot(ddy, ddy)) < limit;
    let first = floor(position - 0.5);
    let by_parity = first + 2.0 * fract(0.5 * (first + seat.is_second));
    return select(floor(position), by_parity, seat.is_known & vec2(is_magnified));
}

// The bilinear weight of a texel whose centre is at this `offset` from the sample.
fn tnx_tent(offset: vec2f) -> f32 {
    let weights = saturate(1.0 - abs(offset));
    return weights.x * weights.y;
}

// Blends the `color` of this pixel's `texel` with those of the other three pixels.
fn tnx_shared_blend(seat: tnx_Seat, position: vec2f, texel: vec2f, level: u32, layer: u32, color: vec4f) -> vec4f {
    // A derivative times this is what the other pixel has, less what this one has.
    let to_other = 1.0 - 2.0 * seat.is_second;
    let place = texel + vec2f(f32((16u * layer + level) * tnx_surface_spacing), 0.0);
    let across = to_other.x * dpdxFine(place);
    let down = to_other.y * dpdyFine(place);
    let opposite = across + down + to_other.y * dpdyFine(across);
    let own = texel + 0.5 - position;
    let weights = vec3f(tnx_tent(own + across), tnx_tent(own + down), tnx_tent(own + opposite));
    // If every weight is 0, the pixel keeps its own texel.
    let shares = weights / (tnx_tent(own) + weights.x + weights.y + weights.z + 1e-6);
    // The opposite pixel's colour is this one's plus all three differences.
    let factors = vec3f(shares.xy + shares.z, shares.z) * vec3f(to_other, to_other.x * to_other.y);
    let change_across = dpdxFine(color);
    return color + factors.x * change_across + factors.y * dpdyFine(color) + factors.z * dpdyFine(change_across);
}

// Texels are picked before they are wrapped, so the edges of a texture are like any other place.
fn tnx_one_tap(uv: vec2f, layer: u32, footprint: tnx_Footprint, axis: vec2f, random: vec4f) -> vec4f {
    let seat = tnx_seat(uv);
    let of_quad = tnx_of_first(seat, random.z);
    let tap = tnx_tap(footprint, 0u, vec2f(of_quad, random.w));
    let level = min(tap.level, tnx_buffer.levels - 1u);
    let surface = tnx_surface(level, layer);
    let size = vec2f(surface.size);
    let position = (uv + axis * tap.offset) * size;
    let texel = tnx_shared_texel(seat, position, of_quad);
    let color = tnx_load(surface, vec2u(tnx_wrapped(surface, (texel + 0.5) / size)));
    return tnx_shared_blend(seat, position, texel, level, layer, color);
}

fn tnx_cube_one_tap(direction: vec3f, cube: u32, footprint: tnx_Footprint, axis: vec3f, random: vec4f) -> vec4f {
    // Any values that differ between the pixels tell their seats.
    let seat = tnx_seat(direction.xy + direction.z * vec2f(0.37, 0.71));
    let of_quad = tnx_of_first(seat, random.z);
    let tap = tnx_tap(footprint, 0u, vec2f(of_quad, random.w));
    let level = min(tap.level, tnx_buffer.levels - 1u);
    let size = vec2f(tnx_surface(level, 0u).size);
    let towards = direction + axis * tap.offset;
    // A quad that lies across an edge keeps to its first pixel's face, for as far as half a texel beyond that.
    let own = tnx_spot(towards);
    let first_face = u32(tnx_of_first(seat, f32(own.face)));
    let local = towards * tnx_face_axes(first_face);
    let on_first = (local.yz / local.x * 0.5 + 0.5) * size;
    let is_near = local.x > 0.0 && all(abs(on_first - 0.5 * size) < 0.5 * size + 0.5);
    let face = select(own.face, first_face, is_near);
    let position = select(own.uv * size, on_first, is_near);
    let texel = tnx_shared_texel(seat, position, of_quad);
    return tnx_shared_blend(seat, position, texel, level, 6u * cube + face, tnx_cube_texel(cube, level, face, texel));
}
