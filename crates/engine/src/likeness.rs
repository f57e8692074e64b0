//! The one scale of words for a similarity, so that a number is called the same everywhere.

/// How much of the secret an estimate shows, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// No more than chance gives.
    Static,
    /// Noise to the eye, but it leans towards the secret, so averaging can gain from it.
    Trace,
    /// The largest entries show.
    Part,
    /// Most entries have the right sign.
    Much,
    /// The secret's shape, though perhaps not its size.
    Secret,
}

impl Likeness {
    /// Every grade, from least to most.
    pub const ALL: [Self; 5] = [Self::Static, Self::Trace, Self::Part, Self::Much, Self::Secret];

    /// The grade of a mean cosine, taken to the two decimals that are shown beside it.
    ///
    /// ```
    /// use twinveil_engine::likeness::Likeness;
    ///
    /// assert_eq!(Likeness::of(0.24), Likeness::of(0.30));
    /// assert_eq!(Likeness::of(0.899).words(), "the secret");
    /// assert_eq!(Likeness::of(-0.2), Likeness::Static);
    /// ```
    pub fn of(similarity: f64) -> Self {
        let shown = (100.0 * similarity).round() / 100.0;
        Self::ALL.into_iter().rfind(|grade| shown >= grade.least()).unwrap_or(Self::Static)
    }

    /// The least similarity that earns this grade.
    pub const fn least(self) -> f64 {
        [-1.0, 0.1, 0.35, 0.5, 0.9][self as usize]
    }

    /// Words that can follow "Eve sees", or stand alone in a table.
    pub const fn words(self) -> &'static str {
        ["static", "static with a trace", "part of it", "much of it", "the secret"][self as usize]
    }
}
