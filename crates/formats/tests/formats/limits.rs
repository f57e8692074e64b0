use crate::samples::{arrays, compressed, mat, structure, variable, workbook, zipped};
use crate::{assert_says, import, refusal};
use twinveil_engine::limits;
use twinveil_formats::read_measurements;
use zip::CompressionMethod::{Deflated, Stored};

fn path(nodes: usize) -> String {
    (1..nodes).map(|node| format!("{} {node}\n", node - 1)).collect()
}

#[test]
fn the_largest_network_is_read_and_one_more_node_is_refused() {
    assert_eq!(import(path(limits::NODES)).network.nodes, limits::NODES);
    assert_says(&refusal(path(limits::NODES + 1)), "Line 2000: There are more nodes");
}

#[test]
fn each_limit_is_named_in_its_refusal() {
    assert_says(&refusal(vec![0; limits::FILE_BYTES + 1]), "32 MiB");
    assert_says(&refusal(format!("a {}", "b".repeat(limits::NAME_CHARS + 1))), "in a name");
    assert_says(&refusal("<graphml>".repeat(limits::NESTING + 1)), "nesting");
    assert_says(&refusal("0,".repeat(3000)), "more columns");
    assert_says(&refusal(("1 ".repeat(450) + "\n").repeat(450)), "more links");
}

#[test]
fn matlab_files_are_refused_by_the_size_that_they_declare() {
    let huge = [14, u32::MAX].map(u32::to_le_bytes).concat();
    assert_says(&refusal(mat(&compressed(&huge))), "unpacked");
    assert_says(&refusal(mat(&variable(b'S', 5, [1 << 30; 2], &[]))), "sparse");
}

#[test]
fn cells_are_counted_before_they_are_read() {
    let file = ("1,".repeat(999) + "1\n").repeat(100) + &"1\n".repeat(limits::TABLE_CELLS / 1000);
    assert_says(&read_measurements(file.as_bytes()).unwrap_err().to_string(), "more cells");
}

#[test]
fn an_archive_is_held_to_the_limit_and_to_the_sizes_that_it_declares() {
    let declaring = |size: usize| {
        let mut file = zipped(&arrays(&[("x", vec![0; 5000])]), Deflated);
        let entry = file.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        file[entry + 24..entry + 28].copy_from_slice(&(size as u32).to_le_bytes());
        file
    };
    assert_says(&refusal(declaring(limits::FILE_BYTES + 1)), "unpacked");
    assert_says(&refusal(declaring(100)), "damaged");
}

#[test]
fn a_sheet_cannot_grow_past_the_limit_by_its_empty_cells() {
    let mut members = workbook(&[("Far", "1")]);
    let cell = |place: &str| format!(r#"<row><c r="{place}"><v>1</v></c></row>"#);
    let rows: String = (1..3000).map(|row| cell(&format!("XFD{row}"))).collect();
    members[0].1 = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>").into();
    assert_says(&refusal(zipped(&members, Stored)), "unpacked");
}

#[test]
fn nesting_is_limited_in_every_format() {
    let deep = |open: &str, close: &str| {
        open.repeat(limits::NESTING + 1) + &close.repeat(limits::NESTING + 1)
    };
    let mut members = workbook(&[("Deep", "1")]);
    members[0].1 = deep("<a>", "</a>").into();
    let structs =
        (0..limits::NESTING).fold(structure(0, &[]), |inner, _| structure(b'G', &[(b'a', inner)]));
    let texts = [deep("<gexf>", "</gexf>"), deep("graph [ ", "]"), deep("{\"a\":", "}")];
    for file in texts.map(Vec::from).into_iter().chain([zipped(&members, Stored), mat(&structs)]) {
        assert_says(&refusal(file), "nesting");
    }
}
