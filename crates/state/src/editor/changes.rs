//! Edits of a network that keep everything which names its nodes and links in step.

use twinveil_engine::Scenario;
use twinveil_engine::network::{Edge, Position, ordered};
use twinveil_engine::scenario::NetworkSettings;
use twinveil_engine::signal::measurements::Measurements;

use crate::plane::{distance, rounded};

/// Adds a node, linked to the nearest one. It has no measurements.
pub fn add_node(settings: &mut Scenario, at: Position) {
    let network = &mut settings.network;
    let node = network.nodes;
    let (edges, positions) = written_out(network);
    let gaps = positions.iter().map(|&other| distance(other, at)).enumerate();
    edges.extend(gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(nearest, _)| [nearest, node]));
    positions.push(rounded(at));
    network.nodes += 1;
    if let Some(names) = &mut network.names {
        let after = |name: &String| Some(u64::from(name.parse::<u32>().ok()?) + 1);
        names.push(names.iter().filter_map(after).max().unwrap_or(node as u64).to_string());
    }
    edit_series(settings, &|series| series.push(Vec::new()));
}

/// Removes a node with its links and its measurements. The others keep their names.
pub fn remove_node(settings: &mut Scenario, node: usize) {
    let network = &mut settings.network;
    written_out(network).1.remove(node);
    let others = (0..network.nodes).filter(|&other| other != node);
    network.names = Some(others.map(|other| network.name(other)).collect());
    network.nodes -= 1;
    let renumber = |other: &mut usize| {
        let stays = *other != node;
        *other -= usize::from(*other > node);
        stays
    };
    network.dropped.retain_mut(renumber);
    settings.insider.renumber(|mut other| renumber(&mut other).then_some(other));
    keep_links(settings, &|link| link.iter_mut().all(renumber));
    edit_series(settings, &|series| drop(series.remove(node)));
}

/// Returns false, changing nothing, if the nodes are linked already.
pub fn add_link(settings: &mut Scenario, link: Edge) -> bool {
    let is_new = settings.network.edge_list().iter().all(|&old| ordered(old) != ordered(link));
    if is_new {
        written_out(&mut settings.network).0.push(ordered(link));
    }
    is_new
}

pub fn remove_link(settings: &mut Scenario, link: Edge) {
    written_out(&mut settings.network);
    keep_links(settings, &|other| ordered(*other) != ordered(link));
}

/// Cuts a link or restores it. Returns whether it is now cut.
pub fn toggle_cut(network: &mut NetworkSettings, link: Edge) -> bool {
    let before = network.cut.len();
    network.cut.retain(|&other| ordered(other) != ordered(link));
    let was_up = network.cut.len() == before;
    network.cut.extend(was_up.then_some(ordered(link)));
    was_up
}

/// Drops a node or revives it. Returns whether it is now dropped.
pub fn toggle_dropped(network: &mut NetworkSettings, node: usize) -> bool {
    let was_active = !network.dropped.contains(&node);
    network.dropped.retain(|&other| other != node);
    network.dropped.extend(was_active.then_some(node));
    was_active
}

/// Importing measurements chose the scheme and its step, so those go back to the defaults too.
pub fn with_simulated_data(settings: &Scenario) -> Scenario {
    let Scenario { network, eavesdropper, insider, seed, .. } = settings.clone();
    Scenario { network, eavesdropper, insider, seed, ..Scenario::default() }
}

/// Lists the links and the places, so that an edit neither generates nor lays out the rest anew.
fn written_out(network: &mut NetworkSettings) -> (&mut Vec<Edge>, &mut Vec<Position>) {
    let positions = network.layout().into_iter().map(rounded).collect();
    let edges = network.edge_list().into_owned();
    (network.edges.insert(edges), network.positions.insert(positions))
}

/// Filters every list of links. If Eve loses her last tap, she goes back to the first link.
fn keep_links(settings: &mut Scenario, keep: &dyn Fn(&mut Edge) -> bool) {
    let (network, taps) = (&mut settings.network, &mut settings.eavesdropper.taps);
    let had_taps = taps.as_ref().is_some_and(|taps| !taps.is_empty());
    for links in [network.edges.as_mut(), Some(&mut network.cut), taps.as_mut()] {
        links.into_iter().for_each(|links| links.retain_mut(keep));
    }
    taps.take_if(|taps| had_taps && taps.is_empty());
}

fn edit_series(settings: &mut Scenario, edit: &dyn Fn(&mut Vec<Vec<f64>>)) {
    if let Some(recorded) = &mut settings.signal.measurements {
        let mut series = recorded.series().to_vec();
        edit(&mut series);
        *recorded = Measurements::new(series);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square() -> Scenario {
        let json = r#"{
            "network": {
                "nodes": 4, "edges": [[0,1],[1,2],[2,3],[3,0]], "names": ["a","b","c","d"],
                "positions": [[0,0],[1,0],[1,1],[0,1]], "cut": [[0,1],[3,2]], "dropped": [1,3]
            },
            "eavesdropper": {"taps": [[2,1],[3,0]]},
            "signal": {"length": 1, "measurements": [[1,5,2],[2,7,1],[3,1,9],[4,4,0]]}
        }"#;
        Scenario::from_json(json).unwrap()
    }

    #[test]
    fn a_removed_node_takes_its_links_taps_cuts_and_measurements_with_it() {
        let mut settings = square();
        remove_node(&mut settings, 1);
        let expected = r#"{
            "network": {
                "nodes": 3, "edges": [[1,2],[2,0]], "names": ["a","c","d"],
                "positions": [[0,0],[1,1],[0,1]], "cut": [[2,1]], "dropped": [2]
            },
            "eavesdropper": {"taps": [[2,0]]},
            "signal": {"length": 1, "measurements": [[1,5,2],[3,1,9],[4,4,0]]}
        }"#;
        assert_eq!(settings, Scenario::from_json(expected).unwrap());
    }

    #[test]
    fn a_new_node_joins_its_nearest_and_has_no_measurements() {
        let mut settings = square();
        add_node(&mut settings, [0.9, 0.8]);
        settings.validate().unwrap();
        assert_eq!(settings.network.edge_list().last(), Some(&[2, 4]));
        assert!(settings.signal.measurements.unwrap().series()[4].is_empty());
    }

    #[test]
    fn eve_goes_back_to_the_first_link_when_her_last_tap_is_removed() {
        let mut settings = square();
        remove_link(&mut settings, [1, 2]);
        assert_eq!(settings.taps(), [[3, 0]]);
        remove_link(&mut settings, [0, 3]);
        assert_eq!(settings.taps(), [[0, 1]]);
    }
}
