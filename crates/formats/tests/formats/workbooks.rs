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
