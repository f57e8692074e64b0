use crate::samples::{
    MATRIX_FILES, PATH, arrays, compressed, doubles, element, integers, mat, mat4, npy, scipy_path,
    sparse_path, structure, variable, zipped,
};
use crate::{assert_says, import, refusal};
use twinveil_formats::{Hints, read_measurements, read_measurements_with};
use zip::CompressionMethod::Deflated;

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

#[test]
fn matrices_are_found_in_structs_archives_and_older_files() {
    let dense = |name| variable(name, 6, [4, 4], &element(2, &PATH));
    let coordinates = variable(0, 6, [4, 2], &element(2, &PATH));
    let tiny = [
        integers(&[1, 2, 3]),
        integers(&[0, 1, 2, 3, 3]),
        element(9, &doubles(&[1e-60, 1e300, 1.0])),
    ];
    let other = variable(0, 6, [2, 2], &element(2, &[0, 1, 1, 0]));
    let binary = [
        mat(&structure(b'G', &[(b'x', coordinates), (b'W', dense(0)), (b'A', dense(0))])),
        mat(&compressed(&structure(b'P', &[(b'G', structure(0, &[(b'W', dense(0))]))]))),
        mat(&[structure(b'P', &[(b'R', other)]), dense(b'A')].concat()),
        mat(&variable(b'C', 1, [1, 1], &dense(0))),
        mat(&variable(b'S', 5, [4, 4], &tiny.concat())),
        [mat4(b'n', 0, [1, 1], &[4.0]), mat4(b'A', 0, [4, 4], &PATH.map(f64::from))].concat(),
        mat4(b'S', 2, [4, 3], &[1.0, 2.0, 3.0, 4.0, 2.0, 3.0, 4.0, 4.0, 1.0, 1.0, 1.0, 0.0]),
        npy("|u1", "False", "(2, 4)", &[0, 1, 2, 3, 1, 2, 3, 2]),
        npy("|u1", "False", "(1, 4, 4)", &PATH),
        zipped(
            &arrays(&[
                ("names", npy("<U1", "False", "(4,)", &PATH)),
                ("A", npy("|u1", "False", "(4, 4)", &PATH)),
            ]),
            Deflated,
        ),
        zipped(&scipy_path(), Deflated),
    ];
    for file in binary.into_iter().chain(MATRIX_FILES.map(Vec::from)) {
        let read = import(file);
        assert_eq!(read.network.edges, [[0, 1], [1, 2], [2, 3]], "{:?}", read.notes);
    }
}

#[test]
fn a_matrix_in_text_must_be_as_it_declares() {
    assert_says(
        &refusal(MATRIX_FILES[1].replace("4 3\n", "5 3\n").replace("4 5 3", "4 4 3")),
        "Line 5: This entry lies outside",
    );
    assert_says(&refusal(MATRIX_FILES[1].replace("2 1\n", "")), "has 2 values, but declares 3");
    assert_says(&refusal(MATRIX_FILES[4].replace("3 4 1\n", "")), "has 2 values, but declares 3");
}

#[test]
fn series_are_told_from_positions_and_turned_to_fit_the_network() {
    let values: Vec<u8> = (0..24).map(|n| n * 7 % 11).collect();
    let positions = variable(b'P', 6, [4, 2], &element(2, &PATH));
    let file = mat(&[positions, variable(b'X', 6, [4, 6], &element(2, &values))].concat());
    let table = read_measurements_with(&file, &Hints::default(), 4, None).result.unwrap();
    assert_eq!(table.columns[1], [7.0, 2.0, 8.0, 3.0, 9.0, 4.0]);
    assert_says(&table.notes[1], "Used the MATLAB variable “X”, and not “P”.");
    let unaware = read_measurements(&file).unwrap().match_nodes(4, None).unwrap();
    assert_eq!(unaware.series, table.columns);
}

/// The path's matrix in one archive with other arrays, each given by its name, shape and values.
fn beside_path(others: &[(&str, &str, &[u8])]) -> twinveil_formats::NetworkImport {
    let all = [("W", "(4, 4)", &PATH[..])].into_iter().chain(others.iter().copied());
    let all: Vec<_> =
        all.map(|(name, shape, data)| (name, npy("|u1", "False", shape, data))).collect();
    import(zipped(&arrays(&all), Deflated))
}

#[test]
fn a_matrix_of_degrees_gives_way_to_the_links() {
    let degrees = [1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1];
    assert_eq!(beside_path(&[("D", "(4, 4)", &degrees)]).network.edges, [[0, 1], [1, 2], [2, 3]]);
}

#[test]
fn coordinates_beside_a_matrix_are_used_if_their_names_say_so() {
    let (pairs, x, y) = (&[0, 0, 4, 0, 4, 2, 0, 2][..], &[0, 4, 4, 0][..], &[0, 0, 2, 2][..]);
    let positions = |others: &[_]| beside_path(others).network.positions;
    let drawn = Some(vec![[0.0, 0.75], [1.0, 0.75], [1.0, 0.25], [0.0, 0.25]]);
    let rows = [x, y].concat();
    assert_eq!(positions(&[("coords", "(4, 2)", pairs)]), drawn);
    assert_eq!(positions(&[("node_pos", "(2, 4)", &rows)]), drawn);
    assert_eq!(positions(&[("x", "(4,)", x), ("y", "(4,)", y)]), drawn);
    assert_eq!(positions(&[("signal", "(4, 2)", pairs)]), None);
    let both = beside_path(&[("coords", "(4, 2)", pairs), ("pos", "(2, 4)", &rows)]);
    assert_says(&both.notes.concat(), "several sets of coordinates");
}
