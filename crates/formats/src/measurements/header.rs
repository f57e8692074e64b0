//! The header of a table of measurements, and the columns that hold its times.

use super::model::Nodes;
use super::stamp::{Field, Stamp};
use crate::cell;
use crate::columns::{Chosen, Layout};
use crate::error::{Error, Result};
use crate::hints::Role;
use crate::margins;
use crate::rows::{self, Row};
use crate::table::{Table, commonest};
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
const PARTS: [(Field, Vocabulary, Vocabulary); 7] = [
    (Field::Year, "year yyyy jahr annee anno", "yr yy ano an jaar"),
    (Field::Month, "month monat mois", "mo mm mon mn mth m mes mese maand"),
    (Field::Day, "day jour", "dy dd da d tag dia giorno dag"),
    (Field::DayOfYear, "dayofyear", "doy jday yday"),
    (Field::Hour, "hour stunde heure", "hr hh h hours hora ora uur"),
    (Field::Minute, "minute", "mm mn min mi minutes minuto"),
    (Field::Second, "second seconds", "ss sec sekunde"),
];

/// What a title says that its column holds. `Some(None)` is a count of rows.
fn time_title(title: &str, column: usize) -> Option<Option<Field>> {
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

fn is_time(title: &str, column: usize) -> bool {
    time_title(title, column).is_some()
}

/// Whether a first column with this title counts times, where it might otherwise count nodes.
pub fn is_clock(title: &str) -> bool {
    title == "t" || time_title(title, 1).flatten().is_some()
}

/// The header, and where the data starts in the table's head.
pub fn find<'t, 'a>(table: &'t Table<'a>, nodes: Nodes) -> (Option<&'t Row<'a>>, usize) {
    let top = table.top();
    let rows = &table.head[top..];
    let is_header = |&(n, row): &(usize, &Row)| {
        let has_number = row.iter().any(|text| cell::number(text).is_some());
        let has_ids = row
            .iter()
            .skip(1)
            .all(|text| cell::whole(text).is_some() || cell::number(text).is_none());
        let first = row.get(0);
        let below = rows.get(n + 1).map_or("", |row| row.get(0));
        let heads_times = (first.is_empty() && n == 0 && counts_rows(&rows[1..]))
            || (cell::is_word(first)
                && (is_time(first, 0)
                    || (n == 0 && titles::is(titles::NODES, first))
                    || (has_ids && !cell::is_word(below))));
        let is_words = row.iter().skip(usize::from(row.width() > 1)).any(cell::is_word);
        let mut last = row.iter().skip(row.width().div_ceil(2));
        if n == 0
            && row.width() > 2
            && !cell::is_stamp(first)
            && last.all(|text| Stamp::of(text).is_some_and(|stamp| stamp.is_moment()))
            && rows.get(1).is_some_and(Row::has_number)
        {
            true
        } else if n > 0 && cell::is_stamp(first) {
            false
        } else if has_number {
            heads_times || (n == 0 && row.width() > 2 && row.counts_up())
        } else {
            is_words
        }
    };
    let headers = rows.iter().enumerate().take_while(is_header).take(20).count();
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

/// Whether the first column holds times or counts up, as below the empty title that pandas writes.
fn counts_rows(rows: &[Row]) -> bool {
    let is_stamp = |text| cell::number(text).is_none() && !cell::is_gap(text);
    let counts =
        |first| rows.iter().zip(first..).all(|(row, n)| cell::whole(row.get(0)) == Some(n));
    counts(0) || counts(1) || rows.iter().all(|row| is_stamp(row.get(0)))
}

/// A table's layout, and what each of its columns of times holds.
pub struct Frame {
    pub layout: Layout,
    pub times: Vec<(usize, Field)>,
    /// The number of cells in a row.
    pub width: usize,
}

impl Frame {
    /// Gives the roles of times and of values. All other columns hold text.
    pub fn new(table: &Table, chosen: &Chosen, nodes: Nodes) -> Result<Self> {
        let (header, start) = match (chosen.hints.header, find(table, nodes)) {
            (Some(false), _) => (None, table.top()),
            (Some(true), (None, _)) => (table.head.get(table.top()), table.top() + 1),
            (_, found) => found,
        };
        // A row of units may have only dashes, and then no time either.
        let is_blank = |header: &Row| {
            (is_clock(header.get(0))
                || table.head.get(start + 1).is_some_and(|row| cell::is_stamp(row.get(0))))
                && table.head.get(start).is_some_and(|row| row.iter().all(cell::is_gap))
        };
        let start = start + usize::from(header.is_some_and(is_blank));
        let body = sample(table, start);
        if body.is_empty() {
            return Err(Error::new("The table has no rows of numbers."));
        }
        // R gives its row names no title, and a date and a time may share one.
        let is_short = |header: &Row| {
            body.iter().all(|row| {
                row.written == header.written + 1 && row.width() > header.width()
                    || table.has_row_names(header, start)
            }) && counts_rows(&table.head[start..][..body.len()])
        };
        let mut layout =
            Layout::new(table, header, usize::from(header.is_some_and(is_short)), start);
        let width = match header {
            Some(_) => layout.titles.len(),
            // A separator at the end of each line is not a column.
            None => commonest(body.iter().map(|row| row.written))
                .min(layout.roles.len().max(nodes.count)),
        };
        layout.roles = vec![Role::Ignored; width];
        let mut frame = Self { layout, times: Vec::new(), width };
        frame.find_times(&body, chosen, nodes);
        let is_text = |column: usize| {
            let is_known = |text: &&str| !cell::is_gap(text) && !chosen.hints.is_gap_word(text);
            let mut cells = body.iter().map(|row| row.get(column)).filter(is_known).peekable();
            cells.peek().is_some() && cells.all(|text| cell::number(text).is_none())
        };
        let is_value = |&column: &usize| {
            chosen.role(column).map_or_else(|| !is_text(column), |role| role == Role::Value)
        };
        let values: Vec<_> = frame.layout.all(Role::Ignored).filter(is_value).collect();
        frame.layout.assign(Role::Value, values);
        Ok(frame)
    }

    fn find_times(&mut self, body: &[&Row], chosen: &Chosen, nodes: Nodes) {
        let cells = |column| body.iter().map(move |row| row.get(column));
        let is_within = |column, range: std::ops::RangeInclusive<i64>| {
            cells(column).all(|text| cell::whole(text).is_some_and(|n| range.contains(&n)))
        };
        let has_moments = |column| {
            cells(column)
                .filter(|text| cell::number(text).is_none() && Stamp::of(text).is_some())
                .count()
                * 2
                > body.len()
        };
        let is_unnamed = |column| nodes.named([self.layout.title(column)].into_iter()) == 0;
        // Without known titles, a date may still be told by its values.
        let starts_with_date = self.width > 3
            && (self.layout.header.is_some() || self.width != nodes.count)
            && body.len() > 2
            && [1900..=2100, 1..=12, 1..=31]
                .into_iter()
                .enumerate()
                .all(|(column, range)| is_within(column, range) && is_unnamed(column));
        let has_hours = starts_with_date
            && is_within(3, 0..=24)
            && body.windows(2).any(|pair| pair[0].cells.get(..3) == pair[1].cells.get(..3))
            && rows::are_distinct(cells(3).take(3));
        let (mut times, mut counters) = (Vec::<(usize, Field)>::new(), Vec::new());
        let near_ends = (0..self.width).filter(|&column| {
            column < 16 || column + 16 >= self.width || chosen.role(column).is_some()
        });
        for column in
            near_ends.filter(|&column| chosen.role(column).is_none_or(|role| role == Role::Time))
        {
            let title = self.layout.title(column);
            let has = |field| times.iter().any(|&(_, other)| other == field);
            let follows = times.last().is_some_and(|&(last, _)| last + 1 == column);
            let short = PARTS.iter().find(|&&(field, _, short)| {
                let fits = if field == Field::Year {
                    is_within(column, 1900..=2100)
                } else {
                    follows && has(Field::Year) && is_within(column, 0..=366)
                };
                !has(field) && titles::is(short, title) && fits && is_unnamed(column)
            });
            let by_value = [Field::Year, Field::Month, Field::Day, Field::Hour]
                .get(column)
                .filter(|_| starts_with_date && (column < 3 || has_hours));
            let titled = time_title(title, column).filter(|_| {
                self.layout.header.is_some() && (title.chars().count() > 2 || is_unnamed(column))
            });
            match titled
                .or(short.map(|&(field, ..)| Some(field)))
                .or(by_value.map(|&field| Some(field)))
            {
                _ if has_moments(column) => times.push((column, Field::Whole)),
                Some(Some(field)) => times.push((column, field)),
                _ if chosen.role(column).is_some() => times.push((column, Field::Whole)),
                Some(None) => counters.push(column),
                None => {}
            }
        }
        // Beside columns that name nodes, a first one that only rises or only falls is their time.
        let first: Vec<_> = cells(0).filter_map(cell::number).collect();
        let is_steady = first.len() == body.len().max(3)
            && (first.is_sorted_by(|a, b| a < b) || first.is_sorted_by(|a, b| a > b));
        let others = self.layout.titles.iter().skip(1).map(String::as_str);
        if times.is_empty()
            && counters.is_empty()
            && is_steady
            && chosen.role(0).is_none()
            && cell::is_word(self.layout.title(0))
            && is_unnamed(0)
            && nodes.named(others) > 0
        {
            times.push((0, Field::Whole));
        }
        self.layout.assign(Role::Time, times.iter().map(|&(column, _)| column).chain(counters));
        // A chosen column of whole times stands alone.
        if times
            .iter()
            .any(|&(column, field)| field == Field::Whole && chosen.role(column).is_some())
        {
            times.retain(|&(column, _)| chosen.role(column).is_some());
        }
        times.sort_by_key(|&(_, field)| field != Field::Whole);
        self.times = times;
    }

    pub fn stamp(&self, row: &Row) -> Option<Stamp> {
        Stamp::joined(self.times.iter().map(|&(column, field)| (field, row.get(column))))
    }
}

/// The first rows of data, without totals and remarks.
pub fn sample<'t, 'a>(table: &'t Table<'a>, start: usize) -> Vec<&'t Row<'a>> {
    let body = &table.head[start..];
    let is_margin = |row: &&Row| {
        margins::is_summary(row)
            || (row.width() < table.width && margins::is_remark(row))
            || (row.width() == 1 && table.width > 1 && cell::is_word(row.get(0)))
    };
    let margin = body.iter().rev().take_while(is_margin).count();
    body[..body.len() - margin].iter().collect()
}
