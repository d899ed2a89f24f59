//! Makes DDS and KTX2 files of one row of two uncompressed pixels.

use texnodal::{Container, DdsHeader, EncodeOptions, Format, Image, Packaging};

fn patched(packaging: Packaging, edits: &[(usize, u32)], pixels: &[u8]) -> Vec<u8> {
    let image = Image::from_fn(2, 1, |_, _| [0, 0, 0, 9]).unwrap();
    let mut file = Vec::new();
    texnodal::encode(&image, &EncodeOptions::new(Format::Rgba8))
        .unwrap()
        .write_to(&mut file, packaging)
        .unwrap();
    edits.iter().for_each(|&(at, value)| file[at..][..4].copy_from_slice(&value.to_le_bytes()));
    [&file[..file.len() - 8], pixels].concat()
}

pub fn ktx2(vulkan_format: u32, pixels: &[u8]) -> Vec<u8> {
    let length = pixels.len() as u32;
    patched(Container::Ktx2.into(), &[(12, vulkan_format), (88, length), (96, length)], pixels)
}

pub fn dds(dxgi_format: u32, pixels: &[u8]) -> Vec<u8> {
    patched(Container::Dds.into(), &[(128, dxgi_format)], pixels)
}

/// `pixel_format` is the flags, the code, the count of bits and the four masks.
pub fn legacy_dds(pixel_format: [u32; 7], pixels: &[u8]) -> Vec<u8> {
    patched(Packaging::Dds(DdsHeader::Legacy), &Vec::from_iter((80..).step_by(4).zip(pixel_format)), pixels)
}
