//! The files of `numpy.save`: a Python dictionary that describes the array, then its bytes.

use super::array::{Array, Kind, Packed};
use crate::error::{Error, Result, damaged, quoted};
use crate::text::unsigned;

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub fn read(bytes: &[u8]) -> Result<Array<'_>> {
    let (shape, by_column, values) = contents(bytes)?;
    Array::dense(&shape, by_column, values)
}

/// The shape, whether the values go by column, and the values.
pub fn contents(bytes: &[u8]) -> Result<(Vec<usize>, bool, Packed<'_>)> {
    let (header, data) = split(bytes).ok_or_else(damaged)?;
    let field = |key: &str| {
        let (_, rest) = header.split_once(key).ok_or_else(damaged)?;
        Ok(rest.trim_start_matches(['\'', '"', ':', ' ', '(']))
    };
    let dtype = field("descr")?.split(['\'', '"']).next().unwrap_or("");
    let (kind, size) = match dtype.as_bytes() {
        [_, b'b' | b'u', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Unsigned, size),
        [_, b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, size),
        [_, b'f', size @ (b'4' | b'8')] => (Kind::Float, size),
        _ => {
            let cause = format!("The array's type is {}. Save it as float64.", quoted(dtype));
            return Err(Error::new(cause));
        }
    };
    let sides = field("shape")?.split(')').next().unwrap_or("").split(',');
    let sides = sides.map(|side| side.trim_matches([' ', 'L'])).filter(|side| !side.is_empty());
    let shape = sides.take(32).map(|side| side.parse().map_err(|_| damaged()));
    let size = usize::from(size - b'0');
    let values = Packed { bytes: data.into(), kind, size, big_endian: dtype.starts_with('>') };
    Ok((shape.collect::<Result<_>>()?, field("fortran_order")?.starts_with("True"), values))
}

/// The dictionary and the data.
pub fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let length_bytes = if *bytes.get(MAGIC.len())? == 1 { 2 } else { 4 };
    let (length, rest) = bytes.get(MAGIC.len() + 2..)?.split_at_checked(length_bytes)?;
    let (header, data) = rest.split_at_checked(unsigned(length, false) as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}
