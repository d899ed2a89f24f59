//! Builds a tree of images and models for each of a project's targets.
//!
//! | File | Job |
//! |---|---|
//! | `config.rs`, `reader.rs`, `settings.rs` | Read `texnodal.toml` |
//! | `tree.rs`, `plan.rs` | Find the source files, and turn them into a task for each output |
//! | `ledger.rs`, `fingerprint.rs` | Remember what each output was made from |
//! | `build.rs`, `task.rs` | Run the tasks that are out of date, and remove the outputs that are not wanted any more |
//! | `ninja.rs` | Print the tasks for Ninja to run instead |

mod build;
mod config;
mod events;
mod fingerprint;
mod ledger;
mod ninja;
mod plan;
mod reader;
mod settings;
mod task;
mod tree;
mod whole;

pub use events::{BuildEvent, BuildSummary, BuiltFile};
pub use whole::Project;
