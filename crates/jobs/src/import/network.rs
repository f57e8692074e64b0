//! A network file in place of the present network.

use twinveil_engine::network::{Graph, canonical};
use twinveil_engine::scenario::NetworkSettings;
use twinveil_formats::{Format, Hints, Join, Measurements, Options, Role, read_network_with};
use twinveil_state::editor::with_simulated_data;
use twinveil_state::plane::rounded;

use super::{Choices, Outcome, Proposal, counted, measurements, positive, preview, whole};

pub fn propose(
    bytes: &[u8],
    format: Option<Format>,
    choices: &Choices,
    proposal: &mut Proposal,
) -> Outcome {
    let mut hints = choices.layout.hints(true);
    hints.adjacency_list = choices.kind == "adjacency_list";
    let read = |join| read_network_with(bytes, &Options { format, join }, &hints);
    // The joining rule matters only once the file has proved to hold positions.
    let reading = read(Join::default());
    proposal.preview = reading.preview;
    let mut import = reading.result?;
    if import.format == Format::Positions {
        // Three bare numbers for each node of the visitor's own network are short series.
        let (present, table) = (&proposal.experiment.scenario().network, &proposal.preview);
        let has_spare_column = table.titles.is_empty() && table.roles.contains(&Role::Ignored);
        let suits_present = present.edges.is_some() && present.nodes == import.network.nodes;
        if format.is_none() && has_spare_column && suits_present && import.network.names.is_none() {
            return measurements::propose(bytes, choices, proposal);
        }
        proposal.kind = "positions";
        let join = match choices.join.as_str() {
            "radius" => Join::Radius(positive(&choices.reach, "The radius")?),
            _ => Join::Nearest(whole(&choices.reach, "The number of neighbours")?),
        };
        import = read(join).result?;
    }
    let (experiment, notes) = (&mut proposal.experiment, &mut proposal.notes);
    let before = experiment.scenario().network.clone();
    *notes = import.notes;
    notes.extend(import.network.put_into(experiment.scenario_mut()));
    experiment.validate()?;

    let is_town = experiment.map().is_some();
    let network = &mut experiment.scenario_mut().network;
    if network.positions.is_none() {
        notes.push("The file has no positions, so the nodes were laid out.".to_owned());
    }
    if is_town {
        notes.push("The town stays, and each node's position becomes its home.".to_owned());
    }
    network.positions = Some(network.layout().into_iter().map(rounded).collect());
    let parts = Graph::new(network, network.weights).parts();
    if parts > 1 {
        notes.push(format!("The network is disconnected: its {parts} parts learn separately."));
    }
    proposal.news = format!("Your network is running: {}.", size(network));
    if !choices.recorded.is_empty() {
        proposal.kept = same_nodes(&before, &choices.recorded, network);
        let fate = match proposal.kept.iter().flatten().flatten().count() {
            0 => "No node matches your measurements, so simulated data and the default scheme return.".to_owned(),
            kept => format!("Your measurements stay for {}.", counted(kept, "node")),
        };
        proposal.news += &format!(" {fate}");
        notes.push(fate);
    }
    proposal.drawing = preview::network(network);
    if !choices.recorded.is_empty() && proposal.kept.is_none() {
        *experiment = with_simulated_data(experiment.scenario()).into();
    }
    Ok(())
}

pub fn size(network: &NetworkSettings) -> String {
    let links = canonical(&network.edge_list()).len();
    format!("{} and {}", counted(network.nodes, "node"), counted(links, "link"))
}

/// For each new node, the old one with measurements that it stands for, matched as columns are.
fn same_nodes(
    old: &NetworkSettings,
    recorded: &[bool],
    new: &NetworkSettings,
) -> Option<Vec<Option<usize>>> {
    let nodes = || (0..old.nodes).filter(|&node| recorded.get(node) == Some(&true));
    let table = Measurements {
        titles: Some(nodes().map(|node| old.name(node)).collect()),
        columns: nodes().map(|node| vec![node as f64]).collect(),
        notes: Vec::new(),
    };
    let mut hints = Hints::default();
    // Between two networks without names, a node keeps its number.
    hints.in_order = (old.names.is_none() && new.names.is_none()).then_some(false);
    let (matched, _) = table.pair(&hints, new.nodes, new.names.as_deref()).ok()?;
    Some(matched.series.iter().map(|old| old.first().map(|&node| node as usize)).collect())
}
