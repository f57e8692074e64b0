//! Reads and writes networks and tables of measurements. `docs/formats.md` describes the files.
//!
//! Bytes go in and plain serde values come out, so the same code serves the command line and the
//! page's worker. A reader returns either an [`Error`] or a result with `notes`: short sentences on
//! what was understood, to show before the result is applied. Both may quote the file, so show
//! them as text.
//!
//! | To | Call |
//! |---|---|
//! | tell what a file holds | [`guess_content`] |
//! | import a network | [`read_network`] |
//! | export one | [`write_network`] |
//! | import measurements | [`read_measurements`], then [`Measurements::match_nodes`] |
//! | say how a file is laid out, or see how it was read | [`read_network_with`] or [`read_measurements_with`], with [`Hints`] |
//! | see which series went to which node | [`Measurements::pair`] |
//! | put a user's text in CSV, or in XML and SVG | [`csv_cell`], [`xml_text`] |
//! | refuse a file before loading it | [`check_file_size`] |
//!
//! ```
//! use twinveil_formats::{Options, read_measurements, read_network};
//!
//! let network = read_network(b"roof hall\nhall yard\n", &Options::default())?.network;
//! assert_eq!(network.edges, [[0, 1], [1, 2]]);
//!
//! let table = read_measurements(b"time;yard;roof\n1;0,5;7\n2;1,5;8\n")?;
//! let matched = table.match_nodes(network.nodes, network.names.as_deref())?;
//! assert_eq!(matched.series, [vec![7.0, 8.0], vec![], vec![0.5, 1.5]]);
//! # Ok::<(), twinveil_formats::Error>(())
//! ```

// Each rule that guesses has a sample of its input beside it, in which ⏎ ends a line.

#![warn(missing_docs)]

mod cell;
mod columns;
mod content;
mod error;
mod escape;
mod gap_codes;
mod hints;
mod margins;
mod measurements;
mod names;
mod network;
mod parts;
mod preview;
mod rows;
mod separator;
mod table;
mod text;
mod titles;
mod xml;

pub use content::{Content, guess_content};
pub use error::{Error, check_file_size};
pub use escape::csv_cell;
pub use hints::{Hints, Role};
pub use measurements::{Matched, Measurements, Pairing, read_measurements, read_measurements_with};
pub use network::{
    Export, Format, Join, Network, NetworkImport, Options, read_network, read_network_with,
    write_network,
};
pub use preview::{Preview, Reading};
pub use text::decode as decode_text;
pub use twinveil_engine::text::escape as xml_text;
