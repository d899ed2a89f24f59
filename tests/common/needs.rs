//! Tests that need something that a machine may lack. Without it they are listed as ignored, with the
//! reason, unless `TEXNODAL_REQUIRE` names it: then they fail.

use libtest_mimic::{Arguments, Trial};

/// The tests that need one thing. `missing` says why it is not there.
pub fn trials(need: &str, missing: Option<String>, tests: &[(&str, fn())]) -> Vec<Trial> {
    let required =
        std::env::var("TEXNODAL_REQUIRE").is_ok_and(|list| list.split(',').any(|name| name == need));
    let trial = |&(name, test): &(&str, fn())| match missing.clone() {
        None => Trial::test(name, move || {
            test();
            Ok(())
        }),
        Some(reason) => Trial::test(name, {
            let reason = reason.clone();
            move || Err(reason.into())
        })
        .with_kind(reason)
        .with_ignored_flag(!required),
    };
    tests.iter().map(trial).collect()
}

pub fn run(trials: Vec<Trial>) -> ! {
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}

/// Names and functions.
#[macro_export]
macro_rules! tests {
    ($($test:path),* $(,)?) => { &[$((stringify!($test), $test as fn())),*] };
}
