//! The decoders of single blocks, each against another's. An input is a byte that picks the kind, and then a block.

use crate::Outcome;
use crate::memory::stay_on_this_thread;
use texnodal::{BlockInfo, BlockSize, ColorSpace, Format, Texture};

/// A decoder of bcdec's: a block, its texels, and their pitch.
type Peer = fn(&[u8], &mut [u8], usize);

/// A format, the bytes of its block, its peer, the channels that the peer writes, and how far the two may differ. Only for
/// BC3's alpha does bcdec round otherwise than to nearest.
const BYTE_FORMATS: [(Format, usize, Peer, usize, u8); 5] = [
    (Format::Bc1, 8, bcdec_rs::bc1, 4, 0),
    (Format::Bc3, 16, bcdec_rs::bc3, 4, 1),
    (Format::Bc4, 8, |block, out, pitch| bcdec_rs::bc4(block, out, pitch, false), 1, 0),
    (Format::Bc5, 16, |block, out, pitch| bcdec_rs::bc5(block, out, pitch, false), 2, 0),
    (Format::Bc7, 16, bcdec_rs::bc7, 4, 0),
];

/// Those, and BC6H without and with signs.
pub(crate) const BC_KINDS: usize = BYTE_FORMATS.len() + 2;

fn split(bytes: &[u8]) -> Option<(usize, &[u8; 16])> {
    stay_on_this_thread();
    let (&kind, rest) = bytes.split_first()?;
    Some((kind.into(), rest.first_chunk()?))
}

pub fn bc_blocks(bytes: &[u8]) -> Outcome {
    let Some((kind, block)) = split(bytes) else { return Outcome::Refused };
    match BYTE_FORMATS.get(kind % BC_KINDS) {
        Some(&(format, length, peer, channels, tolerance)) => {
            let texture = Texture::from_blocks(BlockInfo::new(format, 4, 4), &block[..length]).unwrap();
            let mut theirs = [0; 64];
            peer(block, &mut theirs, 4 * channels);
            for (ours, theirs) in texture.decode(0, 0).unwrap().pixels().iter().zip(theirs.chunks(channels)) {
                let is_close = ours.iter().zip(theirs).all(|(a, b)| a.abs_diff(*b) <= tolerance);
                assert!(is_close, "{format} {block:?} has {ours:?} for {theirs:?}");
            }
        }
        None => bc6h(block, kind % BC_KINDS > BYTE_FORMATS.len()),
    }
    Outcome::Read
}

fn bc6h(block: &[u8; 16], is_signed: bool) {
    let texture = Texture::from_blocks(BlockInfo::new(Format::Bc6h, 4, 4).signed(is_signed), block).unwrap();
    let mut theirs = [0; 48];
    bcdec_rs::bc6h_half(block, &mut theirs, 12, is_signed);
    for (ours, theirs) in texture.decode_hdr(0, 0).unwrap().halves().iter().zip(theirs.chunks(3)) {
        assert_eq!(&ours[..3], theirs, "{block:?}, signed: {is_signed}");
    }
}

/// A block cut by an image's edge has the same texels as a whole one. With the feature `native`, they are astcenc's.
pub fn astc_blocks(bytes: &[u8]) -> Outcome {
    let Some((kind, block)) = split(bytes) else { return Outcome::Refused };
    let (size, color_space) = (BlockSize::ALL[kind / 2 % BlockSize::ALL.len()], ColorSpace::ALL[kind % 2]);
    let decode = |width, height| {
        let info = BlockInfo::new(Format::Astc, width, height).block(size).color_space(color_space);
        Texture::from_blocks(info, block).unwrap().decode(0, 0).unwrap()
    };
    let (whole, cut) = (decode(size.width(), size.height()), decode(3, 2));
    let corner = whole.pixels().chunks(size.width() as usize).take(2).flat_map(|row| &row[..3]);
    assert!(corner.eq(cut.pixels()));
    #[cfg(feature = "native")]
    assert_eq!(
        whole.pixels(),
        by_astcenc(block, size, color_space).pixels(),
        "{size} {color_space} {block:?}"
    );
    Outcome::Read
}

/// Any block of UASTC, of which there is only one kind, has the same texels as ASTC. As BC7 they are near.
pub fn uastc_blocks(bytes: &[u8]) -> Outcome {
    /// BC7 has other weights, and as few as five bits for an endpoint. A wrong mode or partition is off by far more.
    const BC7_TOLERANCE: u8 = 32;

    stay_on_this_thread();
    let Some(block) = bytes.first_chunk::<16>() else { return Outcome::Refused };
    let info = BlockInfo::new(Format::Uastc, 4, 4).color_space(ColorSpace::Linear);
    let texture = Texture::from_blocks(info, block).unwrap();
    let own = texture.decode(0, 0).unwrap();
    let [astc, bc7] =
        [Format::Astc, Format::Bc7].map(|target| texture.transcode(target).unwrap().decode(0, 0).unwrap());
    assert_eq!(own.pixels(), astc.pixels(), "{block:?}");
    let difference = crate::common::largest_difference(&own, &bc7);
    assert!(difference <= BC7_TOLERANCE, "{block:?} is off by {difference} as BC7");
    Outcome::Read
}

#[cfg(feature = "native")]
#[path = "../../bench/src/astcenc.rs"]
#[allow(dead_code, reason = "only the decoder is used")]
mod astcenc;

#[cfg(feature = "native")]
fn by_astcenc(block: &[u8; 16], size: BlockSize, color_space: ColorSpace) -> texnodal::Image {
    use astcenc::Astcenc;
    use std::cell::RefCell;
    use std::collections::HashMap;

    thread_local!(static DECODERS: RefCell<HashMap<(BlockSize, ColorSpace), Astcenc>> = RefCell::default());
    DECODERS.with_borrow_mut(|decoders| {
        let new = || Astcenc::new(size, color_space, ctt_astcenc::Preset::Fast, ctt_astcenc::Flags::empty());
        decoders.entry((size, color_space)).or_insert_with(new).decode(block, size.width(), size.height())
    })
}
