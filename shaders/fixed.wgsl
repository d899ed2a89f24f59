// A block of a BC format: four words, or two that are repeated.
alias tnx_Block = vec4u;

fn tnx_block(surface: tnx_Surface, at: vec2u) -> tnx_Block {
    let word = surface.start + tnx_number(surface, at) * tnx_block_words;
    let words = tnx_four(word >> 2u);
    if tnx_block_words == 2u {
        return select(words.xyxy, words.zwzw, (word & 2u) != 0u);
    }
    return words;
}
