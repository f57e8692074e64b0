//! Reading a network file or a table of measurements, with the options that say how.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use twinveil_engine::limits;
use twinveil_engine::scenario::NetworkSettings;
use twinveil_formats::{
    Format, Hints, Join, Matched, NetworkImport, Options, Role, read_measurements_with,
    read_network_with,
};

use crate::input;

const HEADING: &str = "Reading a file (a COLUMN is a title, or a number from 1)";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    EdgeList,
    AdjacencyList,
    Adjacency,
    Positions,
    /// Also GEXF, GML, Pajek and node-link JSON
    Graphml,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Answer {
    Yes,
    No,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Direction {
    Rows,
    Columns,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum PairBy {
    /// sensor_4 goes to the node whose own number is 4
    Title,
    /// sensor_4 goes to the fourth node
    Order,
}

// The options that either kind of file may need. With both files, they are for the measurements.
#[derive(Clone, Default, PartialEq, clap::Args)]
struct TableOptions {
    /// The sheet of a workbook, or the variable of a MATLAB or NumPy file
    #[arg(help_heading = HEADING, long, visible_alias = "variable", value_name = "NAME")]
    sheet: Option<String>,
    /// Whether the first row holds titles or counts, and not data
    #[arg(help_heading = HEADING, long, value_name = "ANSWER")]
    header: Option<Answer>,
    /// Leave this column out. May be repeated
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// This value means a gap, or no link; with "none", no number does. May be repeated
    #[arg(help_heading = HEADING, long, value_name = "VALUE", allow_hyphen_values = true)]
    gap: Vec<String>,
}

impl TableOptions {
    fn hints<'a>(&'a self, columns: impl Iterator<Item = (Role, &'a String)>) -> Hints {
        let mut hints = Hints::default();
        let ignored = self.ignore.iter().map(|column| (Role::Ignored, column));
        hints.columns =
            columns.chain(ignored).map(|(role, column)| (role, column.clone())).collect();
        hints.part = self.sheet.clone();
        hints.header = self.header.map(|answer| answer == Answer::Yes);
        hints.gaps = Some(self.gap.clone()).filter(|gaps| !gaps.is_empty());
        hints
    }
}

#[derive(clap::Args)]
pub struct NetworkOptions {
    /// The network file's format [default: told from its content]
    #[arg(help_heading = HEADING, long)]
    format: Option<Kind>,
    /// Join each position to its K nearest [default: 4]
    #[arg(help_heading = HEADING, long, value_name = "K", conflicts_with = "radius")]
    nearest: Option<usize>,
    /// Join positions up to this far apart, in km for latitude and longitude
    #[arg(help_heading = HEADING, long, value_name = "R")]
    radius: Option<f64>,
    #[command(flatten)]
    table: TableOptions,
    /// The first node of each link
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    source: Option<String>,
    /// The second node of each link
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    target: Option<String>,
    /// Weights, of which 0 means no link
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    weight: Option<String>,
    /// The id of each position, or of each row of a matrix
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    id: Option<String>,
    /// The name of each position
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    label: Option<String>,
    /// Positions in the plane, to the right
    #[arg(help_heading = HEADING, long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon"])]
    x: Option<String>,
    /// Positions in the plane, upwards
    #[arg(help_heading = HEADING, long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon"])]
    y: Option<String>,
    /// Latitudes
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    lat: Option<String>,
    /// Longitudes
    #[arg(help_heading = HEADING, long, value_name = "COLUMN")]
    lon: Option<String>,
}

impl NetworkOptions {
    fn join(&self) -> Option<Join> {
        self.nearest.map(Join::Nearest).or(self.radius.map(Join::Radius))
    }

    fn columns(&self) -> impl Iterator<Item = (Role, &String)> {
        let columns = [
            (Role::Source, &self.source),
            (Role::Target, &self.target),
            (Role::Weight, &self.weight),
            (Role::Id, &self.id),
            (Role::Label, &self.label),
            (Role::X, &self.x),
            (Role::Y, &self.y),
            (Role::Latitude, &self.lat),
            (Role::Longitude, &self.lon),
        ];
        columns.into_iter().filter_map(|(role, column)| Some((role, column.as_ref()?)))
    }

    pub fn read(&self, path: &Path) -> Result<NetworkImport> {
        self.read_with(path, &self.table)
    }

    fn read_with(&self, path: &Path, table: &TableOptions) -> Result<NetworkImport> {
        let format = self.format.map(|kind| match kind {
            Kind::EdgeList | Kind::AdjacencyList => Format::EdgeList,
            Kind::Adjacency => Format::Adjacency,
            Kind::Positions => Format::Positions,
            Kind::Graphml => Format::Graphml,
        });
        let options = Options { format, join: self.join().unwrap_or_default() };
        let mut hints = table.hints(self.columns());
        hints.adjacency_list = self.format == Some(Kind::AdjacencyList);
        let bytes = input::bytes(path, limits::FILE_BYTES)?;
        let mut import = read_network_with(&bytes, &options, &hints)
            .result
            .with_context(|| input::name(path))?;
        if self.join().is_some() && import.format != Format::Positions {
            let note = "The file has its own links, so --nearest and --radius do nothing.";
            import.notes.push(note.to_owned());
        }
        Ok(import)
    }
}

// The options of a command that takes both `--network` and `--measurements`.
#[derive(clap::Args)]
pub struct FileOptions {
    #[command(flatten)]
    for_network: NetworkOptions,
    /// The network's sheet or variable. With --measurements, --sheet, --header, --ignore and --gap are for those
    #[arg(help_heading = HEADING, long, value_name = "NAME", requires = "network")]
    network_sheet: Option<String>,
    /// The time of each measurement. May be repeated, for a date and a time of day
    #[arg(help_heading = HEADING, long, value_name = "COLUMN", requires = "measurements")]
    time: Vec<String>,
    /// The node of each row of measurements
    #[arg(help_heading = HEADING, long, value_name = "COLUMN", requires = "measurements")]
    node: Option<String>,
    /// The measured value, where each row has one node and one time
    #[arg(help_heading = HEADING, long, value_name = "COLUMN", requires = "measurements")]
    value: Option<String>,
    /// Whether each node's measurements fill a row or a column
    #[arg(help_heading = HEADING, long, value_name = "WHICH", requires = "measurements")]
    nodes_in: Option<Direction>,
    /// How each series of measurements finds its node
    #[arg(help_heading = HEADING, long, value_name = "WHAT", requires = "measurements")]
    pair_by: Option<PairBy>,
}

impl FileOptions {
    /// Refuses options for a file that was not given.
    pub fn check(&self, has_network: bool, has_measurements: bool) -> Result<()> {
        let options = &self.for_network;
        ensure!(
            has_network || (options.format.is_none() && options.join().is_none()),
            "--format, --nearest and --radius need --network"
        );
        ensure!(
            has_network || options.columns().next().is_none(),
            "the columns of a network need --network"
        );
        ensure!(
            has_network || has_measurements || options.table == TableOptions::default(),
            "--sheet, --header, --ignore and --gap need --network or --measurements"
        );
        Ok(())
    }

    pub fn network(&self, path: &Path, has_measurements: bool) -> Result<NetworkImport> {
        let mut table =
            if has_measurements { TableOptions::default() } else { self.for_network.table.clone() };
        table.sheet = self.network_sheet.clone().or(table.sheet);
        self.for_network.read_with(path, &table)
    }

    pub fn measurements(&self, path: &Path, network: &NetworkSettings) -> Result<Matched> {
        let times = self.time.iter().map(|column| (Role::Time, column));
        let node = self.node.iter().map(|column| (Role::Id, column));
        let value = self.value.iter().map(|column| (Role::Value, column));
        let mut hints = self.for_network.table.hints(times.chain(node).chain(value));
        hints.nodes_in_rows = self.nodes_in.map(|direction| direction == Direction::Rows);
        hints.in_order = self.pair_by.map(|basis| basis == PairBy::Order);
        let (bytes, names) = (input::bytes(path, limits::FILE_BYTES)?, network.names.as_deref());
        let table = read_measurements_with(&bytes, &hints, network.nodes, names).result;
        let (mut matched, pairing) = table
            .and_then(|table| table.pair(&hints, network.nodes, names))
            .with_context(|| input::name(path))?;
        matched.notes.extend(pairing.note());
        Ok(matched)
    }
}
