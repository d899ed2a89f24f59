const block_words = 2u;

fn block_at(surface: tnx_Surface, block: vec2u) -> vec4u {
    return rgtc_of(planes_at(surface, block)[0]).xyxy;
}
