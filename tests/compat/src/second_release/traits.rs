//! The traits of each type. These checks are made by the compiler.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use texnodal::*;

fn shared<T: Debug + Send + Sync>() {}
fn cloned<T: Clone + Debug + Send + Sync>() {}
fn copied<T: Copy + Debug + PartialEq + Send + Sync>() {}
fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
fn equal<T: Eq>() {}
fn shown<T: Display>() {}
fn parsed<T: FromStr<Err = Error>>() {}
fn defaulted<T: Default>() {}

const _: &[fn()] = &[shared::<Streamed>, shared::<Segmentation>, shared::<HdrEncoder<'static>>];
const _: &[fn()] =
    &[cloned::<HdrImage>, cloned::<ImageFile>, cloned::<HdrFile>, cloned::<SourceFile>, cloned::<Preset>];
const _: &[fn()] = &[copied::<BlockInfo>, copied::<AlphaLeak>, copied::<Scores>, copied::<Scoring>];
const _: &[fn()] =
    &[key::<Parameter>, key::<DdsHeader>, key::<ZstdLevel>, key::<Packaging>, key::<ImageType>];
const _: &[fn()] = &[key::<BlockSize>, key::<Channels>, key::<IndexBits>, key::<AlphaSupport>];
const _: &[fn()] = &[equal::<HdrImage>, equal::<BlockInfo>, equal::<Scoring>];
const _: &[fn()] = &[shown::<Parameter>, shown::<BlockSize>, parsed::<BlockSize>, parsed::<ZstdLevel>];
const _: &[fn()] = &[defaulted::<AlphaLeak>, defaulted::<DdsHeader>, defaulted::<ZstdLevel>];
const _: fn(&Figure) -> String = |figure| format!("{figure:?}");
