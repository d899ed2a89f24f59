//! The HTML report: one file, with its script, style, data and pictures inside.

use super::entry::Entry;
use super::hdr_entry::HdrEntry;
use super::row::{self, Row};
use crate::error::Result;
use base64::Engine;
use serde_json::{Value, json};
use std::path::Path;
use texnodal::{HdrImage, Image};

/// The figures that look much the same for every variant that has them.
const SHOWN_ONCE: [&str; 2] = ["node colours", "starting priorities"];

/// The pictures of one image's comparison.
pub(super) struct Page {
    name: String,
    pictures: Vec<Value>,
    figures: Vec<Value>,
    /// The names of the figures so far.
    drawn: Vec<&'static str>,
}

fn data_url(image: &Image) -> Result<String> {
    let png = image.to_png()?;
    Ok(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png)))
}

/// A browser reads only 8 bits a channel, so half floats go as two pictures: of their high bytes, and of their low ones.
fn planes(image: &HdrImage) -> Result<[String; 2]> {
    let plane = |shift: u32| {
        let bytes = image
            .halves()
            .iter()
            .flat_map(|&[r, g, b, _]| [r, g, b, u16::MAX].map(|half| (half >> shift) as u8));
        data_url(&Image::new(image.width(), image.height(), bytes.collect())?)
    };
    let (high, low) = rayon::join(|| plane(8), || plane(0));
    Ok([high?, low?])
}

impl Page {
    pub(super) fn new(path: &Path, source: &Image) -> Result<Self> {
        Ok(Self::starting_with(path, json!({ "label": "source", "image": data_url(source)? })))
    }

    pub(super) fn of_hdr(path: &Path, source: &HdrImage) -> Result<Self> {
        Ok(Self::starting_with(path, json!({ "label": "source", "planes": planes(source)? })))
    }

    fn starting_with(path: &Path, source: Value) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        Self { name, pictures: vec![source], figures: Vec::new(), drawn: Vec::new() }
    }

    /// The page finds the errors itself, at each exposure. It is given a reference only if that differs from the `source`.
    pub(super) fn add_hdr(&mut self, entry: &HdrEntry, source: &HdrImage) -> Result<()> {
        let [reference, source] =
            [&*entry.reference, source].map(|image| image.halves().iter().map(|texel| &texel[..3]));
        let is_changed = reference.ne(source);
        let reference = is_changed.then(|| planes(&entry.reference)).transpose()?;
        self.pictures.push(
            json!({ "label": entry.row.label, "planes": planes(&entry.decoded)?, "reference": reference }),
        );
        Ok(())
    }

    pub(super) fn add(&mut self, entry: &Entry) -> Result<()> {
        let errors = || data_url(&entry.scoring.error_map(&entry.reference, &entry.decoded)?);
        let (image, errors) = rayon::join(|| data_url(&entry.decoded), errors);
        self.pictures.push(json!({ "label": entry.row.label, "image": image?, "errors": errors? }));
        let Some((encoder, texture)) = &entry.made else { return Ok(()) };
        for figure in encoder.figures(texture)? {
            if SHOWN_ONCE.contains(&figure.name()) && self.drawn.contains(&figure.name()) {
                continue;
            }
            self.drawn.push(figure.name());
            let (title, image) =
                (format!("{}: {}", entry.row.label, figure.name()), data_url(&figure.draw()?)?);
            self.figures.push(json!({ "title": title, "caption": figure.caption(), "image": image }));
        }
        Ok(())
    }

    pub(super) fn write(&self, path: &Path, input: &Path, rows: &[Row]) -> Result<()> {
        let data = json!({
            "name": self.name,
            "folder": input.is_dir().then(|| input.to_string_lossy()),
            "rows": rows.iter().map(|row| row.json(Path::new(&self.name))).collect::<Vec<_>>(),
            "table": row::cells(rows),
            "pictures": self.pictures,
            "figures": self.figures,
        });
        // With no "<" left, no file name can end the script element or start another. The data goes in last,
        // so that nothing in it is taken for a placeholder.
        let page = include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace(
                "/* script */",
                concat!(include_str!("exposure.js"), include_str!("stage.js"), include_str!("summary.js")),
            )
            .replace("/* data */", &data.to_string().replace('<', "\\u003c"));
        Ok(texnodal::save_bytes(path, page.as_bytes())?)
    }
}
