//! Numbers and lists as they stand in a sentence.

use crate::model::Level;

/// With a true minus sign, and none before a value that rounds to zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}

/// A setting, to three significant digits.
pub fn short(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    let rounded: f64 = scientific.parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs());
    if is_plain { rounded.to_string().replace('-', "−") } else { format!("{rounded:e}") }
}

pub fn decibels(db: f64) -> String {
    format!("{}\u{a0}dB", fixed(db, 1))
}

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

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_rounds_to_zero_has_no_sign() {
        assert_eq!([fixed(-0.04, 1), fixed(-0.06, 1)], ["0.0", "−0.1"]);
    }

    #[test]
    fn settings_keep_three_digits_and_tiny_ones_take_an_exponent() {
        assert_eq!([0.067_86, 1e-5, 1000.0, 0.0].map(short), ["0.0679", "1e-5", "1000", "0"]);
    }

    #[test]
    fn lists_end_in_and() {
        assert_eq!([list(&["a"]), list(&["a", "b", "c"])], ["a", "a, b and c"]);
    }
}
