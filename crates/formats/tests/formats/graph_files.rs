use crate::samples::GRAPH_FILES;
use crate::{assert_says, import, refusal};

#[test]
fn each_format_gives_names_and_links() {
    for file in GRAPH_FILES {
        let network = import(file).network;
        assert_eq!(network.names.unwrap(), ["p", "q", "r", "s"], "{file}");
        assert_eq!(network.edges, [[0, 1], [1, 2], [2, 3]], "{file}");
    }
}

#[test]
fn coordinates_are_read_unless_all_are_the_same() {
    assert_eq!(
        import(GRAPH_FILES[0]).network.positions.unwrap()[..3],
        [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]]
    );
    assert_eq!(import("*vertices 2\n1 a 0.0 0.0\n2 b 0.0 0.0\n").network.positions, None);
}

#[test]
fn a_fault_is_refused_with_its_line() {
    assert_says(&refusal("*Vertices 2\n*Edges\n1 3\n"), "Line 3: “3” is not one of the 2 vertices");
    assert_says(&refusal("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]"), "Line 3: Two nodes");
    assert_says(&refusal("{\"nodes\": [1],\n\"links\": [{\"source\": 1}]}"), "Line 2: A node's id");
    assert_says(
        &refusal("<gexf><graph>\n<edge source='a'/></graph></gexf>"),
        "Line 2: A node's id",
    );
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let cases = [
        (
            "/* rooms\n*/\n// more\nstrict digraph \"G\"\n{\na -> b;\n}\n",
            "DOT file, which is not read. Convert it",
        ),
        ("graph{a--b}", "DOT"),
        ("function mpc = case2\nmpc.branch = [\n\t1\t2\t0.1;\n];\n", "MATPOWER"),
        ("c a remark\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("4 3\n2\n1 3\n2 4\n3\n", "METIS"),
        ("1 Roof\n2 Hall\n#\n1 2\n", "TGF"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("{\"type\": \"FeatureCollection\", \"features\": []}", "JSON has no"),
    ];
    for (file, part) in cases {
        assert_says(&refusal(file), part);
    }
}

#[test]
fn a_position_may_be_one_attribute() {
    for far in ["pos 4 pos 2", "pos \"4,2!\"", "pos \"[4. 2. 9.]\"", "pos [ x 4 y 2 ]"] {
        let file = format!("graph [ node [ id 0 pos 0 pos 0 ] node [ id 1 {far} ] ]");
        assert_eq!(import(file).network.positions.unwrap(), [[0.0, 0.75], [1.0, 0.25]], "{far}");
    }
}

#[test]
fn pajek_may_have_a_title_and_negative_links_but_no_short_matrix() {
    let read = import("The 3\" pipes\n*Vertices 3\n*Arcslist\n1 -2 3\n");
    assert_eq!(read.network.edges, [[0, 1], [0, 2]]);
    assert_says(&read.notes[1], "Not used: “The 3");
    for rest in ["", "*Edges\n1 2\n"] {
        let file = format!("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n{rest}");
        assert_says(&refusal(file), "should have 3 × 3 entries, but has 6");
    }
}

#[test]
fn json_that_is_no_graph_is_refused_as_that() {
    let files = [
        r#"[{"name": "roof", "lat": 48, "lon": 4}]"#,
        r#"{"roof": [1.5, 2], "hall": [7, 6]}"#,
        "{\"t\": 1, \"roof\": 5}\n{\"t\": 2, \"roof\": 6}\n",
    ];
    for file in files {
        assert_says(&refusal(file), "a table of places or measurements as CSV");
        let as_series = twinveil_formats::read_measurements(file.as_bytes());
        assert_says(&as_series.unwrap_err().cause, "not read from JSON");
    }
}
