//! The grades on real pictures, the helmet's download, and a build by Ninja.

use crate::cli::outcome;
use crate::corpus;
use crate::project::{PROJECT, files_below, with_project};
use std::process::Command;
use std::time::{Duration, SystemTime};
use texnodal::{Grade, ModelRecipe, Progress, Recipe, Reference, Target};

/// Busy, smooth, mixed and all gradients.
const PICTURES: [&str; 4] = ["albedo_grass", "albedo_painted_rocks", "albedo_crate", "smooth_sky"];

/// The least SSIMULACRA 2 score that each grade gives any of them, on any target.
const LEAST_SCORES: [(Grade, f64); 3] = [(Grade::Small, 60.0), (Grade::Medium, 74.0), (Grade::High, 85.0)];

pub fn each_grade_is_a_quality_on_every_target() {
    for name in PICTURES {
        let whole = texnodal::Image::open(corpus().join(format!("textures/{name}.png"))).unwrap();
        // Every square block of ASTC divides this side, so nothing is resampled.
        let image = crate::common::image(240, 240, |x, y| crate::common::pixel(&whole, 100 + x, 100 + y));
        let reference = Reference::open(&image).unwrap();
        for (&target, (grade, least)) in
            Target::ALL.iter().flat_map(|target| LEAST_SCORES.map(|row| (target, row)))
        {
            let mut recipe = Recipe::default().target(target).grade(grade);
            recipe.set("mipmaps", "false").unwrap();
            let trial = reference
                .encode(&reference.options_of(&recipe, &Progress::new()).unwrap(), &Progress::new())
                .unwrap();
            let texture = trial.texture().unwrap();
            let score =
                texnodal::Scoring::of(texture).ssimulacra2(&image, &texture.decode(0, 0).unwrap()).unwrap();
            assert!(score > least, "{name} for {target} at {grade} has {score}");
        }
    }
}

pub fn the_helmet_is_a_smaller_download_on_the_web() {
    let helmet = corpus().join("models/helmet/FlightHelmet.gltf");
    let at = |grade| ModelRecipe::new(Target::Web).grade(grade).run(&helmet, &Progress::new()).unwrap();
    let (medium, small) = (at(Grade::Medium), at(Grade::Small));
    assert!(medium.after().download_bytes < medium.before().download_bytes / 2, "{:?}", medium.after());
    assert!(small.after().download_bytes < 900 << 10, "{:?}", small.after());
}

pub fn ninja_builds_the_same_files() {
    let extra = "[[rule]]\nmatch = 'color.png'\nmipmaps = false\nflip-y = true\nzstd = 3\nwrap = true\npremultiplied = false\n\
        [[rule]]\nmatch = 'wall/*'\ntargets = ['web']\nfallback = true\n\
        [[pack]]\nname = 'ground/other'\nchannels = [{ file = 'gone.png', default = 0.5 }, 'color.png:g:invert']";
    let sandbox = with_project(&format!("{}{extra}", PROJECT));
    sandbox.write("build.ninja", sandbox.ok("build --ninja") + "\n");
    assert!(!sandbox.path("built").exists());
    let ninja = || outcome(Command::new("ninja").current_dir(&sandbox.0), 0).0;
    ninja();
    let by_ninja = files_below(&sandbox.path("built"));
    assert!(ninja().contains("no work to do"));
    // Ninja compares times, and a write in the same tick of the file system's clock as the last output would look old.
    let brick = std::fs::File::options().write(true).open(sandbox.path("art/wall/brick.png")).unwrap();
    brick.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
    let printed = ninja();
    let mut rebuilt: Vec<_> =
        printed.lines().filter_map(|line| Some(line.split_once("] texnodal ")?.1)).collect();
    rebuilt.sort_unstable();
    assert_eq!(rebuilt, ["built/desktop/wall/wall.gltf", "built/web/wall/wall.gltf"], "{printed}");
    std::fs::remove_dir_all(sandbox.path("built")).unwrap();
    sandbox.ok("build");
    assert!(files_below(&sandbox.path("built")) == by_ninja);
}
