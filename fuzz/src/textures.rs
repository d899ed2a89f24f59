//! The containers.

use crate::common::{levels_and_layers, reseal};
use crate::memory::read_frugally;
use crate::{Outcome, refused};
use texnodal::{Container, Figure, Format, Texture};

/// A `.tnx` file whose length and checksum are first put right, so that a mutation gets past them.
pub fn tnx(bytes: &[u8]) -> Outcome {
    let mut file = bytes.to_vec();
    seal(&mut file);
    container(&file, Container::Tnx, |texture| {
        assert!(
            texture.to_bytes(Container::Tnx).unwrap() == file,
            "it is written otherwise than it was read"
        );
        #[cfg(feature = "targets")]
        crate::device::assert_decodes_alike(texture);
    })
}

fn seal(file: &mut [u8]) {
    let Some((header, payload)) = file.split_first_chunk_mut::<64>() else { return };
    header[48..56].copy_from_slice(&(payload.len() as u64).to_le_bytes());
    reseal(file);
}

pub fn dds(file: &[u8]) -> Outcome {
    container(file, Container::Dds, |texture| assert_survives(texture, Container::Ktx2))
}

pub fn ktx1(file: &[u8]) -> Outcome {
    container(file, Container::Ktx1, |texture| assert_survives(texture, Container::Ktx2))
}

pub fn ktx2(file: &[u8]) -> Outcome {
    container(file, Container::Ktx2, |texture| assert_survives(texture, Container::Ktx2))
}

/// A KTX2 file again, from seeds of ETC1S alone. Whatever is read must transcode too.
pub fn basis_lz(file: &[u8]) -> Outcome {
    container(file, Container::Ktx2, |texture| {
        assert_survives(texture, Container::Ktx2);
        texture.transcode(Format::Bc7).err().map(refused);
    })
}

pub fn astc_file(file: &[u8]) -> Outcome {
    container(file, Container::Astc, |texture| {
        assert!(file.starts_with(&texture.to_bytes(Container::Astc).unwrap()));
    })
}

/// Reads a file of the `expected` kind. What is read must decode, and pass `check`.
fn container(file: &[u8], expected: Container, check: impl FnOnce(&Texture)) -> Outcome {
    // The others have their own targets.
    if Container::sniff(file).is_ok_and(|found| found.is_some_and(|found| found != expected)) {
        return Outcome::Refused;
    }
    match read_frugally(file, Texture::from_bytes, |texture| texture.buffer_bytes().len()) {
        Ok(texture) => {
            assert_decodes(&texture);
            check(&texture);
            Outcome::Read
        }
        Err(error) => refused(error),
    }
}

fn assert_decodes(texture: &Texture) {
    for (level, layer) in levels_and_layers(texture) {
        let image = texture.decode(level, layer).unwrap();
        let size = [texture.width(), texture.height()].map(|side| (side >> level).max(1));
        assert_eq!([image.width(), image.height()], size);
        let last = texture.texel(size[0] - 1, size[1] - 1, level, layer).unwrap();
        assert_eq!(image.pixels().last(), Some(&last));
    }
    let smallest = texture.figures_of(texture.levels() - 1, 0).unwrap();
    smallest.iter().map(Figure::draw).filter_map(Result::err).for_each(|error| _ = refused(error));
}

fn assert_survives(texture: &Texture, container: Container) {
    let again = Texture::from_bytes(&texture.to_bytes(container).unwrap()).unwrap();
    assert!(again == *texture, "{texture:?} is {again:?} after a trip through {container}");
}
