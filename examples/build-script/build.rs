use texnodal::{EncodeOptions, Format, Progress, Recipe};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = "../../assets/brick.png";
    println!("cargo::rerun-if-changed={source}");
    let recipe = Recipe::new(EncodeOptions::new(Format::Nvq).mipmaps(true));
    let encoded = recipe.run([source], &Progress::new())?;
    for warning in &encoded.warnings {
        println!("cargo::warning={warning}");
    }
    Ok(encoded.texture.save(std::path::Path::new(&std::env::var("OUT_DIR")?).join("brick.tnx"))?)
}
