use crate::samples::{PATH, compressed, element, mat, npy, sparse_path, variable};
use crate::{assert_says, import, refusal};
use twinveil_formats::read_measurements;

#[test]
fn numpy_and_matlab_files_give_the_same_network() {
    let doubles: Vec<u8> = PATH.iter().flat_map(|&x| f64::from(x).to_be_bytes()).collect();
    let dense = variable(b'A', 6, [4, 4], &element(2, &PATH));
    let scalar = variable(b'N', 6, [1, 1], &element(2, &[4]));
    let files = [
        npy("|b1", "False", "(4, 4)", &PATH),
        npy(">f8", "True", "(4, 4)", &doubles),
        npy("|i1", "False", "(3, 2)", &[0, 1, 1, 2, 2, 3]),
        mat(&dense),
        mat(&[compressed(&scalar), compressed(&dense)].concat()),
        mat(&compressed(&sparse_path())),
    ];
    for file in files {
        assert_eq!(import(file).network.edges, [[0, 1], [1, 2], [2, 3]]);
    }
}

#[test]
fn measurements_follow_the_order_of_the_array() {
    let columns = |order| {
        read_measurements(&npy("|i1", order, "(3, 2)", &[1, 2, 3, 4, 5, 255])).unwrap().columns
    };
    assert_eq!(columns("False"), [[1.0, 3.0, 5.0], [2.0, 4.0, -1.0]]);
    assert_eq!(columns("True"), [[1.0, 2.0, 3.0], [4.0, 5.0, -1.0]]);
}

#[test]
fn unusable_arrays_are_refused() {
    assert_says(&refusal(npy("<f8", "False", "(4, 4)", &PATH)), "cut short");
    assert_says(&refusal(npy("<c16", "False", "(1, 1)", &PATH)), "“<c16”");
    assert_says(&refusal(npy("|u1", "False", "(2, 2, 4)", &PATH)), "two dimensions");
    assert_says(&refusal(mat(&[sparse_path(), sparse_path()].concat())), "several matrices");
}
