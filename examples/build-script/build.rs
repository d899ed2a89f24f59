use texnodal::{EncodeOptions, Format, Image};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = "../../assets/brick.png";
    println!("cargo::rerun-if-changed={source}");
    let texture = texnodal::encode(&Image::open(source)?, &EncodeOptions::new(Format::Nvq).mipmaps(true))?;
    Ok(texture.save(std::path::Path::new(&std::env::var("OUT_DIR")?).join("brick.tnx"))?)
}
