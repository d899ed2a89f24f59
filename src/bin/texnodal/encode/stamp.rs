//! `--incremental`: remembers what each output was made from.
//!
//! A stamp, in a `.texnodal` folder beside the output, holds a hash of the inputs, options and program, and a
//! hash of the output. It is written after the output, so a kill in between only repeats the work.

use super::task::Task;
use crate::error::{InFile, Result};
use crate::input::folder_of;
use serde_json::{Value, json};
use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use texnodal::{Recipe, json};
use xxhash_rust::xxh3::Xxh3;

/// A hash of the program itself, so that a change to any stage counts, whatever the version number says.
static PROGRAM: LazyLock<Option<String>> = LazyLock::new(|| hash_file(&std::env::current_exe().ok()?));

fn hash_file(path: &Path) -> Option<String> {
    // Reading a pipe would leave nothing to encode.
    let file = path.is_file().then(|| std::fs::File::open(path))?.ok()?;
    let (mut reader, mut hash) = (std::io::BufReader::with_capacity(1 << 16, file), Xxh3::new());
    loop {
        let bytes = reader.fill_buf().ok()?;
        if bytes.is_empty() {
            return Some(format!("{:032x}", hash.digest128()));
        }
        hash.update(bytes);
        let length = bytes.len();
        reader.consume(length);
    }
}

/// Calls `encode` unless the task's output is up to date, and returns its record.
pub(super) fn unless_current(
    task: &Task,
    recipe: &Recipe,
    encode: impl FnOnce() -> Result<Value>,
) -> Result<Value> {
    // A pack may have a default for a file that is missing.
    let hash_of = |input: &PathBuf| {
        hash_file(input).or_else(|| (!input.exists() && task.pack.is_some()).then(String::new))
    };
    let inputs = task.inputs.iter().map(hash_of).collect::<Option<Vec<_>>>();
    let (Some(inputs), Some(program)) = (inputs, &*PROGRAM) else {
        return encode();
    };
    let made_from = format!(
        "{:032x}",
        xxhash_rust::xxh3::xxh3_128(format!("{inputs:?}{:?}{recipe:?}{program}", task.pack).as_bytes())
    );
    let folder = folder_of(&task.output).join(".texnodal");
    let path = folder.join(task.output.file_name().unwrap_or_default()).with_added_extension("json");
    let old = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    if let Some(mut old) = old.filter(|old| old["made_from"] == made_from && old["record"].is_object())
        && hash_file(&task.output).is_some_and(|hash| old["output"] == hash)
    {
        let mut record = old["record"].take();
        (record["input"], record["output"]) = (json::path(&task.inputs[0]), json::path(&task.output));
        (record["skipped"], record["encode_seconds"]) = (true.into(), 0.0.into());
        return Ok(record);
    }
    let record = encode()?;
    let stamp = json!({ "made_from": made_from, "output": hash_file(&task.output), "record": record });
    std::fs::create_dir_all(&folder).in_file(&folder)?;
    texnodal::save_bytes(&path, stamp.to_string().as_bytes())?;
    Ok(record)
}
