//! Points a model's textures at the files that have been made, and decides which of its old images stay.

use super::document::{Bytes, Document};
use super::encode::{fallback_of, is_plain};
use super::fields::{BASISU, WEBP, extensions, list, remove, set_list};
use super::plan::Plan;
use crate::purpose::{Role, Target};
use crate::runtime::error::Result;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// One entry of the output's `images`.
#[derive(Debug)]
pub(super) struct OutputImage {
    /// The image of the source from which it has its name and extras.
    pub origin: usize,
    pub content: ImageContent,
}

#[derive(Debug)]
pub(super) enum ImageContent {
    /// The source's own file.
    Kept,
    /// A new file, which is in this role unless it is a fallback.
    New(Bytes, Option<Role>),
    /// Nothing uses it any more. It stays so that later images keep their indices, and shares this one's file.
    SameAs(usize),
}

/// The model's JSON with its new textures, and the images that those refer to.
pub(super) struct Rewritten {
    pub json: Value,
    pub images: Vec<OutputImage>,
    /// For each job, the image that has its result.
    pub results: Vec<usize>,
}

/// Gives each job's slots the one of the `files` that the job has made.
pub(super) fn rewrite(
    document: &Document,
    plan: &Plan,
    files: &[Bytes],
    target: Target,
    has_fallback: bool,
) -> Result<Rewritten> {
    let mut images = Images::new(document, plan, has_fallback);
    let results: Vec<usize> =
        plan.jobs.iter().zip(files).map(|(job, file)| images.add(job.image, file, Some(job.role))).collect();
    let (mut json, mut textures) = (document.json.clone(), list(&document.json, "textures").to_vec());
    // For each texture and result, the texture that draws it. One that is used in several roles is copied.
    let (mut drawing, mut is_taken) = (BTreeMap::new(), vec![false; textures.len()]);
    for ((job, file), &image) in plan.jobs.iter().zip(files).zip(&results) {
        let is_basis = target == Target::Web && !is_plain(file);
        for slot in &job.slots {
            let fallback =
                (is_basis && has_fallback).then(|| images.fallback_for(slot.texture)).transpose()?;
            let place = *drawing.entry((slot.texture, image)).or_insert_with(|| {
                let texture =
                    pointed(&list(&document.json, "textures")[slot.texture], image, is_basis, fallback);
                if std::mem::replace(&mut is_taken[slot.texture], true) {
                    textures.push(texture);
                    return textures.len() - 1;
                }
                textures[slot.texture] = texture;
                slot.texture
            });
            json.pointer_mut(&slot.pointer).expect("the slot was found there")["index"] = place.into();
            images.retire_those_of(slot.texture, image);
        }
    }
    declare_extensions(&mut json, &textures);
    set_list(&mut json, "textures", textures);
    Ok(Rewritten { json, images: images.finish(), results })
}

/// A copy of `texture` that draws `image`.
fn pointed(texture: &Value, image: usize, is_basis: bool, fallback: Option<usize>) -> Value {
    let mut texture = texture.clone();
    remove(&mut texture["extensions"], WEBP);
    match is_basis {
        true => texture["extensions"][BASISU] = json!({ "source": image }),
        false => remove(&mut texture["extensions"], BASISU),
    }
    match if is_basis { fallback } else { Some(image) } {
        Some(source) => texture["source"] = source.into(),
        None => remove(&mut texture, "source"),
    }
    if extensions(&texture).next().is_none() {
        remove(&mut texture, "extensions");
    }
    texture
}

/// Lists the two extensions for images as the `textures` now use them. One is required if a texture has no fallback.
fn declare_extensions(root: &mut Value, textures: &[Value]) {
    for extension in [BASISU, WEBP] {
        let users = || textures.iter().filter(|texture| !texture["extensions"][extension].is_null());
        let (is_used, is_required) =
            (users().next().is_some(), users().any(|texture| texture["source"].is_null()));
        for (name, belongs) in [("extensionsUsed", is_used), ("extensionsRequired", is_required)] {
            let mut names = list(root, name).to_vec();
            names.retain(|other| belongs || other != extension);
            if belongs && !names.iter().any(|other| other == extension) {
                names.push(extension.into());
            }
            set_list(root, name, names);
        }
    }
}

/// The output's images, while they are being assigned.
struct Images<'a> {
    document: &'a Document,
    plan: &'a Plan,
    /// An entry is `None` while its old image is not needed and nothing has taken its place.
    entries: Vec<Option<OutputImage>>,
    /// For each old image that is not needed, the new one that is drawn in its stead.
    successors: BTreeMap<usize, usize>,
    /// For each old image that has been converted to be a fallback, where the result is.
    fallbacks: BTreeMap<usize, usize>,
}

impl<'a> Images<'a> {
    /// Keeps every image but those that only the replaced textures name.
    fn new(document: &'a Document, plan: &'a Plan, has_fallback: bool) -> Self {
        let mut is_kept = vec![true; document.images.len()];
        plan.sources.iter().flat_map(|sources| sources.all()).for_each(|image| is_kept[image] = false);
        for (sources, is_replaced) in plan.sources.iter().zip(plan.replaced_textures()) {
            let is_fallback = |image| {
                has_fallback && sources.plain == Some(image) && is_plain(&document.images[image].bytes)
            };
            let stays =
                |&image: &usize| !is_replaced || sources.foreign.contains(&image) || is_fallback(image);
            sources.all().filter(stays).for_each(|image| is_kept[image] = true);
        }
        let entry = |(origin, is_kept): (usize, bool)| {
            is_kept.then_some(OutputImage { origin, content: ImageContent::Kept })
        };
        let entries = is_kept.into_iter().enumerate().map(entry).collect();
        Self { document, plan, entries, successors: BTreeMap::new(), fallbacks: BTreeMap::new() }
    }

    /// Finds a place for a `file` that was made from the image `origin`. If two roles have come to the same file, as
    /// colour and a cut-out do for an opaque image, they share it.
    fn add(&mut self, origin: usize, file: &Bytes, role: Option<Role>) -> usize {
        let is_same = |entry: &OutputImage| match &entry.content {
            _ if entry.origin != origin => false,
            ImageContent::New(other, _) => **other == **file,
            _ => *self.document.images[origin].bytes == **file,
        };
        if let Some(place) = self.entries.iter().position(|entry| entry.as_ref().is_some_and(is_same)) {
            return place;
        }
        let entry = Some(OutputImage { origin, content: ImageContent::New(file.clone(), role) });
        if self.entries[origin].is_none() {
            self.entries[origin] = entry;
            return origin;
        }
        self.entries.push(entry);
        self.entries.len() - 1
    }

    /// The PNG or JPEG image that a viewer without `KHR_texture_basisu` is to draw for a texture.
    fn fallback_for(&mut self, texture: usize) -> Result<usize> {
        let sources = &self.plan.sources[texture];
        let own = sources.plain.filter(|&image| is_plain(&self.document.images[image].bytes));
        let drawn = sources.drawn.expect("a texture that is replaced draws an image");
        if let Some(image) = own.or(self.fallbacks.get(&drawn).copied()) {
            return Ok(image);
        }
        let image = self.add(drawn, &fallback_of(&self.document.images[drawn])?, None);
        self.fallbacks.insert(drawn, image);
        Ok(image)
    }

    /// Notes that `successor` is drawn in place of a texture's old images.
    fn retire_those_of(&mut self, texture: usize, successor: usize) {
        self.successors.extend(self.plan.sources[texture].all().map(|image| (image, successor)));
    }

    fn finish(mut self) -> Vec<OutputImage> {
        while self.entries.pop_if(|entry| entry.is_none()).is_some() {}
        let unused = |origin| OutputImage { origin, content: ImageContent::SameAs(self.successors[&origin]) };
        self.entries
            .into_iter()
            .enumerate()
            .map(|(place, entry)| entry.unwrap_or_else(|| unused(place)))
            .collect()
    }
}
