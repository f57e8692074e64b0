//! Latitudes and longitudes as people write them: `48.1`, `48.1 N`, `W 4 18.5` or `48°06'00"N`.

use crate::cell;

/// The letters of each axis's positive and negative half. `O` is east in German and west in French.
const HEMISPHERES: [[char; 2]; 2] = [['E', 'W'], ['N', 'S']];

/// 1 or -1, if the text names a half of this axis. Longitude is axis 0.
pub fn hemisphere(text: &str, axis: usize) -> Option<f64> {
    let is_named = |half: usize| {
        let words = [[["east", "est"], ["west", "ouest"]], [["north", "nord"], ["south", "sud"]]];
        text.eq_ignore_ascii_case(HEMISPHERES[axis][half].encode_utf8(&mut [0; 4]))
            || cell::is_one_of(text, &words[axis][half])
    };
    [1.0, -1.0].into_iter().enumerate().find(|&(half, _)| is_named(half)).map(|(_, sign)| sign)
}

/// The hemisphere at either end of the text, and the rest.
pub fn split_hemisphere(text: &str, axis: usize) -> Option<(f64, &str)> {
    let (after, before) = (
        text.trim_start_matches(char::is_alphabetic),
        text.trim_end_matches(|c: char| c.is_ascii_alphabetic()),
    );
    let leading = hemisphere(&text[..text.len() - after.len()], axis).map(|sign| (sign, after));
    // In “48d06m00s”, the last letter stands for seconds.
    let is_seconds = text.ends_with('s') && text.contains('m');
    let last = || {
        Some((
            hemisphere(text.get(text.len().checked_sub(1)?..)?, axis).filter(|_| !is_seconds)?,
            &text[..text.len() - 1],
        ))
    };
    let word = || {
        hemisphere(&text[before.len()..], axis).filter(|_| !is_seconds).map(|sign| (sign, before))
    };
    leading.or_else(word).or_else(last)
}

pub fn degrees(text: &str, axis: usize) -> Option<f64> {
    if let Some(number) = cell::number(text) {
        return Some(number);
    }
    let (half, rest) = split_hemisphere(text, axis).unwrap_or((1.0, text));
    let rest = rest.trim();
    let size = rest.trim_start_matches(['-', '−', '+']);
    let is_negative = rest.starts_with(['-', '−']);
    if size.ends_with('-') {
        return None;
    }
    let is_mark = |c: char| c.is_whitespace() || "°º˚'′’´\"″”:dms-".contains(c);
    let parts = size.split(is_mark).filter(|part| !part.is_empty()).take(4).map(cell::number);
    let size = sum(&parts.collect::<Option<Vec<_>>>()?)?;
    Some(if is_negative || half < 0.0 { -size } else { size })
}

/// Degrees, perhaps with minutes and seconds, as one number.
pub fn sum(parts: &[f64]) -> Option<f64> {
    let (_, leading) = parts.split_last()?;
    let is_valid = parts.len() <= 3
        && leading.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|part| (0.0..=60.0).contains(part));
    is_valid.then(|| {
        parts
            .iter()
            .zip([1.0, 60.0, 3600.0])
            .map(|(part, per_degree)| part.abs() / per_degree)
            .sum()
    })
}
