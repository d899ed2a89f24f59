//! The kinds of block that are taken apart and put together again.
//!
//! In each format one kind of block is a single line of colours. Its first bytes, the *head*, hold the two endpoints. The
//! rest, the *tail*, hold sixteen weights. Any head goes with any tail, so each can be copied from a different block.
//! A block of another kind, such as one with partitions, can only be kept or copied whole.

mod astc;
mod bc1;
mod bc4;
mod bc7;
mod interface;
mod uastc;

pub(super) use astc::AstcLine;
pub(super) use bc1::Bc1;
pub(super) use bc4::Bc4;
pub(super) use bc7::Bc7Mode6;
pub(super) use interface::{Field, Form, Steps, Syntax, Unit};
pub(super) use uastc::UastcLine;
