//! Draws a `.tnx` file on two cubes, offscreen: as an `Image` on the left, and in place on the right.
//!
//! Usage: `cargo run --example cube -- FILE.tnx OUT.png`

mod stage;

use bevy::prelude::*;

fn main() -> Result {
    let [_, input, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: cube FILE.tnx OUT.png".into());
    };
    let input = std::path::absolute(input)?;
    let (folder, name) = input.parent().zip(input.file_name()).ok_or("the input is not a file")?;
    let mut stage = stage::Stage::new(
        384,
        AssetPlugin { file_path: folder.to_string_lossy().into(), ..default() },
        default(),
        |_| {},
    );
    let sides = [stage.draw_image(&name.to_string_lossy())?, stage.draw_in_place(&name.to_string_lossy())?];
    let side = sides[0].width();
    let both = texnodal::Image::from_fn(2 * side, side, |x, y| {
        sides[(x / side) as usize].pixels()[(y * side + x % side) as usize]
    })?;
    Ok(both.save_png(output)?)
}
