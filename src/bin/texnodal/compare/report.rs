//! The HTML report: one file, with its script, style, data and pictures inside.

use super::summary::Summary;
use super::table;
use super::texels::Samples;
use crate::error::{Error, Result, error};
use crate::output::make_folder_for;
use base64::Engine;
use serde_json::{Value, json};
use std::path::Path;
use texnodal::{AnyImage, ColorSpace, Image, Trial, TrialLevel};

/// The figures that look much the same for every variant that has them.
const SHOWN_ONCE: [&str; 2] = ["node colours", "starting priorities"];

/// In the order in which they must run. `scripts/check-js` has the same list.
const SCRIPT: &str = concat!(
    include_str!("page/data.js"),
    include_str!("page/texels.js"),
    include_str!("page/exposure.js"),
    include_str!("page/looks.js"),
    include_str!("page/stage.js"),
    include_str!("page/controls.js"),
    include_str!("page/table.js"),
    include_str!("page/plot.js"),
    include_str!("page/main.js"),
);

/// The pictures of one image's comparison.
pub(super) struct Page {
    name: String,
    /// The packed texels of the pictures and their references.
    texels: Vec<Value>,
    /// The distinct references, each with its place in `texels`. The first is the source.
    references: Vec<(usize, Samples)>,
    pictures: Vec<Value>,
    figures: Vec<Value>,
    /// The names of the figures so far.
    drawn: Vec<&'static str>,
}

impl Page {
    pub(super) fn new(path: &Path, source: &TrialLevel) -> Self {
        let mut page = Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            texels: Vec::new(),
            references: Vec::new(),
            pictures: Vec::new(),
            figures: Vec::new(),
            drawn: Vec::new(),
        };
        let pictures = source.pictures();
        let place = page.keep_reference(&pictures.reference).0;
        page.pictures.push(json!({
            "label": "source",
            "texels": place,
            "premultiplied": pictures.is_premultiplied,
            "srgb": pictures.color_space == ColorSpace::Srgb,
        }));
        page
    }

    /// Adds a row's picture. The page finds its errors, from its reference and from what counts in them.
    pub(super) fn add(&mut self, label: &str, trial: &Trial, level: &TrialLevel) -> Result<()> {
        let (pictures, basis) = (level.pictures(), level.basis());
        let &(reference, ref samples) = self.keep_reference(&pictures.reference);
        let packed = Samples::from(&pictures.decoded).packed(Some((reference, samples)));
        self.pictures.push(json!({
            "label": label,
            "texels": self.texels.len(),
            "premultiplied": pictures.is_premultiplied,
            "srgb": pictures.color_space == ColorSpace::Srgb,
            "scored": { "reference": reference, "channels": basis.scoring.channels(), "alpha": basis.scoring.get_alpha_mode().name() },
        }));
        self.texels.push(packed);
        for figure in trial.figures()?.iter().filter(|_| basis.level == 0) {
            if SHOWN_ONCE.contains(&figure.name()) && self.drawn.contains(&figure.name()) {
                continue;
            }
            self.drawn.push(figure.name());
            let (title, image) = (format!("{label}: {}", figure.name()), data_url(&figure.draw()?)?);
            self.figures.push(json!({ "title": title, "caption": figure.caption(), "image": image }));
        }
        Ok(())
    }

    /// Packs a reference, unless an earlier row had the same.
    fn keep_reference(&mut self, image: &AnyImage) -> &(usize, Samples) {
        let samples = Samples::from(image);
        let number = self.references.iter().take_while(|known| known.1 != samples).count();
        if number == self.references.len() {
            let packed = samples.packed(self.references.first().map(|(place, source)| (*place, source)));
            self.references.push((self.texels.len(), samples));
            self.texels.push(packed);
        }
        &self.references[number]
    }

    pub(super) fn write(
        &self,
        path: &Path,
        input: &Path,
        summary: &Summary,
        failures: &[Error],
    ) -> Result<()> {
        let groups = summary.groups.iter();
        let data = json!({
            "name": self.name,
            "folder": input.is_dir().then(|| input.to_string_lossy()),
            "rows": summary.json(Path::new(&self.name)).collect::<Vec<_>>(),
            "groups": groups.map(|group| &group.scored_on).collect::<Vec<_>>(),
            "table": table::cells(summary),
            "notes": table::notes(summary),
            "failures": failures.iter().map(Error::to_string).collect::<Vec<_>>(),
            "pictures": self.pictures,
            "texels": self.texels,
            "figures": self.figures,
        });
        // With no "<" left, no file name can end the script element or start another. The data goes in last,
        // so that nothing in it is taken for a placeholder.
        let page = include_str!("page/page.html")
            .replace("/* style */", include_str!("page/page.css"))
            .replace("/* script */", SCRIPT)
            .replace("/* data */", &data.to_string().replace('<', "\\u003c"));
        make_folder_for(path)?;
        Ok(texnodal::save_bytes(path, page.as_bytes())?)
    }
}

/// A figure as a PNG. `Image::to_png` is made for speed, and would give twice the size.
fn data_url(image: &Image) -> Result<String> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Balanced);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(image.as_bytes()));
    written.map_err(|cause| error!(Io, "cannot draw a figure: {cause}"))?;
    Ok(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(file)))
}
