//! Embeds a texture that `build.rs` encoded. The program itself needs only the runtime.

use texnodal_runtime::{Result, Texture};

fn main() -> Result<()> {
    let texture = Texture::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/brick.tnx")))?;
    assert_eq!((texture.width(), texture.levels()), (256, 9));
    println!("embedded {} bytes of {}", texture.buffer_bytes().len(), texture.format());
    Ok(())
}
