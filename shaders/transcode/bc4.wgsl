const block_words = 2u;

fn encode_block() {
    put_rgtc(0u);
}
