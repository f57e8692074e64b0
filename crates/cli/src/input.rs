//! Reading the user's files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use twinveil_engine::{Experiment, limits};

pub const STANDARD_INPUT: &str = "-";

/// What to call the file in a message.
pub fn name(path: &Path) -> String {
    if path == STANDARD_INPUT { "standard input".to_owned() } else { path.display().to_string() }
}

/// The whole file, or standard input for `-`. It never holds much more than `limit` bytes.
pub fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let read = || {
        let (source, stated_size): (Box<dyn Read>, u64) = if path == STANDARD_INPUT {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        let too_large = || format!("it passes the limit of {} MB", limit >> 20);
        ensure!(stated_size <= limit as u64, too_large());
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= limit, too_large());
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", name(path)))
}

pub fn experiment(path: &Path) -> Result<Experiment> {
    let bytes = bytes(path, limits::SCENARIO_BYTES)?;
    let text =
        twinveil_formats::decode_text(&bytes, &mut Vec::new()).with_context(|| name(path))?;
    Experiment::from_json(&text).with_context(|| name(path))
}
