const block_words = 4u;

fn encode_block() {
    put_rgtc(0u);
    put_rgtc(1u);
}
