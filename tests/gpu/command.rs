use crate::cli::Sandbox;
use crate::device::{self, PLAIN};

pub fn decode_and_compare_use_the_gpu() {
    let sandbox = Sandbox::new();
    sandbox.ok("encode foliage.png --mipmaps");
    assert!(!sandbox.ok("decode foliage.tnx --level 1 --device gpu -o gpu.png").contains("the CPU"));
    sandbox.ok("decode foliage.tnx --level 1 --device cpu -o cpu.png");
    assert!(sandbox.read("gpu.png") == sandbox.read("cpu.png"));
    let [gpu, cpu] = ["gpu", "cpu"]
        .map(|device| sandbox.json(&format!("compare foliage.png foliage.tnx --device {device}")));
    assert_eq!(gpu, cpu);
}

pub fn bench_measures_every_test_beside_its_baseline() {
    let sandbox = Sandbox::new();
    let rows = sandbox.json("bench --size 64 --runs 2 -f cd --adapter 0");
    let ours = rows.iter().filter(|row| row["format"] == "cd");
    let tests: Vec<String> =
        ours.clone().map(|row| format!("{}/{}", row["test"], row["access"]).replace('"', "")).collect();
    // The smallest mips cannot be transcoded on OpenGL.
    let (is_gl, arguments) = (device::is_gl(&PLAIN), "bench --size 64 --runs 1 -f cd --test transcode");
    assert_eq!(sandbox.says(arguments, 0, &[]).contains("no transcode test: on OpenGL"), is_gl);
    assert_eq!(
        tests.join(" "),
        format!(
            "compute/coherent {}nearest/coherent nearest/random bilinear/coherent bilinear/random trilinear/coherent \
             trilinear/random stochastic/coherent stochastic/random quad/coherent quad/random cpu/coherent",
            if is_gl { "" } else { "transcode/coherent " }
        )
    );
    for row in ours {
        if row["test"] == "transcode" && row["software"] == true {
            assert_eq!(row["clock"], "the wall clock");
        }
        let same = |other: &&serde_json::Value| {
            other["format"] == row["baseline"]
                && other["test"] == row["test"]
                && other["access"] == row["access"]
        };
        let [speed, baseline] =
            [row, rows.iter().find(same).unwrap()].map(|row| row["gtexels_per_second"].as_f64().unwrap());
        assert!(
            speed > 0.0 && (row["baseline_ratio"].as_f64().unwrap() * baseline / speed - 1.0).abs() < 1e-9
        );
    }
    assert!(sandbox.ok("bench --list-adapters").starts_with("0: "));
    sandbox.says("bench --size 4 --adapter no-such-card", 1, &["--list-adapters"]);
}
