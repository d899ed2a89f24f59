//! Usage: `rust_call IMAGE ENTRY RUNS`. It prints the least seconds that a recipe takes on one thread, for `race.py`.

use std::time::Instant;
use texnodal::{Image, Progress, Recipe};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, path, entry, runs] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: rust_call IMAGE ENTRY RUNS".into());
    };
    let (image, recipe) = (Image::open(path)?, Recipe::new(entry.parse()?));
    let (pool, mut least) = (rayon::ThreadPoolBuilder::new().num_threads(1).build()?, f64::MAX);
    for _ in 0..runs.parse()? {
        let start = Instant::now();
        pool.install(|| recipe.run([&image], &Progress::new()))?;
        least = least.min(start.elapsed().as_secs_f64());
    }
    println!("{least}");
    Ok(())
}
