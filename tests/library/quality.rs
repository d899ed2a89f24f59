//! `tests/quality.tsv`: the PSNR of every encoder on every asset, and a hash of its bytes.
//!
//! A drop always fails. Any other change fails until `TEXNODAL_UPDATE=1` records it.

use crate::common::table::{ASSETS, table};
use crate::common::{root, updating};

#[test]
fn no_encoder_loses_quality() {
    let table = table();
    let path = root().join("tests/quality.tsv");
    let recorded = std::fs::read_to_string(&path).unwrap();
    for (old, new) in recorded.lines().flat_map(|old| table.lines().map(move |new| (old, new))) {
        let mut pairs = old.split('\t').zip(new.split('\t'));
        if pairs.next().is_some_and(|(a, b)| a == b) {
            let dropped =
                pairs.take(ASSETS.len()).any(|(old, new)| new.parse::<f64>().ok() < old.parse().ok());
            assert!(!dropped, "quality dropped from\n{old}\nto\n{new}");
        }
    }
    if updating() {
        std::fs::write(&path, &table).unwrap();
    }
    assert!(
        updating() || recorded == table,
        "the encoders' bytes changed: run with TEXNODAL_UPDATE=1 to record\n{table}"
    );
}
