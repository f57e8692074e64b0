//! Notes in PNG files.

use crate::StudyError;

/// The signature and the IHDR chunk, which must come first.
const HEADER_BYTES: usize = 33;

/// Stores a figure's scenarios in the picture, as an iTXt chunk called "Scenarios".
pub fn with_scenarios(png: &[u8], scenarios: &str) -> Result<Vec<u8>, StudyError> {
    let parts = png.split_at_checked(HEADER_BYTES).filter(|_| png.starts_with(b"\x89PNG"));
    let (header, rest) = parts.ok_or(StudyError::NotPng)?;
    // After the name: no compression, no language and no translated name.
    let chunk = [b"iTXtScenarios\0\0\0\0\0", scenarios.as_bytes()].concat();
    let length = (chunk.len() - "iTXt".len()) as u32;
    let check = crc32fast::hash(&chunk);
    Ok([header, &length.to_be_bytes(), &chunk, &check.to_be_bytes(), rest].concat())
}
