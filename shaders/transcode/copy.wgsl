// A texture that is in the target's format already keeps its blocks.
const block_words = tnx_block_words;

fn block_at(surface: tnx_Surface, at: vec2u) -> vec4u {
    let places = surface.start + tnx_number(surface, at) * block_words + vec4u(0u, 1u, 2u, 3u) % block_words;
    return vec4u(tnx_word(places.x), tnx_word(places.y), tnx_word(places.z), tnx_word(places.w));
}
