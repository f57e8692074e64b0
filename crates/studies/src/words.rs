//! Numbers and lists as they stand in a sentence.

pub use twinveil_engine::text::{fixed, short};

use crate::model::Level;

/// "−24.1 dB", which no line break splits.
pub fn decibels(db: f64) -> String {
    format!("{}\u{a0}dB", fixed(db, 1))
}

/// Its decibels, or why it has none.
pub fn level(level: Level) -> String {
    match level {
        Level::Pending => "…".to_owned(),
        Level::Diverged => "diverges".to_owned(),
        Level::Db(db) => decibels(db),
    }
}

/// "a", "a and b", "a, b and c"
pub fn list(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// With a capital first, unless that letter is a symbol such as α.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_end_in_and() {
        assert_eq!([list(&["a"]), list(&["a", "b", "c"])], ["a", "a, b and c"]);
    }
}
