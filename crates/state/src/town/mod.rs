//! The network as a place: where its nodes are drawn, and on a map, who walks where.

use crate::text;

/// The model's town is the unit square. Distances read better if it has a size.
const METRES_ACROSS: f64 = 1000.0;

/// A distance in the unit square, for a town 1 km across: "104 m".
pub fn metres(distance: f64) -> String {
    [&text::fixed(METRES_ACROSS * distance, 0), "\u{a0}m"].concat()
}

/// How the insider's search for a walker is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Found,
    Narrowed,
    /// No better than guessing from the walker's home, which is public.
    Blind,
}

impl Search {
    /// From her mean miss, and the one that she would have without listening.
    pub fn of(miss: f64, blind_miss: f64) -> Self {
        match miss / blind_miss {
            ..0.35 => Self::Found,
            0.35..0.85 => Self::Narrowed,
            _ => Self::Blind,
        }
    }
}
