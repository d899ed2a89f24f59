//! astcenc, as an encoder to race and a decoder to agree with.

use ctt_astcenc::{Context, Flags, Preset, Profile, Swizzle, bindings};
use std::ffi::c_void;
use texnodal::{BlockSize, ColorSpace, Image};

pub struct Astcenc {
    context: Context,
    block: BlockSize,
}

/// An RGBA8 image of one `slice`.
fn view(width: u32, height: u32, slice: &mut *mut c_void) -> bindings::astcenc_image {
    let data_type = bindings::astcenc_type_ASTCENC_TYPE_U8;
    bindings::astcenc_image { dim_x: width, dim_y: height, dim_z: 1, data_type, data: slice }
}

impl Astcenc {
    pub fn new(block: BlockSize, color_space: ColorSpace, preset: Preset, flags: Flags) -> Self {
        let profile = if color_space == ColorSpace::Srgb { Profile::LdrSrgb } else { Profile::Ldr };
        let config = ctt_astcenc::config_init(
            profile,
            block.width(),
            block.height(),
            1,
            preset,
            flags | Flags::USE_DECODE_UNORM8,
        );
        Self { context: Context::new(&config.expect("a valid preset")).expect("an astcenc context"), block }
    }

    pub fn encode(&mut self, image: &Image) -> Vec<u8> {
        let count = image.width().div_ceil(self.block.width()) * image.height().div_ceil(self.block.height());
        // It takes the image as mutable, and only reads it.
        let (mut blocks, mut slice) =
            (vec![0; 16 * count as usize], image.as_bytes().as_ptr().cast_mut().cast());
        let mut view = view(image.width(), image.height(), &mut slice);
        self.context.compress(&mut view, Swizzle::IDENTITY, &mut blocks).expect("astcenc encodes");
        blocks
    }

    pub fn decode(&mut self, blocks: &[u8], width: u32, height: u32) -> Image {
        let mut rgba = vec![0_u8; 4 * (width * height) as usize];
        let mut slice = rgba.as_mut_ptr().cast();
        self.context
            .decompress(blocks, &mut view(width, height, &mut slice), Swizzle::IDENTITY)
            .expect("astcenc decodes");
        Image::new(width, height, rgba).expect("a valid size")
    }
}
