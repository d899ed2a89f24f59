//! The command as a user runs it, with no need of a GPU.

mod astc;
mod basis;
mod batches;
#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/mod.rs"]
mod common;
mod compare;
mod encode;
mod failures;
mod files;
mod hdr;
mod inputs;
mod like_for_like;
mod rdo;
#[path = "../common/simd.rs"]
mod simd;
mod targets;
mod wildcards;
