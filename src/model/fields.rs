//! Reads the fields of glTF's JSON, with errors that say where a wrong one is.

use crate::runtime::error::{Result, ensure, error};
use serde_json::Value;

pub(super) const BASISU: &str = "KHR_texture_basisu";
pub(super) const WEBP: &str = "EXT_texture_webp";

/// The items of one of the root's lists. There are none if it is absent.
pub(super) fn list<'a>(root: &'a Value, name: &str) -> &'a [Value] {
    root[name].as_array().map_or(&[], Vec::as_slice)
}

/// Replaces one of the root's lists. glTF has no empty list, so that is removed.
pub(super) fn set_list(root: &mut Value, name: &str, items: Vec<Value>) {
    if items.is_empty() { remove(root, name) } else { root[name] = items.into() }
}

/// Removes a key of an object, and keeps the order of the others.
pub(super) fn remove(object: &mut Value, key: &str) {
    if let Some(object) = object.as_object_mut() {
        object.shift_remove(key);
    }
}

/// The names and values of an object's extensions.
pub(super) fn extensions(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object["extensions"].as_object().into_iter().flatten()
}

/// A whole number that is not negative, if the field is there. The `owner` is what an error calls the object.
pub(super) fn number(object: &Value, key: &str, owner: &str) -> Result<Option<usize>> {
    let value = &object[key];
    // Some exporters write every number with a fraction, which glTF allows if it is zero.
    let whole =
        value.as_f64().filter(|number| number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(number));
    ensure!(
        value.is_null() || whole.is_some(),
        Malformed,
        "the {key} of {owner} is not a whole number of 32 bits"
    );
    Ok(whole.map(|number| number as usize))
}

/// As [`number`], for a field that must be there.
pub(super) fn needed_number(object: &Value, key: &str, owner: &str) -> Result<usize> {
    number(object, key, owner)?.ok_or_else(|| error!(Malformed, "{owner} has no {key}"))
}

/// As [`number`], for an index into the root's list that is called `into`.
pub(super) fn index(
    root: &Value,
    into: &str,
    object: &Value,
    key: &str,
    owner: &str,
) -> Result<Option<usize>> {
    let (index, count) = (number(object, key, owner)?, list(root, into).len());
    match index {
        Some(index) if index >= count => {
            Err(error!(Malformed, "the {key} of {owner} is {index}, but the model has {count} {into}"))
        }
        _ => Ok(index),
    }
}

/// Fails unless the parts that are changed have the right types, so that no later step need check them.
pub(super) fn check_shape(root: &Value) -> Result<()> {
    let version = root["asset"]["version"].as_str();
    let version = version.ok_or_else(|| error!(Malformed, "not a glTF model: it has no asset.version"))?;
    ensure!(version.starts_with("2."), Unsupported, "glTF {version} is not supported, only 2.0");
    let is_object = |item: &Value| item.is_object() && item.get("extensions").is_none_or(Value::is_object);
    for name in ["buffers", "bufferViews", "images", "materials", "samplers", "textures"] {
        let is_sound = root.get(name).is_none_or(Value::is_array) && list(root, name).iter().all(is_object);
        ensure!(is_sound, Malformed, "{name} is not a list of objects");
    }
    for name in ["extensionsUsed", "extensionsRequired"] {
        ensure!(root.get(name).is_none_or(Value::is_array), Malformed, "{name} is not a list");
    }
    Ok(())
}
