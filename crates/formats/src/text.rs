//! Turns bytes into text whose lines end in `\n`.

use crate::error::{Error, Result};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

const OTHER_FILES: [(&[u8], &str); 15] = [
    (b"PK\x03\x04", "a workbook or a zip archive, not text"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook. Save it as .xlsx or CSV"),
    (b"PAR1\x15", "a Parquet file. Save the table as CSV"),
    (b"ARROW1\0", "an Arrow file. Save the table as CSV"),
    (b"CDF\x01", "a NetCDF file. Save the table as CSV"),
    (b"CDF\x02", "a NetCDF file. Save the table as CSV"),
    (b"SQLite format 3\0", "an SQLite database. Save the table as CSV"),
    (b"\x80\x04\x95", "a Python pickle. Save the data with numpy.save, or as CSV"),
    (b"\x80\x05\x95", "a Python pickle. Save the data with numpy.save, or as CSV"),
    (b"\xfd7zXZ", "compressed with xz. Unpack it first"),
    (b"BZh91AY", "compressed with bzip2. Unpack it first"),
    (b"\x1f\x8b", "compressed with gzip. Unpack it first"),
    (b"\x89HDF", "an HDF5 file. Save the table as CSV"),
    (b"\x89PNG", "a picture, not a table"),
    (b"%PDF-", "a PDF document, not a table"),
];

/// The text of a file in any usual encoding, with `\n` for line ends. A guess adds a note.
pub fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<Cow<'a, str>> {
    if let Some((_, kind)) = OTHER_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::new(format!("This file is {kind}.")));
    }
    let mut text = match wide_encoding(bytes) {
        Some((width, big_endian)) => Cow::Owned(decode_wide(bytes, width, big_endian)?),
        None => decode_narrow(bytes, notes),
    };
    let is_binary = |byte: &u8| matches!(byte, 0..=8 | 14..=25);
    if text.bytes().filter(is_binary).count() > 1 + text.len() / 25 {
        return Err(Error::new("This is not text, a workbook, a NumPy array or a MATLAB file."));
    }
    // Joined files have byte-order marks in the middle, and old exports pad with NUL or Ctrl-Z.
    for (from, to) in [("\u{feff}", ""), ("\0", ""), ("\x1a", ""), ("\r\n", "\n"), ("\r", "\n")] {
        if text.contains(from) {
            text = Cow::Owned(text.replace(from, to));
        }
    }
    Ok(text)
}

/// The bytes in a code unit and whether they are big-endian: 2 and no for `1\0,\02\0`.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => return Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] => return Some((4, true)),
        [0xff, 0xfe, ..] => return Some((2, false)),
        [0xfe, 0xff, ..] => return Some((2, true)),
        _ => {}
    }
    // Without a mark, the zero bytes of digits and separators give the encoding away.
    let sample = &bytes[..bytes.len().min(4096)];
    [(4, false), (4, true), (2, false), (2, true)].into_iter().find(|&(width, big_endian)| {
        let ascii = units(sample, width, big_endian).filter(|unit| (9..127).contains(unit)).count();
        let fits = units(sample, width, big_endian).all(|unit| unit <= char::MAX as u32);
        fits && ascii * 4 > sample.len() / width
    })
}

fn units(bytes: &[u8], width: usize, big_endian: bool) -> impl Iterator<Item = u32> {
    bytes.chunks_exact(width).map(move |unit| unsigned(unit, big_endian) as u32)
}

/// The line, counted from 1, on which a byte stands.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The number that up to eight bytes stand for.
pub fn unsigned(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Result<String> {
    let text: Option<String> = if width == 2 {
        let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
    } else {
        // encoding_rs has no UTF-32.
        units(bytes, width, big_endian).map(char::from_u32).collect()
    };
    text.filter(|_| bytes.len().is_multiple_of(width)).ok_or_else(|| {
        Error::new(format!("The file starts as UTF-{} but is damaged or cut short.", width * 8))
    })
}

fn decode_narrow<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Cow<'a, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    notes.push(
        "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8."
            .into(),
    );
    // Files that were joined or edited may hold both encodings.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Cow::Owned(text)
}
