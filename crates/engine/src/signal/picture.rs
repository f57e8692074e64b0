//! Secrets that can be seen: 16 × 16 pictures in 16 greys.

/// Pixels along one side.
pub const SIDE: usize = 16;
/// Pixels in all, and so the L of a picture.
pub const PIXELS: usize = SIDE * SIDE;
const BRIGHTEST: u8 = 15;

/// The built-in pictures by name, one word per row and one bit per pixel.
#[rustfmt::skip]
pub const BUILT_IN: [(&str, [u16; SIDE]); 4] = [
    ("heart", [0x0000, 0x0000, 0x1c38, 0x3e7c, 0x7ffe, 0x7ffe, 0x7ffe, 0x7ffe,
               0x3ffc, 0x1ff8, 0x0ff0, 0x07e0, 0x03c0, 0x0180, 0x0000, 0x0000]),
    ("lock",  [0x0000, 0x07e0, 0x0ff0, 0x1c38, 0x1818, 0x1818, 0x1818, 0x3ffc,
               0x3ffc, 0x3e7c, 0x3c3c, 0x3e7c, 0x3e7c, 0x3ffc, 0x3ffc, 0x0000]),
    ("smile", [0x0000, 0x07e0, 0x1ff8, 0x3ffc, 0x3ffc, 0x73ce, 0x73ce, 0x7ffe,
               0x7ffe, 0x6ff6, 0x67e6, 0x300c, 0x381c, 0x1ff8, 0x07e0, 0x0000]),
    ("star",  [0x0000, 0x0180, 0x0180, 0x03c0, 0x03c0, 0x7ffe, 0x7ffe, 0x3ffc,
               0x1ff8, 0x0ff0, 0x0ff0, 0x1ff8, 0x1e78, 0x381c, 0x300c, 0x0000]),
];

/// Grey levels from 0 to 15, row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture(Box<[u8; PIXELS]>);

impl Picture {
    /// Reads a built-in name, or one hexadecimal digit per pixel.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(index) = BUILT_IN.iter().position(|(name, _)| *name == text) {
            return Some(Self::built_in(index));
        }
        let levels = text.chars().take(PIXELS + 1).map(|digit| digit.to_digit(16).map(|d| d as u8));
        levels.collect::<Option<Box<[u8]>>>()?.try_into().ok().map(Self)
    }

    /// From brightnesses between 0 and 1.
    pub fn from_brightness(brightness: &[f64; PIXELS]) -> Self {
        Self(Box::new(brightness.map(|x| (x.clamp(0.0, 1.0) * f64::from(BRIGHTEST)).round() as u8)))
    }

    fn built_in(index: usize) -> Self {
        let rows = BUILT_IN[index].1;
        let bit = |pixel: usize| (rows[pixel / SIDE] >> (SIDE - 1 - pixel % SIDE)) as u8 & 1;
        Self(Box::new(std::array::from_fn(|pixel| bit(pixel) * BRIGHTEST)))
    }

    fn built_in_index(&self) -> Option<usize> {
        (0..BUILT_IN.len()).find(|&index| Self::built_in(index) == *self)
    }

    /// The form that [`Self::parse`] reads.
    pub fn to_text(&self) -> String {
        match self.built_in_index() {
            Some(index) => BUILT_IN[index].0.to_owned(),
            None => self.0.iter().filter_map(|&level| char::from_digit(level.into(), 16)).collect(),
        }
    }

    /// The secret vector: black is −1 and white is 1.
    pub fn values(&self) -> [f64; PIXELS] {
        self.0.map(|level| 2.0 * f64::from(level) / f64::from(BRIGHTEST) - 1.0)
    }

    /// Each change of the secret moves on to the next built-in picture.
    pub(super) fn after_changes(&self, changes: u64) -> Self {
        if changes == 0 {
            return self.clone();
        }
        let start = self.built_in_index().unwrap_or(BUILT_IN.len() - 1) as u64;
        Self::built_in(((start + changes) % BUILT_IN.len() as u64) as usize)
    }
}
