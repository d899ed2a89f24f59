//! The rows of all the images as one table, in groups that can be ranked.
//!
//! A score means something only beside another of the same thing. So rows are grouped by the images that they ran on
//! and by what was scored in each, and the best rows are marked within a group.

use super::row::Row;
use serde_json::Value;
use std::path::Path;
use texnodal::Basis;

/// Rows that were scored on the same things.
pub(super) struct Group {
    /// For each image, what was scored, if its rows ran on that image.
    bases: Vec<Option<Basis>>,
    /// The same in words.
    pub scored_on: String,
}

impl Group {
    /// Whether its rows ran on every image.
    pub(super) fn is_complete(&self) -> bool {
        self.bases.iter().all(Option::is_some)
    }
}

pub(super) struct Line {
    pub row: Row,
    /// Its place in the groups.
    pub group: usize,
    /// No other row of the group is as small and as good, and better in one of the two.
    pub is_best: bool,
}

pub(super) struct Summary {
    pub images: usize,
    /// In the order in which they were asked for.
    pub lines: Vec<Line>,
    /// The first is the main one: the largest of those that are complete.
    pub groups: Vec<Group>,
}

impl Summary {
    pub(super) fn new(images: &[Vec<Row>]) -> Self {
        let mut means: Vec<(Row, Vec<Option<Basis>>)> = Vec::new();
        for Row { label, .. } in images.iter().flatten() {
            if means.iter().all(|(row, _)| row.label != *label) {
                let each: Vec<_> =
                    images.iter().map(|rows| rows.iter().find(|row| row.label == *label)).collect();
                let bases = each.iter().map(|row| row.map(|row| row.basis)).collect();
                means.push((Row::over(&each.into_iter().flatten().collect::<Vec<_>>()), bases));
            }
        }
        let groups = groups_of(&means.iter().map(|(_, bases)| bases).collect::<Vec<_>>());
        let group_of = |bases| groups.iter().take_while(|group| group.bases != bases).count();
        let lines =
            means.into_iter().map(|(row, bases)| Line { row, group: group_of(bases), is_best: false });
        let mut summary = Self { images: images.len(), lines: lines.collect(), groups };
        for place in 0..summary.lines.len() {
            summary.lines[place].is_best = summary.is_best(&summary.lines[place]);
        }
        summary
    }

    pub(super) fn lines_of(&self, group: usize) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.group == group)
    }

    /// A row that is alone beside the main group has beaten nothing, and a mean over some of the images is not ranked.
    fn is_best(&self, line: &Line) -> bool {
        let standing = |line: &Line| (line.row.bits_per_texel, line.row.merit());
        let (own, rivals) = (standing(line), self.lines_of(line.group).map(standing).collect::<Vec<_>>());
        let is_ranked = self.groups[line.group].is_complete() && (line.group == 0 || rivals.len() > 1);
        is_ranked && !rivals.iter().any(|&other| other.0 <= own.0 && other.1 >= own.1 && other != own)
    }

    /// An object for each row, with the keys that apply.
    pub(super) fn json(&self, input: &Path) -> impl Iterator<Item = Value> {
        self.lines.iter().map(move |line| {
            let mut record = serde_json::Map::from_iter([("input".into(), texnodal::json::path(input))]);
            let applies = |key: &str, value: &Value| match key {
                "ssim" => true,
                "width" | "height" => self.images == 1,
                _ => !value.is_null(),
            };
            if let Value::Object(figures) = line.row.json() {
                record.extend(figures.into_iter().filter(|(key, value)| applies(key, value)));
            }
            record.insert("scored_on".into(), self.groups[line.group].scored_on.clone().into());
            record.insert("group".into(), line.group.into());
            record.insert("pareto".into(), line.is_best.into());
            record.into()
        })
    }
}

/// A group for each distinct one of the rows' `bases`, with the main group first.
fn groups_of(bases: &[&Vec<Option<Basis>>]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for &own in bases {
        if groups.iter().all(|group| group.bases != *own) {
            groups.push(Group { bases: own.clone(), scored_on: in_words(own) });
        }
    }
    let rows_in = |group: &Group| bases.iter().filter(|&&own| *own == group.bases).count();
    groups.sort_by_key(|group| std::cmp::Reverse((group.is_complete(), rows_in(group))));
    for place in (1..groups.len()).rev() {
        let namesakes =
            groups[..place].iter().filter(|group| group.scored_on == groups[place].scored_on).count();
        if namesakes > 0 {
            groups[place].scored_on += &format!(", of another picture ({})", namesakes + 1);
        }
    }
    groups
}

fn in_words(bases: &[Option<Basis>]) -> String {
    let (mut phrases, count) = (Vec::new(), bases.iter().flatten().count());
    for basis in bases.iter().flatten() {
        let mut phrase = basis.to_string();
        // Each image of a folder has a size of its own.
        if let Some(end) = phrase.find(" to ").filter(|_| basis.is_resized && bases.len() > 1) {
            phrase.truncate(end);
        }
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    let share = if count < bases.len() {
        format!(", in {count} of the {} images", bases.len())
    } else {
        String::new()
    };
    phrases.join("; or ") + &share
}
