//! The traits of each type. These checks are made by the compiler.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use texnodal::*;

fn shared<T: Debug + Send + Sync>() {}
fn cloned<T: Clone + Debug + Send + Sync>() {}
fn copied<T: Copy + Debug + Send + Sync>() {}
fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
fn compared<T: PartialEq>() {}
fn equal<T: Eq>() {}
fn shown<T: Display>() {}
fn parsed<T: FromStr<Err = Error>>() {}
fn defaulted<T: Default>() {}

/// Checks that each of the types has the traits that a function asks for.
macro_rules! all {
    ($check:ident: $($Type:ty),+) => { const _: &[fn()] = &[$($check::<$Type>),+]; };
}

all!(shared: BuildEvent<'static>, BuildSummary, CompressedModel, Reference<'static>, Source<'static>);
all!(shared: Trial<'static>, TrialLevel<'static>, GpuConversion, GpuEncoder, Uploader);
all!(cloned: AnyImage, BuiltFile, EncodeWarning, Encoded, InputFile, ModelRecipe, ModelTexture, Pack);
all!(cloned: PackChannel, Pictures, Project, Recipe, SavedModel, TextureFile, Drawable<Texture>);
all!(copied: Angles, Basis, Batch, Concern, Cost, Measure, OptionInfo, Pixels<'static>, Report);
all!(copied: Samples<'static>, Score, SurfaceScore, Workload);
all!(key: Arrangement, Component, Grade, ModelContainer, Role, Route, Target);
all!(key: DeviceFormats, DrawOptions, GpuEncoding);
all!(compared: Angles, AnyImage, Concern, EncodeWarning, Pack, PackChannel, Pictures, Recipe, Report);
all!(compared: Score, SurfaceScore);
all!(equal: Basis, Cost, Measure, Workload);
all!(shown: Basis, Concern, EncodeWarning, PackChannel);
all!(parsed: Component, Grade, ModelContainer, PackChannel, Role, Target);
all!(defaulted: Batch, BuildSummary, Cost, DeviceFormats, DrawOptions, Recipe);
