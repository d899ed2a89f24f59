// The data as single words, which is what a sampler mostly loads. Compilers join the loads of neighbours.
alias tnx_Data = array<u32>;

fn tnx_word(index: u32) -> u32 {
    return tnx_buffer.data[index];
}

// The four words from `4 * index` on.
fn tnx_four(index: u32) -> vec4u {
    let first = 4u * index;
    return vec4u(tnx_word(first), tnx_word(first + 1u), tnx_word(first + 2u), tnx_word(first + 3u));
}
