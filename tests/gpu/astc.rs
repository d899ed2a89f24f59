//! ASTC has no shader of ours, so here a driver's own decoder draws it.

use crate::api::*;
use crate::common::*;
use crate::device::{self, Gpu};
use crate::shown::assert_shows;

/// A device may keep 16 bits of a linear texel where our decoder keeps the top 8, and a render target rounds those.
const TOLERANCE: u8 = 1;

fn with_astc() -> Gpu {
    let adapter = device::adapter_with_astc().unwrap();
    device::open_on(&adapter, wgpu::Features::TEXTURE_COMPRESSION_ASTC, Default::default())
}

fn assert_shows_as_astc(gpu: &Gpu, native: &wgpu::Texture, expected: &Texture) {
    let format = native.format();
    let is_astc = matches!(format, wgpu::TextureFormat::Astc { .. });
    assert!(is_astc && format.block_dimensions() == expected.block_size(), "{format:?}");
    assert_shows(gpu, native, expected, TOLERANCE);
}

pub fn the_devices_sampler_draws_our_files() {
    let gpu = with_astc();
    for &block in BlockSize::ALL {
        for (asset, color_space) in [("flowers", ColorSpace::Srgb), ("foliage", ColorSpace::Linear)] {
            let options = options(Format::Astc).block(block).color_space(color_space).mipmaps(true);
            // 120 is a multiple of every block's sides, and its mips are not.
            let file = compress(&crop(asset, 120, 120), &options).to_bytes(Container::Ktx2).unwrap();
            let texture = Texture::from_bytes(&file).unwrap();
            assert_shows_as_astc(&gpu, &upload_native(&gpu.0, &gpu.1, &texture).unwrap(), &texture);
        }
    }
}

pub fn the_devices_sampler_draws_the_transcoders_blocks() {
    let gpu = with_astc();
    let mut decoder = GpuDecoder::new(&gpu.0).unwrap();
    let awkward = image(256, 128, |x, y| {
        awkward_block(true, (y / 4 * 64 + x / 4).into())[(y % 4 * 4 + x % 4) as usize]
    });
    for texture in [
        compress(&awkward, &options(Format::Rgba8).alpha(Alpha::Data).mip_levels(3)),
        compress(&asset("foliage"), &options(Format::Avq).bits(3.0).mip_levels(3)),
    ] {
        let on_gpu = GpuTexture::upload(&gpu.0, &texture).unwrap();
        let twin = texture.transcode(Format::Astc).unwrap();
        let native = decoder.begin_transcode(&on_gpu, Format::Astc).unwrap().submit(&gpu.1).unwrap();
        assert_shows_as_astc(&gpu, &native, &twin);
        if !texture.format().is_native() {
            assert_shows_as_astc(&gpu, &decoder.begin_best(&on_gpu).unwrap().submit(&gpu.1).unwrap(), &twin);
        }
    }
}

pub fn basis_formats_are_drawn_as_the_device_can() {
    let (with_astc, with_neither) = (with_astc(), device::open(wgpu::Features::empty(), Default::default()));
    for format in [Format::Uastc, Format::Etc1s] {
        let [whole, odd] =
            [24, 23].map(|side| compress(&crop("foliage", side, side), &options(format).mipmaps(true)));
        let native = upload_native(&with_astc.0, &with_astc.1, &whole).unwrap();
        assert_shows_as_astc(&with_astc, &native, &whole.transcode(Format::Astc).unwrap());
        for (gpu, texture) in [(&with_astc, &odd), (&with_neither, &whole)] {
            let native = upload_native(&gpu.0, &gpu.1, texture).unwrap();
            assert!(!native.format().is_compressed());
            assert_shows(gpu, &native, texture, 0);
        }
    }
}
