//! `twinveil network`

use std::path::PathBuf;

use anyhow::Result;
use twinveil_engine::Scenario;
use twinveil_engine::network::Graph;
use twinveil_formats::{Export, Network, write_network};

use crate::input;
use crate::network_file::NetworkOptions;
use crate::output::{self, Report, count, number};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    EdgeList,
    Adjacency,
    Graphml,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A list of links, a matrix, a table of positions or a graph file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    options: NetworkOptions,
    /// Print it as the "network" of a scenario
    #[arg(long)]
    json: bool,
    /// Print it in another format
    #[arg(long, value_name = "FORMAT", conflicts_with = "json")]
    export: Option<Target>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let import = arguments.options.read(&arguments.file)?;
    let text = match arguments.export {
        Some(Target::EdgeList) => write_network(&import.network, Export::EdgeList),
        Some(Target::Adjacency) => write_network(&import.network, Export::Adjacency),
        Some(Target::Graphml) => write_network(&import.network, Export::Graphml),
        None if arguments.json => as_json(&import.network)?,
        None => return describe(import.network, &import.notes).print(),
    };
    output::tell(&input::name(&arguments.file), &import.notes);
    output::print(&text)
}

fn as_json(network: &Network) -> Result<String> {
    let mut object: serde_json::Map<_, _> = serde_json::from_value(serde_json::to_value(network)?)?;
    object.retain(|_, value| !value.is_null());
    Ok(serde_json::to_string(&object)? + "\n")
}

fn describe(network: Network, notes: &[String]) -> Report {
    let mut scenario = Scenario::default();
    network.put_into(&mut scenario);
    let graph = Graph::new(&scenario.network, scenario.weights());
    let degrees = (0..graph.nodes()).map(|node| graph.incoming(node).len());
    let (least, most) = (degrees.clone().min().unwrap_or(0), degrees.max().unwrap_or(0));
    let mean = number(graph.links().len() as f64 / graph.nodes() as f64);
    let parts = graph.parts() as u64;

    let mut report = Report::default();
    report.row("Nodes", graph.nodes().to_string());
    report.row("Links", (graph.links().len() / 2).to_string());
    report.row("Neighbours", format!("{least} to {most}, {mean} on average"));
    let connected =
        if parts == 1 { "yes".to_owned() } else { format!("no: {}", count(parts, "part")) };
    report.row("Connected", connected);
    notes.iter().for_each(|note| report.note(note));
    report
}
