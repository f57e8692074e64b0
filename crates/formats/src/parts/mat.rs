//! MATLAB's level 5 files, which `save` writes by default: tagged elements, some compressed.

use super::array::{Array, Kind, Packed, compressed_entries, place};
use super::file::File;
use crate::error::{Error, Result, check_limit, damaged};
use crate::text::unsigned;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit as inflate;
use twinveil_engine::limits;

const HEADER_BYTES: usize = 128;
const VARIABLES: usize = 1_000;
/// A longer cell array or struct array is a list of records, and is not searched for matrices.
const MOST_ELEMENTS: usize = 16;

const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;
const CELL_CLASS: u64 = 1;
const STRUCT_CLASS: u64 = 2;
const SPARSE_CLASS: u64 = 5;
const OBJECT_CLASS: u64 = 17;
const COMPLEX_FLAG: u64 = 0x800;

pub fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && matches!(bytes.get(126..HEADER_BYTES), Some(b"IM" | b"MI"))
}

pub fn read(bytes: &[u8]) -> Result<File<'static>> {
    let big_endian = bytes[126] == b'M';
    if unsigned(&bytes[124..126], big_endian) != 0x100 {
        return Err(Error::new("This MATLAB file is version 7.3. Save it with the option -v7."));
    }
    let mut elements = Elements { rest: &bytes[HEADER_BYTES..], big_endian };
    let (mut file, mut variables) = (File::of("MATLAB variable", "matrices"), 0);
    while !elements.rest.is_empty() {
        variables += 1;
        check_limit(variables, VARIABLES, "variables")?;
        let inflated;
        let (mut tag, mut body) = elements.next()?;
        if tag == COMPRESSED {
            inflated = unpack(body, big_endian, &mut file)?;
            (tag, body) = Elements { rest: &inflated, big_endian }.next()?;
        }
        if tag == MATRIX {
            variable(Elements { rest: body, big_endian }, "", 1, &mut file)?;
        }
    }
    Ok(file)
}

/// Inflates an element, once the size in its first bytes is known to be within the limit.
fn unpack(body: &[u8], big_endian: bool, file: &mut File) -> Result<Vec<u8>> {
    let start = inflate(body, 64).unwrap_or_else(|stopped| stopped.output);
    let size = unsigned(start.get(4..8).ok_or_else(damaged)?, big_endian) as usize;
    file.reserve(size)?;
    inflate(body, size + 16).map_err(|_| damaged())
}

pub fn name(bytes: &[u8]) -> String {
    bytes.iter().take(64).take_while(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect()
}

/// Adds the real matrices in a variable. Within a struct or a cell array, `path` is its name.
fn variable(mut parts: Elements, path: &str, depth: usize, file: &mut File<'static>) -> Result<()> {
    check_limit(depth, limits::NESTING, "levels of nesting")?;
    if parts.rest.is_empty() {
        return Ok(());
    }
    let flags = unsigned(parts.next()?.1.get(..4).ok_or_else(damaged)?, parts.big_endian);
    let class = flags & 0xff;
    if class == OBJECT_CLASS {
        let cause =
            "This is an object, such as a graph or a table. Save adjacency(G) or table2array(T).";
        return file.add(&(path.to_owned() + &name(parts.next()?.1)), Err(Error::new(cause)));
    }
    if !matches!(class, CELL_CLASS | STRUCT_CLASS | SPARSE_CLASS..=15) || flags & COMPLEX_FLAG != 0
    {
        return Ok(());
    }
    let shape = parts.numbers()?;
    let shape: Vec<_> = (0..shape.len().min(32)).map(|n| place(shape.get(n), 0)).collect();
    let path = path.to_owned() + &name(parts.next()?.1);
    let elements = shape.iter().fold(1, |all: usize, &side| all.saturating_mul(side));
    match class {
        _ if path.is_empty() || elements == 0 => Ok(()),
        CELL_CLASS | STRUCT_CLASS if elements > MOST_ELEMENTS => Ok(()),
        CELL_CLASS => (1..=elements)
            .try_for_each(|n| variable(parts.inner()?, &format!("{path}{{{n}}}"), depth + 1, file)),
        STRUCT_CLASS => {
            let (length, fields) = (parts.numbers()?, parts.next()?.1);
            let length = if length.len() > 0 { length.get(0) as usize } else { 0 };
            for n in 1..=elements {
                let element = if elements > 1 { format!("{path}({n})") } else { path.clone() };
                for field in fields.chunks(length.max(1)) {
                    variable(
                        parts.inner()?,
                        &format!("{element}.{}", name(field)),
                        depth + 1,
                        file,
                    )?;
                }
            }
            Ok(())
        }
        SPARSE_CLASS => file.add_array(&path, sparse(parts, &shape)),
        _ => file.add_array(&path, Array::dense(&shape, true, parts.numbers()?.into_owned())),
    }
}

fn sparse(mut parts: Elements, shape: &[usize]) -> Result<Array<'static>> {
    let &[rows, columns] = shape else { return Err(damaged()) };
    check_limit(rows.max(columns), limits::NODES, "rows or columns in a sparse matrix")?;
    let (places, starts, values) = (parts.numbers()?, parts.numbers()?, parts.numbers()?);
    // MATLAB tags the one-byte entries of a logical matrix as doubles.
    let is_logical = starts.len() > columns && values.len() < starts.get(columns) as usize;
    let value = |n: usize| match is_logical {
        true => values.bytes.get(n).map(|_| 1.0),
        false => (n < values.len()).then(|| values.get(n)),
    };
    let entries = compressed_entries(&starts, &places, columns, value)?;
    Array::sparse(
        [rows, columns],
        entries.map(|entry| entry.map(|([c, r], value)| ([r, c], value))),
    )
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

    fn inner(&mut self) -> Result<Self> {
        Ok(Self { rest: self.next()?.1, big_endian: self.big_endian })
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
