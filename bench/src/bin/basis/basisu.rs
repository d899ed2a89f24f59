//! Basis Universal's encoder and transcoder, through its C interface. That passes every pointer as a `u64`.

use basisu_c_sys::{common, encoder, transcoder};
use std::sync::Once;
use texnodal::Image;

fn start() {
    static STARTED: Once = Once::new();
    // SAFETY: both only fill the library's own tables.
    STARTED.call_once(|| unsafe {
        encoder::bu_init();
        transcoder::bt_init();
    });
}

/// What its encoder is asked for.
#[derive(Clone, Copy)]
pub struct Settings {
    /// One of `common::BTF_*`.
    pub format: u32,
    /// UASTC's level, or the quality of ETC1S.
    pub level: u8,
    /// That of UASTC's RDO, or 0 for none.
    pub lambda: f32,
    /// Any of `common::BU_COMP_FLAGS_*`. Without the one for sRGB, the error is the plain one.
    pub flags: u64,
}

unsafe extern "C" {
    /// The C interface also decodes and scores what it has made, which would be timed as if it were encoding. This is the
    /// C++ function behind it, which does so only if it is given somewhere to put the `statistics`.
    #[link_name = "_ZN6basisu14basis_compressEN6basist16basis_tex_formatEPKhjjjjfPmPNS_11image_statsE"]
    fn basis_compress(
        format: u32,
        texels: *const u8,
        width: u32,
        height: u32,
        pitch: u32,
        flags_and_level: u32,
        lambda: f32,
        length: &mut usize,
        statistics: *mut u8,
    ) -> *mut u8;

    #[link_name = "_ZN6basisu15basis_free_dataEPv"]
    fn basis_free_data(file: *mut u8);
}

/// A KTX2 file of these `layers`, made on one thread. UASTC is in Zstandard.
pub fn encode(layers: &[&Image], Settings { format, level, lambda, flags }: Settings) -> Vec<u8> {
    start();
    let flags =
        flags | u64::from(level) | common::BU_COMP_FLAGS_KTX2_OUTPUT | common::BU_COMP_FLAGS_KTX2_UASTC_ZSTD;
    let is_hdr = (common::BTF_UASTC_HDR_4X4..=common::BTF_UASTC_HDR_6X6).contains(&format);
    let ([image], false) = (layers, is_hdr) else {
        return encode_through_c(layers, format, flags, lambda, is_hdr);
    };
    let (texels, width, height, mut length) = (image.as_bytes().as_ptr(), image.width(), image.height(), 0);
    // SAFETY: the image has the texels that its size says. The result has the `length`, and is copied before it is freed.
    unsafe {
        let start = basis_compress(
            format,
            texels,
            width,
            height,
            width,
            flags as u32,
            lambda,
            &mut length,
            std::ptr::null_mut(),
        );
        assert!(!start.is_null(), "Basis Universal could not encode it");
        let file = std::slice::from_raw_parts(start, length).to_vec();
        basis_free_data(start);
        file
    }
}

fn encode_through_c(layers: &[&Image], format: u32, flags: u64, lambda: f32, is_hdr: bool) -> Vec<u8> {
    // SAFETY: each image has the bytes that its size and pitch say, and is copied. The result is copied before it is freed.
    unsafe {
        let job = encoder::bu_new_comp_params();
        for (number, image) in (0..).zip(layers) {
            let (bytes, width, height) = (image.as_bytes(), image.width(), image.height());
            let floats: Vec<f32> = bytes.iter().map(|&byte| f32::from(byte) / 255.0).collect();
            let added = match is_hdr {
                true => encoder::bu_comp_params_set_image_float_rgba(
                    job,
                    number,
                    floats.as_ptr() as u64,
                    width,
                    height,
                    16 * width,
                ),
                false => encoder::bu_comp_params_set_image_rgba32(
                    job,
                    number,
                    bytes.as_ptr() as u64,
                    width,
                    height,
                    4 * width,
                ),
            };
            assert!(added.is_ok());
        }
        // A quality and an effort of -1 leave the choice to the level.
        assert!(
            encoder::bu_compress_texture(job, format, -1, -1, flags, lambda).is_ok(),
            "Basis Universal could not encode it"
        );
        let (start, length) =
            (encoder::bu_comp_params_get_comp_data_ofs(job), encoder::bu_comp_params_get_comp_data_size(job));
        let file = std::slice::from_raw_parts(start as *const u8, length as usize).to_vec();
        assert!(encoder::bu_delete_comp_params(job).is_ok());
        file
    }
}

/// Every surface of a KTX2 `file`, level by level, in one of `common::TF_*`. `None` if the transcoder refuses any.
pub fn transcode(file: &[u8], target: u32) -> Option<Vec<Vec<u8>>> {
    start();
    // SAFETY: the file outlives the handle, which is not used once it is closed.
    unsafe {
        let handle = Some(transcoder::bt_ktx2_open(file.as_ptr() as u64, file.len() as u32))
            .filter(|&handle| handle != 0)?;
        let (levels, faces) = (transcoder::bt_ktx2_get_levels(handle), transcoder::bt_ktx2_get_faces(handle));
        let layers = transcoder::bt_ktx2_get_layers(handle).max(1) * faces;
        let places =
            (0..levels).flat_map(|level| (0..layers).map(move |layer| [level, layer / faces, layer % faces]));
        let is_started = transcoder::bt_ktx2_start_transcoding(handle).is_ok();
        let surfaces = places.map(|place| is_started.then(|| surface(handle, place, target))?).collect();
        transcoder::bt_ktx2_close(handle);
        surfaces
    }
}

/// # Safety
/// The `handle` must be open, and transcoding must have been started.
unsafe fn surface(handle: u64, [level, layer, face]: [u32; 3], target: u32) -> Option<Vec<u8>> {
    // SAFETY: the buffer has room for as many texels or blocks as the call is told.
    unsafe {
        let width = transcoder::bt_ktx2_get_level_orig_width(handle, level, layer, face);
        let height = transcoder::bt_ktx2_get_level_orig_height(handle, level, layer, face);
        let (count, bytes) = match target {
            common::TF_RGBA32 => (width * height, 4),
            common::TF_ETC1_RGB | common::TF_BC1_RGB => (width.div_ceil(4) * height.div_ceil(4), 8),
            _ => (width.div_ceil(4) * height.div_ceil(4), 16),
        };
        let mut out = vec![0; count as usize * bytes];
        let start = out.as_mut_ptr() as u64;
        let done = transcoder::bt_ktx2_transcode_image_level(
            handle, level, layer, face, start, count, target, 0, 0, 0, -1, -1, 0,
        );
        done.is_ok().then_some(out)
    }
}
