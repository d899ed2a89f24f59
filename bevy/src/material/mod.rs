//! `StandardMaterial`, with maps that are sampled in place.

mod binding;
mod map;
mod shader;

pub(crate) use binding::register;
pub(crate) use map::Map;

use crate::in_place::TnxTexture;
use bevy::asset::{UntypedAssetId, VisitAssetDependencies};
use bevy::ecs::system::SystemParamItem;
use bevy::ecs::system::lifetimeless::SRes;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::decal::ForwardDecalMaterial;
use bevy::pbr::{ExtendedMaterial, MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::storage_buffer_read_only_sized;
use bevy::render::render_resource::{
    AsBindGroup, AsBindGroupError, BindGroupLayout, BindGroupLayoutEntry, BindingResources,
    OwnedBindingResource, RenderPipelineDescriptor, ShaderStages, SpecializedMeshPipelineError,
    UnpreparedBindGroup,
};
use bevy::render::renderer::RenderDevice;
use bevy::render::storage::{GpuShaderBuffer, ShaderBuffer};
use shader::{Pass, Variant};

/// A [`StandardMaterial`] with maps that stay compressed.
pub type TnxMaterial = ExtendedMaterial<StandardMaterial, TnxExtension>;

/// A [`TnxMaterial`] for a [`ForwardDecal`](bevy::pbr::decal::ForwardDecal).
pub type TnxDecalMaterial = ForwardDecalMaterial<TnxMaterial>;

/// The maps of a [`TnxMaterial`]. Each does what the map of the same name does in [`StandardMaterial`], whose factors,
/// transform and choice of coordinates apply to it. Nothing is drawn until they have all loaded.
///
/// ```
/// # use bevy::prelude::*;
/// # fn run(assets: Res<AssetServer>) {
/// let maps = bevy_texnodal::TnxExtension::new(assets.load("brick.tnx")).with_normal_map(assets.load("normal.tnx"));
/// # }
/// ```
#[derive(TypePath, Clone, Debug, Default)]
pub struct TnxExtension {
    /// The base colour. The default handle stands for none.
    pub texture: Handle<TnxTexture>,
    /// Normals in tangent space. The mesh must have tangents.
    pub normal_map_texture: Option<Handle<TnxTexture>>,
    /// Roughness in green, and metalness in blue.
    pub metallic_roughness_texture: Option<Handle<TnxTexture>>,
    /// Ambient occlusion in red. If it is the same texture as the one before, that is sampled only once.
    pub occlusion_texture: Option<Handle<TnxTexture>>,
    /// The colour of emitted light.
    pub emissive_texture: Option<Handle<TnxTexture>>,
    bound: Bound,
}

/// What a material is drawn with. It is filled in once its textures have loaded.
#[derive(Clone, Debug, Default, PartialEq)]
struct Bound {
    buffers: Vec<(Map, Handle<ShaderBuffer>)>,
    variant: Variant,
}

impl TnxExtension {
    /// With this base colour. [`default`](Self::default) gives one with no map at all.
    pub fn new(texture: Handle<TnxTexture>) -> Self {
        Self { texture, ..default() }
    }

    /// Sets [`normal_map_texture`](Self::normal_map_texture).
    pub fn with_normal_map(self, texture: Handle<TnxTexture>) -> Self {
        Self { normal_map_texture: Some(texture), ..self }
    }

    /// Sets [`metallic_roughness_texture`](Self::metallic_roughness_texture).
    pub fn with_metallic_roughness(self, texture: Handle<TnxTexture>) -> Self {
        Self { metallic_roughness_texture: Some(texture), ..self }
    }

    /// Sets [`occlusion_texture`](Self::occlusion_texture).
    pub fn with_occlusion(self, texture: Handle<TnxTexture>) -> Self {
        Self { occlusion_texture: Some(texture), ..self }
    }

    /// Sets [`emissive_texture`](Self::emissive_texture).
    pub fn with_emissive(self, texture: Handle<TnxTexture>) -> Self {
        Self { emissive_texture: Some(texture), ..self }
    }

    /// The maps that it has.
    fn maps(&self) -> impl Iterator<Item = (Map, &Handle<TnxTexture>)> {
        let handles = [
            Some(&self.texture).filter(|&texture| *texture != Handle::default()),
            self.normal_map_texture.as_ref(),
            self.metallic_roughness_texture.as_ref(),
            self.occlusion_texture.as_ref(),
            self.emissive_texture.as_ref(),
        ];
        Map::ALL.into_iter().zip(handles).filter_map(|(map, handle)| Some((map, handle?)))
    }
}

impl Asset for TnxExtension {}

impl VisitAssetDependencies for TnxExtension {
    fn visit_dependencies(&self, visit: &mut impl FnMut(UntypedAssetId)) {
        self.maps().for_each(|(_, texture)| visit(texture.id().untyped()));
    }
}

/// This is written out, since the number of bindings depends on the device.
impl AsBindGroup for TnxExtension {
    type Data = Variant;
    type Param = SRes<RenderAssets<GpuShaderBuffer>>;

    fn label() -> &'static str {
        "TnxExtension"
    }

    fn bind_group_data(&self) -> Variant {
        self.bound.variant
    }

    fn bind_group_layout_entries(device: &RenderDevice, _: bool) -> Vec<BindGroupLayoutEntry> {
        let entry = |map: &Map| {
            storage_buffer_read_only_sized(false, None).build(map.binding(), ShaderStages::FRAGMENT)
        };
        Map::available(device).iter().map(entry).collect()
    }

    fn unprepared_bind_group(
        &self,
        _: &BindGroupLayout,
        device: &RenderDevice,
        on_device: &mut SystemParamItem<'_, '_, Self::Param>,
        _: bool,
    ) -> Result<UnpreparedBindGroup, AsBindGroupError> {
        let binding = |map: &Map| {
            let own = self.bound.buffers.iter().find(|(each, _)| each == map);
            let handle = own.map_or(&binding::NO_MAP, |(_, buffer)| buffer);
            Some((map.binding(), OwnedBindingResource::Buffer(on_device.get(handle)?.buffer.clone())))
        };
        let bindings = Map::available(device).iter().map(binding).collect::<Option<_>>();
        let bindings =
            bindings.filter(|_| self.bound != Bound::default()).ok_or(AsBindGroupError::RetryNextUpdate)?;
        Ok(UnpreparedBindGroup { bindings: BindingResources(bindings) })
    }
}

impl MaterialExtension for TnxExtension {
    fn specialize(
        _: &MaterialExtensionPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialExtensionKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if let Some(fragment) = &mut descriptor.fragment {
            let has = |name: &str| fragment.shader_defs.contains(&name.into());
            let pass =
                if has("PREPASS_PIPELINE") && !has("DEFERRED_PREPASS") { Pass::Prepass } else { Pass::Main };
            fragment.shader = key.bind_group_data.shader(pass);
        }
        Ok(())
    }
}
