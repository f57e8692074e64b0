use twinveil_formats::{
    Content, Error, Export, Format, Join, Matched, Measurements, Network, NetworkImport, Options,
    guess_content, read_measurements, read_network, write_network,
};

#[test]
fn a_network_built_by_literal_is_written_and_read_again() {
    let network = Network { nodes: 3, edges: vec![[0, 1], [1, 2]], names: None, positions: None };
    let file = write_network(&network, Export::EdgeList);
    let options = Options { format: Some(Format::EdgeList), join: Join::Nearest(4) };
    let NetworkImport { network: read, format, notes } =
        read_network(file.as_bytes(), &options).unwrap();
    let import = NetworkImport { network: read, format, notes };
    assert_eq!(
        (import.network.edges, guess_content(file.as_bytes())),
        (network.edges, Content::Network)
    );
    let Error { line, cause } = read_network(b"", &options).unwrap_err();
    assert!(!Error { line, cause }.to_string().is_empty());
}

#[test]
fn a_table_is_read_and_matched() {
    let Measurements { titles, columns, notes } =
        read_measurements(b"time;a;b\n1;0,5;7\n2;1,5;8\n").unwrap();
    let table = Measurements { titles, columns, notes };
    let Matched { series, gaps, in_order, notes } = table.match_nodes(2, None).unwrap();
    assert_eq!(Matched { series, gaps, in_order, notes }.series, [[0.5, 1.5], [7.0, 8.0]]);
}

#[test]
fn every_enum_has_the_same_variants() {
    assert_variants!(Content: Scenario, Network, Measurements);
    assert_variants!(Format: EdgeList, Adjacency, Positions, Graphml);
    assert_variants!(Export: EdgeList, Adjacency, Graphml);
    assert_eq!(position!(Join::Radius(1.0), Join: Nearest(_), Radius(_)), 1);
}
