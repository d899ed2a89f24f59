//! Maps of the classes of blocks, which stand in for the sides that have them.

use super::loaded::Loaded;
use super::state::View;
use std::sync::Arc;
use texnodal::{EncodeOptions, Format};

/// The map of one level and layer of a side, if its format has classes.
struct Map {
    side: Arc<Loaded>,
    surface: (u32, u32),
    drawn: Option<(Arc<Loaded>, &'static str)>,
}

pub(super) struct ClassMaps {
    device: wgpu::Device,
    /// The last of each side.
    maps: [Option<Map>; 2],
}

impl ClassMaps {
    pub(super) fn new(device: wgpu::Device) -> Self {
        Self { device, maps: [None, None] }
    }

    /// What is drawn for `sides`.
    pub(super) fn shown(&mut self, mut sides: [Arc<Loaded>; 2], view: &View) -> [Arc<Loaded>; 2] {
        for (side, map) in sides.iter_mut().zip(&mut self.maps) {
            let texture = &side.texture;
            let surface =
                (view.level.unwrap_or(0).min(texture.levels() - 1), view.layer.min(texture.layers() - 1));
            map.take_if(|map| !view.classes || !Arc::ptr_eq(&map.side, side) || map.surface != surface);
            if view.classes {
                let draw = || Map { side: side.clone(), surface, drawn: draw(&self.device, side, surface) };
                if let Some((drawn, _)) = &map.get_or_insert_with(draw).drawn {
                    *side = drawn.clone();
                }
            }
        }
        sides
    }

    /// What the colours mean, while maps are asked for.
    pub(super) fn caption(&self, view: &View) -> Option<&'static str> {
        let caption = self.maps.iter().flatten().find_map(|map| Some(map.drawn.as_ref()?.1));
        view.classes.then(|| caption.unwrap_or("Neither side has a map of classes: choose avq."))
    }
}

fn draw(
    device: &wgpu::Device,
    side: &Loaded,
    (level, layer): (u32, u32),
) -> Option<(Arc<Loaded>, &'static str)> {
    let figure =
        side.texture.figures_of(level, layer).ok()?.into_iter().find(|figure| figure.name() == "classes")?;
    let texture = texnodal::encode(&figure.draw().ok()?, &EncodeOptions::new(Format::Rgba8)).ok()?;
    let map = Loaded::new(device, format!("{}, classes", side.label), texture).ok()?;
    Some((Arc::new(map), figure.caption()))
}
