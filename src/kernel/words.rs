//! The `words!` macro, for enums whose variants each have a stored spelling and a label for people.

/// Declares an enum with `ALL`, `as_str`, `label`, `parse`, `Display`, `FromStr`, serde and a schema.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$mark:meta])* $variant:ident = $wire:tt, $label:literal;)+ }) => {
        #[derive(
            Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash,
            serde::Serialize, serde::Deserialize, utoipa::ToSchema,
        )]
        $(#[$doc])*
        pub enum $name {
            $($(#[$mark])* #[serde(rename = $wire)] $variant,)+
        }

        impl $name {
            #[allow(dead_code, reason = "not every list of words is offered as a choice")]
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $wire,)+ }
            }

            #[allow(dead_code, reason = "not every list of words is shown to people")]
            pub const fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }

            /// Reads a caller's input; a refusal names `field` and the choices.
            pub fn parse(field: &str, text: &str) -> $crate::Result<Self> {
                match text {
                    $($wire => Ok(Self::$variant),)+
                    _ => Err($crate::Error::invalid(
                        field,
                        $crate::say!("field-choice", choices = [$($wire),+].join(", ")),
                    )),
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.as_str())
            }
        }

        /// Reads a stored value, so a failure is ours and not the caller's.
        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                Self::parse(stringify!($name), text).map_err($crate::Error::internal)
            }
        }
    };
}
