//! Runs the command with each instruction set that this processor has.

use crate::cli::Sandbox;

/// Each value of `TEXNODAL_SIMD`, and whether it must run here. The processor is asked, and not the product.
#[cfg(target_arch = "x86_64")]
pub fn levels() -> [(&'static str, bool); 5] {
    macro_rules! has {
        ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
    }
    // A kernel that such a flag leaves out is silently replaced by a narrower one.
    #[allow(unexpected_cfgs, reason = "these are fearless_simd's flags")]
    let is_whole = !cfg!(any(
        disable_dispatch_sse2,
        disable_dispatch_sse4_2,
        disable_dispatch_avx2,
        disable_dispatch_avx512
    ));
    assert!(is_whole, "RUSTFLAGS leaves an instruction set out of the build");
    [
        ("sse2", true),
        ("sse4.2", has!("sse4.2", "popcnt")),
        ("avx2", has!("avx2", "bmi2", "fma")),
        // As Ice Lake has it. Earlier forms of AVX-512 are not used.
        ("avx512", has!("avx512vbmi2", "avx512vnni", "avx512bitalg", "gfni", "vaes")),
        ("neon", false),
    ]
}

#[cfg(target_arch = "aarch64")]
pub fn levels() -> [(&'static str, bool); 5] {
    [("sse2", false), ("sse4.2", false), ("avx2", false), ("avx512", false), ("neon", true)]
}

/// Runs `line` at every level that the processor has. Each run must succeed, and `result`, which is given its standard
/// output, must find the same after each.
pub fn assert_same_at_every_level<T: PartialEq>(
    sandbox: &Sandbox,
    line: &str,
    result: impl Fn(Vec<u8>) -> T,
) {
    let at = |level: &str| {
        let run = sandbox.command(line).env("TEXNODAL_SIMD", level).output().unwrap();
        assert!(
            run.status.success(),
            "{line}, with {level}: {}\n{}",
            run.status,
            String::from_utf8_lossy(&run.stderr)
        );
        result(run.stdout)
    };
    let usual = at("auto");
    for (level, _) in levels().into_iter().filter(|&(_, is_here)| is_here) {
        assert!(at(level) == usual, "{line}: {level} gives other bytes");
    }
}
