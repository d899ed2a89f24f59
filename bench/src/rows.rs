//! The encoders in the table, and what is measured of each.

use crate::peers::{self, Outcome, timed};
use texnodal::{Alpha, EncodeOptions, Format, Image, Matching, Method, Metric, Pattern, Quality, Tile};

/// Our rows, as `format:word:word`. A `transcode` row starts from `avq:2`, whose encoding is not timed.
const OURS: &str = "avq:1 avq:2 avq:2:rgb avq:3 avq:5 avq:8 avq:3.56:rgb avq:3.56:fast avq:3.56:balanced avq:3.56:best \
    nvq:fast nvq:balanced nvq:best nvq:4x2 cd:fast cd:balanced cd:best cd:greedy \
    cd:greedy:cluster cd:icm cd:adaptive cd8:fast cd8:balanced cd8:best cd8:adaptive vq:fast vq:balanced vq:best \
    vq:gla vq:neuquant bc1:fast bc1:balanced bc1:best bc3:balanced bc4:balanced bc5:balanced bc7:fast \
    bc7:balanced bc7:best bc7:segtc bc7:segtc:approximate bc7:estimate bc7:exhaustive \
    astc:6x6:fast astc:6x6:balanced astc:6x6:best astc:6x6:segtc astc:6x6:exhaustive astc:4x4:segtc astc:12x12:segtc \
    astc:4x4:exhaustive astc:12x12:exhaustive astc:4x4:balanced astc:5x4:balanced astc:5x5:balanced astc:6x5:balanced \
    astc:8x5:balanced astc:8x6:balanced astc:10x5:balanced astc:10x6:balanced \
    astc:8x8:balanced astc:10x8:balanced astc:10x10:balanced astc:12x10:balanced astc:12x12:balanced \
    bc6h:fast bc6h:balanced bc6h:best transcode:bc7 transcode:bc1 transcode:astc";

/// One encoder's results over a folder.
pub struct Row {
    pub name: &'static str,
    /// For each image that the encoder takes.
    pub images: Vec<Measure>,
}

pub struct Measure {
    pub image: String,
    pub texels: f64,
    pub seconds: f64,
    pub bits_per_texel: f64,
    pub psnr: f64,
    pub ssim: f64,
    pub opaque: bool,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    OURS.split_whitespace().chain(peers::NAMES.iter().copied())
}

fn options(name: &str) -> Option<EncodeOptions> {
    let mut words = name.split(':');
    let start = EncodeOptions::new(words.next()?.parse::<Format>().ok()?).alpha(Alpha::Data);
    Some(words.fold(start, |options, word| match (word, word.parse::<Quality>(), word.parse::<Method>()) {
        (_, Ok(quality), _) => options.quality(quality),
        (_, _, Ok(method)) => options.method(method),
        ("rgb", ..) => options.metric(Metric::Rgb),
        _ if let Ok(bits) = word.parse() => options.bits(bits),
        _ if let Ok(block) = word.parse() => options.block(block),
        ("4x2", ..) => options.tile(Tile::T4x2),
        ("cluster", ..) => options.cluster(12.0),
        ("adaptive", ..) => options.pattern(Pattern::ADAPTIVE),
        ("approximate", ..) => options.matching(Matching::Approximate),
        _ => unreachable!("{word} is not in OURS"),
    }))
}

impl Row {
    pub fn is_ours(&self) -> bool {
        self.name.contains(':')
    }

    /// Encodes one image `runs` times and keeps the shortest time. An encoder without alpha skips an
    /// image that has it.
    pub fn measure(&mut self, label: &str, image: &Image, runs: u32) -> texnodal::Result<()> {
        let (name, opaque) = (self.name, !image.has_alpha());
        if !opaque && ["bc1", "bc4", "bc5"].iter().any(|format| name.contains(format)) {
            return Ok(());
        }
        let small = match name.strip_prefix("transcode:").zip(options("avq:2")) {
            Some((target, options)) => Some((texnodal::encode(image, &options)?, target.parse::<Format>()?)),
            None => None,
        };
        let once = || {
            let (texture, seconds) = match (&small, options(name)) {
                (Some((small, target)), _) => timed(|| small.transcode(*target)),
                (None, Some(options)) => timed(|| texnodal::encode(image, &options)),
                (None, None) => return Ok(peers::run(name, image)),
            };
            let texture = texture?;
            Ok::<_, texnodal::Error>(Outcome {
                seconds,
                bits_per_texel: texture.bits_per_texel(),
                decoded: texture.decode(0, 0)?,
            })
        };
        let Outcome { mut seconds, bits_per_texel, decoded } = once()?;
        // A long encode times steadily enough in one run.
        for _ in 1..if seconds < 0.25 { runs } else { 1 } {
            seconds = seconds.min(once()?.seconds);
        }
        let channels = [("bc4", 1), ("bc5", 2)].into_iter().find(|(format, _)| name.contains(format));
        let channels = channels.map_or(if opaque { 3 } else { 4 }, |(_, channels)| channels);
        self.images.push(Measure {
            image: label.into(),
            texels: image.pixels().len() as f64,
            seconds,
            bits_per_texel,
            psnr: psnr(image, &decoded, channels),
            ssim: if channels < 3 { f64::NAN } else { texnodal::ssim(image, &decoded).unwrap_or(f64::NAN) },
            opaque,
        });
        Ok(())
    }

    pub fn mean(&self, value: impl Fn(&Measure) -> Option<f64>) -> f64 {
        let values: Vec<f64> = self.images.iter().filter_map(value).collect();
        values.iter().sum::<f64>() / values.len() as f64
    }

    pub fn psnr(&self) -> f64 {
        self.mean(|measure| Some(measure.psnr))
    }

    /// Total texels over total time, in millions a second.
    pub fn speed(&self) -> f64 {
        self.mean(|measure| Some(measure.texels)) / self.mean(|measure| Some(measure.seconds)) / 1e6
    }
}

/// Written apart from the library's, so that it judges both sides alike.
fn psnr(source: &Image, decoded: &Image, channels: usize) -> f64 {
    let pairs = source.pixels().iter().zip(decoded.pixels());
    let squares: u64 =
        pairs.flat_map(|(a, b)| (0..channels).map(|c| u64::from(a[c].abs_diff(b[c])).pow(2))).sum();
    (10.0 * (255.0 * 255.0 * (source.pixels().len() * channels) as f64 / squares as f64).log10()).min(60.0)
}
