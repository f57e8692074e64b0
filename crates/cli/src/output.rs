//! Printing results and writing files.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Serialize;

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Says what was understood of a file, on standard error so that the result can be piped.
pub fn tell(file: &str, notes: &[String]) {
    for note in notes {
        writeln!(io::stderr(), "{file}: {note}").ok();
    }
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(&(serde_json::to_string_pretty(value)? + "\n"))
}

/// Four significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    twinveil_engine::text::significant(value, 4)
}

/// "1 node", "2 nodes"
pub fn count(amount: u64, noun: &str) -> String {
    format!("{amount} {noun}{}", if amount == 1 { "" } else { "s" })
}

/// Labelled rows, then notes.
#[derive(Default)]
pub struct Report {
    rows: String,
    notes: String,
}

impl Report {
    pub fn row(&mut self, label: &str, value: impl AsRef<str>) {
        self.rows += &format!("{label:<18}{}\n", value.as_ref());
    }

    pub fn note(&mut self, note: &str) {
        self.notes += &format!("{note}\n");
    }

    pub fn print(&self) -> Result<()> {
        let gap = if self.notes.is_empty() { "" } else { "\n" };
        print(&format!("{}{gap}{}", self.rows, self.notes))
    }
}

/// A file that is known to be writable. It stays as it was until there is something to write.
pub struct Destination(PathBuf);

impl Destination {
    /// Call this before long work. It refuses to replace any of `inputs`.
    pub fn claim(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let check = || {
            let Ok(existing) = path.canonicalize() else {
                File::create_new(path)?;
                return Ok(fs::remove_file(path)?);
            };
            let is_same = |input: &&Path| input.canonicalize().is_ok_and(|real| real == existing);
            ensure!(!inputs.iter().any(is_same), "it is also an input");
            File::options().append(true).open(path)?;
            Ok(())
        };
        // Opening a pipe or a terminal twice would disturb its reader.
        if !path.metadata().is_ok_and(|kind| !kind.is_file() && !kind.is_dir()) {
            check().with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(Self(path.to_owned()))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        match fs::write(&self.0, bytes) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written.with_context(|| format!("cannot write {}", self.0.display())),
        }
    }
}
