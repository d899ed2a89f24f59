//! The command as a user runs it, with no need of a GPU.

mod astc;
mod basis;
mod batches;
mod build;
#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/mod.rs"]
mod common;
mod compare;
mod encode;
mod failures;
mod files;
#[path = "../common/gltf.rs"]
mod gltf;
mod hdr;
mod inputs;
mod like_for_like;
mod model;
#[path = "../common/project.rs"]
mod project;
mod rdo;
mod roles;
#[path = "../common/simd.rs"]
mod simd;
mod targets;
#[path = "../compat/clients/third_release/command.rs"]
mod third_release;
mod wildcards;
