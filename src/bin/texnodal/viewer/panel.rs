//! The controls beside the picture.

use super::look::{BACKDROPS, LOWEST_LIGHT, Look, SHOWS, Show};
use super::session::Session;
use super::side::Choice;
use super::state::{Action, EXPOSURES, MODES, Mode, View};
use crate::console::bytes;
use eframe::egui::{self, ComboBox, Ui};
use texnodal::{Filter, Format, Quality};

/// The lines that are kept for a side's score, which are enough for most.
const SCORE_LINES: f32 = 2.2;

const RDO_STEPS: [f32; 7] = [0.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0];

/// Draws the panel. Returns whether the view is to be saved.
pub(super) fn show(ui: &mut Ui, session: &mut Session, view: &mut View) -> bool {
    for side in 0..2 {
        show_side(ui, session, side, view.level.unwrap_or(0));
        ui.separator();
    }
    show_view(ui, view);
    if session.has_hdr() {
        ui.add(egui::Slider::new(&mut view.exposure, EXPOSURES).step_by(0.5).text("exposure"));
    }
    ui.separator();
    ui.horizontal(|ui| {
        ui.label("Save as");
        ui.text_edit_singleline(&mut session.save_as).on_hover_text("The start of each saved file's path");
    });
    let save = ui.button("Save the view as PNG").clicked();
    ui.label(&session.message);
    save
}

/// A picker. Returns the option that was clicked.
fn pick<T: PartialEq>(
    ui: &mut Ui,
    id: impl std::hash::Hash + std::fmt::Debug,
    current: &T,
    options: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> String,
) -> Option<T> {
    let list = |ui: &mut Ui| {
        options
            .into_iter()
            .filter(|option| ui.selectable_label(option == current, name(option)).clicked())
            .last()
    };
    ComboBox::from_id_salt(id)
        .selected_text(name(current))
        .height(400.0)
        .truncate()
        .show_ui(ui, list)
        .inner
        .flatten()
}

fn show_side(ui: &mut Ui, session: &mut Session, side: usize, level: u32) {
    ui.horizontal(|ui| {
        ui.strong(["A", "B"][side]);
        let (label, entries) = (session.sides[side].choice.label(), session.choices());
        let picked = pick(ui, ("format", side), &label, entries.iter().map(Choice::label), String::clone);
        if let Some(choice) = entries.into_iter().find(|choice| Some(choice.label()) == picked) {
            session.choose(side, choice);
        }
        if let Choice::Encoded(mut variant) = session.sides[side].choice.clone()
            && variant.options.get_method().is_none()
            && let Some(quality) = pick(
                ui,
                ("quality", side),
                &variant.options.get_quality().unwrap_or_default(),
                Quality::ALL.iter().copied(),
                Quality::to_string,
            )
        {
            variant.options = variant.options.quality(quality);
            variant.label = variant
                .label
                .split(':')
                .filter(|word| word.parse::<Quality>().is_err())
                .collect::<Vec<_>>()
                .join(":");
            session.choose(side, Choice::Encoded(variant));
        }
    });
    show_rdo(ui, session, side);
    // One line in every state, so that the controls below hold still.
    ui.horizontal_wrapped(|ui| {
        let state = &session.sides[side];
        if let Some(fraction) = state.progress() {
            ui.add(egui::ProgressBar::new(fraction).show_percentage());
        } else if let Some(error) = &state.error {
            ui.colored_label(ui.visuals().error_fg_color, error);
        } else if let Some(loaded) = state.loaded.clone() {
            ui.label(format!("{}, {:.2} bits", bytes(loaded.size.0), loaded.size.1));
            if loaded.compressed && ui.small_button("Save").clicked() {
                session.save_side(side);
            }
        }
    });
    let score = session.sides[side].loaded.as_ref().and_then(|loaded| loaded.score(level));
    ui.scope(|ui| {
        ui.set_min_height(SCORE_LINES * ui.text_style_height(&egui::TextStyle::Body));
        ui.label(score.unwrap_or_default());
    });
}

/// A picker of `rdo`, for a side whose format takes it. For any other, the place stays empty.
fn show_rdo(ui: &mut Ui, session: &mut Session, side: usize) {
    ui.horizontal(|ui| {
        let Choice::Encoded(mut variant) = session.sides[side].choice.clone() else { return };
        if variant.options.clone().rdo(1.0).validate().is_err() {
            return;
        }
        // At 0, `etc1s` has its best quality, which is not its default.
        let is_always_on = variant.options.get_format() == Format::Etc1s;
        let name = |rdo: &Option<f32>| match rdo {
            None if is_always_on => "default RDO".into(),
            Some(rdo) if is_always_on || *rdo > 0.0 => format!("RDO {rdo}"),
            _ => "no RDO".into(),
        };
        let shown = variant.options.get_rdo().or((!is_always_on).then_some(0.0));
        if let Some(Some(rdo)) = pick(ui, ("rdo", side), &shown, RDO_STEPS.map(Some), name) {
            let others = variant.label.split(':').filter(|word| !word.starts_with("rdo=")).map(String::from);
            variant.label = others
                .chain((is_always_on || rdo > 0.0).then(|| format!("rdo={rdo}")))
                .collect::<Vec<_>>()
                .join(":");
            variant.options = variant.options.rdo(rdo);
            session.choose(side, Choice::Encoded(variant));
        } else if let Some(download) =
            session.sides[side].loaded.as_ref().and_then(|loaded| loaded.download_bytes)
        {
            ui.label(format!("{} to download", bytes(download)));
        }
    });
}

fn show_view(ui: &mut Ui, view: &mut View) {
    fn row<T: PartialEq>(
        ui: &mut Ui,
        label: &str,
        value: &mut T,
        options: impl IntoIterator<Item = T>,
        name: impl Fn(&T) -> String,
    ) {
        ui.label(label);
        if let Some(picked) = pick(ui, label, value, options, name) {
            *value = picked;
        }
        ui.end_row();
    }
    egui::Grid::new("view").show(ui, |ui| {
        row(ui, "View", &mut view.mode, MODES.map(|mode| mode.0), |&mode| MODES[mode as usize].1.into());
        row(ui, "Filter", &mut view.filter, Filter::ALL.iter().copied(), Filter::to_string);
        let levels = [None].into_iter().chain((0..view.extent.levels).map(Some));
        row(ui, "Mip level", &mut view.level, levels, |level| {
            level.map_or("by zoom".into(), |level| level.to_string())
        });
        row(ui, "Layer", &mut view.layer, 0..view.extent.layers, u32::to_string);
        row(ui, "Show", &mut view.look.show, SHOWS.map(|show| show.0), |&show| SHOWS[show as usize].1.into());
        row(ui, "Backdrop", &mut view.look.backdrop, 0..BACKDROPS.len(), |&place| BACKDROPS[place].0.into());
    });
    show_look(ui, &mut view.look);
    match view.mode {
        Mode::Difference => {
            ui.add(egui::Slider::new(&mut view.amplify, 1.0..=64.0).logarithmic(true).text("amplify"))
        }
        mode => ui.add_enabled(mode == Mode::Wipe, egui::Slider::new(&mut view.wipe, 0.0..=1.0).text("wipe")),
    };
    ui.horizontal(|ui| {
        ui.checkbox(&mut view.grid, "Block grid");
        ui.checkbox(&mut view.plane, "Tilted plane");
    });
    ui.checkbox(&mut view.classes, "Map of classes");
    ui.horizontal(|ui| {
        for (name, action) in [("Fit", Action::Fit), ("1:1", Action::ActualSize)] {
            if ui.button(name).clicked() {
                view.apply(action);
            }
        }
        ui.label(format!("{:.0}%", 100.0 * view.zoom));
    });
}

/// The sliders of the way in which texels are shown, if it has any.
fn show_look(ui: &mut Ui, look: &mut Look) {
    if look.show == Show::AlphaTest {
        ui.add(egui::Slider::new(&mut look.cutoff, 0.01..=1.0).text("cutoff"));
    }
    if look.show == Show::Lit {
        ui.add(egui::Slider::new(&mut look.azimuth, 0.0..=360.0).text("light from"));
        ui.add(egui::Slider::new(&mut look.elevation, LOWEST_LIGHT..=90.0).text("height"));
    }
}
