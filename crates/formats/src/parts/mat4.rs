//! MATLAB's version 4 files: for each variable, five integers, a name and the values.

use super::array::{Array, Kind, Packed, place};
use super::file::File;
use super::mat::name;
use crate::error::{Result, damaged};
use crate::text::unsigned;

const HEADER_BYTES: usize = 20;

struct Header {
    big_endian: bool,
    precision: (Kind, usize),
    /// 0 for a full matrix, 1 for text and 2 for a sparse matrix.
    class: usize,
    shape: [usize; 2],
    is_complex: bool,
    name_bytes: usize,
}

fn header(bytes: &[u8]) -> Option<Header> {
    let bytes = bytes.get(..HEADER_BYTES)?;
    let big_endian = (1000..1100).contains(&unsigned(&bytes[..4], true));
    let [code, rows, columns, imaginary, name_bytes] =
        [0, 4, 8, 12, 16].map(|at| unsigned(&bytes[at..at + 4], big_endian) as usize);
    let code = if big_endian { code - 1000 } else { code };
    let precisions = [
        (Kind::Float, 8),
        (Kind::Float, 4),
        (Kind::Signed, 4),
        (Kind::Signed, 2),
        (Kind::Unsigned, 2),
        (Kind::Unsigned, 1),
    ];
    let (precision, class) = (*precisions.get(code / 10)?, code % 10);
    let (shape, is_complex) = ([rows, columns], imaginary == 1);
    (class <= 2 && imaginary <= 1 && (2..=64).contains(&name_bytes)).then_some(Header {
        big_endian,
        precision,
        class,
        shape,
        is_complex,
        name_bytes,
    })
}

/// These files have no mark, so the first header has to make sense.
pub fn is_mat(bytes: &[u8]) -> bool {
    header(bytes).is_some_and(|header| bytes.get(HEADER_BYTES + header.name_bytes - 1) == Some(&0))
}

pub fn read(mut bytes: &[u8]) -> Result<File<'_>> {
    let mut file = File::of("MATLAB variable", "matrices");
    while !bytes.is_empty() {
        let Header { big_endian, precision: (kind, size), class, shape, is_complex, name_bytes } =
            header(bytes).ok_or_else(damaged)?;
        let (title, rest) =
            bytes[HEADER_BYTES..].split_at_checked(name_bytes).ok_or_else(damaged)?;
        let length =
            shape[0].saturating_mul(shape[1]).saturating_mul(size << usize::from(is_complex));
        let (data, rest) = rest.split_at_checked(length).ok_or_else(damaged)?;
        bytes = rest;
        if class == 1 || is_complex || length == 0 {
            continue;
        }
        let array =
            Array::dense(&shape, true, Packed { bytes: data.into(), kind, size, big_endian });
        file.add_array(&name(title), if class == 2 { array.and_then(sparse) } else { array })?;
    }
    Ok(file)
}

/// Each row holds a row, a column and a value. The last holds the size.
fn sparse(list: Array) -> Result<Array> {
    if list.columns != 3 {
        return Err(damaged());
    }
    let at = |row, first| [0, 1].map(|column| place(list.get(row, column), first));
    let entries = (0..list.rows - 1).map(|row| Ok((at(row, 1), list.get(row, 2))));
    Array::sparse(at(list.rows - 1, 0), entries)
}
