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
