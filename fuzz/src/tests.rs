//! Each property on its seeds, on seeded mutations of them, and on the inputs that once broke it.

use crate::common::Random;
use crate::{Outcome, TARGETS};

const MUTATIONS: usize = 3000;

/// A few bytes changed, most of them in the header, to values that sizes and counts are touchy about.
fn mutated(seed: &[u8], other: &[u8], random: &mut Random) -> Vec<u8> {
    let mut below = |limit: usize| random.bits() as usize % limit;
    let mut bytes = seed.to_vec();
    for _ in 0..1 + below(3) {
        let reach = [32, 160, usize::MAX][below(3)].min(bytes.len());
        let at = below(reach);
        match below(8) {
            0 => bytes.truncate(at + 1),
            1 => _ = bytes.splice(at.., other[below(other.len())..].iter().copied()),
            2 | 3 => bytes[at] = [0, 1, 2, 0x3f, 0x7f, 0x80, 0xff][below(7)],
            4 => bytes[at] = below(256) as u8,
            _ => bytes[at] ^= 1 << below(8),
        }
    }
    bytes
}

pub(crate) fn holds(name: &str) {
    let target = TARGETS.iter().find(|target| target.name == name).unwrap();
    let (seeds, mut random) = ((target.seeds)(), Random(21));
    for (number, seed) in seeds.iter().enumerate() {
        assert_eq!((target.check)(seed), Outcome::Read, "seed {number}");
    }
    let mut read = 0;
    for round in 0..MUTATIONS {
        let other = &seeds[random.bits() as usize % seeds.len()];
        let input = mutated(&seeds[round % seeds.len()], other, &mut random);
        read += usize::from((target.check)(&input) == Outcome::Read);
    }
    assert!((10..MUTATIONS).contains(&read), "{read} mutations were read, so they try only one side");
    let findings = crate::common::root().join("fuzz/findings").read_dir().unwrap();
    for path in findings.map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == name) {
            println!("{}", path.display());
            (target.check)(&std::fs::read(path).unwrap());
        }
    }
}
