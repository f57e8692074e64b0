//! Small files of every kind, and a way to damage them. The fuzzer shares this module.

use miniz_oxide::deflate::compress_to_vec_zlib;
use twinveil_formats::{Export, Format, Options, read_measurements, read_network, write_network};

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
    let name = [1, 0, 1, 0, name, 0, 0, 0];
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
    ];
    let binary = [
        npy("|u1", "False", "(4, 4)", &PATH),
        npy(">i2", "True", "(4, 2)", &PATH),
        mat(&variable(b'A', 6, [4, 4], &element(2, &PATH))),
        mat(&sparse_path()),
        mat(&compressed(&sparse_path())),
        "\u{feff}a\tb\n".encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    texts.map(Vec::from).into_iter().chain(binary).collect()
}

/// Makes one change, which three arbitrary numbers choose.
pub fn damage(file: &mut Vec<u8>, [kind, place, what]: [usize; 3]) {
    let pieces = "\n|,|;|\t| |\"|#|'|{|}|[|]|<|>|&|0|1|-|.|é|\0|1e308|nan|x|y|time|4294967295";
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
    if let Ok(table) = read_measurements(file) {
        assert!(table.columns.iter().all(|column| column.len() == table.columns[0].len()));
        assert!(table.columns.iter().flatten().all(|value| !value.is_infinite()));
        if let Ok(matched) = table.match_nodes(2, Some(&["a".into(), "1".into()])) {
            assert!(matched.series.iter().any(|series| !series.is_empty()));
        }
    }
}
