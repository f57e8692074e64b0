//! A program written against the release at commit f457567. Never edit it to make it pass.
//!
//! It builds each of that release's open structs by literal, and matches each of its exhaustive
//! enums without a wildcard. So it stops compiling if one gains a field or a variant, loses one, or
//! becomes `non_exhaustive`. It lives here because this crate depends on all three libraries.
#![cfg(test)]

/// Matches a value against every variant, in the order of their numbers if they have any.
macro_rules! position {
    ($value:expr, $name:ident: $($variant:ident $(($($part:pat),*))? $({$($field:ident),*})?),+ $(,)?) => {{
        let found = match $value {
            $($name::$variant $(($($part),*))? $({$($field: _),*})? => stringify!($variant),)+
        };
        [$(stringify!($variant)),+].iter().position(|name| *name == found).unwrap()
    }};
}

/// For an enum without data: the list is complete, and the variants count up from `$first`.
macro_rules! assert_variants {
    ($name:ident from $first:literal: $($variant:ident),+ $(,)?) => {
        for value in [$($name::$variant),+] {
            assert_eq!(value as usize, $first + position!(value, $name: $($variant),+));
        }
    };
    ($name:ident: $($variant:ident),+ $(,)?) => {
        assert_variants!($name from 0: $($variant),+)
    };
}

mod engine;
mod formats;
mod studies;
