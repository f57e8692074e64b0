//! Tells scenarios, networks and measurements apart, for files that come with no word on which.

use crate::array::Array;
use crate::rows::Row;
use crate::table::Table;
use crate::{cell, measurements, network, text};
use twinveil_engine::limits;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Scenario,
    Network,
    Measurements,
}

/// The likeliest content of a file. One that cannot be read counts as a network, whose reader
/// then names the fault.
pub fn guess_content(bytes: &[u8]) -> Content {
    let notes = &mut Vec::new();
    let is_recording = match Array::read(bytes, |rows, columns| rows == columns, notes) {
        Ok(Some(array)) => {
            array.rows > array.columns && (array.columns > 3 || array.rows > limits::EDGES)
        }
        Err(_) => Array::read(bytes, |rows, columns| rows > columns, notes).is_ok(),
        Ok(None) => {
            let text = text::decode(bytes, notes).unwrap_or_default();
            if text.trim_start().starts_with('{') {
                return Content::Scenario;
            }
            Table::new(&text).is_ok_and(|table| {
                !network::names_its_format(&text, &table) && is_recording(&table)
            })
        }
    };
    if is_recording { Content::Measurements } else { Content::Network }
}

fn is_recording(table: &Table) -> bool {
    let (header, start) = measurements::find_header(table);
    let body = &table.head[start..];
    let is_value = |text: &str| cell::is_gap(text) || cell::number(text).is_some();
    if body.is_empty() || !body.iter().all(|row| is_value(row.get(table.width - 1))) {
        return false;
    }
    let first_title = header.map_or("id", |row| row.get(0));
    let is_stamp = |row: &Row| !is_value(row.get(0)) && !cell::is_word(row.get(0));
    if measurements::is_clock(first_title) || body.iter().all(is_stamp) {
        return true;
    }
    let rows = table.rows(start).count_lines();
    let values = || body.iter().flat_map(|row| row.iter().filter_map(cell::number));
    if table.width > 3 {
        // A matrix with a row too many, or links with several attributes, are networks.
        let is_binary = values().all(|value| value == 0.0 || value == 1.0);
        let has_ends = |row: &Row| row.iter().take(2).all(|end| !has_fraction(end));
        let may_be_links = table.width < 6 && body.iter().all(has_ends);
        return rows > table.width + 1 && !is_binary && !may_be_links;
    }
    // Fractions rule out links. Positions have no header or a known one, and are fewer.
    let has_fractions = body.iter().any(|row| has_fraction(row.get(0)));
    has_fractions && (header.is_some() || table.width == 1 || rows > limits::NODES)
}

fn has_fraction(text: &str) -> bool {
    cell::number(text).is_some() && cell::whole(text).is_none()
}
