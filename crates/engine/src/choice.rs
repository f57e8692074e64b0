//! Enums that a scenario names by a stable id and the page shows by a label.

/// One of a fixed list of alternatives.
pub trait Choice: Copy + PartialEq + 'static {
    /// Every alternative, in the order of the menu.
    const ALL: &'static [Self];
    /// The id and the label of each of [`Self::ALL`].
    const NAMES: &'static [(&'static str, &'static str)];

    /// The position in [`Self::ALL`].
    fn index(self) -> usize;

    /// The name in scenario files.
    fn id(self) -> &'static str {
        Self::NAMES[self.index()].0
    }

    /// The name on the page.
    fn label(self) -> &'static str {
        Self::NAMES[self.index()].1
    }

    /// The alternative with this id, if there is one.
    fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.id() == id)
    }
}

/// Declares a [`Choice`] with one line per alternative. The second form also binds each to the
/// constant that implements it.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $id:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $(#[doc = $label] $variant),+ }

        impl $crate::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const NAMES: &'static [(&'static str, &'static str)] = &[$(($id, $label)),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
    ($(#[$doc:meta])* $name:ident, $visibility:vis fn $getter:ident() -> $target:ty {
        $($variant:ident = $id:literal, $label:literal => $value:expr;)+
    }) => {
        choice! { $(#[$doc])* $name { $($variant = $id, $label;)+ } }

        impl $name {
            $visibility fn $getter(self) -> $target {
                match self { $(Self::$variant => $value),+ }
            }
        }
    };
}
