//! Takes the old images out of a model's buffers, and joins the buffers for a `.glb` file.
//!
//! All other bytes stay in their order, even those that no buffer view refers to.

use super::document::{Document, Span};
use super::fields::{list, remove, set_list};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::ops::Range;

/// Data moves only by multiples of this, which is the widest alignment that glTF or an extension asks for.
const ALIGNMENT: usize = 8;

/// The buffers and buffer views of the output.
pub(super) struct Buffers {
    /// Each buffer's JSON, and its bytes if it has any.
    buffers: Vec<(Value, Option<Vec<u8>>)>,
    views: Vec<Value>,
    /// The views that held images, and have nothing now.
    vacant: BTreeSet<usize>,
}

impl Buffers {
    /// The `document`'s buffers without its images. If they `are_joined`, all data is in the first.
    pub(super) fn without_images(document: &Document, are_joined: bool) -> Self {
        let vacant: BTreeSet<usize> = document.images.iter().filter_map(|image| image.view).collect();
        let buffers = if are_joined { vec![(json!({}), Some(Vec::new()))] } else { Vec::new() };
        let mut output = Self { buffers, views: list(&document.json, "bufferViews").to_vec(), vacant };
        let mut spans_by_buffer = vec![Vec::new(); document.buffers.len()];
        document.spans.iter().for_each(|span| spans_by_buffer[span.buffer].push(span));
        for ((object, bytes), spans) in
            list(&document.json, "buffers").iter().zip(&document.buffers).zip(spans_by_buffer)
        {
            let (images, kept): (Vec<_>, Vec<_>) =
                spans.into_iter().partition(|span| output.vacant.contains(&span.view));
            if kept.is_empty() && !images.is_empty() {
                continue;
            }
            let cuts = cuts_for(&images, &kept);
            let (buffer, base) =
                output.append(object, bytes.as_ref().map(|bytes| without(bytes, &cuts)), are_joined);
            for span in kept {
                let cut_before: usize =
                    cuts.iter().filter(|cut| cut.end <= span.range.start).map(Range::len).sum();
                output.move_span(span, buffer, base + span.range.start - cut_before);
            }
        }
        output
    }

    /// Adds a buffer, and returns where its first byte has gone: the buffer, and the offset in it.
    fn append(&mut self, object: &Value, bytes: Option<Vec<u8>>, is_joined: bool) -> (usize, usize) {
        match bytes {
            Some(bytes) if is_joined => {
                // The joined buffer has the first one's name and extras. Extensions would not hold for all its parts.
                if self.buffers[0].0 == json!({}) && object["extensions"].is_null() {
                    self.buffers[0].0 = object.clone();
                }
                (0, self.extend_first(&bytes))
            }
            bytes => {
                self.buffers.push((object.clone(), bytes));
                (self.buffers.len() - 1, 0)
            }
        }
    }

    /// Adds `bytes` to the joined buffer, and returns their offset.
    fn extend_first(&mut self, bytes: &[u8]) -> usize {
        let joined = self.buffers[0].1.get_or_insert_default();
        let offset = joined.len().next_multiple_of(ALIGNMENT);
        joined.resize(offset, 0);
        joined.extend_from_slice(bytes);
        offset
    }

    fn move_span(&mut self, span: &Span, buffer: usize, offset: usize) {
        let view = &mut self.views[span.view];
        let object = if let Some(name) = &span.extension { &mut view["extensions"][name] } else { view };
        object["buffer"] = buffer.into();
        if offset != span.range.start {
            object["byteOffset"] = offset.into();
        }
    }

    /// Adds an image's file to the joined buffer, and returns its view. That is the one it `had`, if it is vacant.
    pub(super) fn embed(&mut self, file: &[u8], had: Option<usize>) -> usize {
        let view = had.and_then(|view| self.vacant.take(&view)).unwrap_or_else(|| {
            self.views.push(json!({}));
            self.views.len() - 1
        });
        let offset = self.extend_first(file);
        self.set_view(view, 0, offset, file.len());
        view
    }

    fn set_view(&mut self, view: usize, buffer: usize, offset: usize, length: usize) {
        let object = &mut self.views[view];
        (object["buffer"], object["byteOffset"], object["byteLength"]) =
            (buffer.into(), offset.into(), length.into());
        remove(object, "extensions");
    }

    /// Writes the buffers and their views into the `root`, and returns the bytes of each that has any. The function gives
    /// the URI of each of those, by its place among them.
    pub(super) fn finish(
        mut self,
        root: &mut Value,
        uri_of: impl Fn(usize) -> Option<String>,
    ) -> Vec<Vec<u8>> {
        while self.views.len().checked_sub(1).is_some_and(|last| self.vacant.remove(&last)) {
            self.views.pop();
        }
        // A vacant view among the others stays, so that they keep their indices. It must have at least one byte.
        let with_data = self.buffers.iter().position(|(_, bytes)| bytes.is_some()).unwrap_or(0);
        std::mem::take(&mut self.vacant).into_iter().for_each(|view| self.set_view(view, with_data, 0, 1));
        if let [(_, Some(bytes))] = &self.buffers[..]
            && bytes.is_empty()
            && self.views.is_empty()
        {
            self.buffers.clear();
        }
        let (mut objects, mut files) = (Vec::new(), Vec::new());
        for (mut object, bytes) in self.buffers {
            if let Some(bytes) = bytes {
                object["byteLength"] = bytes.len().into();
                match uri_of(files.len()) {
                    Some(uri) => object["uri"] = uri.into(),
                    None => remove(&mut object, "uri"),
                }
                files.push(bytes);
            }
            objects.push(object);
        }
        set_list(root, "buffers", objects);
        set_list(root, "bufferViews", self.views);
        files
    }
}

/// The parts of a buffer that hold only `images`, in order. Each is a multiple of the alignment long.
fn cuts_for(images: &[&Span], kept: &[&Span]) -> Vec<Range<usize>> {
    let mut ranges: Vec<_> = images.iter().map(|span| span.range.clone()).collect();
    ranges.sort_by_key(|range| range.start);
    let mut cuts: Vec<Range<usize>> = Vec::new();
    for Range { start, end } in ranges {
        let is_shared = kept
            .iter()
            .any(|span| span.range.start < end && start < span.range.end.max(span.range.start + 1));
        if !is_shared && cuts.last().is_none_or(|last| last.end <= start) {
            cuts.push(start..end - (end - start) % ALIGNMENT);
        }
    }
    cuts
}

fn without(bytes: &[u8], cuts: &[Range<usize>]) -> Vec<u8> {
    let (mut rest, mut start) = (Vec::new(), 0);
    for cut in cuts {
        rest.extend_from_slice(&bytes[start..cut.start]);
        start = cut.end;
    }
    rest.extend_from_slice(&bytes[start..]);
    rest
}
