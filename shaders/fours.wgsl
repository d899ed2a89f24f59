// The data in fours of words, which is what BC formats and the decoders of whole blocks mostly load.
alias tnx_Data = array<vec4u>;

fn tnx_word(index: u32) -> u32 {
    return tnx_buffer.data[index >> 2u][index & 3u];
}

// The four words from `4 * index` on.
fn tnx_four(index: u32) -> vec4u {
    return tnx_buffer.data[index];
}
