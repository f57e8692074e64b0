//! Tells scenarios, networks and measurements apart, for files that come with no word on which.

use crate::parts::{self, Body};
use crate::table::Table;
use crate::{measurements, network, text};
use twinveil_engine::limits;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Twinveil's own settings, as JSON.
    Scenario,
    /// Nodes, with links or positions.
    Network,
    /// Series of values over time.
    Measurements,
}

/// The likeliest content of a file. One that cannot be read counts as a network, whose reader
/// then names the fault. So does one that holds both a network and measurements.
pub fn guess_content(bytes: &[u8]) -> Content {
    let notes = &mut Vec::new();
    let Ok(file) = parts::open(bytes, notes) else {
        // A scenario may be larger than any other file.
        let is_json =
            text::decode(bytes, notes).is_ok_and(|text| text.trim_start().starts_with('{'));
        return if is_json { Content::Scenario } else { Content::Network };
    };
    let found: Vec<_> = file.parts.iter().filter_map(|part| content(&part.body)).collect();
    let has = |content| found.contains(&content);
    [Content::Scenario, Content::Network, Content::Measurements]
        .into_iter()
        .find(|&content| has(content))
        .unwrap_or(Content::Network)
}

/// `None` if nothing speaks for any content, as for an array of 50 × 2, which may be positions.
fn content(body: &Body) -> Option<Content> {
    match body {
        Body::Array(array) if array.rows == array.columns => Some(Content::Network),
        Body::Array(array) => {
            let (short, long) = (array.rows.min(array.columns), array.rows.max(array.columns));
            let is_whole = |n: usize| {
                (0..2.min(short)).all(|side| {
                    let (row, column) =
                        if array.rows > array.columns { (n, side) } else { (side, n) };
                    array.get(row, column).fract() == 0.0
                })
            };
            let may_be_links =
                short < 6 && long <= 2 * limits::EDGES && (0..long.min(100)).all(is_whole);
            let may_be_positions = short <= 3 && long <= limits::NODES;
            (!may_be_links && !may_be_positions).then_some(Content::Measurements)
        }
        Body::Text(text)
            if text.trim_start().starts_with('{') && !network::is_graph_in_json(text) =>
        {
            Some(Content::Scenario)
        }
        Body::Text(text) if network::names_its_format(text) => Some(Content::Network),
        Body::Text(text) => {
            let table = Table::with_most_columns(text, measurements::COLUMNS).ok()?;
            if measurements::is_timed(&table) {
                Some(Content::Measurements)
            } else if network::has_its_pattern(&table) {
                Some(Content::Network)
            } else {
                measurements::is_recording(&table).then_some(Content::Measurements)
            }
        }
    }
}
