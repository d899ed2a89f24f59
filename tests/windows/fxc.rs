//! Our shaders in FXC, the compiler that wgpu uses on Direct3D 12 unless the app ships DXC.

use crate::cli::Sandbox;
use crate::common::shaders::every_shader;
use crate::wine;
use naga::back::{hlsl, pipeline_constants};
use rayon::prelude::*;
use std::time::Instant;

/// What wgpu passes to `D3DCompile` in a release build: strictness.
const RELEASE: u32 = 1 << 11;
/// In a debug build it also asks for debugging information and no optimisation.
const DEBUG: u32 = RELEASE | 1 | 1 << 2;

/// Translates the one entry point as wgpu does, and gives FXC's messages if it is refused.
fn compile(sandbox: &Sandbox, name: &str, wgsl: &str, flags: u32) -> Result<(), String> {
    let module = naga::front::wgsl::parse_str(wgsl).unwrap();
    let info = naga::valid::Validator::new(Default::default(), Default::default()).validate(&module).unwrap();
    let naga::EntryPoint { stage, name: entry, .. } = &module.entry_points[0];
    let (module, info) =
        pipeline_constants::process_overrides(&module, &info, Some((*stage, entry)), &Default::default())
            .unwrap();
    let (mut text, options, pipeline) = (String::new(), Default::default(), Default::default());
    hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None).unwrap();
    sandbox.write(name, text);
    let profile = if *stage == naga::ShaderStage::Compute { "cs_5_1" } else { "ps_5_1" };
    let run = wine(sandbox, "fxc").args([name, entry, profile, &flags.to_string()]).output().unwrap();
    run.status
        .success()
        .then_some(())
        .ok_or_else(|| format!("{name}: {}", String::from_utf8_lossy(&run.stderr)))
}

/// This also shows that the compiler is Microsoft's, and not Wine's own.
pub fn it_refuses_a_store_to_a_vector_at_a_computed_index() {
    let wgsl = "@fragment fn main(@location(0) at: f32) -> @location(0) vec4f { var v: vec4f; v[u32(at)] = 1.0; return v; }";
    let messages = compile(&Sandbox::new(), "refused", wgsl, RELEASE).unwrap_err();
    assert!(messages.contains("X3500"), "{messages}");
}

/// It prints each one's time, for docs/benchmarks.md.
pub fn it_takes_every_shader() {
    let sandbox = Sandbox::new();
    let refusal = |(name, wgsl): (String, String)| {
        let start = Instant::now();
        let optimised = compile(&sandbox, &name, &wgsl, RELEASE);
        println!("{name}: {:.1} s", start.elapsed().as_secs_f64());
        optimised.and(compile(&sandbox, &name, &wgsl, DEBUG)).err()
    };
    let refusals: Vec<_> = every_shader().into_par_iter().filter_map(refusal).collect();
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
}
