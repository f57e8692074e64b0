use crate::{assert_says, import, refusal};
use twinveil_formats::{Format, Join, Options, read_network};

const PATH: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 3]];

#[track_caller]
fn assert_paths(format: Format, files: &[&str]) {
    for file in files {
        let read = import(file);
        assert_eq!((read.format, read.network.nodes), (format, 4), "{file:?}");
        assert_eq!(read.network.edges, PATH, "{file:?}");
    }
}

#[test]
fn edge_lists_read_alike_however_they_are_saved() {
    let files = [
        "0 1\n1 2\n2 3",
        "3 4\r2 3\r1 2\r",
        "0 1 {'weight': 4, 'colour': 'red'}\n1 2 {'a': 1, 'b': 2}\n2 3 {}\n",
        "0,1,{'weight': 4}\n1,2,{}\n2,3,{}\n",
        "0 1 0.5\n1 2 2\n2 3 1\n",
        "0 1 0,5\n1 2 2,5\n2 3 1,5\n",
        "0 1 red\n1 2 blue\n2 3 red\n",
        "0.000e+00 1.000e+00\n1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n",
        "% made by hand\n0\t1\n\n1 2 # middle\n2\t3\n",
        "My network\n\nu v\n0 1\n1 2\n2 3\n",
        "Links from here to there\n0 1\n1 2\n2 3\n",
        "Office, first floor\nWeight;TARGET;Source\n1,5;b;a\n;;\n2;c;b\n1;d;c\n",
        "one,other,km\na,b,1\nb,c,2\nc,d,3\n",
        "\"New York\", \"a, b\"\n\"a, b\", Rome\nRome, Le Mans\n",
        "node1 node2\nnode2 node3\nnode3 node4\n",
        "hub 1\n1 2\n2 3\n",
        "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 1) (1, 0) {}\n",
        "w x\nx y\ny z\n",
        "Roof,hall\nHALL,Yard\nyard,gate\n",
        "a A\nA b\nb B\n",
        "source,target\nab,\nAB,\nab,AB\nAB,cd\ncd,ef\n",
        "```\n0 1\n1 0\n1 1\n1 2\n2 3\n```\n",
        "u,v\nroof,hall\nhall,yard\nyard,gate\n",
        "City 1;City 2\nOslo;Rome\nRome;Bern\nBern;Riga\n",
        "u v\nv w\nw x\n",
        "0 1 red,blue\n1 2 red,green\n2 3 blue,red\n",
        "0 1 4,5,6\n1 2 7,8,9\n2 3 1,2,3\n",
        "San Luis Obispo,Rio de Janeiro\nRio de Janeiro,Dar es Salaam\nDar es Salaam,Ulm\n",
        "10 20\n20 35\n35 100\n",
    ];
    assert_paths(Format::EdgeList, &files);
}

#[test]
fn matrices_read_alike_however_they_are_saved() {
    let files = [
        "0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        "   1.0e+00   1.0e+00   0.0e+00   0.0e+00\n 1 1 1 0\n 0 1 1 1\n 0 0 1 1\n",
        "Weights\n0;0,5;0;0\n0;0;2;0\n0;0;0;3\n0;0;0;0\n",
        ",0,1,2,3\n0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,1\n3,0,0,1,0\n",
        "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        "w,x,y,z\nw,0,1,0,0\nx,1,0,1,0\ny,0,1,0,1\nz,0,0,1,0\n",
        "a b c d\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        "a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0\n",
        ",a,b,c,d\na,,1,,\nb,1,,1,\nc,,1,,1\nd,,,1,\n",
        "FALSE,TRUE,FALSE,FALSE\ntrue,false,true,false\n0,1,0,1\n0,0,1,0\n",
        "A = [0 1 0 0; 1 0 1 0; 0 1 0 1; 0 0 1 0];",
        "array([[0., 1., 0.,\n 0.],\n [1., 0., 1., 0.],\n [0., 1., 0., 1.],\n [0., 0., 1., 0.]])",
    ];
    assert_paths(Format::Adjacency, &files);
}

#[test]
fn every_encoding_gives_the_same_names() {
    let text = "Zoë,€uro\r\n€uro,b\r\n";
    let mut files = vec![b"Zo\xeb,\x80uro\r\n\x80uro,b\r\n".to_vec()];
    for text in [text.to_owned(), format!("\u{feff}{text}"), text.replace('ë', "e\u{308}")] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
        files.push(text.into_bytes());
    }
    for file in files {
        assert_eq!(import(file).network.names.unwrap(), ["Zoë", "€uro", "b"]);
    }
}

#[test]
fn ids_are_kept_as_names_unless_they_count_from_zero() {
    assert_eq!(import("1 0\n").network.names, None);
    assert_eq!(import("10 2\n2 1\n").network.names.unwrap(), ["1", "2", "10"]);
}

#[test]
fn notes_say_what_was_understood() {
    let notes = import("Lab\n1 2\n2 1\n2 2\n2 3\n").notes;
    let expected = [
        "Read as an edge list: 3 nodes and 2 links.",
        "Skipped 1 line above the data, from line 1: “Lab”.",
        "Merged 1 repeated link.",
        "Left out 1 self-loop.",
        "Node ids run from 1 to 3.",
    ];
    assert_eq!(notes, expected);
}

fn joined(file: &str, join: Join) -> Vec<[usize; 2]> {
    read_network(file.as_bytes(), &Options { format: None, join }).expect(file).network.edges
}

#[test]
fn positions_are_centred_with_y_down_and_joined_by_the_chosen_rule() {
    let files = [
        "x,y\n0,0\n1,0\n4,0\n4,2\n",
        "Y (m);X (m);Name\n0;0;a\n0;1,0;b\n0;4;c\n2;4;d\n",
        "# x y\n0 0\n1 0\n4 0\n4 2\n",
        "0.5 0\n1.5 0\n4.5 0\n4.5 2\n",
        "a,0,0\nb,1,0\nc,4,0\nd,4,2\n",
    ];
    for file in files {
        let drawn = [[0.0, 0.75], [0.25, 0.75], [1.0, 0.75], [1.0, 0.25]];
        assert_eq!(import(file).network.positions.unwrap(), drawn, "{file:?}");
        assert_eq!(joined(file, Join::Nearest(1)), [[0, 1], [2, 3]]);
        assert_eq!(joined(file, Join::Radius(3.0)), PATH);
    }
}

#[test]
fn degrees_are_measured_over_the_globe_and_across_the_date_line() {
    // At 60° north a degree of longitude is 55.6 km, half a degree of latitude.
    let file = "id,name,lat,lon\n7,West,60,179.5\n8,East,60,-179.5\n9,North,60.6,179.5\n";
    assert!(joined(file, Join::Radius(55.0)).is_empty());
    assert_eq!(joined(file, Join::Radius(56.0)), [[0, 1]]);
    let network = import(file).network;
    assert_eq!(network.names.unwrap(), ["West (7)", "East (8)", "North (9)"]);
    let drawn = network.positions.unwrap();
    assert!((drawn[1][0] - drawn[0][0] - 0.826).abs() < 0.001, "{drawn:?}");
}

#[test]
fn the_format_can_be_forced() {
    let nodes = |format| {
        let options = Options { format: Some(format), ..Options::default() };
        read_network(b"0 5\n5 9\n", &options).unwrap().network.nodes
    };
    assert_eq!([Format::EdgeList, Format::Positions, Format::Adjacency].map(nodes), [3, 2, 2]);
}

#[test]
fn doubtful_files_are_refused_with_the_line_and_the_cause() {
    let cases = [
        ("", "no data"),
        ("1 2,\n2 3,\n", "Line 1: No line holds"),
        ("a b\nNew York b\nb c\n", "Line 2: It is unclear"),
        ("a,b\nb,c\nc d\nd,e\ne,f\n", "Line 3: A link needs two nodes"),
        ("a,b\n\"b,c\n", "Line 2: A quotation mark"),
        ("0 1 2 3 4\n0 2\n2 3\n", "Line 1: This row has 5 cells"),
        ("0 1 2\n1 3\n2 3\n", "Line 1: These rows could be"),
        ("x,1,0,1,1\n1,0,1,0,0\n0,1,0,1,0\n1,0,1,0,0\n1,0,0,0,0\n", "Line 1: “x” in column 1"),
        ("0 1 0\n1 0 1\n", "2 rows and 3 columns"),
        ("1 40 7\n2 55 9\n3 60 2\n4 70 1\n", "Line 1: These rows could be"),
        ("x\ty\n1,234\t5\n2,500\t6\n", "Line 2: The comma in “1,234”"),
        ("x;y\n1.234;5,5\n", "decimal point"),
        ("x,y\n1,5,2,5\n", "Line 2: This row has 4 cells"),
        ("lat,lon\n1,2\n95,3\n", "Line 3: The latitude 95"),
        ("x,y\n1,2\n3,inf\n", "Line 3: “inf” in column 2"),
        ("id,x,y\na,1,2\na,3,4\n", "Line 3: The id “a”"),
        ("{\"nodes\": 3}", "JSON"),
        ("graph [\n node [\n id 0\n ]\n", "GML"),
        ("PK\x03\x04", "workbook"),
    ];
    for (file, part) in cases {
        assert_says(&refusal(file), part);
    }
}
