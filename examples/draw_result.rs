//! Makes the README's pictures, in `docs/result`: one detail of an image as it is, in ASTC and in `avq`. It prints the
//! scores for their captions.

use std::path::Path;
use texnodal::{Image, Progress, Recipe, Result};

/// The detail's left and top edge and its side, in texels, and the pixels that each texel becomes.
const CORNER: (u32, u32) = (96, 96);
const SIDE: u32 = 64;
const ZOOM: u32 = 4;

/// A pale sky.
const BACKDROP: [f32; 3] = [200.0, 220.0, 240.0];

/// Both have 2 bits a texel, and their best search.
const FORMATS: [(&str, &str); 2] = [("astc", "astc:8x8:best"), ("avq", "avq:2:best")];

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let save =
        |name: &str, image: &Image| detail_of(image)?.save_png(root.join(format!("docs/result/{name}.png")));
    let source = Image::open(root.join("assets/foliage.png"))?;
    save("source", &source)?;
    for (name, entry) in FORMATS {
        let encoded = Recipe::new(entry.parse()?).run([&source], &Progress::new())?;
        println!("{entry}: {:.1} dB", encoded.report.score.decibels());
        save(name, &encoded.texture.decode(0, 0)?)?;
    }
    Ok(())
}

/// The magnified detail, over the backdrop.
fn detail_of(image: &Image) -> Result<Image> {
    Image::from_fn(SIDE * ZOOM, SIDE * ZOOM, |x, y| {
        let texel = image.pixels()[((CORNER.1 + y / ZOOM) * image.width() + CORNER.0 + x / ZOOM) as usize];
        let opacity = f32::from(texel[3]) / 255.0;
        let blend = |c: usize| (f32::from(texel[c]) * opacity + BACKDROP[c] * (1.0 - opacity)).round() as u8;
        [blend(0), blend(1), blend(2), 255]
    })
}
