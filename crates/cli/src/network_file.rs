//! Reading a network file, with the options that say how.

use std::path::Path;

use anyhow::{Context, Result};
use twinveil_engine::limits;
use twinveil_formats::{Format, Join, NetworkImport, Options, read_network};

use crate::input;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    EdgeList,
    Adjacency,
    Positions,
    Graphml,
}

#[derive(clap::Args)]
pub struct NetworkOptions {
    /// The network file's format [default: told from its content]
    #[arg(long)]
    format: Option<Kind>,
    /// Join each position to its K nearest [default: 4]
    #[arg(long, value_name = "K", conflicts_with = "radius")]
    nearest: Option<usize>,
    /// Join positions up to this far apart, in km for latitude and longitude
    #[arg(long, value_name = "R")]
    radius: Option<f64>,
}

impl NetworkOptions {
    pub fn are_given(&self) -> bool {
        self.format.is_some() || self.join().is_some()
    }

    fn join(&self) -> Option<Join> {
        self.nearest.map(Join::Nearest).or(self.radius.map(Join::Radius))
    }

    pub fn read(&self, path: &Path) -> Result<NetworkImport> {
        let format = self.format.map(|kind| match kind {
            Kind::EdgeList => Format::EdgeList,
            Kind::Adjacency => Format::Adjacency,
            Kind::Positions => Format::Positions,
            Kind::Graphml => Format::Graphml,
        });
        let options = Options { format, join: self.join().unwrap_or_default() };
        let bytes = input::bytes(path, limits::FILE_BYTES)?;
        let mut import = read_network(&bytes, &options).with_context(|| input::name(path))?;
        if self.join().is_some() && import.format != Format::Positions {
            let note = "The file has its own links, so --nearest and --radius do nothing.";
            import.notes.push(note.to_owned());
        }
        Ok(import)
    }
}
