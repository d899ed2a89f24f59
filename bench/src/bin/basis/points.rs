//! The settings of both encoders, and what is measured of each.
//!
//! Both encoders are timed from pixels in memory to a KTX2 file in memory, and a size is that whole file's. Every file is
//! decoded and transcoded by Basis Universal. Alpha counts as a fourth channel of data.

use crate::basisu::{self, Settings};
use basisu_c_sys::common::{self, BTF_ETC1S, BTF_UASTC_LDR_4X4, BU_COMP_FLAGS_SRGB};
use texnodal::{
    Alpha, AlphaMode, BlockInfo, EncodeOptions, Format, Image, Packaging, Scoring, Texture, ZstdLevel,
};
use texnodal_bench::{Result, timed};

const fn settings(format: u32, level: u8, lambda: f32, flags: u64) -> Settings {
    Settings { format, level, lambda, flags }
}

const PEERS: [(&str, Settings); 8] = [
    ("uastc-level0", settings(BTF_UASTC_LDR_4X4, 0, 0.0, 0)),
    ("uastc-level2", settings(BTF_UASTC_LDR_4X4, 2, 0.0, 0)),
    ("uastc-level2-lambda1", settings(BTF_UASTC_LDR_4X4, 2, 1.0, 0)),
    ("uastc-level2-lambda3", settings(BTF_UASTC_LDR_4X4, 2, 3.0, 0)),
    ("etc1s-128", settings(BTF_ETC1S, 128, 0.0, 0)),
    ("etc1s-255", settings(BTF_ETC1S, 255, 0.0, 0)),
    ("etc1s-128-perceptual", settings(BTF_ETC1S, 128, 0.0, BU_COMP_FLAGS_SRGB)),
    ("etc1s-255-perceptual", settings(BTF_ETC1S, 255, 0.0, BU_COMP_FLAGS_SRGB)),
];

/// Each of our entries, and the values of `rdo` that it is run at. The peer's points lie between those.
const OURS: [(&str, &[f32]); 8] = [
    ("uastc:fast", &[0.0]),
    ("uastc:balanced", &[0.0]),
    ("uastc:best", &[0.0]),
    ("uastc:balanced:metric=rgb", &[5.0, 10.0, 20.0, 40.0, 100.0]),
    ("etc1s:fast:metric=rgb", &[30.0]),
    ("etc1s:balanced:metric=rgb", &[0.0, 2.0, 5.0, 15.0, 30.0, 65.0, 100.0]),
    ("etc1s:best:metric=rgb", &[30.0]),
    ("etc1s:balanced:metric=perceptual", &[0.0, 2.0, 5.0, 15.0, 30.0, 65.0, 100.0]),
];

/// The level of Zstandard that Basis Universal uses. Our plain UASTC takes it too, and with `rdo` it takes our default.
const PEERS_ZSTD_LEVEL: u32 = 6;

/// What the transcoder is asked for, after the texels themselves.
pub const TRANSCODED: [(&str, u32); 3] =
    [("BC7", common::TF_BC7_RGBA), ("ETC1 with EAC", common::TF_ETC2_RGBA), ("BC1", common::TF_BC1_RGB)];

/// One setting, averaged over the images.
pub struct Point {
    pub entry: &'static str,
    pub rdo: Option<f32>,
    pub bits: f64,
    pub psnr: f64,
    /// For each of [`TRANSCODED`].
    pub transcoded: [f64; 3],
    pub ssimulacra2: f64,
    pub speed: f64,
}

/// What Basis Universal makes of a `file` in a `target` format, as texels.
pub fn drawn(file: &[u8], target: u32, like: &Image) -> Result<Image> {
    let (width, height) = (like.width(), like.height());
    let bytes = basisu::transcode(file, target).ok_or("Basis Universal refuses the file")?.swap_remove(0);
    let format = match target {
        common::TF_RGBA32 => Format::Rgba8,
        common::TF_BC7_RGBA => Format::Bc7,
        common::TF_BC1_RGB => Format::Bc1,
        _ => {
            let mut words = vec![0; like.pixels().len()];
            texture2ddecoder::decode_etc2_rgba8(&bytes, width as usize, height as usize, &mut words)?;
            let rgba = words.into_iter().map(u32::to_le_bytes).flat_map(|[b, g, r, a]| [r, g, b, a]);
            return Ok(Image::new(width, height, rgba.collect())?);
        }
    };
    Ok(Texture::from_blocks(BlockInfo::new(format, width, height), &bytes)?.decode(0, 0)?)
}

fn measure(
    entry: &'static str,
    rdo: Option<f32>,
    images: &[Image],
    encode: impl Fn(&Image) -> texnodal::Result<Vec<u8>>,
) -> Result<Point> {
    let mut rows = Vec::new();
    for image in images {
        let (file, seconds) = timed(|| encode(image));
        let (file, texels) = (file?, image.pixels().len() as f64);
        let scoring = Scoring::new(if image.has_alpha() { 4 } else { 3 })?.alpha_mode(AlphaMode::Data);
        let decoded = drawn(&file, common::TF_RGBA32, image)?;
        if Texture::from_bytes(&file)?.decode(0, 0)? != decoded {
            return Err(format!("{entry}: the two decoders differ").into());
        }
        let psnr_in = |target: u32| -> Result<f64> {
            let scoring = if target == common::TF_BC1_RGB { Scoring::new(3)? } else { scoring };
            Ok(scoring.measure(image, &drawn(&file, target, image)?)?.psnr)
        };
        let is_scored = entry.ends_with("perceptual");
        rows.push([
            8.0 * file.len() as f64 / texels,
            psnr_in(common::TF_RGBA32)?,
            psnr_in(TRANSCODED[0].1)?,
            psnr_in(TRANSCODED[1].1)?,
            psnr_in(TRANSCODED[2].1)?,
            if is_scored { scoring.ssimulacra2(image, &decoded)? } else { f64::NAN },
            texels,
            seconds,
        ]);
    }
    let [bits, psnr, bc7, etc, bc1, ssimulacra2, texels, seconds] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64);
    Ok(Point {
        entry,
        rdo,
        bits,
        psnr,
        transcoded: [bc7, etc, bc1],
        ssimulacra2,
        speed: texels / seconds / 1e6,
    })
}

fn ours(entry: &str, rdo: f32, image: &Image) -> texnodal::Result<Vec<u8>> {
    let options = entry.parse::<EncodeOptions>()?.alpha(Alpha::Data).rdo(rdo);
    let zstd = match options.get_format() {
        Format::Etc1s => None,
        _ if rdo > 0.0 => Some(ZstdLevel::default()),
        _ => Some(ZstdLevel::new(PEERS_ZSTD_LEVEL)?),
    };
    let mut file = Vec::new();
    texnodal::encode(image, &options)?.write_to(&mut file, Packaging::Ktx2(zstd))?;
    Ok(file)
}

/// Measures in turn the entries that start with one of `only`, or all.
pub fn points(images: &[Image], only: &[String]) -> impl Iterator<Item = Result<Point>> {
    let is_chosen = move |name: &str| only.is_empty() || only.iter().any(|start| name.starts_with(start));
    let peers = PEERS.into_iter().filter(move |peer| is_chosen(peer.0));
    let peers = peers
        .map(|(name, settings)| measure(name, None, images, |image| Ok(basisu::encode(&[image], settings))));
    let settings = OURS.into_iter().flat_map(|(entry, steps)| steps.iter().map(move |&rdo| (entry, rdo)));
    let own = settings.filter(move |setting| is_chosen(setting.0));
    peers.chain(own.map(|(entry, rdo)| measure(entry, Some(rdo), images, |image| ours(entry, rdo, image))))
}
