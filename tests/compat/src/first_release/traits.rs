//! The traits of each type, the automatic ones included. These checks are made by the compiler.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use texnodal::*;

macro_rules! implement {
    ($($Type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$Type>();)+
        };
    };
}

implement!(
    Format, Quality, Method, ColorSpace, Alpha, AlphaMode, Shape, ColorType, Tile, Metric, Split, Matching,
    MipFilter, Wrap, Filter, Pattern
    => Copy + Debug + Display + Eq + Hash + FromStr<Err = Error> + Send + Sync + Unpin + UnwindSafe
);
implement!(Resize, Swizzle => Copy + Debug + Eq + Hash + FromStr<Err = Error> + Send + Sync);
implement!(Container, ErrorKind, SamplerOptions => Copy + Debug + Eq + Hash + Send + Sync);
implement!(Container, Warning => Copy + Debug + Display + PartialEq + Send + Sync);
implement!(Image, Texture => Clone + Debug + Eq);
implement!(EncodeOptions => Clone + Debug + Default + PartialEq);
implement!(Progress => Default);
implement!(Error => std::error::Error + From<std::io::Error>);
implement!(
    Image, Texture, EncodeOptions, Encoder<'static>, Progress, Error
    => Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
);
implement!(Cow<'static, Image> => From<Image> + From<&'static Image>);
implement!(GpuTexture => Clone);
implement!(GpuTexture, GpuDecoder => Debug + Send + Sync + Unpin);
