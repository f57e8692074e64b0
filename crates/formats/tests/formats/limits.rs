use crate::samples::{compressed, mat, variable};
use crate::{assert_says, import, refusal};
use twinveil_engine::limits;
use twinveil_formats::read_measurements;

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
