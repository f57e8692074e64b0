//! Numbers and messages as the page writes them.

use std::fmt::Display;

use twinveil_studies::words;

/// What stands in for a number that does not exist.
pub const MISSING: &str = "–";

/// A fixed number of decimals, with a true minus sign and no negative zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    if value.is_finite() { words::fixed(value, decimals) } else { MISSING.to_owned() }
}

/// A level with its sign: "+25.2 dB".
pub fn db(level: f64) -> String {
    format!("{}{} dB", if level >= 0.05 { "+" } else { "" }, fixed(level, 1))
}

/// Rounds to a number of significant digits.
pub fn round_to(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits - 1);
    serde_json::from_str(&text).unwrap_or(value)
}

/// Three significant digits, with an exponent only where zeros would crowd.
pub fn short(value: f64) -> String {
    match round_to(value, 3) {
        value if !value.is_finite() => MISSING.to_owned(),
        value if value == 0.0 || (1e-4..1e6).contains(&value.abs()) => value.to_string(),
        value => format!("{value:e}"),
    }
}

/// A whole number in groups of three: "12,345".
pub fn count(value: u64) -> String {
    if value < 1000 {
        value.to_string()
    } else {
        format!("{},{:03}", count(value / 1000), value % 1000)
    }
}

/// An error as a sentence. One that begins with a setting's path keeps its case.
pub fn sentence(message: &dyn Display) -> String {
    let mut text = message.to_string();
    let is_path = text.split(' ').next().is_some_and(|word| word.contains(['.', '_']));
    if let Some(first) = text.get_mut(..1).filter(|_| !is_path) {
        first.make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well_and_never_show_nan() {
        assert_eq!([db(25.24), db(-24.11), db(-0.01)], ["+25.2 dB", "−24.1 dB", "0.0 dB"]);
        assert_eq!([0.067860, 1e-5, 30.0].map(short), ["0.0679", "1e-5", "30"]);
        assert_eq!(count(1_002_030), "1,002,030");
        assert_eq!([short(f64::NAN), fixed(f64::INFINITY, 1)], [MISSING; 2]);
    }
}
