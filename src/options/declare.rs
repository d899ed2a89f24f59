//! The macro that turns the options' declarations into their fields, methods and table.

/// Declares options in groups. Each group becomes a struct, which `EncodeOptions` must have as the field that is named.
///
/// An option is its doc comment, which is also its help, its setter and getter, its type, and then:
///
/// | Key | Needed | Meaning |
/// |---|---|---|
/// | `formats` | Yes | Arms of a match on `Wanted`, each with the `Limit` of the values that those formats take |
/// | `effect` | Yes | Its `Effect` |
/// | `placeholder` | No | What stands for its value in a line of usage |
/// | `alone` | No | The value that it has when it is named without one |
/// | `parser` | No | A function to use in place of the type's own parser |
///
/// As there is no other way to make a field, an option cannot exist without all that is needed.
macro_rules! declare_options {
    ($(
        $(#[$group_doc:meta])*
        $group:ident: $Group:ident, changes_picture: $changes_picture:literal {$(
            $(#[doc = $line:literal])+
            $name:ident, $get:ident: $Type:ident {
                formats: { $($wanted:pat => $limit:expr),+ $(,)? },
                effect: $effect:expr,
                $(placeholder: $placeholder:literal,)?
                $(alone: $alone:literal,)?
                $(parser: $parser:expr,)?
            }
        )+}
    )+) => {
        $(
            $(#[$group_doc])*
            #[derive(Clone, Debug, Default, PartialEq)]
            pub(crate) struct $Group {
                $(pub $name: declare_options!(@stored $Type),)+
            }
        )+

        impl EncodeOptions {$($(
            $(#[doc = $line])+
            pub fn $name(mut self, $name: $Type) -> Self {
                self.$group.$name = $name.into();
                self
            }

            #[doc = concat!("What [`", stringify!($name), "`](Self::", stringify!($name), ") has set.")]
            pub fn $get(&self) -> declare_options!(@stored $Type) {
                self.$group.$name
            }
        )+)+}

        /// Every option, in the order of the declarations.
        pub(super) static OPTIONS: &[&dyn Declared<EncodeOptions>] = &[$($(
            &Declaration::<EncodeOptions, $Type> {
                facts: Facts {
                    name: stringify!($name),
                    description: &[$($line),+],
                    placeholder: declare_options!(@optional $($placeholder)?),
                    alone: declare_options!(@optional $($alone)?),
                    changes_picture: $changes_picture,
                },
                limit: |wanted| match wanted {
                    $($wanted => Some($limit),)+
                    #[allow(unreachable_patterns, reason = "every format may take the option")]
                    _ => None,
                },
                effect: $effect,
                get: |options| options.$group.$name.into(),
                set: |options, value| options.$group.$name = value.into(),
                clear: |options| options.$group.$name = Default::default(),
                parser: declare_options!(@optional $($parser)?),
            },
        )+)+];
    };
    // A switch is off unless it is given. Any other option is `None`, so that one that does not apply can be refused.
    (@stored bool) => { bool };
    (@stored $Type:ident) => { Option<$Type> };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}

pub(super) use declare_options;
