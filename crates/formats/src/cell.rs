//! What one cell holds: a number, a gap or a name.

use crate::error::{Error, Result, check_limit, quoted};
use crate::escape::unguarded;
use twinveil_engine::limits;
use unicode_normalization::UnicodeNormalization;

const GAPS: [&str; 16] = [
    "", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "?", "--", "–", "—", "n.a.",
    "<na>", "missing",
];

pub fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub fn is_gap(cell: &str) -> bool {
    is_one_of(cell, &GAPS)
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    let value = match cell.parse::<f64>() {
        Ok(value) => value,
        Err(_) if cell.contains([',', '−']) => {
            cell.replace(',', ".").replace('−', "-").parse().ok()?
        }
        Err(_) => return None,
    };
    value.is_finite().then_some(value)
}

pub fn whole(cell: &str) -> Option<i64> {
    number(cell).filter(|value| value.fract() == 0.0 && value.abs() < 1e15).map(|v| v as i64)
}

pub fn has_fraction(cell: &str) -> bool {
    number(cell).is_some_and(|value| value.fract() != 0.0)
}

/// Like a date or a time of day: `1.3.2024` or `10:30`.
pub fn is_stamp(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.contains(['-', '/', ':', '.', ' '])
        && cell.bytes().filter(u8::is_ascii_digit).count() >= 3
        && number(cell).is_none()
}

/// Neither a number, a gap, nor something like a date or a time of day.
pub fn is_word(cell: &str) -> bool {
    !is_gap(cell) && number(cell).is_none() && !is_stamp(cell)
}

/// A name on one line, with its accents in one form.
pub fn tidy(text: &str) -> String {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c.is_control());
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).nfc().collect()
}

pub fn checked_name(text: &str) -> Result<String> {
    check_limit(text.trim().chars().count(), limits::NAME_CHARS, "characters in a name")?;
    Ok(tidy(text))
}

/// The node that a cell names. NumPy writes node 12 as `1.2e+01`, and pandas as `12.0`.
pub fn name(cell: &str) -> Result<String> {
    if let Some(text) = unguarded(cell) {
        return checked_name(text);
    }
    let is_float = cell.contains(['.', ',', '+']);
    match is_float.then(|| whole(cell)).flatten() {
        Some(id) => Ok(id.to_string()),
        None => checked_name(cell),
    }
}

/// Reads the numbers of one file, and checks that a comma in them can only be a decimal mark.
pub struct Numbers {
    first_point: Option<usize>,
    first_comma: Option<(usize, String)>,
    comma_is_decimal: bool,
}

impl Numbers {
    pub fn new(comma_is_decimal: bool) -> Self {
        Self { first_point: None, first_comma: None, comma_is_decimal }
    }

    pub fn read(&mut self, cell: &str, line: usize, column: usize) -> Result<f64> {
        let Some(value) = number(cell) else {
            let cause = format!("{} in column {} is not a number.", quoted(cell), column + 1);
            return Err(Error::new(cause).at(line));
        };
        if let Some((before, after)) = cell.split_once(',') {
            let before = before.trim_start_matches(['-', '−', '+']);
            let may_group_thousands =
                after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
            self.comma_is_decimal |= !may_group_thousands;
            self.first_comma.get_or_insert_with(|| (line, quoted(cell)));
        } else if self.first_point.is_none() && cell.contains('.') {
            self.first_point = Some(line);
        }
        Ok(value)
    }

    pub fn finish(self, notes: &mut Vec<String>) -> Result<()> {
        let Some((line, cell)) = self.first_comma else { return Ok(()) };
        let doubt = match self.first_point {
            Some(other) => format!("{cell} has a comma, but line {other} has a decimal point"),
            None if !self.comma_is_decimal => {
                format!("The comma in {cell} could mark decimals or thousands")
            }
            None => {
                notes.push("Commas in numbers were read as decimal marks.".into());
                return Ok(());
            }
        };
        Err(Error::new(format!("{doubt}. Use decimal points and no thousands marks.")).at(line))
    }
}
