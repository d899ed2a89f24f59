//! The window: turns keys, the mouse and dropped files into changes of the session and the view.

use super::classes::ClassMaps;
use super::look::Show;
use super::panel;
use super::render::Renderer;
use super::session::Session;
use super::state::{Action, MODES, Mode, View};
use super::stroke::Stroke;
use eframe::egui::{self, Align2, Color32, Key, Rect, Ui, pos2, vec2};
use eframe::egui_wgpu::RenderState;

#[derive(Clone, Copy)]
enum Command {
    Look(Action),
    NextFormat(usize),
    SaveView,
}

/// The keys, in groups under what the screen says of them.
const KEYS: [(&str, &[(Key, Command)]); 19] = {
    use Command::{Look, NextFormat, SaveView};
    [
        ("A B   next format", &[(Key::A, NextFormat(0)), (Key::B, NextFormat(1))]),
        ("V   next view", &[(Key::V, Look(Action::NextMode))]),
        ("F   flip", &[(Key::F, Look(Action::Flip))]),
        (
            "[ ]   wipe",
            &[(Key::OpenBracket, Look(Action::Wipe(-0.05))), (Key::CloseBracket, Look(Action::Wipe(0.05)))],
        ),
        (
            "+ - or wheel   zoom",
            &[
                (Key::Plus, Look(Action::Zoom(2.0))),
                (Key::Equals, Look(Action::Zoom(2.0))),
                (Key::Minus, Look(Action::Zoom(0.5))),
            ],
        ),
        ("0   fit", &[(Key::Num0, Look(Action::Fit))]),
        ("1   actual size", &[(Key::Num1, Look(Action::ActualSize))]),
        (
            "arrows or drag   pan",
            &[
                (Key::ArrowLeft, Look(Action::Pan(-64.0, 0.0))),
                (Key::ArrowRight, Look(Action::Pan(64.0, 0.0))),
                (Key::ArrowUp, Look(Action::Pan(0.0, -64.0))),
                (Key::ArrowDown, Look(Action::Pan(0.0, 64.0))),
            ],
        ),
        (
            ", .   exposure of HDR",
            &[(Key::Comma, Look(Action::Expose(-1.0))), (Key::Period, Look(Action::Expose(1.0)))],
        ),
        ("T   next filter", &[(Key::T, Look(Action::NextFilter))]),
        ("M   next mip level", &[(Key::M, Look(Action::NextLevel))]),
        ("L   next layer", &[(Key::L, Look(Action::NextLayer))]),
        ("C   next channel or test", &[(Key::C, Look(Action::NextShow))]),
        ("D   next backdrop", &[(Key::D, Look(Action::NextBackdrop))]),
        ("N or Shift-drag   move the light", &[(Key::N, Look(Action::TurnLight(45.0)))]),
        ("G   block grid", &[(Key::G, Look(Action::Grid))]),
        ("K   map of avq's classes", &[(Key::K, Look(Action::Classes))]),
        ("P   tilted plane", &[(Key::P, Look(Action::Plane))]),
        ("S   save the view", &[(Key::S, SaveView)]),
    ]
};

pub(super) struct App {
    session: Session,
    renderer: Renderer,
    maps: ClassMaps,
    view: View,
    /// Whether the view has been fitted to the window's real size.
    fitted: bool,
    /// Whether the drag in hand moves the wipe.
    wiping: bool,
    stroke: Stroke,
    readout: String,
    title: String,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.session.poll();
        for file in ui.input(|input| input.raw.dropped_files.clone()) {
            self.session.open(file.path().into());
        }
        let mut save = self.take_keys(ui);
        egui::Panel::left("controls").exact_size(260.0).resizable(false).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                ui.add_space(6.0);
                save |= panel::show(ui, &mut self.session, &mut self.view);
                self.maps.caption(&self.view).inspect(|&caption| drop(ui.label(caption)));
                ui.separator();
                KEYS.iter().for_each(|(help, _)| drop(ui.label(*help)));
                ui.label("Drop an image or a texture here to open it.");
            });
        });
        egui::Panel::bottom("readout").show(ui, |ui| {
            ui.add(egui::Label::new(egui::RichText::new(&self.readout).monospace()).truncate())
        });
        egui::CentralPanel::no_frame().show(ui, |ui| self.show_picture(ui));
        if save {
            self.session.save_view(self.renderer.picture());
        }
        self.update_title(ui);
        if self.session.is_busy() {
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
        }
    }
}

impl App {
    pub(super) fn new(gpu: RenderState, session: Session) -> Self {
        let view = View::new(session.extent([1.0; 2]));
        Self {
            session,
            maps: ClassMaps::new(gpu.device.clone()),
            renderer: Renderer::new(gpu),
            view,
            fitted: false,
            wiping: false,
            stroke: Stroke::default(),
            readout: String::new(),
            title: String::new(),
        }
    }

    /// Acts on the keys in the order that they were pressed. Returns whether the view is to be saved.
    fn take_keys(&mut self, ui: &Ui) -> bool {
        let mut save = false;
        for event in ui
            .input(|input| input.events.clone())
            .into_iter()
            .filter(|_| !ui.ctx().egui_wants_keyboard_input())
        {
            let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
            match KEYS.iter().flat_map(|group| group.1).find(|binding| binding.0 == key && !modifiers.command)
            {
                Some(&(_, Command::Look(action))) => self.view.apply(action),
                Some(&(_, Command::NextFormat(side))) => self.session.next_format(side),
                Some((_, Command::SaveView)) => save = true,
                None => {}
            }
        }
        save
    }

    fn show_picture(&mut self, ui: &mut Ui) {
        let scale = ui.ctx().pixels_per_point();
        let room = ui.available_rect_before_wrap();
        // The picture's pixels lie exactly on the screen's.
        let (corner, viewport) =
            ((room.min.to_vec2() * scale).ceil(), (room.size() * scale).floor().max(vec2(1.0, 1.0)));
        let rect = Rect::from_min_size((corner / scale).to_pos2(), viewport / scale);
        self.view.resize(self.session.extent(viewport.into()));
        if !std::mem::replace(&mut self.fitted, true) {
            self.view.apply(Action::Fit);
        }
        let response = ui.allocate_rect(rect, egui::Sense::DRAG);
        self.take_mouse(ui, &response, scale);
        let Some(sides) = self.session.shown() else { return };

        let cursor = response.hover_pos().and_then(|at| self.view.texel_at(((at - rect.min) * scale).into()));
        let readout = cursor.map_or(String::new(), |[x, y]| {
            let uv = [x / self.view.extent.size[0], y / self.view.extent.size[1]];
            let [a, b] =
                sides.each_ref().map(|side| side.texel(uv, self.view.level.unwrap_or(0), self.view.layer));
            format!("({}, {})   A {a}   B {b}", x as u32, y as u32)
        });
        if readout != self.readout {
            self.readout = readout;
            ui.ctx().request_repaint();
        }
        let sides = self.maps.shown(sides, &self.view);
        let (split, both) = (self.view.split(), self.view.mode == Mode::Difference);
        let tags = [
            (both || split > 0.0, format!("A: {}", sides[0].label), Align2::LEFT_TOP),
            (both || split < viewport.x, format!("B: {}", sides[1].label), Align2::RIGHT_TOP),
        ];
        match self.renderer.draw(&self.view, sides) {
            Ok(id) => drop(ui.painter().image(
                id,
                rect,
                Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                Color32::WHITE,
            )),
            Err(error) => self.session.message = error.to_string(),
        }
        for (_, text, align) in tags.into_iter().filter(|tag| tag.0) {
            let galley = ui.painter().layout_no_wrap(text, egui::FontId::proportional(15.0), Color32::WHITE);
            let place = align.align_size_within_rect(galley.size(), rect.shrink(12.0));
            ui.painter().rect_filled(place.expand(4.0), 4.0, Color32::from_black_alpha(200));
            ui.painter().galley(place.min, galley, Color32::WHITE);
        }
    }

    fn take_mouse(&mut self, ui: &Ui, response: &egui::Response, scale: f32) {
        let pixel = |at: egui::Pos2| (at - response.rect.min) * scale;
        if let Some(origin) =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
        {
            self.wiping =
                self.view.mode == Mode::Wipe && (pixel(origin).x - self.view.split()).abs() < 10.0 * scale;
        }
        let moves_light = self.view.look.show == Show::Lit && ui.input(|input| input.modifiers.shift);
        if let Some(at) = response.interact_pointer_pos().filter(|_| moves_light) {
            self.view.light_from(pixel(at).into());
        } else if response.dragged() {
            let moved = response.drag_delta() * scale;
            self.view.apply(if self.wiping {
                Action::Wipe(moved.x / self.view.extent.viewport[0])
            } else {
                Action::Pan(-moved.x, -moved.y)
            });
        }
        // A pinch is in the first of these.
        let factor = ui.input(|input| {
            input.zoom_delta() * self.stroke.zoom_for(input.smooth_scroll_delta.y, input.time)
        });
        if let Some(at) = response.hover_pos().filter(|_| factor != 1.0) {
            self.view.zoom_at(pixel(at).into(), factor);
        }
    }

    fn update_title(&mut self, ui: &Ui) {
        let [a, b] = self.session.sides.each_ref().map(|side| side.choice.label());
        let (name, busy) = (
            self.session.source.path.file_name().unwrap_or_default().display(),
            if self.session.is_busy() { ", working" } else { "" },
        );
        let title = format!(
            "{name}: {a} | {b}, {}, {:.0}%{busy} - texnodal",
            MODES[self.view.mode as usize].1,
            100.0 * self.view.zoom
        );
        if title != self.title {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}
