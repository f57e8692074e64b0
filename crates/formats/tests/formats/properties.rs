use crate::{import, samples};
use proptest::collection::{hash_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use twinveil_formats::{Export, Network, csv_cell, write_network, xml_text};

const NAME: &str = r#"[!-~é漢]([ -~]{0,5}[!-~])?|[0-9]{1,2}|x|y|source|target|NA|total|1\.0"#;

fn network() -> impl Strategy<Value = Network> {
    let parts = (1..9usize).prop_flat_map(|nodes| {
        // Sixteenths survive the flip of y exactly.
        let coordinate = || (0..=16).prop_map(|n| f64::from(n) / 16.0);
        let names = proptest::option::of(hash_set(NAME, nodes));
        let positions = proptest::option::of(vec([coordinate(), coordinate()], nodes));
        (Just(nodes), vec([0..nodes, 0..nodes], 0..20), names, positions)
    });
    parts.prop_map(|(nodes, mut edges, names, positions)| {
        edges.retain(|[a, b]| a < b);
        edges.sort_unstable();
        edges.dedup();
        let mut names: Option<Vec<String>> = names.map(Vec::from_iter);
        names.iter_mut().for_each(|names| names.sort_by(|a, b| b.cmp(a)));
        Network { nodes, edges, names: names.filter(|names| names != &["0"]), positions }
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_bytes_make_a_reader_panic(file in vec(any::<u8>(), 0..200)) {
        samples::read_every_way(&file);
    }

    #[test]
    fn no_damage_to_a_file_makes_a_reader_panic(
        mut file in proptest::sample::select(samples::all()),
        changes in vec(any::<[usize; 3]>(), 0..6),
    ) {
        changes.into_iter().for_each(|change| samples::damage(&mut file, change));
        samples::read_every_way(&file);
    }

    #[test]
    fn no_damage_within_an_archive_makes_a_reader_panic(
        choice in any::<usize>(),
        changes in vec(any::<[usize; 3]>(), 0..3),
    ) {
        samples::read_every_way(&samples::damaged(&[], &samples::archives(), choice, &changes));
    }

    #[test]
    fn every_graph_format_gives_the_network_that_was_written(network in network()) {
        let Network { nodes, edges, .. } = network;
        let each = |line: &dyn Fn(usize, usize) -> String| edges.iter().map(|&[a, b]| line(a, b)).collect::<Vec<_>>();
        let all = |line: &dyn Fn(usize) -> String| (0..nodes).map(line).collect::<Vec<_>>();
        let pairs = each(&|a, b| format!("{} {}\n", b + 1, a + 1)).concat();
        let neighbours = |node| each(&|a, b| if a == node { format!(" {b}") } else { String::new() }).concat();
        let files = [
            format!("*Vertices {nodes}\n*Edges\n{pairs}"),
            format!("%%MatrixMarket matrix coordinate pattern symmetric\n{nodes} {nodes} {}\n{pairs}", edges.len()),
            format!("graph [ {} {} ]", all(&|n| format!("node [ id {n} ]")).concat(), each(&|a, b| format!("edge [ source {a} target {b} ]")).concat()),
            format!("<gexf><graph>{}{}</graph></gexf>", all(&|n| format!("<node id='{n}'/>")).concat(), each(&|a, b| format!("<edge source='{a}' target='{b}'/>")).concat()),
            format!(r#"{{"nodes": [{}], "links": [{}]}}"#, all(&|n| format!(r#"{{"id": {n}}}"#)).join(","), each(&|a, b| format!(r#"{{"source": {a}, "target": {b}}}"#)).join(",")),
            format!("# node neighbours\n{}", all(&|n| format!("{n}{}\n", neighbours(n))).concat()),
        ];
        for file in files {
            let read = import(&file).network;
            prop_assert_eq!((read.nodes, &read.edges), (nodes, &edges), "{}", file);
        }
    }

    #[test]
    fn every_export_reads_back_the_same(network in network()) {
        for format in Export::ALL {
            let positions = network.positions.clone().filter(|_| format == Export::Graphml);
            let text = write_network(&network, format);
            prop_assert_eq!(import(&text).network, Network { positions, ..network.clone() }, "{}", text);
        }
    }
}

#[test]
fn repeated_and_empty_names_are_exported_as_distinct_nodes() {
    let names = Some(["a", "a", ""].map(String::from).into());
    let text = write_network(&Network { nodes: 3, names, ..Network::default() }, Export::EdgeList);
    assert_eq!(import(text).network.names.unwrap(), ["a", "a 1", "2"]);
}

#[test]
fn text_stays_text_in_spreadsheets_and_in_xml() {
    let cells = ["roof", "12", "007", "=1+1", " @a", "-2", "a,\"b\""].map(csv_cell);
    assert_eq!(cells.join("|"), r#"roof|12|"'007"|"'=1+1"|"' @a"|"'-2"|"a,""b""""#);
    assert_eq!(xml_text("<a b='\"'>&\0"), "&lt;a b=&apos;&quot;&apos;&gt;&amp;\u{fffd}");
}

#[test]
fn a_name_that_looks_like_a_matrix_literal_stays_a_name() {
    let names = import("source,target\n\"A = [0 1  1 0]\",\n").network.names;
    assert_eq!(names.unwrap(), ["A = [0 1  1 0]"]);
}
