//! How the two sides are looked at. Plain data: nothing here knows a window or a GPU. Lengths are in pixels
//! of the screen, and texels are those of the source's level 0.

use super::look::{BACKDROPS, Look, SHOWS, Show};
use texnodal::Filter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Wipe,
    SideBySide,
    Flip,
    Difference,
}

pub(super) const MODES: [(Mode, &str); 4] = [
    (Mode::Wipe, "wipe"),
    (Mode::SideBySide, "side by side"),
    (Mode::Flip, "flip"),
    (Mode::Difference, "difference"),
];

const ZOOMS: std::ops::RangeInclusive<f32> = 1.0 / 64.0..=128.0;

/// In stops.
pub(super) const EXPOSURES: std::ops::RangeInclusive<f32> = -16.0..=16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    NextMode,
    Flip,
    /// By this share of the width.
    Wipe(f32),
    /// By this factor, about the middle.
    Zoom(f32),
    Fit,
    ActualSize,
    Pan(f32, f32),
    /// By so many stops.
    Expose(f32),
    NextFilter,
    NextLevel,
    NextLayer,
    NextShow,
    NextBackdrop,
    /// Turns the light by so many degrees, and shows the picture lit.
    TurnLight(f32),
    Grid,
    Classes,
    Plane,
}

/// What is shown, and the room that there is for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Extent {
    pub viewport: [f32; 2],
    pub size: [f32; 2],
    pub levels: u32,
    pub layers: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct View {
    pub extent: Extent,
    pub mode: Mode,
    /// The share of the width that shows A in a wipe.
    pub wipe: f32,
    /// Whether flipping shows A.
    pub flipped: bool,
    pub amplify: f32,
    /// In stops. It applies to sides of high dynamic range.
    pub exposure: f32,
    /// The texel at the middle of a pane.
    pub center: [f32; 2],
    /// Pixels a texel.
    pub zoom: f32,
    pub filter: Filter,
    /// `None` chooses by the zoom.
    pub level: Option<u32>,
    pub layer: u32,
    pub look: Look,
    pub grid: bool,
    /// Whether a side whose blocks have classes shows a map of them.
    pub classes: bool,
    pub plane: bool,
}

impl View {
    pub(super) fn new(extent: Extent) -> Self {
        let mut view = Self {
            extent,
            mode: Mode::Wipe,
            wipe: 0.5,
            flipped: false,
            amplify: 8.0,
            exposure: 0.0,
            center: [0.0; 2],
            zoom: 1.0,
            filter: Filter::Nearest,
            level: None,
            layer: 0,
            look: Look::default(),
            grid: false,
            classes: false,
            plane: false,
        };
        view.apply(Action::Fit);
        view
    }

    /// Takes a new extent. The view holds still unless the picture's size has changed.
    pub(super) fn resize(&mut self, extent: Extent) {
        let old = std::mem::replace(&mut self.extent, extent);
        self.level = self.level.map(|level| level.min(extent.levels - 1));
        self.layer = self.layer.min(extent.layers - 1);
        if old.size != extent.size {
            self.apply(Action::Fit);
        }
    }

    pub(super) fn pane_width(&self) -> f32 {
        if self.mode == Mode::SideBySide {
            (self.extent.viewport[0] / 2.0).ceil()
        } else {
            self.extent.viewport[0]
        }
    }

    /// The pixel column left of which A is shown.
    pub(super) fn split(&self) -> f32 {
        match self.mode {
            Mode::Wipe => (self.wipe * self.extent.viewport[0]).round(),
            Mode::SideBySide => self.pane_width(),
            Mode::Flip if self.flipped => self.extent.viewport[0],
            Mode::Flip | Mode::Difference => 0.0,
        }
    }

    /// A pixel's offset from the middle of its pane.
    fn offset(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        [
            x % self.pane_width() - (self.pane_width() / 2.0).floor(),
            y - (self.extent.viewport[1] / 2.0).floor(),
        ]
    }

    /// The texel under a pixel of the flat view.
    pub(super) fn texel_at(&self, pixel: [f32; 2]) -> Option<[f32; 2]> {
        let texel = [0, 1].map(|i| self.center[i] + self.offset(pixel)[i] / self.zoom);
        (!self.plane && (0..2).all(|i| (0.0..self.extent.size[i]).contains(&texel[i]))).then_some(texel)
    }

    /// Zooms, holding still the texel under `pixel`.
    pub(super) fn zoom_at(&mut self, pixel: [f32; 2], factor: f32) {
        let (offset, old) = (self.offset(pixel), self.zoom);
        self.apply(Action::Zoom(factor));
        self.apply(Action::Pan(offset[0] * (self.zoom / old - 1.0), offset[1] * (self.zoom / old - 1.0)));
    }

    /// Puts the light over a pixel.
    pub(super) fn light_from(&mut self, pixel: [f32; 2]) {
        let radius = self.pane_width().min(self.extent.viewport[1]) / 2.0;
        self.look.place_light(self.offset(pixel).map(|length| length / radius));
    }

    pub(super) fn apply(&mut self, action: Action) {
        let Extent { viewport, size, levels, layers } = self.extent;
        match action {
            Action::NextMode => self.mode = MODES[(self.mode as usize + 1) % MODES.len()].0,
            Action::Flip => (self.mode, self.flipped) = (Mode::Flip, !self.flipped),
            Action::Wipe(share) => (self.mode, self.wipe) = (Mode::Wipe, (self.wipe + share).clamp(0.0, 1.0)),
            Action::Zoom(factor) => self.zoom = (self.zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end()),
            Action::Fit => {
                let room = (self.pane_width() / size[0])
                    .min(viewport[1] / size[1])
                    .clamp(*ZOOMS.start(), *ZOOMS.end());
                (self.center, self.zoom) =
                    (size.map(|side| (side / 2.0).floor()), if room > 1.0 { room.floor() } else { room });
            }
            Action::ActualSize => (self.center, self.zoom) = (self.center.map(f32::round), 1.0),
            Action::Pan(dx, dy) => {
                let moved = [self.center[0] + dx / self.zoom, self.center[1] + dy / self.zoom];
                // The plane is tiled, so it has no edge to stop at.
                self.center = [0, 1].map(|i| {
                    if self.plane { moved[i].rem_euclid(size[i]) } else { moved[i].clamp(0.0, size[i]) }
                });
            }
            Action::Expose(stops) => {
                self.exposure = (self.exposure + stops).clamp(*EXPOSURES.start(), *EXPOSURES.end())
            }
            Action::NextFilter => self.filter = Filter::ALL[(self.filter as usize + 1) % Filter::ALL.len()],
            Action::NextLevel => {
                self.level = Some(self.level.map_or(0, |level| level + 1)).filter(|&level| level < levels)
            }
            Action::NextLayer => self.layer = (self.layer + 1) % layers,
            Action::NextShow => self.look.show = SHOWS[(self.look.show as usize + 1) % SHOWS.len()].0,
            Action::NextBackdrop => self.look.backdrop = (self.look.backdrop + 1) % BACKDROPS.len(),
            Action::TurnLight(degrees) => {
                (self.look.show, self.look.azimuth) =
                    (Show::Lit, (self.look.azimuth + degrees).rem_euclid(360.0))
            }
            Action::Grid => self.grid = !self.grid,
            Action::Classes => self.classes = !self.classes,
            Action::Plane => self.plane = !self.plane,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EXTENT: Extent = Extent { viewport: [800.0, 600.0], size: [256.0, 128.0], levels: 9, layers: 6 };

    #[test]
    fn fit_takes_a_whole_zoom_and_allows_for_two_panes() {
        let mut view = View::new(EXTENT);
        assert_eq!((view.zoom, view.center), (3.0, [128.0, 64.0]));
        [Action::NextMode, Action::Fit].into_iter().for_each(|action| view.apply(action));
        assert_eq!((view.mode, view.zoom), (Mode::SideBySide, 1.0));
        assert_eq!(view.texel_at([210.0, 310.0]), Some([138.0, 74.0]));
        assert_eq!(view.texel_at([610.0, 310.0]), Some([138.0, 74.0]));
        assert_eq!(view.texel_at([5.0, 5.0]), None);
    }

    #[test]
    fn zooming_holds_the_texel_under_the_cursor_even_at_the_limit() {
        let (mut view, cursor) = (View::new(EXTENT), [550.0, 240.0]);
        let before = view.texel_at(cursor).unwrap();
        for factor in [2.0, 1000.0, 0.1] {
            view.zoom_at(cursor, factor);
            let after = view.texel_at(cursor).unwrap();
            assert!((0..2).all(|i| (after[i] - before[i]).abs() < 1e-2), "{before:?} became {after:?}");
        }
        assert_eq!(view.zoom, 12.8);
    }

    #[test]
    fn only_a_new_size_moves_the_view() {
        let mut view = View::new(EXTENT);
        [Action::Zoom(2.0), Action::Pan(60.0, 0.0), Action::NextLayer]
            .into_iter()
            .for_each(|action| view.apply(action));
        view.resize(Extent { levels: 1, layers: 1, viewport: [500.0, 500.0], ..EXTENT });
        assert_eq!((view.zoom, view.center, view.layer), (6.0, [138.0, 64.0], 0));
        view.resize(Extent { size: [1600.0, 100.0], ..EXTENT });
        assert_eq!((view.zoom, view.center), (0.5, [800.0, 50.0]));
    }

    #[test]
    fn flip_and_wipe_choose_the_side() {
        let mut view = View::new(EXTENT);
        let splits = [Action::Flip, Action::Flip, Action::Wipe(0.25), Action::Wipe(9.0)].map(|action| {
            view.apply(action);
            view.split()
        });
        assert_eq!(splits, [800.0, 0.0, 600.0, 800.0]);
    }

    #[test]
    fn levels_cycle_back_to_automatic() {
        let mut view = View::new(Extent { levels: 2, ..EXTENT });
        let levels = [(); 3].map(|()| {
            view.apply(Action::NextLevel);
            view.level
        });
        assert_eq!(levels, [Some(0), Some(1), None]);
    }
}
