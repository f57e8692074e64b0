use crate::samples::{workbook, zipped};
use crate::{assert_says, import, refusal};
use twinveil_formats::{
    Content, Hints, Options, guess_content, read_measurements, read_network_with,
};
use zip::CompressionMethod::Deflated;

fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&workbook(sheets), Deflated)
}

const SERIES: &str = "Readings\n\n,time,a,b\n,@45352.041666666664,1.5,2\n,@45352.083333333336,,3\n,@45352.166666666664,2,4";

#[test]
fn each_reader_finds_its_sheet() {
    let file = xlsx(&[
        ("About", "A survey"),
        ("Nodes", "id,x,y\na,0,0\nb,1,1"),
        ("Data", SERIES),
        ("Links", "from,to\na,b\nb,#c\n#c,d"),
    ]);
    let read = import(&file);
    assert_eq!(read.network.names.unwrap(), ["a", "b", "#c", "d"]);
    assert_eq!(read.notes[1], "Used the sheet “Links”, and not “About”, “Nodes”, “Data”.");
    let columns = read_measurements(&file).unwrap().columns;
    assert_eq!(format!("{columns:?}"), "[[1.5, NaN, NaN, 2.0], [2.0, 3.0, NaN, 4.0]]");
    assert_eq!(
        guess_content(&xlsx(&[("About", "A survey"), ("Data", SERIES)])),
        Content::Measurements
    );
}

#[test]
fn sheets_that_disagree_need_a_choice() {
    let file = xlsx(&[("Old", "from,to\na,b"), ("New", "from,to\na,b\nb,c")]);
    assert_says(&refusal(&file), "several sheets: “New”, “Old”. Choose one (--sheet)");
    let read = |sheet: &str| {
        let mut hints = Hints::default();
        hints.part = Some(sheet.into());
        read_network_with(&file, &Options::default(), &hints)
    };
    assert_eq!(read("old").result.unwrap().network.nodes, 2);
    assert_says(&read("Newest").result.unwrap_err().cause, "no sheet “Newest”");
    assert_eq!(read("Newest").preview.parts, ["Old", "New"]);
}

#[test]
fn a_fault_is_given_by_its_sheet_and_row() {
    let file = xlsx(&[("About", "A survey"), ("Sites", "\n\nlat,lon\n1,2\n95,3")]);
    assert_says(&refusal(file), "Line 5: In the sheet “Sites”: The latitude");
}

fn columns(sheet: &str) -> String {
    format!("{:?}", read_measurements(&xlsx(&[("Data", sheet)])).expect("a table").columns)
}

#[test]
fn a_time_of_day_counts_beside_a_date_and_past_midnight() {
    let sheets = [
        "Date,Time,a\n@45352,~0.5,1\n@45352,~0.75,2\n@45353,~0.25,3",
        "Time,Date,a\n~0.5,@45352,1\n~0.75,@45352,2\n~1.25,@45353,3",
        "Date,Hour,a\n@45352,12,1\n@45352,18,2\n@45353,6,3",
        "Time,a\n~0.875,1\n~1,2\n~1.25,3",
        "step,when,a\n7,@45352.75,1\n8,@45353,2\n9,@45353.5,3",
    ];
    for sheet in sheets {
        assert_eq!(columns(sheet), "[[1.0, 2.0, NaN, 3.0]]", "{sheet}");
    }
}

#[test]
fn a_sheet_is_read_as_it_is_shown() {
    let sheet = "day,node,value\n1,a,9.029999999999999\n^,b,2\n2,a,3\n^,b,4";
    assert_eq!(columns(sheet), "[[9.03, 3.0], [2.0, 4.0]]");
}

#[test]
fn parts_of_a_workbook_that_are_not_read_may_hold_anything() {
    let mut members = workbook(&[("Links", "from,to\na,b")]);
    let query = "\u{feff}<DataMashup>AAAA</DataMashup>".encode_utf16().flat_map(u16::to_le_bytes);
    members.push(("customXml/item1.xml".into(), query.collect()));
    assert_eq!(import(zipped(&members, Deflated)).network.edges, [[0, 1]]);
}

#[test]
fn a_sheet_of_places_gives_the_links_their_positions() {
    let read = import(xlsx(&[("Links", "from,to\na,b"), ("Places", "id,x,y\nb,4,2\na,0,0")]));
    assert_eq!(read.network.positions.unwrap(), [[0.0, 0.75], [1.0, 0.25]]);
    assert_eq!(read.notes[1], "Used the sheets “Links”, “Places”.");
}
