//! The bits of each format. A format's folder has its descriptor in `mod.rs`, its layout and CPU decoder in
//! `layout.rs`, and any real-time encoder for transcoding in `realtime.rs`. A codec knows no file or device.
//!
//! The offline encoders are in folders of the same names in the crate `texnodal`.

pub mod astc;
pub mod avq;
pub mod bc1;
pub mod bc3;
pub mod bc4;
pub mod bc5;
pub mod bc6h;
pub mod bc7;
pub mod cd;
pub mod etc1s;
pub mod nvq;
pub mod rgba16f;
pub mod rgba8;
pub mod uastc;
pub mod vq;

pub mod basis;
pub mod blocks;
pub mod bptc;
pub mod color;
pub mod fixed;
mod interface;
pub(crate) mod realtime;

pub(crate) use interface::Codec;
