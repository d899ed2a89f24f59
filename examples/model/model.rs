//! What is drawn of a glTF model: its triangles at rest, and its metallic-roughness materials at the first coordinates.

use crate::Result;
use crate::gltf_file::GltfFile;
use glam::{Mat3, Mat4, Vec3};
use gltf::material::AlphaMode;
use gltf::texture::{MagFilter, WrappingMode};
use std::collections::BTreeMap;
use std::collections::hash_map::{Entry, HashMap};
use std::path::Path;
use texnodal::{ColorSpace, EncodeOptions, Format, InputFile, Texture, Wrap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    BaseColor,
    Normal,
    MetallicRoughness,
    Occlusion,
    Emissive,
}

/// An image's index in the file, and how its values are read. Materials that have the same share one texture.
pub type TextureKey = (usize, ColorSpace);

#[derive(Clone, Copy, PartialEq)]
pub struct Map {
    pub texture: TextureKey,
    pub wrap: [Wrap; 2],
    pub is_blocky: bool,
}

/// The struct of the same name in `shader.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Factors {
    base_color: [f32; 4],
    emissive: [f32; 3],
    alpha_cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    position: [f32; 3],
    normal: [f32; 3],
    uv: [f32; 2],
}

/// A material, and all the triangles that have it.
pub struct Part {
    pub factors: Factors,
    pub maps: HashMap<Slot, Map>,
    pub is_blended: bool,
    pub is_double_sided: bool,
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

#[derive(Default)]
pub struct Model {
    /// By the index of the material, which the default material lacks.
    pub parts: BTreeMap<Option<usize>, Part>,
    /// A plain image is here as `rgba8` with mips.
    pub textures: HashMap<TextureKey, Texture>,
    pub has_compressed_textures: bool,
}

impl Model {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        Self::from_bytes(&bytes, path)
    }

    pub fn from_bytes(bytes: &[u8], path: &Path) -> Result<Self> {
        let model = GltfFile::new(bytes, path).and_then(|file| Self::of(&file));
        Ok(model.map_err(|error| format!("{}: {error}", path.display()))?)
    }

    /// The centre and the radius of a sphere around it.
    pub fn bounds(&self) -> (Vec3, f32) {
        let points =
            self.parts.values().flat_map(|part| &part.vertices).map(|vertex| Vec3::from(vertex.position));
        let (low, high) =
            points.fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        (low.midpoint(high), low.distance(high) / 2.0)
    }

    /// The slots that a texture fills, in all materials.
    pub fn slots_of(&self, texture: TextureKey) -> impl Iterator<Item = Slot> {
        let maps = self.parts.values().flat_map(|part| &part.maps);
        maps.filter(move |(_, map)| map.texture == texture).map(|(&slot, _)| slot)
    }

    fn of(file: &GltfFile) -> Result<Self> {
        let scene = file
            .document
            .default_scene()
            .or_else(|| file.document.scenes().next())
            .ok_or("it has no scene")?;
        let mut waiting: Vec<_> = scene.nodes().map(|node| (node, Mat4::IDENTITY)).collect();
        let (mut model, mut is_seen) = (Self::default(), vec![false; file.document.nodes().len()]);
        while let Some((node, parent)) = waiting.pop() {
            if std::mem::replace(&mut is_seen[node.index()], true) {
                return Err(format!("node {} is in the scene twice", node.index()).into());
            }
            let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
            let primitives = node.mesh().into_iter().flat_map(|mesh| mesh.primitives());
            for primitive in primitives.filter(|primitive| primitive.mode() == gltf::mesh::Mode::Triangles) {
                model.add(file, &primitive, transform)?;
            }
            waiting.extend(node.children().map(|child| (child, transform)));
        }
        model.parts.retain(|_, part| !part.indices.is_empty());
        if model.parts.is_empty() { Err("its scene has no triangles".into()) } else { Ok(model) }
    }

    fn add(&mut self, file: &GltfFile, primitive: &gltf::Primitive, transform: Mat4) -> Result<()> {
        let material = primitive.material();
        if !self.parts.contains_key(&material.index()) {
            let part = self.part_for(file, &material)?;
            self.parts.insert(material.index(), part);
        }
        let part = self.parts.get_mut(&material.index()).expect("it has just been added");
        let reader = primitive.reader(|buffer| Some(&file.buffers[buffer.index()]));
        let positions = reader.read_positions().ok_or("a mesh has no positions")?;
        let mut normals = reader.read_normals().into_iter().flatten();
        let mut uvs = reader.read_tex_coords(0).into_iter().flat_map(|uvs| uvs.into_f32());
        let for_normals = Mat3::from_mat4(transform).inverse().transpose();
        let (first, count) = (part.vertices.len() as u32, positions.len() as u32);
        part.vertices.extend(positions.map(|position| Vertex {
            position: transform.transform_point3(position.into()).into(),
            normal: (for_normals * Vec3::from(normals.next().unwrap_or_default())).normalize_or_zero().into(),
            uv: uvs.next().unwrap_or_default(),
        }));
        let mut indices: Vec<u32> = match reader.read_indices() {
            Some(indices) => indices.into_u32().collect(),
            None => (0..count).collect(),
        };
        if indices.iter().any(|&index| index >= count) {
            return Err("a mesh's indices reach beyond its vertices".into());
        }
        // A mirror turns triangles inside out.
        if transform.determinant() < 0.0 {
            indices.reverse();
        }
        part.indices.extend(indices.iter().map(|index| first + index));
        Ok(())
    }

    fn part_for(&mut self, file: &GltfFile, material: &gltf::Material) -> Result<Part> {
        let (surface, mode) = (material.pbr_metallic_roughness(), material.alpha_mode());
        let (normal, occlusion) = (material.normal_texture(), material.occlusion_texture());
        let mut maps = HashMap::new();
        for (slot, texture) in [
            (Slot::BaseColor, surface.base_color_texture().map(|map| map.texture())),
            (Slot::Normal, normal.as_ref().map(|map| map.texture())),
            (Slot::MetallicRoughness, surface.metallic_roughness_texture().map(|map| map.texture())),
            (Slot::Occlusion, occlusion.as_ref().map(|map| map.texture())),
            (Slot::Emissive, material.emissive_texture().map(|map| map.texture())),
        ] {
            if let Some(texture) = texture {
                maps.insert(slot, self.map_for(file, &texture, slot)?);
            }
        }
        let factors = Factors {
            base_color: surface.base_color_factor(),
            emissive: material.emissive_factor(),
            alpha_cutoff: if mode == AlphaMode::Mask { material.alpha_cutoff().unwrap_or(0.5) } else { 0.0 },
            metallic: surface.metallic_factor(),
            roughness: surface.roughness_factor(),
            normal_scale: normal.map_or(0.0, |map| map.scale()),
            occlusion_strength: occlusion.map_or(0.0, |map| map.strength()),
        };
        let (is_blended, is_double_sided) = (mode == AlphaMode::Blend, material.double_sided());
        Ok(Part { factors, maps, is_blended, is_double_sided, vertices: Vec::new(), indices: Vec::new() })
    }

    fn map_for(&mut self, file: &GltfFile, texture: &gltf::Texture, slot: Slot) -> Result<Map> {
        let is_color = matches!(slot, Slot::BaseColor | Slot::Emissive);
        let (image, color_space) =
            (file.image_of(texture)?, if is_color { ColorSpace::Srgb } else { ColorSpace::Linear });
        if let Entry::Vacant(entry) = self.textures.entry((image, color_space)) {
            let opened = file.image_bytes(image).and_then(|bytes| texture_of(&bytes, color_space));
            let (texture, is_compressed) = opened.map_err(|error| format!("image {image}: {error}"))?;
            self.has_compressed_textures |= is_compressed;
            entry.insert(texture);
        }
        let sampler = texture.sampler();
        let wrap = [sampler.wrap_s(), sampler.wrap_t()].map(|mode| match mode {
            WrappingMode::Repeat => Wrap::Repeat,
            WrappingMode::MirroredRepeat => Wrap::Mirror,
            WrappingMode::ClampToEdge => Wrap::Clamp,
        });
        Ok(Map {
            texture: (image, color_space),
            wrap,
            is_blocky: sampler.mag_filter() == Some(MagFilter::Nearest),
        })
    }
}

/// An image file as a texture, and whether it was one already.
fn texture_of(file: &[u8], color_space: ColorSpace) -> Result<(Texture, bool)> {
    match InputFile::from_bytes(file)? {
        InputFile::Texture(file) => Ok((file.texture, true)),
        InputFile::Standard(file) => {
            let options = EncodeOptions::new(Format::Rgba8).color_space(color_space).mipmaps(true);
            Ok((texnodal::encode(&file.image, &options)?, false))
        }
        InputFile::Hdr(_) => Err("it has high dynamic range, which glTF does not allow".into()),
    }
}
