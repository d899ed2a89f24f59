// A texture that is in the target's format already keeps its blocks.
const block_words = tnx_block_words;

fn block_at(surface: tnx_Surface, at: vec2u) -> vec4u {
    return tnx_block(surface, at);
}
