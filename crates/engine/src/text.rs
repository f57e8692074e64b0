//! Numbers and text for people to read, written one way on the page, in figures and in the terminal.

use std::borrow::Cow;

/// What stands in for a number that does not exist.
pub const MISSING: &str = "–";

/// Makes any text safe between tags and inside quoted attributes of HTML, SVG or XML.
///
/// Characters that XML forbids become U+FFFD.
pub fn escape(text: &str) -> Cow<'_, str> {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&apos;"),
            '\t' | '\n' | '\r' => safe.push(letter),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ => safe.push(letter),
        }
    }
    if safe == text { text.into() } else { safe.into() }
}

/// A fixed number of decimals, with a true minus sign, and none before a value that rounds to zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return MISSING.to_owned();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}

/// Rounds to a number of significant digits.
pub fn round_to(value: f64, digits: usize) -> f64 {
    // The page holds JSON's parser of numbers already, and the standard library's is large.
    serde_json::from_str(&format!("{value:.*e}", digits.saturating_sub(1))).unwrap_or(value)
}

/// At most `digits` significant digits, with an exponent only where zeros would crowd.
pub fn significant(value: f64, digits: usize) -> String {
    let scale = (0..digits).fold(1.0, |scale, _| 10.0 * scale);
    match round_to(value, digits) {
        value if !value.is_finite() => MISSING.to_owned(),
        value if value == 0.0 || (1.0 / scale..1e3 * scale).contains(&value.abs()) => {
            [if value < 0.0 { "−" } else { "" }, &value.abs().to_string()].concat()
        }
        value => format!("{value:e}"),
    }
}

/// Three significant digits, as settings are quoted.
pub fn short(value: f64) -> String {
    significant(value, 3)
}

/// A whole number in groups of three: "12,345".
pub fn count(value: u64) -> String {
    if value < 1000 {
        value.to_string()
    } else {
        format!("{},{:03}", count(value / 1000), value % 1000)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_rounds_to_zero_has_no_sign() {
        assert_eq!([fixed(-0.04, 1), fixed(-0.06, 1)], ["0.0", "−0.1"]);
    }

    #[test]
    fn tiny_and_huge_values_take_an_exponent() {
        let values = [0.067_86, 1e-3, 1e-5, 1000.0, 0.0, -2.5, 1e6];
        assert_eq!(values.map(short), ["0.0679", "0.001", "1e-5", "1000", "0", "−2.5", "1e6"]);
        assert_eq!([1e-4, 1_234_567.0].map(|x| significant(x, 4)), ["0.0001", "1235000"]);
        assert_eq!(count(1_002_030), "1,002,030");
    }

    #[test]
    fn no_number_is_written_as_nan() {
        assert_eq!([short(f64::NAN), fixed(f64::INFINITY, 1)], [MISSING; 2]);
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(escape("<a b='\"'>&\0\n"), "&lt;a b=&apos;&quot;&apos;&gt;&amp;\u{fffd}\n");
    }
}
