use twinveil_formats::{Content, guess_content};

#[track_caller]
fn assert_all(content: Content, files: &[&str]) {
    for file in files {
        assert_eq!(guess_content(file.as_bytes()), content, "{file:?}");
    }
}

#[test]
fn an_object_of_json_is_a_scenario() {
    assert_all(Content::Scenario, &["{}", "\u{feff}\n {\"seed\": 2}"]);
}

#[test]
fn links_matrices_and_positions_are_networks() {
    let files = [
        "0 1\n1 2\n",
        "u,v,time\n0,1,5\n1,2,6\n",
        &"3 4 0.5 7\n".repeat(9),
        "0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        &"0,1,0,0,1,1\n".repeat(9),
        "x,y\n0.5,1.5\n2.5,3.5\n",
        "0.5,1.5\n2.5,3.5\n1.5,0.5\n",
        "index,name,lat,lon\n1,a,48.1,-3.2\n2,b,48.3,-3.1\n",
        "<graphml>",
        "",
    ];
    assert_all(Content::Network, &files);
}

#[test]
fn tables_over_time_are_measurements() {
    let numbered: String = (0..9).map(|time| format!("{time},0.5,1.5,2.5\n")).collect();
    let files = [
        "time,roof,hall\n1,7,19\n2,8,\n",
        "roof;hall\n7,5;19,1\n7,25;19,3\n",
        "2024-03-01,7,19\n2024-03-02,8,20\n",
        &"0.5 1.5 2.5 3.5\n".repeat(9),
        &"3,1,4,1,5,9\n".repeat(9),
        &format!("time,0,1,2\n{numbered}"),
        &format!(",0,1,2\n{numbered}"),
        &format!("node 0,node 1,node 2,node 3\n{numbered}"),
    ];
    assert_all(Content::Measurements, &files);
}

#[test]
fn other_layouts_and_formats_are_told_apart_too() {
    assert_all(Content::Network, &crate::samples::GRAPH_FILES);
    assert_all(Content::Network, &crate::samples::MATRIX_FILES);
    assert_all(
        Content::Network,
        &[
            ",u,v\n0,0,1\n1,1,2\n2,2,0\n",
            "1.5 -> 2.5\n2.5 -> 3.5\n",
            "time,from,to\n1,a,b\n2,b,c\n",
        ],
    );
    let files = [
        "sensor,time,value\na,1,0.5\nb,1,0.7\na,2,0.1\nb,2,0.3\n",
        "room,2024-01-01,2024-01-02,2024-01-03,2024-01-04,2024-01-05\na,1,2,3,4,5\nb,5,4,3,2,1\n",
        "time,north,east\n1,0.5,0.7\n2,0.1,0.3\n",
        "Jahr;Monat;Tag;a;b\n2024;1;1;7;8\n2024;1;2;7;9\nEOF\n",
    ];
    assert_all(Content::Measurements, &files);
}
