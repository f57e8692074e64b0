//! Tables of measurements, as loggers and data portals lay them out.

use crate::assert_says;
use twinveil_formats::{Error, Hints, Matched, read_measurements_with};

fn matched(file: &str) -> Result<Matched, Error> {
    let names = ["roof (71)".to_owned(), "hall (72)".to_owned()];
    read_measurements_with(file.as_bytes(), &Hints::default(), 2, Some(&names))
        .result?
        .match_nodes(2, Some(&names))
}

#[track_caller]
fn assert_series(expected: &str, files: &[impl AsRef<str>]) {
    let is_right =
        |file: &&str| matched(file).is_ok_and(|found| format!("{:?}", found.series) == expected);
    let wrong = files.iter().map(AsRef::as_ref).filter(|file| !is_right(file));
    let wrong: Vec<_> = wrong.map(|file| format!("{file:?}: {:?}", matched(file))).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const WHOLE: &str = "[[1.5, 2.5, 2.0], [7.0, 6.5, 8.0]]";
const WITH_GAP: &str = "[[1.5, 2.5, NaN, 2.0], [7.0, 6.5, NaN, 8.0]]";

/// The usual values at three times.
fn at(titles: &str, times: [&str; 3]) -> [String; 2] {
    let rows = [(times[0], "1.5,7"), (times[1], "2.5,6.5"), (times[2], "2,8")]
        .map(|(time, values)| format!("{time},{values}\n"));
    [[0, 1, 2], [2, 1, 0]]
        .map(|order| format!("{titles},roof,hall\n{}", order.map(|row| &*rows[row]).concat()))
}

#[test]
fn missing_times_become_gaps_whichever_way_the_rows_run() {
    let files = [
        at("time", ["2024-02-28T23:00Z", "2024-02-29T00:00Z", "2024-02-29T02:00Z"]),
        at("Zeit", ["30.12.2023", "31.12.2023", "02.01.2024"]),
        at("when", ["2/28/23", "3/1/23", "3/3/23"]),
        at("when", ["01/03/2024", "02/03/2024", "04/03/2024"]),
        at("Date,Time", ["1 Mar 2024,11:00 AM", "1 Mar 2024,12:00 PM", "1 Mar 2024,2:00 PM"]),
        at("time", ["2024-03-31 01:00+01:00", "2024-03-31 03:00+02:00", "2024-03-31 05:00+02:00"]),
        at("Date,Time", ["10/03/2024,22.00.00", "10/03/2024,23.00.00", "11/03/2024,01.00.00"]),
        at("time", ["20240310:2210", "20240310:2310", "20240311:0110"]),
        at("time", ["2024-03-10_22-00", "2024-03-10_23-00", "2024-03-11_01-00"]),
        at(
            "time",
            ["Sun Mar 10 22:00:00 2024", "Sun Mar 10 23:00:00 2024", "Mon Mar 11 01:00:00 2024"],
        ),
        at("czas", ["10", "20", "40"]),
        at("month", ["2023-12", "2024-01", "2024-03"]),
        at("date", ["2024-01-31", "2024-02-29", "2024-04-30"]),
        at("time", ["23:40", "23:50", "00:10"]),
        at("timestamp", ["1709251200", "1709251261", "1709251379"]),
        at("time_s", ["0.1", "0.2", "0.4"]),
        at("MESS_DATUM", ["2024022922", "2024022923", "2024030101"]),
        at("YEAR,MO,DY,HR", ["2023,12,31,22", "2023,12,31,23", "2024,1,1,1"]),
        at("Jahr,Monat,Tag", ["2024,2,28", "2024,2,29", "2024,3,2"]),
        at("day,month,year", ["28,2,2024", "29,2,2024", "2,3,2024"]),
        at("YEAR,DOY", ["2023,364", "2023,365", "2024,2"]),
        at("rok,miesiac,dzien", ["2024,2,28", "2024,2,29", "2024,3,2"]),
        at("date,time", ["2024-03-01,930", "2024-03-01,1000", "2024-03-01,1100"]),
    ];
    assert_series(WITH_GAP, files.as_flattened());
}

#[test]
fn times_without_a_step_or_without_weekends_leave_no_gaps() {
    assert_series(WHOLE, &at("time", ["0", "1", "2.55"]));
    assert_series(
        WHOLE,
        &[
            "hour,roof,hall\n22,1.5,7\n23,2.5,6.5\n0,2,8\n",
            "date,roof,hall\n2024-01-02,2.5,6.5\n2024-01-03,2,8\n2024-01-01,1.5,7\n",
        ],
    );
    let weekdays: String = (1..20)
        .filter(|day| day % 7 % 6 > 0)
        .map(|day| format!("2024-01-{day:02},{day},1\n"))
        .collect();
    assert_eq!(matched(&format!("date,roof,hall\n{weekdays}")).unwrap().gaps, 0);
}

#[test]
fn a_very_long_pause_takes_one_row() {
    assert_series(WITH_GAP, &at("time", ["1", "2", "1e12"]));
}

#[test]
fn a_long_table_gives_each_node_its_series() {
    let files = [
        "sensor,time,value\nroof,1,1.5\nroof,2,2.5\nroof,4,2\nhall,4,8\nhall,2,6.5\nhall,1,7\n",
        "Datum;Wo;Wieviel;Einheit\n1.3.2024;hall;7;K\n1.3.2024;roof;1,5;K\n2.3.2024;hall;6,5;K\n2.3.2024;roof;2,5;K\n4.3.2024;hall;8;K\n4.3.2024;roof;2;K\n",
        "station_id,height,t2m,date\n71,5,1.5,2024-01-01\n72,9,7,2024-01-01\n71,5,2.5,2024-01-02\n72,9,6.5,2024-01-02\n71,5,2,2024-01-04\n72,9,8,2024-01-04\n",
        "0 roof 1.5\n0 hall 7\n1 roof 2.5\n1 hall 6.5\n3 roof 2\n3 hall 8\n",
        "time,device,temp\n10:00:01,roof,1.5\n10:00:09,hall,7\n10:01:01,roof,2.5\n10:01:10,hall,6.5\n10:03:02,roof,2\n10:03:09,hall,8\n",
    ];
    assert_series(WITH_GAP, &files);
    assert_series(WHOLE, &["node,value\nroof,1.5\nhall,7\nroof,2.5\nhall,6.5\nroof,2\nhall,8\n"]);
}

#[test]
fn each_node_of_a_long_table_passes_midnight_by_itself() {
    let rows =
        "0:00,roof,1.5\n8:00,roof,2.5\n16:00,roof,2\n0:00,hall,7\n8:00,hall,6.5\n16:00,hall,8\n";
    assert_series(WHOLE, &[format!("time,node,value\n{rows}")]);
}

#[test]
fn a_row_for_each_node_is_turned() {
    let files = [
        "room,lat,2024-01-03,2024-01-02,2024-01-01\nhall,48.1,8,6.5,7\nroof,48.2,2,2.5,1.5\n",
        "station;2020;2021;2022\n71;1,5;2,5;2\n72;7;6,5;8\nMittelwert;4;4;5\n",
        ",t0,t1,t2\nroof,1.5,2.5,2\nhall,7,6.5,8\n",
        ",0,1,2\nroof,1.5,2.5,2\nhall,7,6.5,8\n",
        "hall 7 6.5 8\nroof 1.5 2.5 2\n",
    ];
    assert_series(WHOLE, &files);
    assert_series("[[5.0, 2.5, 2.0, 1.0], [7.0, 6.5, 8.0, 1.0]]", &["5 2.5 2 1\n7 6.5 8 1\n"]);
}

#[test]
fn units_totals_and_end_marks_are_left_out() {
    let rows = "2024-01-01,1.5,7\n2024-01-02,2.5,6.5\n2024-01-03,2,8\n";
    let endings = [
        "END\n",
        "*** end of data ***\n",
        "-9999\n",
        "3 rows\n",
        "Durchschnitt,2,7.2\nMax,2.5,8\n",
        "Razem,6,21.5\n",
        ",6,21.5\n",
        "Source: the weather office\nAll rights reserved\n",
    ];
    assert_series(WHOLE, &endings.map(|ending| format!("date,roof,hall\n{rows}{ending}")));
    let tops = [
        "date,roof,hall\n-,°C,%\n",
        "date,roof,hall\n,-,-\n",
        "date,p,q\nUTC,K,hPa\n",
        "-BEGIN HEADER-\nA portal\n-END HEADER-\ndate,roof,hall\n",
    ];
    assert_series(WHOLE, &tops.map(|top| format!("{top}{rows}")));
}

fn with_third(value: &str) -> String {
    format!("roof,hall\n1.5,700\n2.5,1650\n{value},{value}\n{value},900\n2,800\n3,1200\n1,750\n")
}

#[test]
fn a_usual_gap_code_is_a_gap_with_a_note() {
    let expected =
        "[[1.5, 2.5, NaN, NaN, 2.0, 3.0, 1.0], [700.0, 1650.0, NaN, 900.0, 800.0, 1200.0, 750.0]]";
    assert_series(
        expected,
        &["-200", "-999.0", "-99.9", "9999", "-32768", "9.96921e36"].map(with_third),
    );
    assert_says(
        &matched(&with_third("-200")).unwrap().notes.join(" "),
        "Took -200 as a code for a gap, in 3 places",
    );
    let lone = with_third("2").replacen("2,2", "-500,1000", 1);
    assert_says(&matched(&lone).unwrap().notes.join(" "), "-500 lies far from all other values");
    let readings = "roof,hall\n-150,998\n-200,999\n-230,1003\n-180,1001\n";
    assert_eq!(matched(readings).unwrap().gaps, 0);
}

#[test]
fn doubts_are_refused_with_the_way_out() {
    let cases = [
        (with_third("-555"), "-555 repeats far from all other values"),
        (with_third("ERR"), "--gap"),
        (
            "time,node,heat,wind\n1,roof,1,2\n1,hall,3,4\n2,roof,5,6\n2,hall,7,8\n".into(),
            "“heat”, “wind”. Choose one (--value)",
        ),
        (
            "time,node,value\n1,roof,1\n1,hall,3\n1,roof,5\n2,hall,7\n".into(),
            "Line 4: “roof” has a second value",
        ),
        ("time,roof,hall\n1,1,2\nEOF\n2,3,4\n".into(), "Line 3: This row has 1 cell"),
    ];
    for (file, part) in cases {
        assert_says(&matched(&file).expect_err(&file).to_string(), part);
    }
}
