use crate::samples::GRAPHML;
use crate::{assert_says, import, refusal};

#[test]
fn graphml_gives_names_links_and_positions() {
    let network = import(GRAPHML).network;
    assert_eq!(network.names.unwrap(), ["R & D (p)", "q", "r"]);
    assert_eq!(network.edges, [[0, 1], [1, 2]]);
    assert_eq!(network.positions.unwrap()[..2], [[0.0, 0.75], [1.0, 0.25]]);
}

#[test]
fn a_node_without_coordinates_goes_beside_its_neighbour() {
    let [x, y] = import(GRAPHML).network.positions.unwrap()[2];
    assert!(((x - 1.0).hypot(y - 0.25) - 0.05).abs() < 1e-9);
}

#[test]
fn coordinates_are_dropped_when_most_nodes_lack_them() {
    assert_eq!(import(GRAPHML.replace(r#"<data key="a">4</data>"#, "")).network.positions, None);
}

#[test]
fn yed_geometry_already_points_down() {
    let node = |id| format!(r#"<node id="{id}"><data><y:Geometry x="0" y="{id}"/></data></node>"#);
    let file = format!("<graphml><graph>{}{}</graph></graphml>", node(0), node(1));
    assert_eq!(import(file).network.positions.unwrap(), [[0.5, 0.0], [0.5, 1.0]]);
}

#[test]
fn broken_graphml_is_refused_with_its_line() {
    assert_says(&refusal(GRAPHML.replace(r#"id="r""#, r#"id="q""#)), "Line 7: Two nodes");
    assert_says(&refusal(GRAPHML.replace("&amp;", "&own;")), "Line 6: The XML");
    assert_says(&refusal(GRAPHML.replace("</graphml>", "")), "Line 8: The file ends");
    assert_says(&refusal("<html></html>"), "not GraphML");
}

fn graph(inside: &str) -> twinveil_formats::NetworkImport {
    import(format!("<graphml>{inside}</graphml>"))
}

#[test]
fn a_group_is_a_node_only_if_a_link_names_it() {
    let nodes = r#"<node id="g"><graph><node id="a"/><node id="b"/></graph></node><node id="c"/>"#;
    let read = graph(&format!(r#"<graph>{nodes}<edge source="b" target="c"/></graph>"#));
    assert_eq!((read.network.nodes, read.network.edges), (3, vec![[1, 2]]));
    assert_says(&read.notes[1], "Left out 1 group");
    let read = graph(&format!(r#"<graph>{nodes}<edge source="g" target="c"/></graph>"#));
    assert_eq!((read.network.nodes, read.network.edges), (4, vec![[0, 3]]));
}

#[test]
fn a_key_gives_its_default_to_nodes_without_a_value() {
    let keys = r#"<key id="x" for="node"><default>2</default></key><key id="y"><default>0</default></key>"#;
    let read = graph(&format!(
        r#"{keys}<graph><node id="a"><data key="x">0</data></node><node id="b"/></graph>"#
    ));
    assert_eq!(read.network.positions.unwrap(), [[0.0, 0.5], [1.0, 0.5]]);
}

#[test]
fn a_graph_inside_an_edge_and_a_directed_edge_are_noted() {
    let inner = r#"<graph><node id="c"/></graph>"#;
    let read = graph(&format!(
        r#"<graph><node id="a"/><node id="b"/><edge source="a" target="b" directed="true">{inner}</edge></graph>"#
    ));
    assert_eq!(read.network.nodes, 3);
    assert_says(&read.notes[1], "An edge holds a graph");
    assert_says(&read.notes[2], "directed");
}
