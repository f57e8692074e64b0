//! Numbers that stand for a missing value, such as -9999.

use crate::error::{Error, Result, count};
use crate::hints::Hints;

/// Codes that data sets and sensors use, beside those made of nines.
const OTHERS: [f64; 13] = [
    -200.0,
    -127.0,
    -128.0,
    -888.0,
    -8888.0,
    -7777.0,
    -6999.0,
    -32767.0,
    -32768.0,
    32767.0,
    65535.0,
    -2147483648.0,
    2147483647.0,
];
/// A series needs this many different values to show that another does not belong among them.
const VARIETY: usize = 5;

pub fn is_usual(value: f64) -> bool {
    const NINES: [f64; 16] = [
        99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9, 9999.99, 9999.999,
        99999.0, 99999.9, 999999.0, 9999999.0, 99999999.0,
    ];
    let size = value.abs();
    // Single precision moves the last digits, and NetCDF fills with huge numbers.
    size >= 99.0
        && (size >= 1e20
            || OTHERS.contains(&value)
            || NINES.iter().any(|&nines| size as f32 == nines as f32))
}

/// The range of the values in a series that pass a test.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
    is_varied: bool,
}

impl Range {
    fn of(series: &[f64], keep: impl Fn(f64) -> bool) -> Option<Self> {
        let (mut low, mut high, mut seen) = (f64::INFINITY, f64::NEG_INFINITY, Vec::new());
        for &value in series.iter().filter(|&&value| !value.is_nan() && keep(value)) {
            (low, high) = (low.min(value), high.max(value));
            if seen.len() < VARIETY && !seen.contains(&value) {
                seen.push(value);
            }
        }
        (low <= high).then_some(Self { low, high, is_varied: seen.len() == VARIETY })
    }

    /// How far outside a value lies, in widths of the range.
    fn distance(self, value: f64) -> f64 {
        (self.low - value).max(value - self.high) / (self.high - self.low).max(f64::MIN_POSITIVE)
    }
}

/// Turns the user's codes into gaps, or else the usual ones. Another suspect is refused by name.
///
/// -200 is a code in `1.5, -200, 2`, and a reading in `-150, -200, -230`.
pub fn apply(columns: &mut [Vec<f64>], hints: &Hints, notes: &mut Vec<String>) -> Result<()> {
    if let Some(codes) = hints.gap_numbers() {
        for code in codes {
            let found = columns.iter_mut().map(|series| blank(series, code)).sum();
            notes.push(format!("Took {code} as a gap, in {}.", count(found, "place")));
        }
        return Ok(());
    }
    let ranges: Vec<_> =
        columns.iter().map(|series| Range::of(series, |value| !is_usual(value))).collect();
    let mut codes = Vec::new();
    for (series, range) in columns.iter().zip(&ranges) {
        let stands_out = |code: f64| match range {
            _ if code.abs() >= 1e20
                && range.is_none_or(|range| range.low.abs().max(range.high.abs()) > 1e12) =>
            {
                false
            }
            None => code <= -999.0,
            Some(range) if code < 0.0 => {
                range.distance(code) > 1.0 || (range.low >= 0.0 && code < -100.0)
            }
            Some(range) => {
                range.distance(code) > 3.0 && (range.is_varied || code > 30.0 * range.high.abs())
            }
        };
        for &value in series.iter().filter(|&&value| is_usual(value) && stands_out(value)) {
            if codes.len() < 8 && !codes.contains(&value) {
                codes.push(value);
            }
        }
    }
    for code in codes {
        // Another series may have the same number as a true reading.
        let is_outside = |range: &Option<Range>| {
            range.is_none_or(|range| range.distance(code) > 0.1 || (code < 0.0 && range.low >= 0.0))
        };
        let found = columns
            .iter_mut()
            .zip(&ranges)
            .filter(|(_, range)| is_outside(range))
            .map(|(series, _)| blank(series, code))
            .sum();
        let (code, places) = (code as f32, count(found, "place"));
        notes.push(format!("Took {code:?} as a code for a gap, in {places}. If it is a reading, say that there is no such code (--gap none).").replace(".0 as", " as"));
    }
    match columns.iter().filter_map(|series| suspect(series)).max_by_key(|&code| code != 0.0) {
        Some(0.0) => notes.push("Some values are 0, far from all others. They were kept; if 0 means a gap, say so (--gap 0).".into()),
        Some(code) => {
            return Err(Error::new(format!(
                "{code} repeats far from all other values, so it may be a code for a gap. Say whether it is (--gap {code}, or --gap none)."
            )));
        }
        None => notes.extend(columns.iter().find_map(|series| stray(series)).map(|value| {
            format!("{value} lies far from all other values. It was kept; if it means a gap, say so (--gap {value}).")
        })),
    }
    Ok(())
}

fn blank(series: &mut [f64], code: f64) -> usize {
    let places = series.iter_mut().filter(|value| {
        **value == code || (code.fract() != 0.0 && **value == f64::from(code as f32))
    });
    places.map(|value| *value = f64::NAN).count()
}

/// The least and the greatest value of a series, each with the range of its other values.
fn extremes(series: &[f64]) -> impl Iterator<Item = (f64, Range)> {
    let ends = Range::of(series, |_| true).into_iter().flat_map(|all| [all.low, all.high]);
    ends.filter_map(|end| Some((end, Range::of(series, |value| value != end)?)))
        .filter(|(_, rest)| rest.is_varied)
}

/// A single whole number very far from the others: `1, 2, -500, 3, 1.5, 2.5`.
fn stray(series: &[f64]) -> Option<f64> {
    let is_stray = |&(code, rest): &(f64, Range)| {
        code.fract() == 0.0 && code.abs() < 1e15 && rest.distance(code) > 10.0
    };
    Some(extremes(series).find(is_stray)?.0)
}

/// A value that repeats far from the others, `1, -555, 2, -555, 3, 4, 5`, or -1 among positive ones.
fn suspect(series: &[f64]) -> Option<f64> {
    let is_suspect = |&(code, rest): &(f64, Range)| {
        let repeats = series.iter().filter(|&&value| value == code).count();
        let is_only_negative = code < 0.0 && rest.low >= 0.0;
        let is_far = rest.distance(code) > if is_only_negative { 1.0 } else { 5.0 };
        let is_flag = is_only_negative && code == -1.0 && series.iter().any(|x| x.fract() > 0.0);
        (repeats > 1 && is_far) || (repeats > 2 && is_flag)
    };
    Some(extremes(series).find(is_suspect)?.0)
}
