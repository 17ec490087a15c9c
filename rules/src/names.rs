//! Enumerations whose values have names.

/// Declares an enumeration of some `kind`, which reads and prints as the names given.
macro_rules! with_names {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident as $kind:literal { $($(#[$doc:meta])* $value:ident = $name:literal,)* }
    ) => {
        $(#[$attribute])*
        pub enum $type {
            $($(#[$doc])* $value,)*
        }

        impl $type {
            #[doc = concat!("Every ", $kind, ", in the order above.")]
            pub const ALL: &[Self] = &[$(Self::$value),*];

            /// The name used on the command line, in files and in reports.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }

        kgroup_core::named!($type, $kind);
    };
}

pub(crate) use with_names;
