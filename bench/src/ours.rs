//! Our encoders, through the library's public API. Their times include its checks of the image.

use crate::entry::{Encoded, Encoder, Entry, Race, timed};
use crate::hdr;
use texnodal::{
    Alpha, EncodeOptions, Format, Image, Matching, Method, Metric, Pattern, Quality, Result, Texture, Tile,
};

/// As `format:word:word`. Each of these stands for its three qualities.
const CURVES: &str = "avq:3.56 nvq cd cd8 vq bc1 bc1:perceptual bc3 bc4 bc5 bc6h bc7 bc7:perceptual astc:6x6 astc:6x6:perceptual";

const OTHERS: &str = "avq:1 avq:2 avq:2:rgb avq:3 avq:3.56:rgb avq:5 avq:8 nvq:4x2 cd:greedy cd:greedy:cluster cd:icm \
    cd:adaptive cd8:adaptive vq:gla vq:neuquant bc7:segtc bc7:segtc:approximate bc7:estimate bc7:exhaustive \
    astc:4x4:segtc astc:6x6:segtc astc:12x12:segtc astc:4x4:exhaustive astc:6x6:exhaustive astc:12x12:exhaustive \
    astc:4x4:balanced astc:5x4:balanced astc:5x5:balanced astc:6x5:balanced astc:8x5:balanced astc:8x6:balanced \
    astc:10x5:balanced astc:10x6:balanced astc:8x8:balanced astc:10x8:balanced astc:10x10:balanced astc:12x10:balanced \
    astc:12x12:balanced";

pub fn entries() -> Vec<Entry> {
    let qualities = |curve| {
        Quality::ALL.iter().map(move |quality| entry(format!("{curve}:{quality}"), Some("texnodal".into())))
    };
    let others = OTHERS.split_whitespace().map(|name| entry(name.into(), None));
    let transcodes = [Format::Bc7, Format::Bc1, Format::Astc].map(transcode);
    CURVES.split_whitespace().flat_map(qualities).chain(others).chain(transcodes).collect()
}

fn options(name: &str) -> EncodeOptions {
    let mut words = name.split(':');
    let format: Format = words.next().and_then(|word| word.parse().ok()).expect("a format");
    let start = if format.is_hdr() {
        EncodeOptions::new(format)
    } else {
        EncodeOptions::new(format).alpha(Alpha::Data)
    };
    words.fold(start, |options, word| match word {
        _ if let Ok(quality) = word.parse::<Quality>() => options.quality(quality),
        _ if let Ok(method) = word.parse::<Method>() => options.method(method),
        _ if let Ok(metric) = word.parse::<Metric>() => options.metric(metric),
        _ if let Ok(bits) = word.parse() => options.bits(bits),
        _ if let Ok(block) = word.parse() => options.block(block),
        "4x2" => options.tile(Tile::T4x2),
        "cluster" => options.cluster(12.0),
        "adaptive" => options.pattern(Pattern::ADAPTIVE),
        "approximate" => options.matching(Matching::Approximate),
        _ => unreachable!("{word} is in no name"),
    })
}

fn entry(name: String, curve: Option<String>) -> Entry {
    let options = options(&name);
    let perceptual = options.get_metric() == Some(Metric::Perceptual);
    let race = Race { format: options.get_format(), block: options.get_block(), perceptual };
    let encoder = match race.format.is_hdr() {
        true => hdr::ours(options),
        false => {
            Encoder::Standard(Box::new(move |image| encoded(timed(|| texnodal::encode(image, &options)))))
        }
    };
    Entry { name, curve, race, encoder }
}

/// From `avq:2`, whose encoding is not timed.
fn transcode(target: Format) -> Entry {
    let encode = move |image: &Image| {
        let small = texnodal::encode(image, &options("avq:2"))?;
        encoded(timed(|| small.transcode(target)))
    };
    let encoder = Encoder::Standard(Box::new(encode));
    Entry { name: format!("transcode:{target}"), curve: None, race: Race::of(target), encoder }
}

fn encoded((texture, seconds): (Result<Texture>, f64)) -> Result<Encoded<Image>> {
    let texture = texture?;
    Ok(Encoded {
        seconds,
        bits_per_texel: texture.bits_per_texel(),
        decode: Box::new(move || texture.decode(0, 0)),
    })
}
