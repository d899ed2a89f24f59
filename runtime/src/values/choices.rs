//! The macro that declares an enum with a name for each variant.

/// Declares a public enum whose variants have names on the command line.
#[doc(hidden)]
#[macro_export]
macro_rules! __texnodal_choices {
    ($(#[$meta:meta])* $Enum:ident, $what:literal { $($(#[$doc:meta])* $Variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $Enum { $($(#[$doc])* $Variant,)+ }

        impl $Enum {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$Variant),+];

            /// The name on the command line and in JSON, which [`str::parse`] also reads.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$Variant => $name,)+ }
            }
        }

        impl std::fmt::Display for $Enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $Enum {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(text)).ok_or_else(|| {
                    let names = [$($name),+].join(", ");
                    $crate::__texnodal_error!(InvalidArgument, "unknown {} \"{text}\": choose from {names}", $what)
                })
            }
        }
    };
}

pub use __texnodal_choices as choices;
