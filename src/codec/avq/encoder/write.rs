//! The last pass: finds the code of each block in the class that it was given, and lays the texture out.

use super::lattice::{Lattice, to_float};
use super::model::Tables;
use super::nodes::Nodes;
use super::scene::{Member, Scene};
use super::source::{Mask, Source, Spot, along_z_curve};
use super::survey::by_class;
use super::trial::{Bench, Trials};
use crate::codec::interface::Job;
use crate::runtime::codec::avq::bits::{BitWriter, padded_words};
use crate::runtime::codec::avq::class::{Base, CLASSES, Class, MIDDLE};
use crate::runtime::codec::avq::geometry::{AlphaKind, GROUP, Geometry, MASK_BITS, RECORD_WORDS};
use crate::runtime::codec::avq::header::{HEADER_WORDS, Header, length_terms};
use crate::runtime::codec::avq::layout::Avq;
use crate::runtime::error::{Result, ensure};
use crate::runtime::simd::{Simd, each, lanes, simd, with_simd};
use crate::runtime::texture::Texture;
use crate::runtime::values::AlphaMode;

/// The masks and codes of a chunk of blocks, and the kind of alpha of each.
type Written = (BitWriter, Vec<AlphaKind>);

pub(super) fn write(
    job: &Job,
    scene: &mut Scene,
    members: &mut [Member],
    tables: &Tables,
    lattice: &Lattice,
) -> Result<Texture> {
    let trials = Trials::new(tables, scene.measure);
    let (mut streams, mut kinds) = (Vec::new(), Vec::with_capacity(members.len()));
    scene.in_chunks(
        members,
        |scene, chunk| with_simd!(s => write_chunk(s, scene, &trials, chunk)),
        |_, (stream, of_chunk): Written| {
            streams.push(stream);
            kinds.extend(of_chunk);
        },
    )?;
    let (geometry, first_bit) = (scene.geometry, 32 * tables.words.len() as u64);
    let end = first_bit + streams.iter().map(BitWriter::length).sum::<u64>();
    ensure!(
        end <= u32::MAX.into(),
        TooLarge,
        "the blocks' codes take {} MiB, beyond avq's limit of 512 MiB",
        end >> 23
    );

    let layout = Avq { geometry, table_words: tables.words.len(), shared_words: padded_words(end) };
    let mut blocks = members.iter().zip(kinds).map(|(member, kind)| (usize::from(member.class), kind));
    let (mut position, mut nodes) = (first_bit as u32, scene.nodes.iter());
    let mut texture = job.build(layout, |image, words| {
        let (planes, node_words) = words.split_at_mut(geometry.nodes_start(image.size()));
        let (records, kind_planes) = planes.split_at_mut(Geometry::kinds_start(image.size()));
        write_groups(
            blocks.by_ref().take(image.size().blocks()),
            tables,
            &mut position,
            records,
            kind_planes,
        );
        nodes.next().inspect(|nodes| write_nodes(nodes, lattice, geometry, node_words));
        Ok(())
    })?;
    let shared = texture.shared_mut();
    shared[..tables.words.len()].copy_from_slice(&tables.words);
    let header = header(scene, tables, lattice);
    bytemuck::cast_slice_mut(&mut shared[..HEADER_WORDS]).copy_from_slice(bytemuck::bytes_of(&header));
    streams.iter().fold(first_bit, |position, stream| {
        stream.copy_to(shared, position);
        position + stream.length()
    });
    Ok(texture)
}

fn header(scene: &Scene, tables: &Tables, lattice: &Lattice) -> Header {
    let mut classes = [Class::default(); CLASSES];
    classes[..tables.classes.len()].copy_from_slice(&tables.classes);
    Header {
        axes: lattice.axes(),
        node_bits: scene.geometry.node_bits,
        grid_shift: scene.geometry.grid_shift,
        hidden_keep: if scene.source.hidden_color.is_some() { 0 } else { 0x00ff_ffff },
        hidden_fill: scene.source.hidden_color.unwrap_or(0),
        rebuilds_z: scene.source.with_z.is_some().into(),
        length_terms: length_terms(&classes),
        classes,
    }
}

#[simd]
fn write_chunk<S: Simd>(s: S, scene: &Scene, trials: &Trials, chunk: &[Member]) -> Written {
    let (mut codes, mut bench) = (vec![[0; 16]; chunk.len()], Bench::new(s));
    for alike in by_class(chunk).chunk_by(|&a, &b| chunk[a].class == chunk[b].class) {
        let number = usize::from(chunk[alike[0]].class);
        for places in alike.chunks(lanes::<S>()).filter(|_| trials.tables.classes[number].has_book()) {
            let spots: Vec<_> = places.iter().map(|&place| chunk[place].spot).collect();
            scene.load(s, &spots, &mut bench.batch, &mut bench.misses);
            trials.search(s, &mut bench, number);
            for (lane, &place) in places.iter().enumerate() {
                codes[place] = each!(tile in 16 => bench.found.indices[tile].lane(lane) as u32);
            }
        }
    }
    let mut stream = BitWriter::default();
    let write = |(member, code): (&Member, [u32; 16])| {
        write_block(
            scene.source,
            member.spot,
            &trials.tables.classes[usize::from(member.class)],
            code,
            &mut stream,
        )
    };
    let kinds = chunk.iter().zip(codes).map(write).collect();
    (stream, kinds)
}

/// Appends a block's mask and its code, given as wide `indices`. Returns its kind of alpha.
fn write_block(
    source: &Source,
    spot: Spot,
    class: &Class,
    indices: [u32; 16],
    stream: &mut BitWriter,
) -> AlphaKind {
    let mask = (source.alpha != AlphaMode::Opaque).then(|| Mask::new(&source.texels(spot)));
    if let Some(mask) = mask.filter(|mask| mask.kind() == AlphaKind::Masked) {
        stream.put(mask.bits(), MASK_BITS);
    }
    let bits = u32::from(class.index_bits);
    let fields = match class.base() {
        Base::Literal => along_z_curve(source.texels(spot)).map(|texel| {
            u32::from_le_bytes(texel.map(|value| value.wrapping_sub(MIDDLE as u8))) & u32::MAX >> (32 - bits)
        }),
        _ => indices.map(|index| index >> class.lacking),
    };
    fields[..class.tiles()].iter().filter(|_| bits > 0).for_each(|&field| stream.put(field, bits));
    mask.map_or(AlphaKind::Solid, Mask::kind)
}

/// Fills a surface's records and kinds from each block's class and kind, and moves `position` past their codes.
fn write_groups(
    blocks: impl Iterator<Item = (usize, AlphaKind)>,
    tables: &Tables,
    position: &mut u32,
    records: &mut [u32],
    kinds: &mut [u32],
) {
    let scatter = |planes: &mut [u32], number: usize, block: usize| {
        planes
            .iter_mut()
            .enumerate()
            .for_each(|(bit, plane)| *plane |= (number as u32 >> bit & 1) << (block % GROUP));
    };
    for (block, (class, kind)) in blocks.enumerate() {
        let record = &mut records[block / GROUP * RECORD_WORDS..][..RECORD_WORDS];
        if block % GROUP == 0 {
            record[0] = *position;
        }
        scatter(&mut record[1..], class, block);
        if let Some(planes) = kinds.get_mut(block / GROUP * 2..block / GROUP * 2 + 2) {
            scatter(planes, kind as usize, block);
        }
        *position += tables.classes[class].bits() + if kind == AlphaKind::Masked { MASK_BITS } else { 0 };
    }
}

fn write_nodes(nodes: &Nodes, lattice: &Lattice, geometry: Geometry, words: &mut [u32]) {
    let mut stream = BitWriter::default();
    nodes.colors().iter().for_each(|&color| stream.put(lattice.pack(to_float(color)), geometry.node_bits));
    stream.copy_to(words, 0);
}
