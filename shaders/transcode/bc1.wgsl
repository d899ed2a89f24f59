// An opaque block of BC1: the best of a few lines. The CPU twin is runtime/src/codec/bc1/realtime.rs.
const block_words = 2u;

// The steps of a line, and its two insets.
const tries = array(vec3i(3, 0, 0), vec3i(3, -3, -3), vec3i(3, 8, 0), vec3i(3, 0, 8), vec3i(3, 8, 8), vec3i(2, 0, 0));

fn rgb565(codes: vec3i) -> i32 {
    return (codes.r << 11u) | (codes.g << 5u) | codes.b;
}

fn encode_block() {
    let cloud = cloud_of(0xffffu);
    var best = Line(array<vec3i, 2>(), array<i32, 16>(), 0x7fffffff);
    var best_grid: Grid;
    for (var i = 0u; i < 6u; i++) {
        let grid = Grid(vec3u(5u, 6u, 5u), false, tries[i].x, 0);
        let line = line_of(cloud, grid, 0, tries[i].yz);
        if line.error < best.error {
            best = line;
            best_grid = grid;
        }
    }
    // The larger endpoint comes first for four colours, and last for three.
    let has_four = best_grid.steps == 3;
    let order = rgb565(best.codes[0]) - rgb565(best.codes[1]);
    best = turned(best, best_grid, 0xffffu, select((order > 0), (order < 0), has_four));
    put(rgb565(best.codes[0]), 16u);
    put(rgb565(best.codes[1]), 16u);
    for (var t = 0u; t < 16u; t++) {
        let place = best.places[t];
        put(select(place + min(place, 1), 1, place == best_grid.steps), 2u);
    }
}
