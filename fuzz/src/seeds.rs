//! Valid inputs for each target: the frozen files, and files that the tests' own writers make.

use crate::common::foreign::ktx1::Ktx1;
use crate::common::foreign::psd::Psd;
use crate::common::foreign::{radiance, tga, tiff, uncompressed};
use crate::common::{self, compress, crop, hdr, options};
use crate::gltf::{Glb, png};
use serde_json::json;
use texnodal::{BlockSize, Container, DdsHeader, Encoder, Format, Packaging, Progress, Shape, Texture};

type Seeds = Vec<Vec<u8>>;

pub(crate) fn tnx() -> Seeds {
    let folder = common::root().join("tests/frozen/v1").read_dir().unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "tnx"));
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

/// Every format of plain blocks in every shape, in each of the `packagings` that holds it.
fn native_files(packagings: &[Packaging]) -> Seeds {
    let mut seeds = Vec::new();
    for &format in Format::ALL.iter().filter(|&&format| format.is_native() || format == Format::Uastc) {
        for (shape, layers) in [(Shape::Single, 1), (Shape::Array, 2), (Shape::Cube, 6)] {
            let (images, options) = (vec![crop("brick", 6, 6); layers], options(format).mipmaps(true));
            let texture =
                Encoder::with_shape(images, shape, &options).unwrap().encode(&Progress::new()).unwrap();
            seeds.extend(packagings.iter().filter_map(|&packaging| packaged(&texture, packaging)));
        }
    }
    seeds
}

fn packaged(texture: &Texture, packaging: Packaging) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    texture.write_to(&mut file, packaging).ok().map(|()| file)
}

pub(crate) fn dds() -> Seeds {
    let mut seeds = native_files(&[Container::Dds.into(), Packaging::Dds(DdsHeader::Legacy)]);
    seeds.extend([2, 6, 11, 24, 26, 34, 41, 56, 67].map(|format| uncompressed::dds(format, &[60; 32])));
    // A palette, luminance of 16 bits, and floats by their number in Direct3D 9.
    let pixel_formats =
        [[0x20, 0, 8, 0, 0, 0, 0], [0x2_0000, 0, 16, 0xffff, 0, 0, 0], [4, 115, 0, 0, 0, 0, 0]];
    seeds.extend(pixel_formats.map(|format| uncompressed::legacy_dds(format, &[60; 1026])));
    seeds
}

pub(crate) fn ktx1() -> Seeds {
    let of_blocks = [0x83f2, 0x8dbe, 0x8e8d, 0x8e8f, 0x93d0]
        .map(|format| Ktx1::new([0, 1, 0, format], [3, 4], &[60; 16]));
    let of_pixels =
        [[0x1401, 1, 0x1907, 0x8c41], [0x8363, 2, 0x1907, 0], [0x140b, 2, 0x8227, 0], [0x1406, 4, 0x1903, 0]];
    let of_pixels = of_pixels.map(|format| Ktx1 {
        is_cube: true,
        orientation: Some("S=r,T=u"),
        ..Ktx1::new(format, [1, 1], &[60; 24])
    });
    of_blocks.iter().chain(&of_pixels).flat_map(Ktx1::variants).collect()
}

pub(crate) fn ktx2() -> Seeds {
    let mut seeds = native_files(&[Container::Ktx2.into(), Container::Ktx2Zstd.into()]);
    let formats = [(5, 2), (64, 4), (84, 6), (90, 6), (106, 12), (122, 4), (123, 4), (1_000_470_001, 1)];
    seeds.extend(formats.map(|(format, bytes)| uncompressed::ktx2(format, &vec![60; 2 * bytes])));
    seeds
}

/// Between them they have alpha, mips, layers, runs of selectors, and codebooks of grey and of colour.
pub(crate) fn basis_lz() -> Seeds {
    let flat = common::image(80, 12, |x, _| [if x < 70 { 90 } else { 200 }; 4]);
    let mut seeds = Vec::new();
    for image in [crop("brick", 1, 1), crop("flowers", 30, 21), crop("foliage", 24, 24), flat] {
        for (rdo, shape, layers) in [(0.0, Shape::Single, 1), (100.0, Shape::Array, 2)] {
            let options = options(Format::Etc1s).rdo(rdo).mipmaps(layers > 1);
            let encoder = Encoder::with_shape(vec![&image; layers], shape, &options).unwrap();
            seeds.push(encoder.encode(&Progress::new()).unwrap().to_bytes(Container::Ktx2).unwrap());
        }
    }
    seeds
}

/// A block for each value of the bits that name its mode.
pub(crate) fn uastc_blocks() -> Seeds {
    let mut random = common::Random(2);
    (0..128).map(|mode| [mode].into_iter().chain((1..16).map(|_| random.bits() as u8)).collect()).collect()
}

fn astc_textures(width: u32, height: u32) -> impl Iterator<Item = Texture> {
    let image = crop("foliage", width, height);
    BlockSize::ALL.iter().map(move |&block| compress(&image, &options(Format::Astc).block(block)))
}

pub(crate) fn astc_file() -> Seeds {
    astc_textures(13, 9).map(|texture| texture.to_bytes(Container::Astc).unwrap()).collect()
}

pub(crate) fn astc_blocks() -> Seeds {
    let of_texture = |(kind, texture): (u8, Texture)| -> Seeds {
        texture.level_bytes(0, 0).unwrap().chunks(16).map(|block| [&[2 * kind], block].concat()).collect()
    };
    (0..).zip(astc_textures(24, 24)).flat_map(of_texture).collect()
}

/// Any bits are a block of BC.
pub(crate) fn bc_blocks() -> Seeds {
    let mut random = common::Random(1);
    let kinds = (0..crate::blocks::BC_KINDS as u8).cycle();
    kinds
        .take(128)
        .map(|kind| [kind].into_iter().chain((0..16).map(|_| random.bits() as u8)).collect())
        .collect()
}

pub(crate) fn tga() -> Seeds {
    let colors = [3, 2, 1, 9, 6, 5, 4, 255];
    let plain = [
        tga::tga(2, 32, 8, None, &colors),
        tga::tga(2, 24, 0, None, &colors[..6]),
        tga::tga(3, 16, 8, None, &colors[..4]),
        tga::tga(1, 8, 0, Some((32, &colors)), &[5, 6]),
        tga::tga(9, 16, 1, Some((16, &colors[..4])), &[0x81, 5, 0]),
        tga::tga(10, 16, 1, None, &[0, 0, 0xfc, 0x80, 0x1f, 0]),
    ];
    plain.into_iter().flat_map(|file| [tga::with_extension(&file, 4), file]).collect()
}

pub(crate) fn psd() -> Seeds {
    let planes = [[214, 1], [224, 224], [234, 2], [51, 255], [9, 9]];
    let transparent_index = [&b"8BIM\x04\x17\x01n"[..], &[0, 0, 0, 2, 0, 1]].concat();
    let files = [
        Psd::new(1, &planes[..2]),
        Psd { palette: vec![7; 768], resources: transparent_index, ..Psd::new(2, &planes[..1]) },
        Psd { layers: Some(-1), ..Psd::new(3, &planes) },
        Psd::new(4, &planes),
    ];
    let of_floats = Psd { bits: 32, planes: vec![vec![64; 8]; 4], ..Psd::new(3, &[]) };
    files.iter().flat_map(Psd::variants).chain([of_floats.bytes()]).collect()
}

pub(crate) fn tiff() -> Seeds {
    const PHOTOMETRIC: u16 = 262;
    let mut seeds = Vec::new();
    for layout in tiff::layouts(&[1, 4, 8, 12, 16, 32]).step_by(5) {
        let sample = |x: u32, y: u32, c: u32| layout.scaled((9 * x + 3 * y + 40 * c) as u8);
        seeds.push(layout.file(1, sample, &[(PHOTOMETRIC, &[0]), (274, &[6])]));
        seeds.push(layout.file(4, sample, &[(PHOTOMETRIC, &[2]), (338, &[1])]));
        seeds.push(match layout.bits {
            1 | 4 => layout.file(1, sample, &[(PHOTOMETRIC, &[3]), (320, &vec![9000; 3 << layout.bits])]),
            8 => layout.file(3, sample, &[(PHOTOMETRIC, &[6]), (530, &[1, 1])]),
            12 => layout.file(4, sample, &[(PHOTOMETRIC, &[5])]),
            _ => layout.file(3, sample, &[(PHOTOMETRIC, &[2]), (339, &[3])]),
        });
    }
    for compression in [::tiff::encoder::Compression::Lzw, ::tiff::encoder::Compression::Packbits] {
        let mut file = std::io::Cursor::new(Vec::new());
        let mut encoder = ::tiff::encoder::TiffEncoder::new(&mut file).unwrap().with_compression(compression);
        encoder
            .write_image::<::tiff::encoder::colortype::RGBA8>(9, 7, crop("foliage", 9, 7).as_bytes())
            .unwrap();
        seeds.push(file.into_inner());
    }
    seeds
}

pub(crate) fn hdr_files() -> Seeds {
    use exr::prelude::Compression::{B44A, DWAA, PIZ, PXR24, RLE, Uncompressed, ZIP1};
    use exr::prelude::{Blocks, Encoding, Image, LineOrder, SpecificChannels, Vec2, WritableImage, f16};

    let mut seeds =
        vec![radiance::radiance("-Y 2 +X 8", radiance::RUNS), hdr::scene(5, 20).to_exr().unwrap()];
    for compression in [Uncompressed, RLE, ZIP1, PIZ, PXR24, B44A, DWAA(None)] {
        for blocks in [Blocks::ScanLines, Blocks::Tiles(Vec2(16, 8))] {
            let texel = |at: Vec2<usize>| (f16::from_f32(at.0 as f32), f16::ONE, at.1 as f32);
            let encoding = Encoding { compression, blocks, line_order: LineOrder::Increasing };
            let mut file = std::io::Cursor::new(Vec::new());
            let image = Image::from_encoded_channels((19, 9), encoding, SpecificChannels::rgb(texel));
            image.write().to_buffered(&mut file).unwrap();
            seeds.push(file.into_inner());
        }
    }
    seeds
}

/// Between them they have every flag.
pub(crate) fn format_list() -> Seeds {
    let entries = "avq:2.5:metric=rgb avq:fast:target-psnr=38 auto:30 nvq:4x2:64 vq:gla:16..64:color=rgb565 \
        vq:gla:split=population cd:greedy:cluster=12:metric=luv cd:icm:pattern=010/101/010 cd8:adaptive:mipmaps:wrap=repeat,clamp \
        vq:index-bits=16 nvq:channels=rgba bc1:fast:alpha=ignore bc3:mipmaps:mip-filter=box:mip-levels=2:alpha-coverage=0.5 \
        bc4:swizzle=bgr1:flip-y bc5:normal-map:invert-green bc6h:signed:alpha=ignore astc:4x4..8x8 astc:6x6:best astc:40 \
        bc7:segtc:superpixel-size=4:compactness=20:matching=approximate bc7:resize=8x8:max-size=4:color-space=linear \
        rgba8:alpha=premultiply rgba16f uastc:rdo=20 etc1s:fast:rdo=0";
    entries.split_whitespace().map(|entry| entry.into()).collect()
}

/// A model with a little of everything, as a `.glb` file and as JSON with data URIs.
pub(crate) fn gltf() -> Seeds {
    let mut model = Glb::new(json!({
        "materials": [{
            "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 }, "baseColorFactor": [1, 1, 1, 0.5] },
            "normalTexture": { "index": 0 },
            "alphaMode": "MASK",
            "extensions": { "KHR_materials_sheen": { "sheenRoughnessTexture": { "index": 1 } } },
        }],
        "textures": [
            { "source": 0, "sampler": 0 },
            { "source": 0, "extensions": { "EXT_texture_webp": { "source": 1 }, "ACME_other": { "source": 1 } } },
        ],
        "samplers": [{ "magFilter": 9728, "wrapS": 33071 }],
        "extensionsUsed": ["EXT_texture_webp"],
    }));
    model.add_view(&[1; 9]);
    model.add_image(&png(&crop("foliage", 2, 2)));
    model.add_image(&png(&crop("brick", 1, 1)));
    model.push(
        "buffers",
        json!({ "byteLength": 64, "extensions": { "EXT_meshopt_compression": { "fallback": true } } }),
    );
    let compressed = json!({ "EXT_meshopt_compression": { "buffer": 0, "byteOffset": 4, "byteLength": 4 } });
    model.push("bufferViews", json!({ "buffer": 1, "byteLength": 64, "extensions": compressed }));
    let mut text = model.json.clone();
    let escaped: String = model.data.iter().map(|byte| format!("%{byte:02x}")).collect();
    text["buffers"][0]["uri"] = format!("data:,{escaped}").into();
    text["buffers"][1] = json!({ "byteLength": 64, "uri": format!("data:;base64,{}", "A".repeat(86)) });
    vec![model.to_bytes(), text.to_string().into_bytes()]
}

pub(crate) fn project() -> Seeds {
    let targets = "source = 'art' # A comment.\n[targets.web]\ngrade = 'small'\n[targets.low]\ntarget = 'phone'\nrdo = 2.5\n";
    let rule =
        "[[rule]]\nmatch = ['hud/**', '*.{png,tga}']\ntargets = ['web']\nwrap = true\nmax-size = 0x10\n";
    let pack = "[[pack]]\nname = '*/orm'\nchannels = ['*_ao.png:g', { file = 'a.png', default = 1, invert = true }, 0]\n";
    ["", rule, pack].map(|rest| format!("{targets}{rest}").into_bytes()).into()
}
