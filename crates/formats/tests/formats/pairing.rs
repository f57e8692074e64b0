//! Each series must arrive at its own node, or the file be refused with the option that settles it.

use crate::samples::{doubles, npy, workbook, zipped};
use crate::{assert_says, import};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use twinveil_formats::{Error, Hints, Matched, Network, read_measurements, read_measurements_with};

const ROOMS: [&str; 7] = ["roof", "hall", "yard", "shed", "gate", "barn", "loft"];

#[derive(Clone, Debug)]
struct Survey {
    /// In the order of their numbers, if they have any.
    ids: Vec<String>,
    /// The order of the nodes in the network's file, and in a table that has labels.
    listed: Vec<usize>,
    shuffled: Vec<usize>,
    /// One for each id.
    series: Vec<Vec<f64>>,
}

fn survey() -> impl Strategy<Value = Survey> {
    (3..=ROOMS.len(), 3..12_usize).prop_flat_map(|(nodes, times)| {
        let numbers = prop_oneof![
            select(vec![0, 1, 717_403]).prop_map(move |first| (first..first + nodes).collect()),
            subsequence((0..12).collect::<Vec<_>>(), nodes),
        ];
        let ids = (numbers, select(vec![Some(""), Some(""), Some("n"), None])).prop_map(
            |(numbers, prefix)| {
                let id = |(number, room): (&usize, &str)| {
                    prefix.map_or(room.into(), |prefix| format!("{prefix}{number}"))
                };
                numbers.iter().zip(ROOMS).map(id).collect()
            },
        );
        let order = || Just((0..nodes).collect::<Vec<_>>()).prop_shuffle();
        // No two values are equal, so a series can be told by any of them.
        let values = Just((0..nodes * times).map(|n| 20.125 + n as f64 / 4.0).collect::<Vec<_>>());
        let series =
            values.prop_shuffle().prop_map(move |all| all.chunks(times).map(Vec::from).collect());
        (ids, order(), order(), series).prop_map(|(ids, listed, shuffled, series)| Survey {
            ids,
            listed,
            shuffled,
            series,
        })
    })
}

/// A path through the nodes, in each format that names them.
fn network_files(Survey { ids, listed, .. }: &Survey) -> Vec<String> {
    let ids: Vec<_> = listed.iter().map(|&node| ids[node].as_str()).collect();
    let nodes = |item: &dyn Fn(usize, &str) -> String| -> String {
        ids.iter().enumerate().map(|(place, id)| item(place, id)).collect()
    };
    let links = |item: &dyn Fn(&str, &str) -> String| -> String {
        ids.windows(2).map(|ends| item(ends[0], ends[1])).collect()
    };
    let xml = nodes(&|_, id| format!("<node id='{id}'/>"))
        + &links(&|a, b| format!("<edge source='{a}' target='{b}'/>"));
    let entries =
        |row: usize| nodes(&|column, _| format!(",{}", u8::from(row.abs_diff(column) == 1)));
    let json = nodes(&|_, id| format!(r#",{{"id": "{id}"}}"#));
    vec![
        "source,target\n".to_owned() + &links(&|a, b| format!("{a},{b}\n")),
        nodes(&|_, id| format!(",{id}")) + &nodes(&|row, id| format!("\n{id}{}", entries(row))),
        "id,x,y\n".to_owned() + &nodes(&|place, id| format!("{id},{place},0\n")),
        format!("<graphml><graph>{xml}</graph></graphml>"),
        format!("<gexf><graph>{xml}</graph></gexf>"),
        format!("graph [ {} ]", nodes(&|place, id| format!("node [ id {place} label \"{id}\" ]"))),
        format!("*Vertices {}\n{}", ids.len(), nodes(&|place, id| format!("{} {id}\n", place + 1))),
        format!(r#"{{"nodes": [{}], "links": []}}"#, &json[1..]),
    ]
}

type Cells = Vec<Vec<String>>;

/// A file, and what its author would say of it if asked.
struct Table {
    bytes: Vec<u8>,
    nodes_in_rows: Option<bool>,
    in_order: bool,
}

fn transposed(rows: &Cells) -> Cells {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

/// The survey in every layout. Series without labels of their own are in `order`.
fn tables(survey: &Survey, order: &[usize]) -> Vec<Table> {
    let Survey { ids, shuffled, series, .. } = survey;
    let times = |first: usize| (first..first + series[0].len()).map(|time| time.to_string());
    let days: Vec<_> = times(10).map(|day| format!("2024-03-{day}")).collect();
    let rows = |order: &[usize], label: &dyn Fn(usize, usize) -> Option<String>| -> Cells {
        let row = |(place, &node): (usize, &usize)| {
            label(place, node).into_iter().chain(series[node].iter().map(f64::to_string)).collect()
        };
        order.iter().enumerate().map(row).collect()
    };
    let below = |corner: &str, titles: Vec<String>, rows: &Cells| {
        [vec![[vec![corner.into()], titles].concat()], rows.clone()].concat()
    };
    let own = |node: usize| match ids[node].trim_start_matches('n').parse::<usize>() {
        Ok(number) => format!("sensor_{number}"),
        Err(_) => format!("{} (°C)", ids[node].to_uppercase()),
    };
    let mut tables = Vec::new();
    let mut add = |cells: &Cells, nodes_in_rows, in_order| {
        let csv: String = cells.iter().map(|row| row.join(",") + "\n").collect();
        let sheet = zipped(&workbook(&[("Data", &csv)]), zip::CompressionMethod::Stored);
        tables.extend([csv.into(), sheet].map(|bytes| Table { bytes, nodes_in_rows, in_order }));
    };
    let mut add_both_ways = |cells: Cells, in_order| {
        add(&cells, Some(true), in_order);
        add(&transposed(&cells), Some(false), in_order);
    };
    let by_id = rows(shuffled, &|_, node| Some(ids[node].clone()));
    add_both_ways(rows(order, &|_, _| None), true);
    for (labelled, in_order) in [
        (by_id.clone(), false),
        (rows(shuffled, &|_, node| Some(own(node))), false),
        (rows(order, &|place, _| Some(place.to_string())), true),
        (rows(order, &|place, _| Some(format!("V{}", place + 1))), true),
    ] {
        for titles in [times(0).collect(), times(2001).collect(), days.clone()] {
            add_both_ways(below("", titles, &labelled), in_order);
        }
        add_both_ways(labelled, in_order);
    }
    let mut pivot = transposed(&below("sensor", days.clone(), &by_id));
    let across =
        |corner: &str, title: &str| [vec![corner.into()], vec![title.into(); ids.len()]].concat();
    pivot.splice(..1, [across("", "value"), pivot[0].clone(), across("day", "")]);
    add(&pivot, None, false);
    let long = by_id.iter().flat_map(|row| {
        days.iter()
            .zip(&row[1..])
            .map(|(day, value)| vec![day.clone(), row[0].clone(), value.clone()])
    });
    add(&below("day", vec!["node".into(), "value".into()], &long.collect()), None, false);

    let values = doubles(&order.iter().flat_map(|&node| series[node].clone()).collect::<Vec<_>>());
    for (fortran, shape) in [("False", (ids.len(), days.len())), ("True", (days.len(), ids.len()))]
    {
        let bytes = npy("<f8", fortran, &format!("{shape:?}"), &values);
        tables.push(Table { bytes, nodes_in_rows: Some(fortran == "False"), in_order: true });
    }
    tables
}

fn read(file: &[u8], hints: &Hints, network: &Network) -> Result<Matched, Error> {
    let (nodes, names) = (network.nodes, network.names.as_deref());
    Ok(read_measurements_with(file, hints, nodes, names).result?.pair(hints, nodes, names)?.0)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_series_arrives_at_its_own_node(survey in survey(), format in any::<prop::sample::Index>()) {
        let network = import(format.get(&network_files(&survey))).network;
        let name = |node: usize| network.names.as_ref().map_or(node.to_string(), |all| all[node].clone());
        let place = |node| survey.ids.iter().position(|id| *id == name(node)).unwrap();
        let expected: Vec<_> = (0..network.nodes).map(|node| survey.series[place(node)].clone()).collect();
        let order = if survey.ids[0] == ROOMS[0] { survey.listed.clone() } else { (0..network.nodes).collect() };
        for table in tables(&survey, &order) {
            let mut hints = Hints::default();
            // Each refusal must name an option, and the true answer must lift it.
            let outcome = loop {
                match read(&table.bytes, &hints, &network) {
                    Err(error) if error.cause.contains("--nodes-in") && hints.nodes_in_rows != table.nodes_in_rows => {
                        hints.nodes_in_rows = table.nodes_in_rows;
                    }
                    Err(error) if error.cause.contains("--pair-by") && hints.in_order.is_none() => {
                        hints.in_order = Some(table.in_order);
                    }
                    outcome => break outcome.map(|matched| matched.series),
                }
            };
            prop_assert_eq!(outcome, Ok(expected.clone()), "{:?}\n{}", hints, String::from_utf8_lossy(&table.bytes));
        }
    }
}

/// For each node, the place from 1 of the column that it gets. Or the refusal.
fn columns(titles: &str, nodes: &str) -> String {
    let names: Vec<_> = nodes.split(',').map(String::from).collect();
    let values: Vec<_> =
        (1..=titles.split(',').count()).map(|place| format!("{place}.5")).collect();
    let file = format!("time,{titles}\n0,{}\n", values.join(","));
    let place =
        |series: &Vec<f64>| series.first().map_or("-".into(), |value| value.floor().to_string());
    match read_measurements(file.as_bytes())
        .expect("a table")
        .match_nodes(names.len(), Some(&names))
    {
        Ok(matched) => matched.series.iter().map(place).collect(),
        Err(error) => error.cause,
    }
}

#[test]
fn a_number_in_a_title_is_a_nodes_own_or_else_a_place() {
    let cases = [
        ("sensor_1,sensor_2,sensor_4,sensor_5", "1,2,4,5", "1234"),
        ("node 0,node 1,node 2,node 3", "0,2,3,1", "1342"),
        ("s5_pm10,s1_pm10", "roof (1),hall (2),yard (5)", "2-1"),
        ("sensor_2,sensor_1", "sensor 1 (2),sensor 2 (1)", "21"),
        ("node 1,node 2,node 3,node 4", "1,2,4,5", "124-"),
        ("0,1,2,3", "1,2,3,4", "1234"),
        ("0,1,2,3", "5,4,2,1", "4321"),
        ("V1,V2,V3", "75,71,72", "312"),
        ("p,q,r", "n10,n2,n1", "321"),
        ("1,2,3,4,5,6,7", "3,7", "37"),
    ];
    for (titles, nodes, expected) in cases {
        assert_eq!(columns(titles, nodes), expected, "{titles} for {nodes}");
    }
    assert_says(&columns("V1,V2,V3,V4", "1,2,4,5"), "--pair-by");
    assert_says(&columns("0,1,2,3", "0,1,2,4"), "--pair-by");
    assert_says(&columns("0,1,2,3,4,5,6", "1,2,3"), "Only 3 of the 7 series");
}

#[test]
fn a_table_needs_no_option_unless_it_is_square() {
    let network = Network { nodes: 3, ..Network::default() };
    let first = |file: &str| {
        read(file.as_bytes(), &Hints::default(), &network).map(|matched| matched.series[0].clone())
    };
    let files = [
        "1.5,2\n7,6\n3,4\n",
        ",0,1\n0,1.5,2\n1,7,6\n2,3,4\n",
        ",0,1,2\n2002,2,6,4\n2001,1.5,7,3\n",
        "2,0,1\n3,1.5,7\n4,2,6\n",
        "2,0,NaN,1\n3,1.5,,7\n4,2,,6\n",
        ",value,value,value\nwhere,2,0,1\nstep,,,\n0,3,1.5,7\n1,4,2,6\n",
    ];
    for file in files {
        assert_eq!(first(file), Ok(vec![1.5, 2.0]), "{file}");
    }
    assert_says(&first("1.5,2,9\n7,6,5\n3,4,8\n").unwrap_err().cause, "--nodes-in rows");
}

#[test]
fn the_notes_say_which_series_went_to_which_node() {
    let names = ["5".into(), "2".into()];
    let matched = read_measurements(b"1.5,7\n2,6\n0,8\n").unwrap().match_nodes(2, Some(&names));
    let expected = [
        "Matched 2 columns to nodes in the order of their numbers.",
        "From series to node: “series 1” → “2”, “series 2” → “5”.",
    ];
    assert_eq!(matched.unwrap().notes[1..], expected);
}
