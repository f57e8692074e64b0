//! The readers and writers, through the public API.

mod arrays;
mod content;
mod finds;
mod graph_files;
mod graphml;
mod hints;
mod layouts;
mod limits;
mod measurements;
mod networks;
mod pairing;
mod properties;
mod samples;
mod series;
mod workbooks;

use twinveil_formats::{NetworkImport, Options, read_network};

fn import(file: impl AsRef<[u8]>) -> NetworkImport {
    let file = file.as_ref();
    read_network(file, &Options::default())
        .unwrap_or_else(|error| panic!("{error} in {:?}", String::from_utf8_lossy(file)))
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    read_network(file.as_ref(), &Options::default()).expect_err("a refusal").to_string()
}

#[track_caller]
fn assert_says(message: &str, part: &str) {
    assert!(message.contains(part), "{message:?} lacks {part:?}");
}
