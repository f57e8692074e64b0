use crate::assert_says;
use twinveil_formats::{Error, Matched, read_measurements};

fn matched(file: &str, names: &[&str]) -> Result<Matched, Error> {
    let owned: Vec<String> = names.iter().map(|&name| name.into()).collect();
    read_measurements(file.as_bytes())?.match_nodes(names.len(), Some(&owned))
}

#[test]
fn tables_read_alike_however_they_are_saved() {
    let files = [
        "time,a,b\n0,1.5,2\n1,-3,4\n",
        "Lab readings\n\nDATE;B;A\n1.1.2020;2;1,5\n;;\n2.1.2020;4;−3\nTotal;6;-1,5\n",
        "Exported,2020\n,Inside,Inside,\nt,a,b,remark\ns,°C,°C,\n0,1.5,2,ok\n1,-3,4,ok\n",
        ",a,b\n0,1.5,2\n1,-3,4\n",
        "\"a\" \"b\"\n\"1\" 1.5 2\n\"2\" -3 4\n",
        "# b a\n2 1.5e0\n4 -3\n",
        "time a b\n2020-01-01 10:00 1.5 2\n2020-01-01 11:00 -3 4\n",
        "when\ta (°C)\tb (°C)\nMon\t1,5\t2\nTue\t-3\t4\n",
        "time,72,71\n0,2,1.5\n1,4,-3\n",
        "time,72,71,NA\n0,2,1.5,9\n1,4,-3,9\n",
        "72,71\n2,1.5\n4,-3\n",
        "node 2,node 1\n2,1.5\n4,-3\n",
        "1.5,2,\n-3,4,\n",
        "0.1 1.5 2\n0.2 -3 4\n",
        "2020-01-01,1.5,2\n2020-01-02,-3,4\n",
    ];
    for file in files {
        let series = matched(file, &["a (71)", "b (72)"]).map(|matched| matched.series);
        assert_eq!(series, Ok(vec![vec![1.5, -3.0], vec![2.0, 4.0]]), "{file:?}");
    }
}

#[test]
fn gaps_and_strangers_are_counted_and_survive_json() {
    let found = matched("a,b,z\n#N/A,1,0\n,NaN,0\n2,,0\n", &["a", "b", "c"]).unwrap();
    let expected = [
        "Read 3 rows of 3 columns.",
        "Matched 2 columns to nodes by name or id.",
        "No node for 1 column: “z”.",
        "No column for 1 node: “c”.",
        "Found 4 gaps, to be skipped.",
    ];
    assert_eq!(found.notes, expected);
    let back: Matched = serde_json::from_str(&serde_json::to_string(&found).unwrap()).unwrap();
    assert_eq!(format!("{:?}", back.series), "[[NaN, NaN, 2.0], [1.0, NaN, NaN], []]");
}

#[test]
fn numbered_columns_count_from_zero_only_if_one_is_zero() {
    let series =
        |file: &[u8]| read_measurements(file).unwrap().match_nodes(3, None).unwrap().series;
    assert_eq!(series(b"time,2,0\n0,5.5,6\n"), [vec![6.0], vec![], vec![5.5]]);
    assert_eq!(series(b"x3,x1\n5.5,6\n"), [vec![6.0], vec![], vec![5.5]]);
}

#[test]
fn doubtful_tables_are_refused() {
    let cases = [
        ("a,b\n", "no rows"),
        ("a,b\n1,2\n3,oops\n", "Line 3: “oops” in column 2"),
        ("a,b\n1,2\n3\n4,5\n", "Line 3: This row has 1 cell"),
        ("a,b\n1,5,2,5\n", "This row has 4 cells"),
        ("a,a\n1,2\n", "second column"),
        ("p,q,r\n5,2,3\n1,2,3\n", "3 columns for 2 nodes"),
    ];
    for (file, part) in cases {
        assert_says(&matched(file, &["a", "b"]).expect_err(file).to_string(), part);
    }
}
