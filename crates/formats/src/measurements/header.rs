//! The header of a table of measurements, and the titles that stand for times.

use super::nodes::Nodes;
use super::stamp::{Field, Stamp};
use crate::cell;
use crate::rows::{self, Row};
use crate::table::Table;
use crate::titles::{self, Vocabulary};
use std::collections::HashSet;

const CLOCKS: Vocabulary = "time times date dates datetime timestamp utc epoch unixtime datum zeit \
    uhrzeit zeitpunkt zeitstempel messdatum temps horodatage fecha tiempo tijd elapsed ts";
const CLOCK_WORDS: Vocabulary = "utc gmt local s sec ms min h stamp unix index step elapsed of and";
const STEPS: Vocabulary = "step timestep iteration sample";
/// These count rows, which need not be times.
const COUNTERS: Vocabulary = "index unnamed0";
/// These could name a node, so they mean a time only in the first column.
const FIRST_STEPS: Vocabulary = "t k n";
const FIRST_COUNTERS: Vocabulary = "i id row no nr";
/// Each part of a date, with its titles, and with those that count only after a year.
pub const PARTS: [(Field, Vocabulary, Vocabulary); 7] = [
    (Field::Year, "year yyyy jahr annee anno", "yr yy ano an jaar"),
    (Field::Month, "month monat mois", "mo mm mon mn mth m mes mese maand"),
    (Field::Day, "day jour", "dy dd da d tag dia giorno dag"),
    (Field::DayOfYear, "dayofyear", "doy jday yday"),
    (Field::Hour, "hour stunde heure", "hr hh h hours hora ora uur"),
    (Field::Minute, "minute", "mm mn min mi minutes minuto"),
    (Field::Second, "second seconds", "ss sec sekunde"),
];

/// What a title says that its column holds: `Time (UTC)`, `month`. `Some(None)` counts rows: `index`.
pub fn time_title(title: &str, column: usize) -> Option<Option<Field>> {
    let words = titles::words(title);
    let has = |vocabulary| titles::is_in(vocabulary, &words.concat());
    let is_clock = words.iter().any(|word| titles::is_in(CLOCKS, word))
        && words.iter().all(|word| titles::is_in(CLOCKS, word) || titles::is_in(CLOCK_WORDS, word));
    if is_clock || has(CLOCKS) || has(STEPS) || (column == 0 && has(FIRST_STEPS)) {
        Some(Some(Field::Whole))
    } else if has(COUNTERS) || (column == 0 && (words.is_empty() || has(FIRST_COUNTERS))) {
        Some(None)
    } else {
        PARTS.iter().find(|(_, plain, _)| has(plain)).map(|&(field, ..)| Some(field))
    }
}

/// Whether a first column with this title counts times, where it might otherwise count nodes.
pub fn is_clock(title: &str) -> bool {
    title == "t" || time_title(title, 1).flatten().is_some()
}

/// The header, and where the data starts. In `,in,in⏎t,roof,hall⏎s,°C,°C` it is the second row.
pub fn find<'t, 'a>(table: &'t Table<'a>, nodes: Nodes) -> (Option<&'t Row<'a>>, usize) {
    let top = table.top();
    let rows = &table.head[top..];
    let headers = (0..rows.len().min(20)).take_while(|&at| is_header(rows, at)).count();
    // Of a title, group names, node names and units, the node names differ the most.
    let variety = |row: &&Row| {
        let titles: HashSet<_> = row.iter().filter(|text| !text.is_empty()).collect();
        let is_units = titles.iter().take(100).filter(|text| titles::is_unit(text)).count() * 2
            > titles.len().min(100);
        (if headers > 1 { nodes.named(row.iter()) } else { 0 }, !is_units, titles.len())
    };
    let commented = table.commented.as_ref().filter(|row| row.width() == table.width);
    // Unquoted decimal commas make a header look as short as a title. Keeping it shows the fault.
    let short = table.head[..top]
        .last()
        .filter(|row| table.separator == ',' && row.width() > 1 && row.line + 1 == rows[0].line);
    (rows[..headers].iter().max_by_key(variety).or(short).or(commented), top + headers)
}

/// Whether a row is a header, given that those above it are.
fn is_header(rows: &[Row], at: usize) -> bool {
    let (row, below) = (&rows[at], &rows[at + 1..]);
    let corner = row.get(0);
    // `room,2024-03-01,2024-03-02`
    let is_moment = |text| Stamp::of(text).is_some_and(|stamp| stamp.is_moment());
    let has_dates = row.width() > 2
        && (at == 0 || !row.has_number())
        && row.iter().skip(row.width().div_ceil(2)).all(is_moment)
        && below.iter().take(2).any(Row::has_number);
    if cell::is_stamp(corner) && (at > 0 || has_dates) {
        return false;
    } else if !row.has_number() {
        // `time,roof,hall`
        return has_dates || row.iter().skip(usize::from(row.width() > 1)).any(cell::is_word);
    }
    let has_ids = !row.iter().skip(1).any(cell::has_fraction);
    let is_pivot =
        cell::number(corner).is_none() && below.first().is_some_and(|next| names_index(row, next));
    let next_corner = below.get(usize::from(is_pivot)).map_or("", |row| row.get(0));
    // `time,71,72`, or any word above times: `czas,71,72⏎0,1.5,2`
    let heads_times = (cell::is_word(corner) && time_title(corner, 0).is_some())
        || ((cell::is_word(corner) || is_pivot) && has_ids && !cell::is_word(next_corner));
    // `0,1,2`, `station,2020,2021`, or no title above an index: `,71,72⏎2001,1.5,2`
    let opens_table = (row.width() > 2 && row.counts_up())
        || titles::is(titles::NODES, corner)
        || (corner.is_empty() && heads_index(row, below));
    has_dates || heads_times || (at == 0 && opens_table)
}

/// Whether a row that starts with an empty cell is pandas' header, and not data with a gap.
fn heads_index(row: &Row, below: &[Row]) -> bool {
    let index = || rows::column(below, 0);
    let has_fractions = |row: &Row| row.iter().skip(1).any(cell::has_fraction);
    let stands_out = (row.width() > 2 && rows::counts_up(row.iter().skip(1)))
        || (!has_fractions(row) && below.iter().take(3).all(has_fractions));
    is_index(below) || (stands_out && !index().any(cell::is_gap) && rows::are_distinct(index()))
}

/// Whether the first column counts the rows, or has dates or words: `0,1.5⏎1,2` or `Mon,1.5⏎Tue,2`.
pub fn is_index(rows: &[Row]) -> bool {
    let is_text = |text| cell::number(text).is_none() && !cell::is_gap(text);
    rows::counts_up(rows::column(rows, 0)) || rows::column(rows, 0).all(is_text)
}

/// Whether a row has only the titles of an index, as the last header of a pivot table does:
/// `,value,value⏎sensor,71,72⏎day,,`.
pub fn names_index(header: &Row, row: &Row) -> bool {
    row.width() < header.width()
        && row.iter().all(|title| cell::is_word(title) && !titles::is_unit(title))
        && header.iter().take(row.width()).filter(|title| !title.is_empty()).count() <= 1
}
