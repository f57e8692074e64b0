//! Small files of every kind, and a way to damage them. The fuzzer shares this module.

use miniz_oxide::deflate::compress_to_vec_zlib;
use std::io::{Cursor, Write};
use twinveil_formats::{
    Export, Format, Hints, Options, Role, read_measurements_with, read_network, read_network_with,
    write_network,
};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

pub const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="a" for="node" attr.name="X"/><key id="b" for="node" attr.name="y"/>
<key id="c" for="node" attr.name="label"/><graph edgedefault="directed">
<edge source="p" target="q"/><edge source="q" target="p"/><edge source="q" target="r"/>
<node id="p"><data key="a">0</data><data key="b">0</data><data key="c">R &amp; D</data></node>
<node id="q"><data key="a">4</data><data key="b">2</data></node><node id="r"/>
</graph></graphml>"#;

pub fn npy(dtype: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn element(tag: u32, body: &[u8]) -> Vec<u8> {
    let padding = if tag == 15 { 0 } else { body.len().next_multiple_of(8) - body.len() };
    [&tag.to_le_bytes(), &(body.len() as u32).to_le_bytes(), body, &[0; 8][..padding]].concat()
}

pub fn integers(values: &[u32]) -> Vec<u8> {
    element(5, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())
}

pub fn variable(name: u8, class: u32, shape: [u32; 2], data: &[u8]) -> Vec<u8> {
    let name = [1, 0, u8::from(name > 0), 0, name, 0, 0, 0];
    element(14, &[&integers(&[class, 0])[..], &integers(&shape), &name, data].concat())
}

pub fn compressed(element_bytes: &[u8]) -> Vec<u8> {
    element(15, &compress_to_vec_zlib(element_bytes, 6))
}

pub fn mat(elements: &[u8]) -> Vec<u8> {
    [format!("{:124}", "MATLAB 5.0 MAT-file").as_bytes(), b"\0\x01IM", elements].concat()
}

/// The matrix of the path 0–1–2–3.
pub const PATH: [u8; 16] = [0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0];

pub fn sparse_path() -> Vec<u8> {
    let parts = [integers(&[1, 0, 2, 1, 3, 2]), integers(&[0, 1, 3, 5, 6]), element(2, &[1; 6])];
    variable(b'S', 5, [4, 4], &parts.concat())
}

pub fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// A struct whose fields have names of one letter.
pub fn structure(name: u8, fields: &[(u8, Vec<u8>)]) -> Vec<u8> {
    let names: Vec<_> = fields.iter().flat_map(|&(name, _)| [name, 0]).collect();
    let values = fields.iter().flat_map(|(_, value)| value.clone()).collect();
    variable(name, 2, [1, 1], &[integers(&[2]), element(1, &names), values].concat())
}

/// A version 4 variable of doubles. Class 0 is a full matrix, and 2 a sparse one.
pub fn mat4(name: u8, class: u32, [rows, columns]: [u32; 2], values: &[f64]) -> Vec<u8> {
    [[class, rows, columns, 0, 2].map(u32::to_le_bytes).concat(), vec![name, 0], doubles(values)]
        .concat()
}

pub type Members = Vec<(String, Vec<u8>)>;

pub fn zipped(members: &Members, method: CompressionMethod) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(method))
            .expect("a name");
        archive.write_all(bytes).expect("memory");
    }
    archive.finish().expect("memory").into_inner()
}

pub fn arrays(arrays: &[(&str, Vec<u8>)]) -> Members {
    arrays.iter().map(|(name, bytes)| (format!("{name}.npy"), bytes.clone())).collect()
}

/// The path as SciPy saves a sparse matrix.
pub fn scipy_path() -> Members {
    let list = |values: &[u8]| npy("|u1", "False", &format!("({},)", values.len()), values);
    arrays(&[
        ("indices", list(&[1, 0, 2, 1, 3, 2])),
        ("indptr", list(&[0, 1, 3, 5, 6])),
        ("format", npy("|S3", "False", "()", b"csr")),
        ("shape", list(&[4, 4])),
        ("data", list(&[1; 6])),
    ])
}

/// Sheets from their names and their rows as CSV. A number after `@` is shown as a date, one after
/// `~` as a time of day, and a cell with `^` is merged with the one above it.
pub fn workbook(sheets: &[(&str, &str)]) -> Members {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut members, mut list, mut targets) = (Vec::new(), String::new(), String::new());
    let mut strings = Vec::new();
    for (n, (name, text)) in sheets.iter().enumerate() {
        let (mut rows, mut merged) = (String::new(), String::new());
        for (line, row) in text.lines().zip(1..) {
            rows += &format!(r#"<row r="{row}">"#);
            for (cell, column) in line.split(',').zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
                let (kind, value) = match cell.strip_prefix('@') {
                    Some(days) => (r#"s="1""#, days.to_owned()),
                    None if cell.starts_with('~') => (r#"s="2""#, cell[1..].to_owned()),
                    None if cell == "^" => {
                        merged +=
                            &format!(r#"<mergeCell ref="{column}{}:{column}{row}"/>"#, row - 1);
                        continue;
                    }
                    None if cell.parse::<f64>().is_ok() => ("", cell.to_owned()),
                    None => {
                        strings.push(format!("<si><t>{cell}</t></si>"));
                        (r#"t="s""#, (strings.len() - 1).to_string())
                    }
                };
                rows += &format!(r#"<c r="{column}{row}" {kind}><v>{value}</v></c>"#);
            }
            rows += "</row>";
        }
        members.push((
            format!("xl/worksheets/{n}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ));
        list += &format!(r#"<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>"#);
        targets += &format!(
            r#"<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>"#
        );
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/></cellXfs>"#;
    let others = [
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{targets}</Relationships>")),
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/sharedStrings.xml", format!("<sst>{}</sst>", strings.concat())),
        ("xl/styles.xml", format!("<styleSheet>{styles}</styleSheet>")),
    ];
    members.extend(others.map(|(name, text)| (name.to_owned(), text)));
    members.into_iter().map(|(name, text)| (name, text.into_bytes())).collect()
}

/// The path p–q–r–s in each format that declares its nodes.
pub const GRAPH_FILES: [&str; 8] = [
    r#"Creator "a tool" graph [ directed 0
  node [ id 1 label "p" graphics [ x 0.0 y 0.0 ] ] node [ id 2 label "q" graphics [ x 1 y 0 ] ]
  # a remark
  node [ id 3 label "&#114;" graphics [ x 1 y 1 ] ] node [ id 4 label "s" ]
  edge [ source 1 target 2 label "a [link]" ] edge [ target 2 source 3 ] edge [ source 3 target 4 ] ]"#,
    "% a remark\n*Network x\n*Vertices 4\n1 \"p\" 0.1 0.2 0.5\n2 q 0.3 0.2\n3 r\n4 s\n*Arcs\n1 2 1.5\n*Edgeslist\n3 2 4\n*Partition x\n*Vertices 4\n1\n1\n2\n2\n",
    "*Vertices 4\n1 p\n2 q\n3 r\n4 s\n*Matrix\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
    r#"<?xml version="1.0"?><gexf><graph defaultedgetype="directed"><attributes class="node">
<attribute id="0" title="lat"><default>48</default></attribute><attribute id="1" title="lon"/></attributes>
<nodes><node id="g"><nodes><node id="p"><viz:position x="1" y="2"/></node></nodes></node>
<node id="q"><attvalues><attvalue for="1" value="3"/></attvalues></node><node id="r" pid="g"/><node id="s"/></nodes>
<edges><edge source="p" target="q"/><edge source="r" target="q"/><edge source="r" target="s"/></edges></graph></gexf>"#,
    r#"{"directed": true, "graph": {}, "edges": [{"source": "p", "target": "q"}, {"source": "q", "target": "r"},
{"source": "r", "target": "s", "weight": 2}], "nodes": [{"id": "p", "pos": [0, 1]}, {"id": "q"}, {"id": "r"}, {"id": "s"}]}"#,
    r#"{"nodes": [{"name": "p"}, {"name": "q"}, {"name": "r"}, {"name": "s"}],
"links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}, {"source": 2, "target": 3}]}"#,
    r#"{"nodes": [{"id": "p"}, {"id": "q"}, {"id": "r"}, {"id": "s"}], "adjacency": [[{"id": "q"}], [{"id": "r"}], [{"id": "s"}], []]}"#,
    r#"{"nodes": 4, "names": ["p", "q", "r", "s"], "edges": [[0, 1], [1, 2], [2, 3]], "positions": [[0, 0], [1, 0], [1, 1], [0, 1]]}"#,
];

/// The path as a matrix in text.
pub const MATRIX_FILES: [&str; 6] = [
    "%%MatrixMarket matrix coordinate real general\n% a remark\n4 4 4\n1 2 1e-300\n3 2 -2\n3 4 1\n1 4 0\n",
    "%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3\n",
    "%%MatrixMarket matrix array integer symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n1\n0\n",
    "# Created by Octave\n# name: n\n# type: scalar\n4\n\n# name: A\n# type: matrix\n# rows: 4\n# columns: 4\n 0 1 0 0\n 1 0 1 0\n 0 1 0 1\n 0 0 1 0\n",
    "# name: A\n# type: sparse bool matrix\n# nnz: 3\n# rows: 4\n# columns: 4\n1 2 1\n2 3 1\n3 4 1\n",
    "# name: A\n# type: bool matrix\n# ndims: 2\n 4 4\n0\n1\n0\n0\n1\n0\n1\n0\n0\n1\n0\n1\n0\n0\n1\n0\n",
];

/// Damage to a packed archive only breaks its checksum, so these are damaged before packing.
pub fn archives() -> Vec<Members> {
    vec![
        workbook(&[("About", "A survey"), ("Links", "\n,from,to\n,a,b\n,b,c")]),
        workbook(&[("Data", "time,a,1\n@45352,1.5,2\n@45352.5,,3\n@45353.5,2,4")]),
        workbook(&[("Data", "t,node,value\n~0.5,a,1\n^,1,2\n~1.5,a,3\n^,1,4")]),
        workbook(&[("Links", "from,to\na,b"), ("Places", "id,x,y\na,0,1\nb,2,3")]),
        arrays(&[
            ("A", npy("|u1", "False", "(4, 4)", &PATH)),
            ("pos", npy("|u1", "True", "(4, 2)", &PATH)),
            ("x", npy("|u1", "True", "(8, 2)", &PATH)),
        ]),
        scipy_path(),
    ]
}

/// One of the samples, or of the archives, after these changes.
pub fn damaged(
    files: &[Vec<u8>],
    archives: &[Members],
    choice: usize,
    changes: &[[usize; 3]],
) -> Vec<u8> {
    let choice = choice % (files.len() + 2 * archives.len());
    if let Some(file) = files.get(choice) {
        let mut file = file.clone();
        changes.iter().for_each(|&change| damage(&mut file, change));
        return file;
    }
    let mut members = archives[choice % archives.len()].clone();
    for &change in changes.iter().take(2) {
        let member = change[0] / 8 % members.len();
        damage(&mut members[member].1, change);
    }
    zipped(&members, CompressionMethod::Stored)
}

pub fn all() -> Vec<Vec<u8>> {
    let texts = [
        GRAPHML,
        "# links\n0 1 {'weight': 4}\n1 2 {}\n7\n",
        "Title\n\nSource;Target;Weight\r\n\"a;\"\"b\";é;1,5\r\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,\n",
        "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n",
        "A = [0 1; 1 0];",
        "sep=,\nid,name,lat,lon\n,,deg,deg\n1,A,48.5,-3\n2,B,48,179\nTotal,,,\n",
        "0.5\t1e3\n2\t−3\n",
        "time,a,b\n2020-01-01 00:00,1.5,NA\n2020-01-01 01:00,,2\n",
        ",u,v\n0,0,1\n1,1,#2\n2,#2,0\nTotal,,3\n",
        "4 5\n1 2 0;\n2 3 1;\n3 4 1;\n4 1 2;\n1 3 1;\n",
        "a -> b -> c\nc -- d [w=1];\n",
        "0: [1, 2]\n1: [0]\n2:\n",
        "0 1 4\n1 2 4\n2 3\n3 4\n4\nEOF\n",
        "node,neighbours\na,\"b, c\"\nb,a\n",
        "source,1,2,3,4\ntarget,2,3,4,1\n",
        "n,b,a,c,sum\na,inf,0,1,1\nb,0,-,2,2\nc,2,1,0,3\nsum,2,1,3,6\n",
        "Nom;Lat_N;min;Lon\nA;48;6;4°18'00\"W\nB;47;30,5;E 3 42\n",
        "when,sensor,value\n1/2/24 10:00 PM,a,1\n1/2/24 10:00 PM,1,-999\n2/2/24 10:00 PM,a,2\n5/2/24 10:00 PM,1,3\n",
        "sensor,2024-03-03,2024-03-02,2024-02-28\na,1.5,2,3\n1,4,5,6\n",
        "YEAR,MO,DY,HR,a,b\n2024,2,29,23,1,2\n2024,3,1,0,3,-9999\n2024,3,1,3,5,6\nMean,,,,3,4\n",
        "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n",
        "# a\nb 1\nc 2\n# b\nc 0.5\n",
        ",value,value\nsensor,2,1\nday,,\n0,1.5,2\n1,3,4.5\n",
        ",0,1,2\n0,1.5,2,3\n1,4,5.5,6\n",
        "s0,s9223372036854775807\n1,2\n",
        "t a b\n3 1 2\n1 3 4\n2 5 6\n7 7 8\n20240301 1 1\n",
    ];
    let binary = [
        npy("|u1", "False", "(4, 4)", &PATH),
        npy(">i2", "True", "(4, 2)", &PATH),
        mat(&variable(b'A', 6, [4, 4], &element(2, &PATH))),
        mat(&sparse_path()),
        mat(&structure(b'G', &[(b'W', variable(0, 6, [4, 4], &element(2, &PATH)))])),
        mat4(b'A', 0, [2, 2], &[0.0, 1.0, 1.0, 0.0]),
        mat4(b'S', 2, [2, 3], &[1.0, 2.0, 2.0, 2.0, 1.0, 0.0]),
        zipped(&scipy_path(), CompressionMethod::Deflated),
        mat(&compressed(&sparse_path())),
        "\u{feff}a\tb\n".encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    texts.into_iter().chain(GRAPH_FILES).chain(MATRIX_FILES).map(Vec::from).chain(binary).collect()
}

/// Makes one change, which three arbitrary numbers choose.
pub fn damage(file: &mut Vec<u8>, [kind, place, what]: [usize; 3]) {
    let pieces = "\n|,|;|\t| |\"|#|'|{|}|[|]|<|>|&|0|1|-|.|é|\0|1e308|nan|x|y|time|4294967295|:|*|->|99|-1e308|inf|9999999999999999999";
    let pieces: Vec<_> = pieces.split('|').collect();
    let at = place % (file.len() + 1);
    let end = (at + what % 24).min(file.len());
    match kind % 8 {
        0 => drop(file.drain(at..end)),
        1 => drop(file.splice(at..at, file[at..end].to_vec())),
        2 => file.truncate(at),
        3 | 4 => file.iter_mut().skip(at).take(1).for_each(|byte| *byte = what as u8),
        _ => drop(file.splice(at..at, pieces[what % pieces.len()].bytes())),
    }
}

/// Gives the bytes to every reader, and panics if a result breaks a promise of the API.
pub fn read_every_way(file: &[u8]) {
    twinveil_formats::guess_content(file);
    for format in Format::ALL.map(Some).into_iter().chain([None]) {
        let Ok(import) = read_network(file, &Options { format, ..Options::default() }) else {
            continue;
        };
        let network = import.network;
        assert!(network.edges.is_sorted_by(|a, b| a < b));
        assert!(network.edges.iter().all(|&[a, b]| a < b && b < network.nodes));
        assert!(network.names.iter().all(|names| names.len() == network.nodes));
        for positions in network.positions.iter() {
            assert_eq!(positions.len(), network.nodes);
            assert!(positions.as_flattened().iter().all(|x| (0.0..=1.0).contains(x)));
        }
        for export in Export::ALL.into_iter().filter(|_| format.is_none()) {
            let text = write_network(&network, export);
            let again = read_network(text.as_bytes(), &Options::default());
            let shape = again.map(|again| (again.network.nodes, again.network.edges));
            assert_eq!(shape, Ok((network.nodes, network.edges.clone())), "{text}");
        }
    }
    for hints in [Hints::default(), hints(file.len())] {
        let preview = read_network_with(file, &Options::default(), &hints).preview;
        assert!(preview.rows.iter().all(|row| row.len() == preview.roles.len()));
        let names = ["a".into(), "1".into()];
        let Ok(table) =
            read_measurements_with(file, &hints, file.len() % 2 * 2, Some(&names)).result
        else {
            continue;
        };
        assert!(table.columns.iter().all(|column| column.len() == table.columns[0].len()));
        assert!(table.columns.iter().flatten().all(|value| !value.is_infinite()));
        if let Ok(matched) = table.match_nodes(2, Some(&names)) {
            assert!(matched.series.iter().any(|series| !series.is_empty()));
        }
    }
}

/// Hints that need not suit any file.
fn hints(n: usize) -> Hints {
    use Role::*;
    let roles =
        [Source, Target, Weight, Id, Label, X, Y, Latitude, Longitude, Time, Value, Ignored];
    let mut hints = Hints::default();
    hints.columns.extend(roles.get(n % 13).map(|&role| (role, (n % 4 + 1).to_string())));
    hints.header = [None, Some(true), Some(false)][n % 3];
    hints.nodes_in_rows = [Some(true), Some(false)].get(n % 5).copied().flatten();
    hints.adjacency_list = n.is_multiple_of(7);
    hints
}
