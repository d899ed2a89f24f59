//! What a decoder is told, for the files that can be read in more than one way.

use crate::runtime::values::ColorSpace;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    /// The layer of an OpenEXR file to read, in place of its beauty pass.
    pub exr_layer: Option<String>,
    /// Whether a channel that the file does not call alpha is taken for it all the same.
    pub undeclared_alpha: bool,
    /// If values of more than 8 bits are to be kept beside their rounded form, this says what they mean.
    pub unrounded: Option<ColorSpace>,
}
