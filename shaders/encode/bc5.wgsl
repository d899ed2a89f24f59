const block_words = 4u;

fn block_at(surface: tnx_Surface, block: vec2u) -> vec4u {
    let planes = planes_at(surface, block);
    return vec4u(rgtc_of(planes[0]), rgtc_of(planes[1]));
}
