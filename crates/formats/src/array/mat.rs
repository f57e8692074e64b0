//! MATLAB's level 5 files, which `save` writes by default: tagged elements, some compressed.

use super::{Array, Kind, Packed, damaged};
use crate::error::{Error, Result, check_limit, listed, quoted};
use crate::text::unsigned;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit as inflate;
use twinveil_engine::limits;

const HEADER_BYTES: usize = 128;
const VARIABLES: usize = 1_000;

const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;
const SPARSE_CLASS: u64 = 5;
const NUMERIC_CLASSES: std::ops::RangeInclusive<u64> = SPARSE_CLASS..=15;
const COMPLEX_FLAG: u64 = 0x800;

pub fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && matches!(bytes.get(126..HEADER_BYTES), Some(b"IM" | b"MI"))
}

pub fn read(
    bytes: &[u8],
    suits: fn(usize, usize) -> bool,
    notes: &mut Vec<String>,
) -> Result<Array<'static>> {
    let big_endian = bytes[126] == b'M';
    if unsigned(&bytes[124..126], big_endian) != 0x100 {
        return Err(Error::new("This MATLAB file is version 7.3. Save it with the option -v7."));
    }
    let mut file = Elements { rest: &bytes[HEADER_BYTES..], big_endian };
    let mut found = Vec::new();
    let (mut variables, mut unpacked) = (0, 0);
    while !file.rest.is_empty() {
        variables += 1;
        check_limit(variables, VARIABLES, "variables")?;
        let inflated;
        let (mut tag, mut body) = file.next()?;
        if tag == COMPRESSED {
            inflated = unpack(body, big_endian, &mut unpacked)?;
            (tag, body) = Elements { rest: &inflated, big_endian }.next()?;
        }
        if tag == MATRIX {
            found.extend(variable(Elements { rest: body, big_endian }, &mut unpacked)?);
        }
    }
    if found.iter().any(|(_, array)| suits(array.rows, array.columns)) {
        found.retain(|(_, array)| suits(array.rows, array.columns));
    }
    if found.len() > 1 {
        let names = listed(&found.iter().map(|(name, _)| name).collect::<Vec<_>>());
        return Err(Error::new(format!("The file has several matrices: {names}. Save one alone.")));
    }
    let (name, array) = found.pop().ok_or_else(|| Error::new("The file has no real matrix."))?;
    notes.push(format!("Used the MATLAB variable {}.", quoted(&name)));
    Ok(array)
}

fn reserve(bytes: usize, unpacked: &mut usize) -> Result<()> {
    *unpacked = unpacked.saturating_add(bytes);
    check_limit(*unpacked, limits::FILE_BYTES, "bytes in the unpacked file")
}

/// Inflates an element, once the size in its first bytes is known to be within the limit.
fn unpack(body: &[u8], big_endian: bool, unpacked: &mut usize) -> Result<Vec<u8>> {
    let start = inflate(body, 64).unwrap_or_else(|stopped| stopped.output);
    let size = unsigned(start.get(4..8).ok_or_else(damaged)?, big_endian) as usize;
    reserve(size, unpacked)?;
    inflate(body, size + 16).map_err(|_| damaged())
}

/// The name and the entries of a variable, if it is a real matrix and not a scalar.
fn variable(mut parts: Elements, unpacked: &mut usize) -> Result<Option<(String, Array<'static>)>> {
    let flags = unsigned(parts.next()?.1.get(..4).ok_or_else(damaged)?, parts.big_endian);
    let class = flags & 0xff;
    if !NUMERIC_CLASSES.contains(&class) || flags & COMPLEX_FLAG != 0 {
        return Ok(None);
    }
    let shape = parts.numbers()?;
    let name = parts.next()?.1.iter().take(64).map(|&byte| char::from(byte)).collect::<String>();
    if shape.len() != 2 || name.is_empty() {
        return Ok(None);
    }
    let (rows, columns) = (shape.get(0) as usize, shape.get(1) as usize);
    if rows.saturating_mul(columns) < 2 {
        return Ok(None);
    }
    let values = if class == SPARSE_CLASS {
        check_limit(rows.max(columns), limits::NODES, "rows or columns in a sparse matrix")?;
        reserve(rows * columns * 4, unpacked)?;
        filled_in(parts, rows, columns)?
    } else {
        let values = parts.numbers()?;
        Packed { bytes: values.bytes.into_owned().into(), ..values }
    };
    Ok(Some((name, Array::new(rows, columns, true, values)?)))
}

/// A sparse matrix with its zeros written out. Single precision lets the largest fit the limit.
fn filled_in(mut parts: Elements, rows: usize, columns: usize) -> Result<Packed<'static>> {
    let (entry_rows, starts, values) = (parts.numbers()?, parts.numbers()?, parts.numbers()?);
    if starts.len() <= columns {
        return Err(damaged());
    }
    // MATLAB tags the one-byte entries of a logical matrix as doubles.
    let is_logical = values.len() < starts.get(columns) as usize;
    let mut bytes = vec![0; rows * columns * 4];
    for column in 0..columns {
        let entries = starts.get(column) as usize..starts.get(column + 1) as usize;
        let stored = if is_logical { values.bytes.len() } else { values.len() };
        if entries.start > entries.end || entries.end > entry_rows.len().min(stored) {
            return Err(damaged());
        }
        for entry in entries {
            let row = Some(entry_rows.get(entry) as usize).filter(|&row| row < rows);
            let at = (column * rows + row.ok_or_else(damaged)?) * 4;
            let value = if is_logical { 1.0 } else { values.get(entry) as f32 };
            bytes[at..at + 4].copy_from_slice(&value.to_le_bytes());
        }
    }
    Ok(Packed { bytes: bytes.into(), kind: Kind::Float, size: 4, big_endian: false })
}

struct Elements<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn next(&mut self) -> Result<(u64, &'a [u8])> {
        let (header, rest) = self.rest.split_at_checked(8).ok_or_else(damaged)?;
        let tag = unsigned(&header[..4], self.big_endian);
        // Up to four bytes of data fit into the header, with their count in the tag's upper half.
        if tag > 0xffff {
            self.rest = rest;
            return Ok((
                tag & 0xffff,
                header[4..].get(..(tag >> 16) as usize).ok_or_else(damaged)?,
            ));
        }
        let size = unsigned(&header[4..], self.big_endian) as usize;
        let body = rest.get(..size).ok_or_else(damaged)?;
        let padded = if tag == COMPRESSED { size } else { size.next_multiple_of(8) };
        self.rest = rest.get(padded..).unwrap_or(&[]);
        Ok((tag, body))
    }

    fn numbers(&mut self) -> Result<Packed<'a>> {
        let (tag, body) = self.next()?;
        let (kind, size) = match tag {
            1 => (Kind::Signed, 1),
            2 => (Kind::Unsigned, 1),
            3 => (Kind::Signed, 2),
            4 => (Kind::Unsigned, 2),
            5 => (Kind::Signed, 4),
            6 => (Kind::Unsigned, 4),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged()),
        };
        Ok(Packed { bytes: body.into(), kind, size, big_endian: self.big_endian })
    }
}
