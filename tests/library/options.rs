//! Options by name, and what their declarations promise.

use crate::common::*;
use texnodal::*;

fn as_flag(name: &str, value: Option<&str>) -> String {
    format!("--{name}{}", value.map_or(String::new(), |value| format!(" {value}")))
}

/// A value of every option as text, and the same through its setter.
#[rustfmt::skip]
fn examples() -> Vec<(&'static str, &'static str, EncodeOptions)> {
    let plain = EncodeOptions::default;
    vec![
        ("alpha", "data", plain().alpha(Alpha::Data)),
        ("premultiplied", "true", plain().premultiplied(true)),
        ("color_space", "linear", plain().color_space(ColorSpace::Linear)),
        ("mipmaps", "True", plain().mipmaps(true)),
        ("mip_levels", "3", plain().mip_levels(3)),
        ("mip_filter", "lanczos", plain().mip_filter(MipFilter::Lanczos)),
        ("wrap", "repeat,mirror", plain().wrap(Wrap::Repeat).wrap_v(Wrap::Mirror)),
        ("wrap_v", "mirror", plain().wrap_v(Wrap::Mirror)),
        ("normal_map", "true", plain().normal_map(true)),
        ("alpha_coverage", "0.5", plain().alpha_coverage(0.5)),
        ("invert_green", "true", plain().invert_green(true)),
        ("flip_y", "true", plain().flip_y(true)),
        ("swizzle", "bgr1", plain().swizzle("bgr1".parse().unwrap())),
        ("resize", "12x8", plain().resize(Resize::Exact(12, 8))),
        ("max_size", "8", plain().max_size(8)),
        ("quality", "best", plain().quality(Quality::Best)),
        ("method", "segtc", plain().method(Method::SegTc)),
        ("block", "8x8", plain().block(BlockSize::B8x8)),
        ("signed", "true", plain().signed(true)),
        ("channels", "rgba", plain().channels(Channels::Rgba)),
        ("index_bits", "16", plain().index_bits(IndexBits::Sixteen)),
        ("color", "rgb565", plain().color(ColorType::Rgb565)),
        ("pattern", "adaptive", plain().pattern(Pattern::ADAPTIVE)),
        ("metric", "rgb", plain().metric(Metric::Rgb)),
        ("cluster", "2.5", plain().cluster(2.5)),
        ("tile", "2x2", plain().tile(Tile::T2x2)),
        ("codebook", "64", plain().codebook(64)),
        ("bits", "4", plain().bits(4.0)),
        ("target_psnr", "20", plain().target_psnr(20.0)),
        ("rdo", "20", plain().rdo(20.0)),
        ("split", "population", plain().split(Split::Population)),
        ("superpixel_size", "7", plain().superpixel_size(7)),
        ("compactness", "3", plain().compactness(3.0)),
        ("matching", "approximate", plain().matching(Matching::Approximate)),
    ]
}

#[test]
fn every_option_is_set_by_name_as_by_its_method() {
    let names: Vec<_> = examples().iter().map(|example| example.0).collect();
    assert_eq!(OptionInfo::all().map(OptionInfo::name).collect::<Vec<_>>(), names);
    for (name, text, expected) in examples() {
        for spelling in [name.to_owned(), name.replace('_', "-")] {
            let mut options = EncodeOptions::default();
            options.set(&spelling, text).unwrap();
            assert_eq!(options, expected);
            assert_eq!(format!("nvq:{spelling}={text}").parse::<EncodeOptions>().unwrap(), expected);
        }
    }
}

#[test]
fn an_option_is_refused_by_just_the_formats_that_do_not_take_it() {
    for (name, text, _) in examples().into_iter().filter(|example| example.0 != "method") {
        for &format in Format::ALL {
            let refusal =
                format!("{format}:{name}={text}").parse::<EncodeOptions>().unwrap().validate().err();
            let is_refused = refusal
                .is_some_and(|error| error.to_string() == format!("`{name}` does not apply to {format}"));
            assert_eq!(
                is_refused,
                !OptionInfo::named(name).unwrap().applies_to(format),
                "{name} in {format}"
            );
        }
    }
    let takers =
        |name| Format::ALL.iter().filter(move |&&format| OptionInfo::named(name).unwrap().applies_to(format));
    assert_eq!(takers("target_psnr").collect::<Vec<_>>(), [&Format::Vq, &Format::Avq, &Format::Astc]);
    assert_eq!(takers("mipmaps").count(), Format::ALL.len());
}

#[test]
fn a_value_alone_in_an_entry_finds_its_option() {
    for (entry, expected) in [
        ("avq:4", options(Format::Avq).bits(4.0)),
        ("AUTO:36:fast", EncodeOptions::auto().target_psnr(36.0).quality(Quality::Fast)),
        ("astc:40", options(Format::Astc).target_psnr(40.0)),
        ("astc:4x4:segtc", options(Format::Astc).block(BlockSize::B4x4).method(Method::SegTc)),
        ("vq:1x1:16", options(Format::Vq).tile(Tile::T1x1).codebook(16)),
        (
            "cd:adaptive:mipmaps:wrap",
            options(Format::Cd).pattern(Pattern::ADAPTIVE).mipmaps(true).wrap(Wrap::Repeat),
        ),
    ] {
        assert_eq!(entry.parse::<EncodeOptions>().unwrap(), expected, "{entry}");
    }
    for preset in Preset::all() {
        assert_eq!(&preset.name().parse::<EncodeOptions>().unwrap(), preset.options());
    }
}

#[test]
fn bad_text_is_an_error_that_changes_nothing() {
    let before = options(Format::Bc7).mipmaps(true);
    for (name, text, words) in [
        ("bitz", "2", "unknown option \"bitz\""),
        ("bits", "two", "`bits` takes a number, not \"two\""),
        ("max_size", "-1", "`max_size` takes a whole number"),
        ("mipmaps", "maybe", "true or false"),
        ("quality", "", "choose from fast, balanced, best"),
        ("wrap", "repeat,", "unknown wrap mode"),
        ("format", "bc9", "unknown format"),
        ("format", "avq:2:soon", "\"soon\" is not"),
        ("format", "avq:2:bits=3", "`bits` is given twice"),
        ("format", "avq:bits", "`bits` needs a value"),
        ("format", "avq:format=bc1", "unknown option"),
    ] {
        let mut options = before.clone();
        let error = options.set(name, text).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!((error.kind(), options), (ErrorKind::InvalidArgument, before.clone()));
    }
}

#[test]
fn help_names_the_formats_and_their_values() {
    let help = |name| OptionInfo::named(name).unwrap().help(as_flag);
    assert!(help("codebook").ends_with("For nvq (2 to 256); vq (2 to 8192)."), "{}", help("codebook"));
    assert!(help("split").ends_with("For vq (with --method gla)."), "{}", help("split"));
    assert_eq!(help("flip_y"), "Turns the image upside down.");
}

/// A declaration that called an option harmless, when it is not, would let a texture be copied unchanged.
#[test]
fn a_copied_texture_shows_what_an_encoded_one_would() {
    let source = crop("foliage", 24, 16);
    let exact = compress(&source, &options(Format::Rgba8));
    let mut copied = Vec::new();
    for (name, text, _) in examples() {
        let options: EncodeOptions = format!("rgba8:{name}={text}").parse().unwrap();
        let Ok(encoded) = Recipe::new(options.clone()).run([&exact], &Progress::new()) else { continue };
        if encoded.report.route == Route::Copied {
            assert!(encoded.texture == compress(&source, &options), "{name}");
            copied.push(name);
        }
    }
    assert_eq!(copied, ["color_space", "quality"]);
}
