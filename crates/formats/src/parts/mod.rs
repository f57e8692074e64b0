//! Opens any file as its parts: one text, the sheets of a workbook, or named arrays.

mod archive;
mod array;
mod file;
mod market;
mod mat;
mod mat4;
mod npy;
mod npz;
mod octave;
mod xlsx;

pub use array::Array;
pub use file::{Body, File, Part};

use crate::error::{Error, Result, check_file_size};
use crate::text;

pub fn open<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Result<File<'a>> {
    check_file_size(bytes.len() as u64)?;
    if bytes.starts_with(npy::MAGIC) {
        return Ok(File::single(Body::Array(npy::read(bytes)?)));
    } else if mat::is_mat(bytes) {
        return mat::read(bytes);
    } else if mat4::is_mat(bytes) {
        return mat4::read(bytes);
    } else if bytes.starts_with(archive::MAGIC) {
        return open_archive(bytes);
    }
    let text = text::decode(bytes, notes)?;
    if market::is_market(&text) {
        Ok(File::single(Body::Array(market::read(&text)?)))
    } else if octave::is_octave(&text) {
        octave::read(&text)
    } else {
        Ok(File::single(Body::Text(text)))
    }
}

fn open_archive(bytes: &[u8]) -> Result<File<'static>> {
    let members = archive::unpack(bytes)?;
    let has = |ending: &str| members.iter().any(|(name, _)| name.ends_with(ending));
    if has("workbook.xml") {
        xlsx::check_nesting(members)?;
        xlsx::read(bytes)
    } else if has(".npy") {
        npz::read(&members)
    } else if has("content.xml") || has("workbook.bin") {
        Err(Error::new("This is an OpenDocument or binary workbook. Save it as .xlsx or CSV."))
    } else {
        Err(Error::new("This is a zip archive. Unpack it, and import one of its files."))
    }
}
