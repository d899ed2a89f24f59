#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    texnodal_fuzz::gltf(bytes);
});
