// What a texture has once, as the buffer holds it. A specialized sampler has these two compiled in.
fn tnx_is_srgb() -> bool {
    return tnx_buffer.srgb != 0u;
}

// Four words of the format's header, with which the data starts.
fn tnx_header(index: u32) -> vec4u {
    return tnx_four(index);
}
