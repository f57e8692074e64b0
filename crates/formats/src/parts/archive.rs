//! Zip archives, which workbooks and `.npz` files are.

use crate::error::{Error, Result, check_limit};
use std::io::{Cursor, Read};
use twinveil_engine::limits;
use zip::ZipArchive;

pub const MAGIC: &[u8] = b"PK\x03\x04";
const MEMBERS: usize = 10_000;

/// A file's name and its bytes.
pub type Member = (String, Vec<u8>);

/// All members. Each must be within the limit by the size that it declares, and keep to that size.
pub fn unpack(bytes: &[u8]) -> Result<Vec<Member>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_limit(archive.len(), MEMBERS, "files in the archive")?;
    let (mut members, mut unpacked) = (Vec::new(), 0_usize);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let (name, size) = (member.name().map_err(damaged)?.into_owned(), member.size());
        unpacked = unpacked.saturating_add(size.try_into().unwrap_or(usize::MAX));
        check_limit(unpacked, limits::FILE_BYTES, "bytes in the unpacked file")?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        if member.take(size + 1).read_to_end(&mut bytes).map_err(damaged)? as u64 != size {
            return Err(damaged(()));
        }
        members.push((name, bytes));
    }
    Ok(members)
}

pub fn damaged<Cause>(_: Cause) -> Error {
    Error::new("The workbook or archive is damaged, cut short or encrypted.")
}
